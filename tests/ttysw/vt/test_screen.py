import pytest

from tests.ttysw.transcript import SUN, cell, feed, rows, terminal
from ttysw.buffer import cells
from ttysw.buffer.cells import RGB, Ink
from ttysw.events import OptionChanged
from ttysw.vt import modes

GRID = "abcdef\r\nghijkl\r\nmnopqr\r\nstuvwx"
SIDES = "\x1b[?69h\x1b[2;4s"

SCREENS = {
    "DECAWM off overwrites the last cell": ("\x1b[?7l0123456789ab", "012345678b"),
    "IRM inserts": ("abc\r\x1b[4hX", "Xabc"),
    "LNM returns the carriage": ("\x1b[20ha\nb", "a|b"),
    "NEL": ("ab\x1bEc", "ab|c"),
    "RI scrolls down at the top": ("a\r\x1bMb", "b|a"),
    "SD": ("a\x1b[2T", "||a"),
    "ECH": ("abcd\r\x1b[2X", "  cd"),
    "EL 1": ("abcd\x1b[2G\x1b[1K", "  cd"),
    "ED 1": (GRID + "\x1b[2;3H\x1b[1J", "|   jkl|mnopqr|stuvwx"),
    "region scrolls alone": (GRID + "\x1b[2;3r\x1b[3H\n", "abcdef|mnopqr||stuvwx"),
    "origin mode": ("\x1b[2;3r\x1b[?6ha\x1b[9;2Hb", "|a| b"),
    "tab stops": ("\x1b[3g\x1b[4G\x1bH\r\ta\x1b[Zb\x1b[2Ic", "   b     c"),
    "REP follows its character directly": ("a\x1b[2b\x1b[2b\x1b[C\x1b[2b", "aaa"),
    "reverse wrap": ("\x1b[?45h\r\n\bx", "         x"),
    "G1 line drawing": ("\x1b)0q\x0eq\x0fq", "q─q"),
    "single shift": ("\x1b*0\x1bNqq", "─q"),
    "Latin-1": ("\x1b-A\x0ei", "é"),
    "British": ("\x1b(A#", "£"),
    "DECSC keeps the character set": ("\x1b(0\x1b7\x1b(B\x1b8q", "─"),
    "DECALN": ("\x1b#8", "|".join(["E" * 10] * 4)),
    "double width halves the row": ("\x1b#6abcdefg", "abcde|fg"),
    "memory lock": (GRID + "\x1b[2H\x1bl\x1b[4H\n", "abcdef|mnopqr|stuvwx"),
    "printer output is not shown": ("a\x1b[5ihidden\x1b[H\x1b[4ib", "ab"),
    "RIS ends printer mode": ("a\x1b[5ihidden\x1bcb", "b"),
    "side margins wrap": (SIDES + "\x1b[1;2Habcd", " abc| d"),
    "side margins scroll": (GRID + SIDES + "\x1b[S", "ahijef|gnopkl|mtuvqr|s   wx"),
    "DCH inside side margins": (GRID + SIDES + "\x1b[1;2H\x1b[P", "acd ef|ghijkl|mnopqr|stuvwx"),
    "DECIC": (GRID + "\x1b[1;2H\x1b['}", "a bcdef|g hijkl|m nopqr|s tuvwx"),
    "SL": (GRID + "\x1b[4 @", "ef|kl|qr|wx"),
    "DECFRA": ("\x1b[42;2;2;3;3$x", "| **| **"),
    "DECERA": (GRID + "\x1b[1;2;2;5$z", "a    f|g    l|mnopqr|stuvwx"),
    "DECCRA onto itself": (GRID + "\x1b[1;1;2;2;1;2;2$v", "abcdef|gabjkl|mghpqr|stuvwx"),
    "DECSED spares DECSCA": ('a\x1b[1"qb\x1b[0"qc\x1b[?2J', " b"),
    "ED does not": ('a\x1b[1"qb\x1b[2J', ""),
    "ED spares SPA": ("a\x1bVb\x1bWc\x1b[2J", " b"),
    "mode 47 keeps the alternate screen": ("\x1b[?47ha\x1b[?47l\x1b[?47h", "a"),
    "CAN cancels": ("\x1b[3\x18a\x1b]0;x\x18b", "ab"),
    "controls act inside a sequence": ("ab\x1b[\r1Cc", "ac"),
    "a second marker spoils a sequence": ("a\x1b[1?Db", "ab"),
    "text cuts a sequence short": ("\x1b[1é", "é"),
    "the right half overwritten": ("日\x1b[2Gx", " x"),
    "a wide character pushed off": ("01234567日\r\x1b[@", " 01234567"),
    "DCH splits a wide character": ("a日b\x1b[2G\x1b[P", "a b"),
    "overlong and surrogate forms": (b"\xc0\xafa\xed\xa0\x80b", "��a���b"),
    "a truncated character is one mark": (b"\xf0\x9f\x99a", "�a"),
    "C1 controls are not shown": ("a\x9b\x85b", "ab"),
}


