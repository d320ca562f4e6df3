"""Grapheme clusters and their widths, with mode 2027 on and off."""

import json
import random
import re
import struct

import pytest
import wcwidth

from tests.ttysw.noise import check_invariants
from tests.ttysw.transcript import SUN, XTERM, answer, feed, rows, terminal
from ttysw.buffer.cells import TAIL, WIDE
from ttysw.view.selection import Selection
from ttysw.vt import snapshot
from ttysw.vt.text import Position, Span

BY_CODE_POINT = "\x1b[?2027l"
FAMILY = "\U0001f468\u200d\U0001f469\u200d\U0001f467"
HEART, WATCH = "\u2764\ufe0f", "\u231a\ufe0e"
D, E = "\U0001f1e9", "\U0001f1ea"
CONJUNCT = "क्षि"
SAMPLES = [
    *("किताब", "हिन्दी", "स्त्री", "கொடுக்கா", "কলা", "ന്\u200d", "ශ්\u200dරී", "ស្ត្រី", "ทำน้ำ", "ｶﾞｷﾞ"),
    *("\u0600" + "12", "\u0d4eക", "\u1112\u1161\u11ab", "e\u0301\u0302x", "漢\u0301字", "1\ufe0f\u20e3"),
    *(FAMILY, HEART, WATCH, D, D + E + D, "\U0001f3fd", "\u261d\U0001f3fd", HEART + "\u200d\U0001f525"),
]


def cells(emulator, y=0):
    """Each cell's text and width."""
    reader = emulator.terminal.reader
    row = reader.line(reader.top_line + y).cells
    return [(reader.cell_text(cell), 2 if cell & WIDE else 1) for cell in row if not cell & TAIL]


def state(emulator):
    screen = emulator.terminal
    lines = range(screen.first_line - screen.top_line, screen.lines)
    return [cells(emulator, y) for y in lines], screen.cursor.y, screen.cursor.next_x


@pytest.mark.parametrize("text", SAMPLES, ids=ascii)
def test_cells_are_the_clusters_and_widths_of_wcwidth(text):
    expected = [(cluster, wcwidth.wcswidth(cluster)) for cluster in wcwidth.iter_graphemes(text)]
    for _ in range(2):  # the second time, every code point is known to the hot loop
        emulator = terminal(text, columns=20)
        assert cells(emulator) == expected
        assert emulator.terminal.cursor.x == sum(width for _, width in expected)


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        pytest.param("a\U0001f3fd", [("a", 1), ("\U0001f3fd", 2)], id="wider than two columns"),
        pytest.param("\u1000\u102c", [("\u1000\u102c", 2)], id="Myanmar AA"),
        pytest.param(" \u1a63\u1a60\u1a20", [(" ", 1), ("\u1a63\u1a60\u1a20", 2)], id="Tai Tham AA alone"),
        pytest.param("\u093e", [("\u093e", 1)], id="a vowel sign with no letter"),
        pytest.param("क्\x1b[31mषि", [(CONJUNCT, 2)], id="SGR does not end a cluster"),
        pytest.param("क्\x1b[2Gष", [("क्", 1), ("ष", 1)], id="a move ends a conjunct"),
        pytest.param(f"{D}\x1b[3G{E}", [(D, 2), (E, 2)], id="a move ends a flag"),
        pytest.param("e\x1b[2G\u0301", [("e\u0301", 1)], id="a mark joins after a move"),
        pytest.param(f"ab\r\x1b[4h{HEART}", [(HEART, 2), ("a", 1), ("b", 1)], id="inserted and widened"),
        pytest.param(f"ab\r\x1b[4h{WATCH}", [(WATCH, 1), ("a", 1), ("b", 1)], id="inserted and narrowed"),
        pytest.param(f"{CONJUNCT}x\x1b[2G\x1b[X", [(" ", 1), (" ", 1), ("x", 1)], id="erased whole"),
    ],
)
def test_edge_cases(sent, expected):
    assert cells(terminal(sent)) == expected


