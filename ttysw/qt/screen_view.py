"""What a terminal widget shows, and the painting of it."""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QTransform
from PySide6.QtWidgets import QScrollBar, QWidget

from ttysw.buffer import cells
from ttysw.qt.render import fonts
from ttysw.qt.render.canvas import Canvas, Mark, is_double_width
from ttysw.qt.render.frames import Blinker, FrameClock
from ttysw.qt.render.geometry import Geometry
from ttysw.qt.render.glyphs import Glyphs
from ttysw.qt.settings import CURSOR_SHAPES, Settings
from ttysw.qt.weak_references import WidgetHelper, weakly
from ttysw.view import colours
from ttysw.view.failures import failed_rows
from ttysw.view.row_order import row_order
from ttysw.view.search import Search
from ttysw.view.selection import Selection, row_ranges
from ttysw.view.viewport import Viewport
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Span

if TYPE_CHECKING:
    from ttysw.qt.render.images import ImagePainter

_ZOOM_STEP = 1.1
_FAILURE_COLOUR = "#e0342b"


def _fill_around(painter: QPainter, outer: QRect, hole: QRect, colour: QColor) -> None:
    left, top, right, bottom = outer.left(), outer.top(), outer.right() + 1, outer.bottom() + 1
    painter.setBackground(colour)  # fillRect would load Qt's gradients, which delays the first frame by 4 ms
    for x, y, x_end, y_end in (
        (left, top, right, hole.top()),
        (left, hole.bottom() + 1, right, bottom),
        (left, top, hole.left(), bottom),
        (hole.right() + 1, top, right, bottom),
    ):
        if x < x_end and y < y_end:
            painter.eraseRect(QRect(x, y, x_end - x, y_end - y) & outer)


