"""The picture of a screen's lines, in device pixels."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QImage

from ttysw.buffer import cells
from ttysw.qt.render.glyphs import Glyphs
from ttysw.qt.render.raster import Raster
from ttysw.qt.settings import Settings, cell_colours
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

Mark = tuple[int, int, int, int]  # line, first column, the column after the last, and bits of view.colours

# Qt takes a fifth of a millisecond over a new glyph, and a screenful of them must not keep Ctrl-C waiting.
_NEW_GLYPHS_IN_A_HURRY = 100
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
        self._top = 0
        self._glyphs_left = math.inf
        self.unfinished = False  # whether a hurried frame left glyphs for the next

    @property
    def blinking(self) -> bool:
        return self._raster.blinking

    def render(self, top: int, marks: Iterable[Mark], blink_off: bool, hurry: bool) -> QRect:
        """Bring the image up to date with the lines from `top` on, and return the part that changed."""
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
        self._glyphs_left = _NEW_GLYPHS_IN_A_HURRY if hurry else math.inf
        screen.reader.copy_lines(top, raster.lines, raster.cells, raster.flags)
        for line, first, stop, bits in marks:
            if 0 <= line - top < raster.lines:
                raster.mark(line - top, first, stop, bits)
        left, upper, right, lower = raster.render(self._tile, screen.reader.ink, blink_off)
        if scrolled:
            return self.image.rect()
        width, height = self._glyphs.metrics[:2]
        return QRect(
            left * width, upper * height, max(0, right - left) * width, max(0, lower - upper) * height
        )

    def _tile(self, key: int) -> bytes | None:
        text = self._screen.reader.cell_text(key & cells.CODE_MASK)
        if not text.isascii() and not self._glyphs.is_drawn(text, key):
            self._glyphs_left -= 1
            if self._glyphs_left < 0:
                self.unfinished = True
                return None
        return self._glyphs.tile(text, key)

    def _restyle(self, table: tuple[int, ...], reverse_video: bool) -> None:
        colours = cell_colours(self._settings, table, reverse_video=reverse_video)
        self.foreground, self.background = QColor(colours.foreground), QColor(colours.background)
        self.cursor = QColor(colours.cursor)
        self._raster.restyle(colours)