@pytest.mark.parametrize(("sent", "expected"), SCREENS.values(), ids=SCREENS)
def test_screen(sent, expected):
    assert rows(terminal(sent)) == expected


@pytest.mark.parametrize(
    ("text", "width"),
    [("e\u0301", 1), ("👨\u200d👩\u200d👧", 2), ("👍🏽", 2), ("🇩🇪", 2), ("❤\ufe0f", 2), ("1\ufe0f\u20e3", 2)],
)
def test_a_cluster_takes_one_cell_or_pair(text, width):
    emulator = terminal(f"a{text}b")
    assert emulator.terminal.reader.cell_text(cell(emulator, 0, 1)) == text
    assert emulator.screen.cursor.x == width + 2


def test_a_mark_follows_its_letter_across_suns_immediate_wrap():
    assert terminal("012345678e\u0301x", term=SUN).screen.text(0, 2) == "012345678e\u0301x\n"


@pytest.mark.parametrize(
    ("sgr", "ink", "attributes"),
    [
        ("1;3;31;104", Ink(2, 13), cells.BOLD | cells.ITALIC),
        ("38;5;200;48;2;1;2;3;7", Ink(201, RGB | 0x010203), cells.REVERSE),
        ("38:2::1:2:3;48:5:7", Ink(RGB | 0x010203, 8), 0),
        ("4:3;58:2:9:9:9", Ink(underline=RGB | 0x090909), 3 * cells.UNDERLINE),
        ("1;2;4;9;22;24", Ink(), cells.STRIKE),
        ("31;;1", Ink(), cells.BOLD),
        ("38;5;999;1", Ink(), cells.BOLD),
        ("1;38;2;7", Ink(), cells.BOLD),
    ],
)
def test_rendition(sgr, ink, attributes):
    emulator = terminal(f"\x1b[{sgr}mx")
    written = cell(emulator, 0, 0)
    assert emulator.terminal.reader.ink(written) == ink
    assert written & cells.STYLE_MASK & ~cells.INK_MASK == attributes


@pytest.mark.parametrize("erase", ["\x1b[2J", "\x1b[4H\x1b[K", "\x1b[4H\n"])
def test_erasing_takes_the_background_alone(erase):
    assert cell(terminal("\x1b[1;7;31;44m" + erase), 3, 9) == 5 << cells.BG_SHIFT


def test_attributes_change_in_a_rectangle():
    emulator = terminal(GRID + "\x1b[2*x\x1b[1;2;2;3;1;4$r\x1b[2;3;2;3;1$t")
    bold = [(y, x) for y in range(4) for x in range(6) if cell(emulator, y, x) & cells.BOLD]
    assert bold == [(0, 1), (0, 2), (1, 1)]


def test_links_and_shell_marks():
    emulator = terminal("\x1b]133;A\aa\x1b]8;id=1;http://example.com/;x\x1b\\b\x1b[mc\x1b]8;;\ad")
    links = [emulator.terminal.reader.ink(cell(emulator, 0, x)).link for x in range(4)]
    assert links == ["", "http://example.com/;x", "http://example.com/;x", ""]
    assert emulator.terminal.reader.line_flags(0) == cells.PROMPT


def test_mouse_modes_replace_each_other():
    mode = terminal("\x1b[?1000;1002;1005;1006h").screen.mode
    assert mode - modes.DEFAULTS == {modes.MOUSE_DRAG, modes.MOUSE_SGR}


def test_suns_form_feed_keeps_the_text_in_the_history():
    emulator = terminal("one\r\ntwo\fthree", term=SUN)
    assert rows(emulator) == "three"
    assert emulator.screen.text().split() == ["one", "two", "three"]


def test_a_full_screen_program_sets_scrolling_mode_aside():
    emulator = terminal("log", term=SUN)
    emulator.terminal.set_option(modes.SCROLLING, True)
    emulator.take_events()
    assert feed(emulator, "\x1b[>4l\feditor") == [OptionChanged(modes.SCROLLING, False)]
    assert rows(emulator) == "editor"
    assert feed(emulator, "\x1b[>4h!") == [OptionChanged(modes.SCROLLING, True)]
    assert emulator.screen.text().split() == ["log!"]


@pytest.mark.parametrize(
    ("after", "expected"),
    [("\x1b[m\x1b[Hx", "xop|||0123456789"), ("x", "||0123456789|x"), ("\r\nx", "|0123456789||x")],
)
def test_a_full_screen_program_may_fill_suns_last_cell_if_it_then_jumps_away(after, expected):
    assert rows(terminal("\x1b[?4004htop\x1b[4H0123456789" + after, term=SUN)) == expected
