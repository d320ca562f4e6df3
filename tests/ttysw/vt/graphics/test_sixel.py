import pytest

from tests.ttysw.pictures import BLUE, GREEN, RED, covered, cursor, pieces, sixel
from tests.ttysw.transcript import terminal

NONE = bytes(4)


def decoded(data, before=""):
    image = pieces(terminal(f"{before}\x1bP9q{data}\x1b\\"))[-1].placement.image
    return image.width, image.rgba()


@pytest.mark.parametrize(
    ("data", "width", "pixels"),
    [
        pytest.param("#1;2;100;0;0@A", 2, RED + NONE + NONE + RED, id="the lowest bit is on top"),
        pytest.param("#1;2;100;0;0!3@$#2;2;0;100;0?@", 3, RED + GREEN + RED, id="repeat and return"),
        pytest.param("#1;1;0;50;100@#2;1;120;50;100@", 2, BLUE + RED, id="hue 0 is blue"),
        pytest.param("#1;2;100;0;0~-@", 1, RED * 7, id="the next band"),
        pytest.param('"1;1;1;1#1;2;100;0;0@\r\n@', 2, RED * 2, id="beyond the declared size"),
    ],
)
def test_pixels(data, width, pixels):
    assert decoded(data) == (width, pixels)


def test_registers_are_shared_only_when_mode_1070_is_reset():
    defined = "\x1bPq#0;2;0;100;0\x1b\\"
    assert decoded("#0@", defined) == (1, b"\0\0\0\xff")
    assert decoded("#0@", "\x1b[?1070l" + defined) == (1, GREEN)


@pytest.mark.parametrize(("start", "height"), [("q", 12), ("2q", 30), ("7q", 6), ('q"3;1', 18)])
def test_aspect(start, height):
    assert pieces(terminal(f"\x1bP{start}~\x1b\\"))[0].placement.box.height == height


@pytest.mark.parametrize(
    ("sent", "where", "shown"),
    [
        (sixel(8, 32), (2, 1), "| R| R"),
        (sixel(8, 18), (1, 1), "| R| R"),
        (sixel(8, 30)[:-2] + "-\x1b\\", (2, 1), "| R| R"),
        (sixel(8, 16)[:-2] + "-\x1b\\", (2, 1), "| R"),
        ("\x1b[?8452h" + sixel(16, 32), (2, 3), "| RR| RR"),
        ("\x1b[?80h" + sixel(8, 100), (1, 1), "R|R|R|R"),
    ],
)
def test_where_the_cursor_goes(sent, where, shown):
    emulator = terminal("\x1b[2;2H" + sent)
    assert (cursor(emulator), covered(emulator)) == (where, shown)


def test_an_overlay_shows_the_sixel_beneath_but_not_one_that_was_erased():
    overlay = '\x1bP0;1q"1;1#1;2;0;0;100@!7?A\x1b\\'
    assert len(pieces(terminal(sixel(16, 16) + overlay))) == 2
    assert len(pieces(terminal(sixel(16, 16) + "\x1b[K" + overlay))) == 1