@pytest.mark.parametrize(("term", "exact"), [(XTERM, True), (SUN, True), (SUN, False)])
@pytest.mark.parametrize("above", [0, 3])
@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (f"abc{HEART}x", ["abc", f"{HEART}x"]),
        (f"abc{CONJUNCT}x", ["abc", f"{CONJUNCT}x"]),
        (f"ab{CONJUNCT}x", [f"ab{CONJUNCT}", "x"]),
        (f"ab{WATCH}xy", [f"ab{WATCH}x", "y"]),
    ],
)
def test_a_cluster_that_changes_width_at_the_margin(term, exact, above, sent, expected):
    emulator = terminal("\n" * above + sent, columns=4, term=term, exact_sun=exact)
    assert rows(emulator).strip("|").split("|") == expected
    assert emulator.terminal.reader.text().strip() == sent


@pytest.mark.parametrize("term", [XTERM, SUN])
@pytest.mark.parametrize("seed", range(10))
def test_reads_and_snapshots_may_come_anywhere(term, seed):
    rng = random.Random(seed)
    pieces = [*SAMPLES, *"".join(SAMPLES), "\r", "\n", "\b", "\x1b[1m", "\x1b[4h", "\x1b[4l", "\x1b[5G"]
    data = "".join(rng.choices([*pieces, BY_CODE_POINT, *["\x1b[?2027h"] * 3], k=80)).encode()
    whole, split = (terminal(columns=1 + seed, term=term) for _ in range(2))
    whole.feed(data)
    for at in range(len(data)):
        split.feed(data[at : at + 1])
        if at % 7 == 0:
            split.restore(split.snapshot())
    assert state(split) == state(whole)
    check_invariants(whole.terminal)


@pytest.mark.parametrize("columns", [1, 2, 3, 7])
def test_rewrapping_keeps_clusters_and_their_widths(columns):
    emulator = terminal(f"a{CONJUNCT}{FAMILY}{WATCH}{HEART}{D}", columns=20)
    before = cells(emulator)
    emulator.terminal.resize(4, columns)
    emulator.terminal.resize(4, 20)
    assert cells(emulator, emulator.terminal.first_line - emulator.terminal.top_line) == before


def test_a_match_or_a_selection_takes_whole_clusters():
    screen = terminal(f"a{CONJUNCT}b").terminal
    assert list(screen.reader.find(re.compile("ष"))) == [(Position(0, 1), Position(0, 3))]
    selection = Selection(screen)
    selection.begin_on_cell(Position(0, 2))
    assert selection.text() == CONJUNCT
    for start, stop in ((0, 2), (2, 4)):  # a drag that ends, or begins, in the middle of it
        selection.select(Span(Position(0, start), Position(0, stop)))
        assert 2 not in (selection.span.start.column, selection.span.stop.column)


@pytest.mark.parametrize(
    ("text", "widths"),
    [("हिन्दी", [1] * 5), (FAMILY, [2, 2, 2]), (HEART, [1]), (WATCH, [2]), (D + E, [1, 1]), ("漢a", [2, 1])],
)
def test_without_the_mode_each_code_point_has_the_c_librarys_width(text, widths):
    for _ in range(2):
        shown = cells(terminal(BY_CODE_POINT + text))
        assert [width for _, width in shown] == widths
        assert "".join(text for text, _ in shown) == text


@pytest.mark.parametrize("reset", ["\x1bc", "\x1b[!p"])
@pytest.mark.parametrize("default", [True, False])
def test_a_reset_brings_back_the_hosts_choice_of_mode(default, reset):
    emulator = terminal()
    assert answer(emulator, "\x1b[?2027$p") == "\x1b[?2027;1$y"
    emulator.terminal.clusters_by_default = default
    feed(emulator, f"\x1b[?2027{'hl'[default]}")
    emulator.restore(emulator.snapshot())
    assert answer(emulator, "\x1b[?2027$p") == f"\x1b[?2027;{1 + default}$y"
    assert answer(emulator, reset + "\x1b[?2027$p") == f"\x1b[?2027;{2 - default}$y"


def test_a_snapshot_from_before_the_mode_has_it_on():
    data = snapshot.dump(terminal(BY_CODE_POINT).terminal, b"")
    stop = 4 + struct.unpack_from("<I", data)[0]
    fields = json.loads(data[4:stop])
    del fields["clustering"]
    text = json.dumps(fields).encode()
    emulator = terminal()
    emulator.restore(struct.pack("<I", len(text)) + text + data[stop:])
    assert answer(emulator, "\x1b[?2027$p") == "\x1b[?2027;1$y"