class ScreenView(WidgetHelper):
    glyphs: Glyphs
    geometry: Geometry

    def __init__(
        self, widget: QWidget, screen: Terminal, settings: Settings, frame: Callable[[], object]
    ) -> None:
        super().__init__(widget)
        self.screen = screen
        self.settings = settings
        self.zoom = 0
        self.viewport = Viewport(screen)
        self.selection = Selection(screen)
        self.search = Search(screen, self.viewport)
        self._hovered: Span | None = None
        self._preedit = ""  # what an input method is composing
        self.clock = FrameClock(widget, screen, frame)
        self.blinker = Blinker(widget, self.changed)
        self.scrollbar: QScrollBar | None = None
        self._canvas: Canvas | None = None
        self._images: ImagePainter | None = None
        self._stale = True
        self._failed_rows: list[int] = []
        self._cursor: tuple[str, QRect] | None = None  # one that is painted over the picture
        self.configure()

    def configure(self) -> None:
        """Take up the settings, the zoom and the screen's scale."""
        widget, settings = self.widget, self.settings
        ratio = widget.devicePixelRatioF()
        font = fonts.in_device_pixels(self.font(), widget)
        self.glyphs = Glyphs.shared(font, settings.line_spacing, settings.bold_style)
        if settings.scrollbar and self.scrollbar is None:
            self.scrollbar = QScrollBar(Qt.Orientation.Vertical, widget)
            self.scrollbar.setCursor(Qt.CursorShape.ArrowCursor)
            self.scrollbar.setAutoFillBackground(True)
            self.scrollbar.valueChanged.connect(weakly(self._scrollbar_moved))
        if self.scrollbar:
            self.scrollbar.setVisible(settings.scrollbar)
        bar = self.scrollbar.sizeHint().width() if self.scrollbar and settings.scrollbar else 0
        self.geometry = Geometry(*self.glyphs.metrics[:2], ratio, max(0, settings.margin), bar)
        self.selection.delimiters = settings.delimiters
        self.place_scrollbar()
        self.release()
        widget.update()

    def font(self) -> QFont:
        font = fonts.default_font() if self.settings.font is None else self.settings.font
        font = fonts.with_fallbacks(font, self.settings.fallback_fonts)
        if font.pixelSize() > 0:
            return fonts.sized(font, font.pixelSize() * _ZOOM_STEP**self.zoom)
        font.setPointSizeF(font.pointSizeF() * _ZOOM_STEP**self.zoom)
        return font

    def release(self) -> None:
        """Give up the picture, which is most of a terminal's memory."""
        self._canvas = self._images = None

    def changed(self) -> None:
        self._stale = True
        self.clock.request()

    def note_output(self, count: int) -> None:
        self._stale = True
        self.clock.note_output(count)
        self.blinker.note_output()

    def note_input(self) -> None:
        self.clock.expect_echo()
        if self.blinker.off or not self.viewport.following:
            self.scroll_to(self.screen.top_line)
        self.blinker.restart()

    def hover(self, link: Span | None) -> None:
        self._hovered = link
        self.changed()

    def show_preedit(self, text: str) -> None:
        if text != self._preedit:
            self._preedit = text
            self.note_input()
            self.widget.update()

    def scroll_to(self, line: int) -> None:
        self.viewport.scroll_to(line)
        self.changed()

    def scroll_by(self, lines: int) -> None:
        self.scroll_to(self.viewport.top + lines)

    def cell_at(self, point: QPointF) -> tuple[int, float]:
        """The row, which may be off the screen, and the logical column with its fraction."""
        x, y = self.geometry.pixel_at(point)
        row = int(y // self.geometry.cell_height)
        width = self.geometry.cell_width * (2 if is_double_width(self.screen, self.viewport.top + row) else 1)
        place = min(max(0.0, x / width), self.screen.columns - 0.01)
        order = row_order(self.screen.buffers, self.viewport.top + row)
        return row, order.column_at(place) if order else place

    def cursor_rectangle(self) -> QRect:
        return self.geometry.in_widget(self._cursor_pixels())

    def place_scrollbar(self) -> None:
        if self.scrollbar:
            width = self.geometry.scrollbar
            self.scrollbar.setGeometry(self.widget.width() - width, 0, width, self.widget.height())

    def present(self) -> None:
        """Put what has changed on the display."""
        widget = self.widget
        if widget.isVisible() and not widget.visibleRegion().isEmpty():
            widget.repaint(self._render(self.clock.glyph_time))
            if self._canvas and self._canvas.unfinished:
                self.clock.request_next()

    def paint(self, area: QRect) -> None:
        widget = self.widget
        if self._canvas is None or (self._stale and not self.clock.held):
            damage = self._render()
            if not damage.isEmpty() and not area.contains(damage):
                widget.update(damage)
        canvas = self._canvas
        assert canvas is not None
        with QPainter(widget) as painter:
            # From here on a unit is a device pixel, and the picture is copied, never resampled.
            to_device = painter.deviceTransform()
            origin = to_device.map(QPointF(self.geometry.margin, self.geometry.margin)).toPoint()
            painter.setWorldTransform(
                QTransform.fromTranslate(origin.x(), origin.y()) * to_device.inverted()[0]
            )
            pixels = to_device.mapRect(area).translated(-origin).adjusted(-1, -1, 1, 1)
            _fill_around(painter, pixels, canvas.image.rect(), canvas.background)
            painter.drawImage(0, 0, canvas.image)
            if self._images:
                self._images.paint(painter, pixels, canvas.image, canvas.background)
            for row in self._failed_rows:
                painter.fillRect(self._failure_bar(row), QColor(_FAILURE_COLOUR))
            if self._preedit:
                self._paint_preedit(painter, canvas)
            elif self._cursor:
                self._paint_cursor(painter, canvas, *self._cursor)

    def _render(self, glyph_time: float = math.inf) -> QRect:
        """Update the picture, and return the part of the widget that needs painting."""
        screen, canvas = self.screen, self._canvas
        if canvas is None or canvas.size != (screen.lines, screen.columns):
            canvas = self._canvas = Canvas(screen, self.glyphs, self.settings)
        self._stale = False
        background = canvas.background
        image_damage = self._update_images()
        shape, cursor_blinks = self._cursor_style()
        if cursor_blinks and self.blinker.off:
            shape = ""
        text_blinks = self.settings.text_blinks
        line, place, _, backwards = self._cursor_place()
        apart = (line, -1 if screen.cursor.hidden else place)
        blink_off = text_blinks and self.blinker.off
        damage = canvas.render(self.viewport.top, self._marks(shape), apart, blink_off, glyph_time)
        damage |= image_damage
        if shape == "block" and self._images and self._images.covers(self._cursor_pixels()):
            shape = "outline"  # the block is part of the picture, which the image hides
        if shape == "bar" and backwards:
            shape = "right bar"
        self.blinker.run(cursor_blinks or (text_blinks and canvas.blinking))
        cursor = (shape, self._cursor_pixels()) if shape not in ("", "block") else None
        if cursor != self._cursor:
            for _, pixels in filter(None, (cursor, self._cursor)):
                damage |= pixels
            self._cursor = cursor
        self._update_scrollbar()
        failed_before, self._failed_rows = self._failed_rows, failed_rows(screen, self.viewport.top)
        for row in set(failed_before).symmetric_difference(self._failed_rows):
            damage |= self._failure_bar(row)
        if canvas.background != background or self._preedit:
            return self.widget.rect()
        return QRect() if damage.isEmpty() else self.geometry.in_widget(damage).adjusted(-1, -1, 1, 1)

    def _failure_bar(self, row: int) -> QRect:
        """In the left margin, or over the edge of the text if there is none."""
        ratio, height = self.widget.devicePixelRatioF(), self.geometry.cell_height
        return QRect(-round(self.geometry.margin * ratio), row * height, round(2 * ratio), height)

    def _update_images(self) -> QRect:
        if self._images is None:
            if self.screen.images is None:
                return QRect()
            from ttysw.qt.render.images import ImagePainter

            self._images = ImagePainter(self.screen, *self.glyphs.metrics[:2])
        return self._images.update(self.viewport.top)

    def _marks(self, cursor_shape: str) -> Iterator[Mark]:
        screen, top = self.screen, self.viewport.top
        lines = range(top, top + screen.lines)
        if self._images:
            yield from self._images.placeholders(top)
        for line, first, stop in self.selection.ranges(lines):
            yield line, first, stop, colours.SELECTED
        spans = [(self._hovered, colours.HOVERED)] if self._hovered else []
        for span in self.search.matches_in(lines):
            spans.append((span, colours.CURRENT_MATCH if span == self.search.current else colours.MATCHED))
        for span, bits in spans:
            for line, first, stop in row_ranges(span, lines, screen.columns):
                yield line, first, stop, bits
        if cursor_shape == "block":
            line, first, count = self._cursor_cells()
            yield line, first, first + count, colours.UNDER_CURSOR

    def _cursor_style(self) -> tuple[str, bool]:
        screen = self.screen
        if screen.cursor.hidden:
            return "", False
        if not self.widget.hasFocus():
            return "outline", False
        blinks = modes.CURSOR_BLINK in screen.modes
        if 1 <= screen.cursor_style <= 6:
            return CURSOR_SHAPES[(screen.cursor_style - 1) // 2], blinks or screen.cursor_style % 2 == 1
        return self.settings.cursor_shape, blinks or self.settings.cursor_blinks

    def _cursor_cells(self) -> tuple[int, int, int]:
        """The line, the first column and the number of columns under the cursor."""
        screen = self.screen
        line = screen.top_line + screen.cursor.y
        column = min(
            screen.cursor.next_x, max(0, screen.columns // (2 if is_double_width(screen, line) else 1) - 1)
        )
        row = screen.reader.line(line).cells
        cell = row[column] if column < len(row) else 0
        return line, max(0, column - bool(cell & cells.TAIL)), 2 if cell & (cells.WIDE | cells.TAIL) else 1

    def _cursor_place(self) -> tuple[int, int, int, bool]:
        """As `_cursor_cells`, but where they are shown, and whether the text there is right to left."""
        line, column, count = self._cursor_cells()
        if order := row_order(self.screen.buffers, line):
            return line, order.place_of(column, count), count, order.is_reversed(column)
        return line, column, count, False

    def _cursor_pixels(self) -> QRect:
        line, column, count, _ = self._cursor_place()
        width = self.geometry.cell_width * (2 if is_double_width(self.screen, line) else 1)
        height = self.geometry.cell_height
        return QRect(column * width, (line - self.viewport.top) * height, count * width, height)

    def _paint_cursor(self, painter: QPainter, canvas: Canvas, shape: str, cell: QRect) -> None:
        stroke = self.glyphs.metrics.stroke
        hollow = {
            "outline": cell.adjusted(stroke, stroke, -stroke, -stroke),
            "underline": cell.adjusted(0, 0, 0, -2 * stroke),
            "bar": cell.adjusted(2 * stroke, 0, 0, 0),
            "right bar": cell.adjusted(0, 0, -2 * stroke, 0),
        }
        _fill_around(painter, cell & canvas.image.rect(), hollow[shape], canvas.cursor)

    def _paint_preedit(self, painter: QPainter, canvas: Canvas) -> None:
        _, height, baseline, stroke = self.glyphs.metrics
        width = QFontMetrics(self.glyphs.font).horizontalAdvance(self._preedit)
        box = QRect(self._cursor_pixels().topLeft(), QSize(width, height))
        box.moveRight(min(box.right(), canvas.image.width() - 1))
        painter.fillRect(box, canvas.background)
        painter.fillRect(box.adjusted(0, height - stroke, 0, 0), canvas.foreground)
        painter.setFont(self.glyphs.font)
        painter.setPen(canvas.foreground)
        painter.drawText(box.left(), box.top() + baseline, self._preedit)

    def _update_scrollbar(self) -> None:
        if bar := self.scrollbar:
            screen = self.screen
            bar.blockSignals(True)
            bar.setRange(0, screen.top_line - screen.first_line)
            bar.setPageStep(screen.lines)
            bar.setValue(self.viewport.top - screen.first_line)
            bar.blockSignals(False)

    def _scrollbar_moved(self, value: int) -> None:
        at_end = self.scrollbar is not None and value == self.scrollbar.maximum()
        self.scroll_to(self.screen.top_line if at_end else self.screen.first_line + value)
