"""Cells to pixels: blends glyph tiles into a frame buffer, for the cells that have changed.

Cython compiles this module, with the types in raster.pxd. A tile is one cell's worth of a glyph, as
bytes: none for a blank, one a pixel for coverage, or four (RGBA) for a colour glyph.
"""

from array import array
from collections.abc import Callable

from ttysw import cells

TileSource = Callable[[int], bytes | None]  # None: not yet, so the cell stays blank until a later frame
InkSource = Callable[[int], tuple[int, int, int, str]]

# What a view lays over a cell, in the bits that the screen leaves free.
SELECTED = 1 << 58
MATCHED = 1 << 59
CURRENT_MATCH = 1 << 60
UNDER_CURSOR = 1 << 61
HOVERED = 1 << 62

# A tile's key is a cell's text, bold and italic bits, and these two fields in place of its ink.
SCALE_SHIFT = 23  # the row's DOUBLE_ flags
RIGHT_HALF = 1 << 32  # of a cell in such a row

# The colour table goes on after the palette's 256.
FOREGROUND, BACKGROUND, CURSOR, SELECTION, MATCH, CURRENT, MATCH_TEXT = range(256, 263)

# The same values as C variables, which a compiled loop reads without a look-up.
_SELECTED, _MATCHED, _CURRENT_MATCH = SELECTED, MATCHED, CURRENT_MATCH
_UNDER_CURSOR, _HOVERED, _SCALE_SHIFT, _RIGHT_HALF = UNDER_CURSOR, HOVERED, SCALE_SHIFT, RIGHT_HALF
_FOREGROUND, _BACKGROUND, _CURSOR, _SELECTION = FOREGROUND, BACKGROUND, CURSOR, SELECTION
_MATCH, _CURRENT, _MATCH_TEXT = MATCH, CURRENT, MATCH_TEXT
_CODE_MASK, _TAIL, _TEXT_MASK = cells.CODE_MASK, cells.TAIL, cells.TEXT_MASK
_FG_SHIFT, _BG_SHIFT, _PALETTE_MASK = cells.FG_SHIFT, cells.BG_SHIFT, cells.PALETTE_MASK
_RICH, _INK_MASK, _RGB = cells.RICH, cells.INK_MASK, cells.RGB
_BOLD, _DIM, _ITALIC, _BLINK = cells.BOLD, cells.DIM, cells.ITALIC, cells.BLINK
_REVERSE, _CONCEAL, _STRIKE, _OVERLINE = cells.REVERSE, cells.CONCEAL, cells.STRIKE, cells.OVERLINE
_UNDERLINE, _UNDERLINE_MASK = cells.UNDERLINE, cells.UNDERLINE_MASK
_DOUBLE = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM

_OPAQUE = 0xFF000000
_RED_BLUE = 0x00FF00FF
_GREEN = 0x0000FF00
_UNKNOWN = -1  # equals no cell
_CACHE_LIMIT = 16384
_SHADES = 64  # from a background to a foreground; a table of them spares each pixel its arithmetic


def _mix(under: int, over: int, coverage: int) -> int:
    weight = coverage + (coverage >> 7)  # 0 to 256
    rest = 256 - weight
    red_blue = ((over & _RED_BLUE) * weight + (under & _RED_BLUE) * rest) >> 8
    green = ((over & _GREEN) * weight + (under & _GREEN) * rest) >> 8
    return _OPAQUE | (red_blue & _RED_BLUE) | (green & _GREEN)


def _brightness(colour: int) -> int:
    return (2 * (colour >> 16 & 255) + 5 * (colour >> 8 & 255) + (colour & 255)) >> 3


def _alike(one: int, other: int) -> bool:
    """Whether one colour would hardly show on the other."""
    return -66 < _brightness(one) - _brightness(other) < 66


