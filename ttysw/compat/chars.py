"""Between cells and pyte's `Char`. Programs read cell by cell, so each `Char` is made only once."""

import unicodedata

from pyte import graphics
from pyte.screens import Char

from ttysw.buffer import cells
from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, REVERSE, RICH, TAIL, WIDE
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

BLANK = Char(" ")
REVERSE_VIDEO_BIT = modes.BITS[modes.REVERSE_VIDEO]
CACHE_SIZE = 8192
PLAIN_CHARS: dict[int, Char] = {}  # of cells that refer to no screen's tables

# In the order of Char's fields.
_ATTRIBUTES = (cells.BOLD, cells.ITALIC, cells.UNDERLINE_MASK, cells.STRIKE, cells.REVERSE, cells.BLINK)


def _name_of(colour: int) -> str:
    """pyte's tables are read each time, because some programs rename colours in them."""
    if colour & cells.RGB:
        return f"{colour & 0xFFFFFF:06x}"
    if colour > 16:
        return graphics.FG_BG_256[colour - 1]
    if colour > 8:
        return graphics.FG_AIXTERM[81 + colour]
    return graphics.FG_ANSI[29 + colour if colour else 39]


_COLOURS = {_name_of(colour): colour for colour in range(257)}


def colour_of(name: str) -> int:
    if name in _COLOURS:
        return _COLOURS[name]
    for colour in range(17):
        if _name_of(colour) == name:
            return colour
    try:
        return cells.RGB | int(name.removeprefix("#"), 16) & 0xFFFFFF
    except ValueError:
        raise ValueError(f"unknown colour {name!r}: use one of pyte's names, or six hex digits") from None


def attributes_of(value: Char) -> int:
    # The lowest bit of the underline's mask is the plain underline.
    return sum([mask & -mask for mask, on in zip(_ATTRIBUTES, value[3:], strict=False) if on])


class Chars:
    """Turns a terminal's cells into pyte's `Char` and back."""

    def __init__(self, terminal: Terminal) -> None:
        self.buffers = terminal.buffers
        self.modes = terminal.modes
        self.generation = self.buffers.generation
        self.numbered: dict[int, Char] = {}  # of cells that hold a number in the tables

    def char_of(self, cell: int) -> Char:
        if self.modes.bits & REVERSE_VIDEO_BIT:
            cell ^= REVERSE
        if not cell:
            return BLANK
        cache = PLAIN_CHARS
        if cell & RICH or cell & CODE_MASK >= CLUSTER_BASE:
            cache = self.numbered
            if self.generation != self.buffers.generation:
                self.generation = self.buffers.generation
                cache.clear()
        value = cache.get(cell)
        if value is None:
            if len(cache) >= CACHE_SIZE:
                cache.clear()
            value = cache[cell] = self.make(cell)
        return value

    def make(self, cell: int) -> Char:
        fg, bg, _, _ = self.buffers.tables.ink(cell)
        text = self.buffers.tables.text(cell)
        if len(text) > 1:
            text = unicodedata.normalize("NFC", text)
        flags = [cell & mask != 0 for mask in _ATTRIBUTES]
        return tuple.__new__(Char, (text, _name_of(fg), _name_of(bg), *flags))

    def store(self, y: int, x: int, value: Char) -> None:
        """As in pyte, a wide character is two assignments, of which the second has no text."""
        grid, tables = self.buffers.grid, self.buffers.tables
        cell = tables.ink_bits(colour_of(value.fg), colour_of(value.bg), 0, "") | attributes_of(value)
        if self.modes.bits & REVERSE_VIDEO_BIT:
            cell ^= REVERSE
        old = grid.get(y, x)
        if self.char_of(old).data == value.data:
            grid.put(y, x, cell | old & cells.TEXT_MASK)
        elif value.data or not x or grid.get(y, x - 1) & TAIL:
            grid.fill(y, x, x + 1, cell | (tables.code_of(value.data) if value.data else 0))
        else:
            grid.fill(y, x, x + 1, 0)
            grid.put(y, x - 1, grid.get(y, x - 1) | WIDE)
            grid.put(y, x, cell | TAIL)
