import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.ttysw.noise import check_invariants
from tests.ttysw.transcript import SUN, XTERM, feed, rows, terminal
from ttysw.vt.text import Position, Span


def numbered(count):
    return "\r\n".join(map(str, range(count)))


def test_the_history_keeps_its_newest_lines():
    screen = terminal(numbered(1000), history=300).screen
    assert screen.text().split() == [str(number) for number in range(696, 1000)]
    assert screen.text(700, 701) == "700\n"


@pytest.mark.parametrize("before", ["\x1b[?1049h", "\x1b[2;4r"])
def test_only_the_main_screens_top_row_goes_to_the_history(before):
    assert terminal(before + numbered(20)).terminal.top_line == 0


def test_erasing_the_history_spares_the_screen():
    assert terminal(numbered(9) + "\x1b[3J").screen.text().split() == ["5", "6", "7", "8"]


def test_rewrapping_takes_the_cursor_along():
    emulator = terminal("0123456789abc\r\nxyz\x1b[2D")
    emulator.screen.resize(4, 5)
    assert rows(emulator) == "01234|56789|abc|xyz"
    emulator.screen.resize(4, 20)
    feed(emulator, "!")
    assert rows(emulator) == "0123456789abc|x!z"


def test_a_full_screen_takes_lines_back_from_the_history():
    emulator = terminal(numbered(131))
    emulator.screen.resize(2, 10)
    assert rows(emulator) == "129|130"
    emulator.screen.resize(6, 10)
    assert rows(emulator) == "125|126|127|128|129|130"


def test_narrowing_loses_nothing_from_a_full_history():
    screen = terminal("\r\n".join(f"{number:09}" for number in range(99)), history=20).screen
    before = screen.text()
    screen.resize(4, 2)
    assert screen.text() == before


def test_the_main_screen_is_rewrapped_behind_the_alternate_one():
    emulator = terminal("0123456789ab\x1b[?1049h\x1b[Hcut off here")
    emulator.screen.resize(4, 7)
    assert rows(emulator) == "cut off|re"
    feed(emulator, "\x1b[?1049l!")
    assert rows(emulator) == "0123456|789ab!"


PIECES = st.sampled_from(["a", "word", " ", "\tx", "日", "🙂", "e\u0301", "\x1b[31m", "\r\n"])
SIZES = st.tuples(st.integers(1, 9), st.integers(1, 30))


@given(st.lists(PIECES, max_size=80), st.lists(SIZES, min_size=1, max_size=4), st.sampled_from([SUN, XTERM]))
def test_no_resize_changes_the_text(pieces, sizes, term):
    emulator = terminal("".join(pieces), columns=20, term=term)
    before = emulator.screen.text().rstrip("\n")
    for size in sizes:
        emulator.screen.resize(*size)
        check_invariants(emulator.terminal)
        assert emulator.screen.text().rstrip("\n") == before


def test_finding_across_wraps_and_wide_characters():
    reader = terminal("日e\u0301 a needle\r\n" + numbered(5000) + "\r\nneedle").terminal.reader
    first = Span(Position(0, 6), Position(1, 2))
    assert list(reader.find(re.compile("needle"))) == [first, Span(Position(5002, 0), Position(5002, 6))]
    assert list(reader.find(re.compile("needle"), backward=True))[-1] == first
    assert list(reader.find(re.compile("needle"), 1, 2)) == [first]
    assert reader.text_between(*first) == "needle"
    assert next(reader.find(re.compile("日"))) == Span(Position(0, 0), Position(0, 2))