class Raster:
    """Fill `cells` and `flags`, `mark` them, and `render`; the picture is then in `pixels`."""

    def __init__(self, lines: int, columns: int, cell_width: int, cell_height: int) -> None:
        self.lines, self.columns = lines, columns
        self._cell_width, self._cell_height = cell_width, cell_height
        self._stride = columns * cell_width
        self._pixels = self.pixels = array("I", [0]) * (self._stride * lines * cell_height)
        self._cells = self.cells = array("q", [0]) * (lines * columns)
        self._flags = self.flags = array("i", [0]) * lines
        self._shown = self._shown_cells = array("q", [_UNKNOWN]) * (lines * columns)
        self._shown_scale = self._shown_scales = array("i", [0]) * lines
        self._colours = array("I", [0]) * (_MATCH_TEXT + 1)
        self._shades = array("I", [0]) * _SHADES
        self._tiles: dict[int, bytes] = {}
        self._inks: dict[int, tuple[int, int, int, str]] = {}
        self._reverse_as = _REVERSE
        self._underline_as = _UNDERLINE
        self._bold_as = _BOLD
        self._fg = self._bg = self._rule = 0
        self._lacking = False  # whether the cell being drawn is still without a tile
        self.blinking = False  # whether the last frame had text that blinks

    def restyle(self, colours: "array[int]", bold_as: int, reverse_as: int, underline_as: int) -> None:
        """Set the colour table and the attribute that shows each of three, and forget all that is drawn."""
        self._colours = colours
        self._bold_as, self._reverse_as, self._underline_as = bold_as, reverse_as, underline_as
        self._tiles.clear()
        self._inks.clear()
        for index in range(self.lines * self.columns):
            self._shown[index] = _UNKNOWN

    def mark(self, row: int, first: int, stop: int, bits: int) -> None:
        start = row * self.columns
        for column in range(first, min(stop, self.columns)):
            self._cells[start + column] |= bits

    def scroll(self, rows: int) -> None:
        """Move the picture up (or down), which is cheaper than drawing it again."""
        for buffer in (self.pixels, self._shown_cells, self._shown_scales):
            view = memoryview(buffer)
            distance = abs(rows) * (len(view) // self.lines)
            kept = len(view) - distance
            if rows > 0:
                view[:kept] = view[distance:]
            else:
                view[distance:] = view[:kept]

    def render(
        self,
        tile_for: TileSource,
        ink_for: InkSource,
        blink_off: bool,
    ) -> tuple[int, int, int, int]:
        """Draw what has changed. Returns its left, top, right and bottom (exclusive), in cells."""
        columns = self.columns
        left, top, right, bottom = columns, self.lines, 0, 0
        self.blinking = False
        if len(self._tiles) + len(self._inks) > _CACHE_LIMIT:
            self._tiles.clear()
            self._inks.clear()
        for row in range(self.lines):
            start = row * columns
            scale = self._flags[row] & _DOUBLE
            rescaled = scale != self._shown_scale[row]
            self._shown_scale[row] = scale
            for column in range(columns):
                source = column >> 1 if scale else column
                cell = self._cells[start + source]
                if cell & _TAIL and source > 0:  # it shows the right half of its neighbour
                    cell = self._cells[start + source - 1] | _TAIL
                if cell & _BLINK:
                    self.blinking = True
                    if blink_off:
                        cell |= _CONCEAL
                if cell == self._shown[start + column] and not rescaled:
                    continue
                variant = scale << _SCALE_SHIFT | (_RIGHT_HALF if scale and column & 1 else 0)
                origin = row * self._cell_height * self._stride + column * self._cell_width
                self._lacking = False
                self._draw_cell(self._restyled(cell), variant, origin, tile_for, ink_for)
                self._shown[start + column] = _UNKNOWN if self._lacking else cell
                left, right = min(left, column), max(right, column + 1)
                top, bottom = min(top, row), row + 1
        return left, top, right, bottom

    def _restyled(self, cell: int) -> int:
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

    def _draw_cell(
        self,
        cell: int,
        variant: int,
        origin: int,
        tile_for: TileSource,
        ink_for: InkSource,
    ) -> None:
        self._choose_colours(cell, ink_for)
        if cell & _CONCEAL:
            self._fill(origin, self._bg)
            return
        tile = b""
        if cell & _CODE_MASK > 32:
            tile = self._tile(cell & (_TEXT_MASK | _BOLD | _ITALIC) | variant, tile_for)
        if len(tile) == self._cell_width * self._cell_height:
            self._blend(origin, tile, self._fg, self._bg)
        else:
            self._fill(origin, self._bg)
            if tile:
                self._overlay_picture(origin, tile)
        if cell & _UNDERLINE_MASK:
            self._overlay(origin, self._tile(cell & _UNDERLINE_MASK | variant, tile_for), self._rule)
        if cell & (_STRIKE | _OVERLINE):
            self._overlay(origin, self._tile(cell & (_STRIKE | _OVERLINE) | variant, tile_for), self._fg)

    def _tile(self, key: int, tile_for: TileSource) -> bytes:
        tile = self._tiles.get(key)
        if tile is None:
            tile = tile_for(key)
            if tile is None:
                self._lacking = True
                return b""
            self._tiles[key] = tile
        return tile

    def _choose_colours(self, cell: int, ink_for: InkSource) -> None:
        fg, bg, rule = cell >> _FG_SHIFT & _PALETTE_MASK, cell >> _BG_SHIFT & _PALETTE_MASK, 0
        if cell & _RICH:
            ink = self._inks.get(cell & _INK_MASK)
            if ink is None:
                ink = self._inks[cell & _INK_MASK] = ink_for(cell & _INK_MASK)
            fg, bg, rule = ink[0], ink[1], ink[2]
        basic_on_default = 0 < fg <= 16 and not bg
        fg, bg = self._colour(fg, _FOREGROUND), self._colour(bg, _BACKGROUND)
        if basic_on_default and _alike(fg, bg):  # white text, say, from a program that expects a dark screen
            fg = _mix(fg, self._colours[_FOREGROUND], 140)
        if cell & _DIM:
            fg = _mix(bg, fg, 150)
        if cell & _REVERSE:
            fg, bg = bg, fg
        if cell & _SELECTED:
            fg, bg = self._colours[_FOREGROUND], self._colours[_SELECTION]
        elif cell & (_MATCHED | _CURRENT_MATCH):
            fg, bg = self._colours[_MATCH_TEXT], self._colours[_CURRENT if cell & _CURRENT_MATCH else _MATCH]
        if cell & _UNDER_CURSOR:
            cursor = self._colours[_CURSOR]
            if _alike(cursor, bg):
                cursor = 0xFFFFFF if _brightness(bg) < 128 else 0
            fg, bg = bg, cursor
        self._fg, self._bg = fg | _OPAQUE, bg | _OPAQUE
        self._rule = self._colour(rule, _FOREGROUND) if rule else fg

    def _colour(self, colour: int, default: int) -> int:
        if colour & _RGB:
            return colour & 0xFFFFFF
        return self._colours[colour - 1 if colour else default]

    def _fill(self, origin: int, colour: int) -> None:
        pixels, width, stride = self._pixels, self._cell_width, self._stride
        for _y in range(self._cell_height):
            for index in range(origin, origin + width):
                pixels[index] = colour
            origin += stride

    def _blend(self, origin: int, tile: bytes, fg: int, bg: int) -> None:
        pixels, shades, width, stride = self._pixels, self._shades, self._cell_width, self._stride
        if fg != shades[_SHADES - 1] or bg != shades[0]:
            for source in range(_SHADES):
                shades[source] = _mix(bg, fg, source << 2 | source >> 4)
        source = 0
        for _y in range(self._cell_height):
            for index in range(origin, origin + width):
                coverage = tile[source]
                pixels[index] = shades[coverage >> 2]
                source += 1
            origin += stride

    def _overlay(self, origin: int, tile: bytes, colour: int) -> None:
        for source in range(len(tile)):
            coverage = tile[source]
            if coverage:
                index = origin + source // self._cell_width * self._stride + source % self._cell_width
                self._pixels[index] = _mix(self._pixels[index], colour, coverage)

    def _overlay_picture(self, origin: int, tile: bytes) -> None:
        source = 0
        for _y in range(self._cell_height):
            for index in range(origin, origin + self._cell_width):
                red, green, blue, alpha = tile[source], tile[source + 1], tile[source + 2], tile[source + 3]
                if alpha:
                    self._pixels[index] = _mix(self._pixels[index], red << 16 | green << 8 | blue, alpha)
                source += 4
            origin += self._stride
