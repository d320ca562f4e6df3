from itertools import product

import pytest

from ttysw.buffer.cells import RGB
from ttysw.palette import SCHEMES
from ttysw.view.contrast import contrast, may_adjust, readable


def test_the_ratio_is_wcags():
    assert contrast(0, 0xFFFFFF) == pytest.approx(21)
    assert contrast(0xFFFFFF, 0x767676) == pytest.approx(4.54, abs=0.01)


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_every_pair_of_a_scheme_can_be_read_and_good_pairs_are_kept(scheme):
    for text, background in product((*scheme.ansi, scheme.foreground, scheme.background), repeat=2):
        shown = readable(text, background)
        assert shown == text if contrast(text, background) >= 3 else contrast(shown, background) >= 4.5


@pytest.mark.parametrize(
    ("fg", "bg", "char", "adjusted"),
    [
        (7, 5, "a", True),
        (0, RGB | 0x102010, "a", True),
        (RGB | 0x0000C0, 5, "a", True),
        (RGB | 0x202020, RGB | 0x101010, "a", False),
        (5, 5, "a", False),
        (7, 5, "\u2580", False),
        (7, 5, "\ue0b0", False),
    ],
)
def test_which_colours_are_adjusted(fg, bg, char, adjusted):
    assert may_adjust(fg, bg, ord(char)) == adjusted
