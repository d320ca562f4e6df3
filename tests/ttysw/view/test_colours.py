import importlib.util
from pathlib import Path

import pytest

from ttysw.buffer.cells import BOLD, CONCEAL, DIM, REVERSE, RGB, UNDERLINE
from ttysw.palette import Palette
from ttysw.view import colours
from ttysw.view.colours import HOVERED, MATCHED, SELECTED, UNDER_CURSOR

BLACK, WHITE, RED = 0x000000, 0xFFFFFF, 0xC4221F


@pytest.fixture(params=["compiled", "interpreted"])
def make(request):
    module = colours
    if request.param == "interpreted":
        spec = importlib.util.spec_from_file_location("plain", Path(colours.__file__).with_name("colours.py"))
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    return lambda **choices: module.CellColours(Palette().table, **choices)


@pytest.mark.parametrize(
    ("bits", "ink", "shown"),
    [
        (0, (0, 0, 0), (BLACK, WHITE, BLACK)),
        (0, (2, 0, RGB | 0x123456), (RED, WHITE, 0x123456)),
        (0, (RGB | 0xFEFEFE, RGB | WHITE, 0), (0xFEFEFE, WHITE, 0xFEFEFE)),
        (0, (16, 0, 0), (0x6F6F6F, WHITE, 0x6F6F6F)),
        (REVERSE, (2, 0, 0), (WHITE, RED, WHITE)),
        (DIM, (0, 0, 0), (0x686868, WHITE, 0x686868)),
        (CONCEAL, (2, 0, 0), (WHITE, WHITE, WHITE)),
        (SELECTED | MATCHED, (2, 3, 0), (BLACK, 0xA8CCF8, BLACK)),
        (MATCHED, (2, 3, 0), (BLACK, 0xFFEB66, BLACK)),
        (UNDER_CURSOR, (0, 0, 0), (WHITE, BLACK, WHITE)),
        (UNDER_CURSOR | REVERSE, (0, 0, 0), (BLACK, WHITE, BLACK)),
    ],
)
def test_a_cells_colours(make, bits, ink, shown):
    resolver = make()
    resolver.resolve(ord("x") | bits, *ink)
    assert (resolver.fg, resolver.bg, resolver.underline) == shown


def test_reverse_video_swaps_the_defaults_and_keeps_the_cursor_visible(make):
    resolver = make(reverse_video=True)
    assert (resolver.foreground, resolver.background, resolver.cursor) == (WHITE, BLACK, WHITE)


@pytest.mark.parametrize(
    ("choices", "cell", "shown"),
    [
        ({"bold_inverts": True}, BOLD, REVERSE),
        ({"inverse_style": "disable"}, REVERSE | BOLD, BOLD),
        ({"underline_style": "same_as_bold"}, 3 * UNDERLINE, BOLD),
        ({"underline_style": "disable"}, HOVERED, HOVERED | UNDERLINE),
    ],
)
def test_attributes_are_shown_as_the_user_chose(make, choices, cell, shown):
    assert make(**choices).restyled(cell) == shown
