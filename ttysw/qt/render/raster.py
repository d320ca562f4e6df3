"""Cells to pixels: blends glyph tiles into a frame buffer, for the cells that have changed.

Cython compiles this module, with the types in raster.pxd. A tile is one cell's worth of a glyph, as
bytes: none for a blank, one a pixel for coverage, three for that of each subpixel, or four (RGBA) for a
colour glyph.
"""

from array import array
from collections.abc import Callable

from ttysw.buffer import cells
from ttysw.palette import Palette
from ttysw.qt.render.pixels import Pixels
from ttysw.view.colours import CellColours

TileSource = Callable[[int], bytes | None]  # None: not yet, so the cell stays blank until a later frame
InkSource = Callable[[int], tuple[int, int, int, str]]

# A tile's key is a cell's text, bold and italic bits, and these two fields in place of its ink.
SCALE_SHIFT = 23  # the row's DOUBLE_ flags
RIGHT_HALF = 1 << 32  # of a cell in such a row

# The same values as C variables, which a compiled loop reads without a look-up.
_SCALE_SHIFT, _RIGHT_HALF = SCALE_SHIFT, RIGHT_HALF
_CODE_MASK, _TAIL, _TEXT_MASK = cells.CODE_MASK, cells.TAIL, cells.TEXT_MASK
_FG_SHIFT, _BG_SHIFT, _PALETTE_MASK = cells.FG_SHIFT, cells.BG_SHIFT, cells.PALETTE_MASK
_RICH, _INK_MASK, _UNDERLINE_MASK = cells.RICH, cells.INK_MASK, cells.UNDERLINE_MASK
_BOLD, _ITALIC, _BLINK = cells.BOLD, cells.ITALIC, cells.BLINK
_CONCEAL, _STRIKE, _OVERLINE = cells.CONCEAL, cells.STRIKE, cells.OVERLINE
_DOUBLE = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM

_OPAQUE = 0xFF000000
_UNKNOWN = -1  # equals no cell
_CACHE_LIMIT = 16384


class Raster:
    """Fill `cells` and `flags`, `mark` them, and `render`; the picture is then in `pixels`."""

    def __init__(self, lines: int, columns: int, cell_width: int, cell_height: int) -> None:
        self.lines, self.columns = lines, columns
        self._picture = Pixels(lines, columns, cell_width, cell_height)
        self.pixels = self._picture.store
        self._cells = self.cells = array("q", [0]) * (lines * columns)
        self._flags = self.flags = array("i", [0]) * lines
        self._shown = self._shown_cells = array("q", [_UNKNOWN]) * (lines * columns)
        self._shown_scale = self._shown_scales = array("i", [0]) * lines
        # For each row, None or the tiles that stand in for its cells' own: see runs.py.
        self.shaped: list[list[bytes | None] | None] = [None] * lines
        self._shown_shaped = list(self.shaped)
        self._colours = CellColours(Palette().table)
        self._tiles: dict[int, bytes] = {}
        self._lacking = False  # whether the cell being drawn is still without a tile
        self._refused = False  # whether this frame has had that answer already
        self.blinking = False  # whether the last frame had text that blinks

    def restyle(self, colours: CellColours) -> None:
        """Take new colours or renumbered tables, and forget all that is drawn."""
        self._colours = colours
        for key in list(self._tiles):
            if key & _CODE_MASK >= cells.CLUSTER_BASE:
                del self._tiles[key]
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
        if rows > 0:
            self._shown_shaped[: self.lines - rows] = self._shown_shaped[rows:]
        else:
            self._shown_shaped[-rows:] = self._shown_shaped[: self.lines + rows]

    def render(
        self,
        tile_for: TileSource,
        ink_for: InkSource,
        blink_off: bool,
    ) -> tuple[int, int, int, int]:
        """Draw what has changed. Returns its left, top, right and bottom (exclusive), in cells."""
        columns = self.columns
        left, top, right, bottom = columns, self.lines, 0, 0
        self.blinking = self._refused = False
        if len(self._tiles) > _CACHE_LIMIT:
            self._tiles.clear()
        for row in range(self.lines):
            start = row * columns
            scale = self._flags[row] & _DOUBLE
            rescaled = scale != self._shown_scale[row]
            self._shown_scale[row] = scale
            shaped = self.shaped[row]
            if shaped is not self._shown_shaped[row]:
                self._forget_reshaped(row, shaped, self._shown_shaped[row])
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
                origin = self._picture.origin(row, column)
                self._lacking = False
                tile = None if shaped is None else shaped[column]
                self._draw_cell(self._colours.restyled(cell), variant, origin, tile, tile_for, ink_for)
                self._shown[start + column] = _UNKNOWN if self._lacking else cell
                left, right = min(left, column), max(right, column + 1)
                top, bottom = min(top, row), row + 1
        return left, top, right, bottom

    def _forget_reshaped(
        self, row: int, new: list[bytes | None] | None, old: list[bytes | None] | None
    ) -> None:
        for column in range(self.columns):
            if (None if new is None else new[column]) is not (None if old is None else old[column]):
                self._shown[row * self.columns + column] = _UNKNOWN
        self._shown_shaped[row] = new

    def _draw_cell(
        self,
        cell: int,
        variant: int,
        origin: int,
        tile: bytes | None,
        tile_for: TileSource,
        ink_for: InkSource,
    ) -> None:
        self._resolve_colours(cell, ink_for)
        fg, bg = self._colours.fg | _OPAQUE, self._colours.bg | _OPAQUE
        if cell & _CONCEAL:
            cell, tile = 0, None  # only its background shows
        picture = self._picture
        if tile is None and cell & _CODE_MASK <= 32:
            tile = b""
        elif tile is None:
            tile = self._tile(cell & (_TEXT_MASK | _BOLD | _ITALIC) | variant, tile_for)
        if picture.is_coverage(tile):
            picture.blend(origin, tile, fg, bg)
        elif picture.is_subpixel_coverage(tile):
            picture.blend_subpixels(origin, tile, fg, bg)
        else:
            picture.fill(origin, bg)
            if tile:
                picture.overlay_picture(origin, tile)
        if cell & _UNDERLINE_MASK:
            self._draw_rule(
                origin, self._tile(cell & _UNDERLINE_MASK | variant, tile_for), self._colours.underline
            )
        if cell & (_STRIKE | _OVERLINE):
            self._draw_rule(origin, self._tile(cell & (_STRIKE | _OVERLINE) | variant, tile_for), fg)

    def _draw_rule(self, origin: int, tile: bytes, colour: int) -> None:
        if tile:
            self._picture.overlay(origin, tile, colour)

    def _tile(self, key: int, tile_for: TileSource) -> bytes:
        tile = self._tiles.get(key)
        if tile is None:
            # After one refusal the rest would be refused too, apart from ASCII and rules.
            tile = None if self._refused and key & _CODE_MASK > 127 else tile_for(key)
            if tile is None:
                self._lacking = self._refused = True
                return b""
            self._tiles[key] = tile
        return tile

    def _resolve_colours(self, cell: int, ink_for: InkSource) -> None:
        fg, bg, underline = cell >> _FG_SHIFT & _PALETTE_MASK, cell >> _BG_SHIFT & _PALETTE_MASK, 0
        if cell & _RICH:
            ink = ink_for(cell & _INK_MASK)
            fg, bg, underline = ink[0], ink[1], ink[2]
        self._colours.resolve(cell, fg, bg, underline)
