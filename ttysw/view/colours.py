"""The colours in which a cell is shown. A resolved colour is 0xRRGGBB.

Cython compiles this module, with the types in colours.pxd: the raster asks about every cell that it draws.
"""

from array import array

from ttysw import palette
from ttysw.buffer import cells
from ttysw.view.contrast import may_adjust, readable

# What a view lays over a cell, in the bits that the screen leaves free.
SELECTED = 1 << 58
MATCHED = 1 << 59
CURRENT_MATCH = 1 << 60
UNDER_CURSOR = 1 << 61
HOVERED = 1 << 62

_SELECTION_ON_LIGHT, _SELECTION_ON_DARK = 0xA8CCF8, 0x34558A
_MATCH_COLOUR, _CURRENT_MATCH_COLOUR, _MATCH_TEXT_COLOUR = 0xFFEB66, 0xFF9632, 0x000000
_DIM_WEIGHT = 151  # in 256ths, of the foreground over the background
_REMEMBERED = 2039  # pairs of colours; a prime

# The same values as C variables, which a compiled loop reads without a look-up.
_SELECTED, _MATCHED, _CURRENT_MATCH = SELECTED, MATCHED, CURRENT_MATCH
_UNDER_CURSOR, _HOVERED = UNDER_CURSOR, HOVERED
_CODE_MASK, _RGB = cells.CODE_MASK, cells.RGB
_BOLD, _DIM, _REVERSE, _CONCEAL = cells.BOLD, cells.DIM, cells.REVERSE, cells.CONCEAL
_UNDERLINE, _UNDERLINE_MASK = cells.UNDERLINE, cells.UNDERLINE_MASK


def _lightness(colour: int) -> int:
    """As in HSL, doubled."""
    red, green, blue = colour >> 16 & 255, colour >> 8 & 255, colour & 255
    return max(red, green, blue) + min(red, green, blue)


def _brightness(colour: int) -> int:
    return (2 * (colour >> 16 & 255) + 5 * (colour >> 8 & 255) + (colour & 255)) >> 3


def _alike(one: int, other: int) -> bool:
    """Whether one colour would hardly show on the other."""
    return -66 < _brightness(one) - _brightness(other) < 66


def _dimmed(fg: int, bg: int) -> int:
    mixed = 0
    for shift in range(0, 24, 8):
        level = (fg >> shift & 255) * _DIM_WEIGHT + (bg >> shift & 255) * (256 - _DIM_WEIGHT)
        mixed |= level >> 8 << shift
    return mixed


class CellColours:
    """It serves one palette table and one choice of how to show bold, inverse and underlined text.

    `resolve` leaves its answer in `fg`, `bg` and `underline`, so that it allocates nothing.
    """

    def __init__(
        self,
        table: tuple[int, ...],
        *,
        reverse_video: bool = False,
        bold_inverts: bool = False,
        inverse_style: str = "enable",
        underline_style: str = "enable",
    ) -> None:
        self._table = array("I", table)
        self.foreground, self.background = table[palette.FOREGROUND], table[palette.BACKGROUND]
        self.cursor = table[palette.CURSOR]
        if reverse_video:
            if self.cursor == self.foreground:
                self.cursor = self.background
            self.foreground, self.background = self.background, self.foreground
        light = _lightness(self.background) > _lightness(self.foreground)
        self._selection = _SELECTION_ON_LIGHT if light else _SELECTION_ON_DARK
        self._bold_as = _REVERSE if bold_inverts else _BOLD
        shown_as = {"disable": 0, "same_as_bold": self._bold_as}
        self._reverse_as = shown_as.get(inverse_style, _REVERSE)
        self._underline_as = shown_as.get(underline_style, _UNDERLINE)
        self.fg = self.bg = self.underline = 0
        self._pairs = array("q", [-1]) * _REMEMBERED
        self._adjusted = array("I", [0]) * _REMEMBERED

    def restyled(self, cell: int) -> int:
        """The cell with the attributes that the user has chosen to show its own with."""
        shown = cell & ~(_BOLD | _REVERSE)
        if cell & _BOLD:
            shown |= self._bold_as
        if cell & _REVERSE:
            shown |= self._reverse_as
        if cell & _UNDERLINE_MASK and self._underline_as != _UNDERLINE:
            shown = shown & ~_UNDERLINE_MASK | self._underline_as
        if cell & _HOVERED and not shown & _UNDERLINE_MASK:
            shown |= _UNDERLINE
        return shown

    def resolve(self, cell: int, fg: int, bg: int, underline: int) -> int:
        """Work out the colours of a restyled cell, given those of its ink."""
        adjustable = (cell & _CODE_MASK > 32 or cell & _UNDERLINE_MASK != 0) and may_adjust(
            fg, bg, cell & _CODE_MASK
        )
        fg, bg = self._rgb(fg, self.foreground), self._rgb(bg, self.background)
        if adjustable and cell & _REVERSE:
            bg = self._readable(bg, fg)
        elif adjustable:
            fg = self._readable(fg, bg)
        if cell & _DIM:
            fg = _dimmed(fg, bg)
        if cell & _REVERSE:
            fg, bg = bg, fg
        if cell & _SELECTED:
            fg, bg = self.foreground, self._selection
        elif cell & (_MATCHED | _CURRENT_MATCH):
            fg, bg = _MATCH_TEXT_COLOUR, _CURRENT_MATCH_COLOUR if cell & _CURRENT_MATCH else _MATCH_COLOUR
        if cell & _UNDER_CURSOR:
            cursor = self.cursor
            if _alike(cursor, bg):
                cursor = 0xFFFFFF if _brightness(bg) < 128 else 0
            fg, bg = bg, cursor
        self.fg, self.bg = bg if cell & _CONCEAL else fg, bg
        self.underline = self._rgb(underline, self.fg)
        return 0

    def _readable(self, text: int, background: int) -> int:
        """Working it out takes longer than drawing the cell, and a screen has few pairs of colours."""
        pair = text
        pair = pair << 24 | background
        slot = pair % _REMEMBERED
        if self._pairs[slot] != pair:
            self._pairs[slot], self._adjusted[slot] = pair, readable(text, background)
        return self._adjusted[slot]

    def _rgb(self, colour: int, default: int) -> int:
        if colour & _RGB:
            return colour & 0xFFFFFF
        return self._table[colour - 1] if colour else default
