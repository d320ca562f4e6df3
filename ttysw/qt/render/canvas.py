"""The picture of a screen's lines, in device pixels."""

import time
from array import array
from collections.abc import Iterable

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QImage

from ttysw.buffer import cells
from ttysw.qt.render.glyphs import Glyphs
from ttysw.qt.render.raster import RIGHT_HALF, Raster
from ttysw.qt.render.runs import RunFinder, Tiles
from ttysw.qt.settings import Settings, cell_colours
from ttysw.view.row_order import row_orders
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

Mark = tuple[int, int, int, int]  # line, first column, the column after the last, and bits of view.colours

_DOUBLE = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM


def is_double_width(screen: Terminal, line: int) -> bool:
    return bool(screen.reader.line_flags(line) & _DOUBLE)


class Canvas:
    """It serves one size of screen, one font and one set of settings."""

    def __init__(self, screen: Terminal, glyphs: Glyphs, settings: Settings) -> None:
        self._screen, self._glyphs, self._settings = screen, glyphs, settings
        self.size = lines, columns = screen.lines, screen.columns
        width, height = glyphs.metrics[:2]
        self._raster = Raster(lines, columns, width, height)
        pixels = memoryview(self._raster.pixels).cast("B")
        self.image = QImage(pixels, columns * width, lines * height, QImage.Format.Format_RGB32)
        self.foreground = self.background = self.cursor = QColor()
        self._styled_for: object = None
        self._runs: RunFinder
        self._spare_row = array("q", [0]) * columns
        self._top = 0
        self._glyph_time = 0.0
        self.unfinished = False  # whether the last frame left glyphs for the next

    @property
    def blinking(self) -> bool:
        return self._raster.blinking

    def render(
        self, top: int, marks: Iterable[Mark], cursor: tuple[int, int], blink_off: bool, glyph_time: float
    ) -> QRect:
        """Bring the image up to date with the lines from `top` on, and return the part that changed.

        The cursor's line and place are where ligatures come apart. Once new glyphs have taken
        `glyph_time` seconds, the cells that need more of them stay blank.
        """
        screen, raster = self._screen, self._raster
        style = screen.palette.table, modes.REVERSE_VIDEO in screen.modes, screen.reader.generation
        restyled = style != self._styled_for
        scrolled = not restyled and 0 < abs(top - self._top) < raster.lines
        if restyled:
            self._styled_for = style
            self._restyle(*style[:2])
        elif scrolled:
            raster.scroll(top - self._top)
        self._top = top
        self.unfinished = False
        self._glyph_time = glyph_time
        screen.reader.copy_lines(top, raster.lines, raster.cells, raster.flags)
        for line, first, stop, bits in marks:
            if 0 <= line - top < raster.lines:
                raster.mark(line - top, first, stop, bits)
        self._shape_rows(top, cursor)
        left, upper, right, lower = raster.render(self._tile, screen.buffers.tables.ink, blink_off)
        if scrolled:
            return self.image.rect()
        width, height = self._glyphs.metrics[:2]
        return QRect(
            left * width, upper * height, max(0, right - left) * width, max(0, lower - upper) * height
        )

    def _shape_rows(self, top: int, cursor: tuple[int, int]) -> None:
        """Put the rows in the order in which they are shown, and find the tiles of their runs."""
        raster = self._raster
        orders = row_orders(self._screen.buffers, top, top + raster.lines)
        shape, shaped, source = self._runs.shape, raster.shaped, self._tiles
        for row, flags in enumerate(raster.flags):
            order = orders.get(top + row)
            place = cursor[1] if cursor[0] == top + row else -1
            if order:
                order.arrange(raster.cells, row * raster.columns, self._spare_row)
            shaped[row] = shape(row, flags, order, place, source)

    def _tile(self, key: int) -> bytes | None:
        text = self._screen.reader.cell_text(key & cells.CODE_MASK)
        tiles = self._tiles(text, key & ~(cells.TEXT_MASK | RIGHT_HALF), 2 if key & cells.WIDE else 1)
        if not tiles:
            return None if tiles is None else b""
        part = (len(tiles) // 2 if key & cells.TAIL else 0) + bool(key & RIGHT_HALF)
        return tiles[min(part, len(tiles) - 1)]

    def _tiles(self, text: str, style: int, span: int) -> Tiles | None:
        tiles = self._glyphs.drawn(text, style, span)
        if tiles is not None:
            return tiles
        if len(text) == 1 and text.isascii():  # these are few
            return self._glyphs.tiles(text, style, span)
        if self._glyph_time <= 0:
            self.unfinished = True
            return None
        began = time.thread_time()
        tiles = self._glyphs.tiles(text, style, span)
        self._glyph_time -= time.thread_time() - began
        return tiles

    def _restyle(self, table: tuple[int, ...], reverse_video: bool) -> None:
        colours = cell_colours(self._settings, table, reverse_video=reverse_video)
        self.foreground, self.background = QColor(colours.foreground), QColor(colours.background)
        self.cursor = QColor(colours.cursor)
        self._raster.restyle(colours)
        ligatures = self._settings.ligatures and self._glyphs.has_ligatures
        self._runs = RunFinder(self._raster.cells, self.size[1], self._screen.buffers.tables, ligatures)
