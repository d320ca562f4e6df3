import pytest

from tests.ttysw.pictures import BLUE, PROTOCOLS, apc, kitty
from tests.ttysw.qt.driving import BLACK, WHITE, Driven
from ttysw.images.placeholders import PLACEHOLDER

HIDE = "\x1b[?25l"


def cell(widget):
    return widget.channel.terminal.image_cell


@pytest.mark.parametrize("image", PROTOCOLS)
def test_an_image_is_drawn_pixel_for_pixel_and_follows_scrolling_and_zooming(qtbot, image):
    widget = Driven(qtbot, HIDE + "\n ")
    width, height = cell(widget)
    widget.print(image(2 * width + 1, height))
    assert widget.colours(1, 1, 1, 2) == {0xFF0000}
    assert widget.pixels(1, 3)[0][:2] == [0xFF0000, WHITE]
    widget.print("\x1b[S")
    assert (widget.colours(0, 1), widget.colours(1, 1)) == ({0xFF0000}, {WHITE})
    widget.press_keys("Ctrl++", "Ctrl++", "Ctrl++")
    assert cell(widget) != (width, height)
    assert (widget.colours(0, 1, 1, 2), widget.colours(0, 4)) == ({0xFF0000}, {WHITE})


def test_z_puts_an_image_over_text_under_it_or_under_backgrounds(qtbot):
    widget = Driven(qtbot, HIDE)
    for z in (0, -1, -(1 << 30) - 1):
        widget.print("┼█\x1b[48;2;1;2;3m \x1b[m\r" + kitty(1, 1, BLUE, f"c=4,r=1,z={z}") + "\n")
    assert widget.colours(0, 0, 1, 4) == {0xFF}
    assert [widget.colours(1, x) for x in range(4)] == [{0xFF, BLACK}, {BLACK}, {0xFF}, {0xFF}]
    assert [widget.colours(2, x) for x in range(4)] == [{0xFF, BLACK}, {BLACK}, {0x010203}, {0xFF}]


def test_alpha_blends_and_deletion_uncovers(qtbot):
    widget = Driven(qtbot, HIDE + kitty(1, 1, b"\0\0\0\x80", "c=1,r=1"))
    assert widget.colours(0, 0) == {0x7F7F7F}
    widget.print(apc("a=d"))
    assert widget.colours(0, 0) == {WHITE}


def test_a_placeholder_has_no_glyph(qtbot):
    widget = Driven(qtbot, HIDE + kitty(1, 1, bytes(4), "i=1,U=1,c=1,r=1") + f"\x1b[31m{PLACEHOLDER}")
    assert widget.colours(0, 0) == {WHITE}
