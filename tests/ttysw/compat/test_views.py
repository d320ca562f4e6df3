"""Rows, the cursor and the modes behave as pyte's do when they are kept, copied or assigned."""

import copy
import pickle

import pytest
from ttysw.pyte.modes import DECAWM, DECTCEM

import ttysw
from ttysw.pyte import HistoryScreen, Screen, Stream
from ttysw.pyte.screens import Char

COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


def fed(screen, text):
    Stream(screen).feed(text)
    return screen


def texts(rows):
    return ["".join(char.data for char in row.values()) for row in rows]


@pytest.mark.parametrize("copier", COPIERS)
def test_copies_of_parts_are_snapshots(copier):
    screen = fed(Screen(4, 2), "\x1b[38;2;1;2;3ma")
    buffer, row, cursor, mode = map(copier, (screen.buffer, screen.buffer[0], screen.cursor, screen.mode))
    fed(screen, "\r\x1b[mbcd\x1b[?25l")
    assert buffer[0][0] == row[0] == Char("a", fg="010203")
    assert (cursor.x, cursor.hidden, DECTCEM in mode) == (1, False, True)
    screen.buffer, screen.cursor = buffer, cursor
    assert (screen.rows(), screen.cursor.x, screen.cursor.attrs.fg) == (["a", ""], 1, "010203")


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("columns", [4, 1200])
@pytest.mark.parametrize("kind", [ttysw.Screen, HistoryScreen])
def test_a_copy_of_a_screen_goes_its_own_way(copier, columns, kind):
    screen = fed(kind(columns, 2), "1\r\n2\r\n\x1b[31m日")
    twin = fed(copier(screen), "x\r\n")
    assert (screen.rows(), twin.rows(), twin.buffer[0][2].fg) == (["2", "日"], ["日x", ""], "red")
    if kind is HistoryScreen:
        assert (texts(screen.history.top), texts(twin.history.top)) == (["1"], ["1", "2"])


def test_a_row_moves_with_its_text_and_outlives_a_resize():
    screen = fed(Screen(4, 2), "a\r\nb")
    first, second = screen.buffer.values()
    fed(screen, "\r\nc").resize(3, 5)
    fed(screen, "\x1b[2;2H!")
    assert texts([first]) == ["a"] and second is screen.buffer[0]


def test_rows_can_be_moved_and_replaced():
    screen = fed(Screen(4, 3), "日a\r\nb\r\nc")
    buffer = screen.buffer
    buffer[0], buffer[1] = buffer[1], buffer[0]
    assert texts([buffer.pop(2)]) == ["c"]
    assert screen.display == ["b   ", "日a ", "    "]
    screen.buffer = {}
    assert screen.rows() == ["", "", ""]
    screen.buffer = buffer
    assert screen.rows() == ["b", "日a", ""]


def test_only_the_first_releases_screen_iterates_over_empty_columns():
    assert [len(fed(kind(9, 1), "ab").buffer[0]) for kind in (Screen, ttysw.Screen)] == [2, 9]


def test_colours_survive_the_renumbering_of_the_tables():
    screen = Screen(1, 1)
    stream = Stream(screen)
    for value in range(0, 1 << 24, 1 << 8):
        stream.feed(f"\r\x1b[38;2;{value >> 16};{value >> 8 & 255};0mx")
        assert screen.buffer[0][0].fg == f"{value:06x}"
    assert screen._vt.buffers.generation


def test_mode_and_dirty_are_live_sets():
    screen = Screen(4, 2)
    mode, dirty = screen.mode, screen.dirty
    dirty.clear()
    fed(screen, "\x1b[?7l\x1b[?7777h\na")
    assert isinstance(mode, set) and dirty == {1}
    assert set(mode) & {DECAWM, 7777 << 5} == {7777 << 5}


def test_paging_through_the_history():
    screen = fed(HistoryScreen(4, 2, history=10, ratio=1), "1\r\n2\r\n3\r\n4\r\n5")
    screen.prev_page()
    assert (screen.rows(), texts(screen.history.bottom), screen.cursor.hidden) == (
        ["2", "3"],
        ["4", "5"],
        True,
    )
    fed(screen, "!")
    assert (screen.rows(), screen.history.position, screen.cursor.hidden) == (["4", "5!"], 10, False)
    screen.resize(1)
    assert screen.text() == "1\n2\n3\n4\n5!\n"
    fed(screen, "\x1b[?1049h\n\n\x1b[?1049l")
    assert texts(screen.history.top) == ["1", "2", "3", "4"]
    assert not fed(screen, "\x1b[3J").history.top
