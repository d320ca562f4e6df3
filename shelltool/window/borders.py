"""The name bars and dividers between split panes. Names and titles are painted, so they are never markup."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRect, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from shelltool.layers.group import Layer
from shelltool.layers.messages import printable
from shelltool.layers.tiling import Divider, Rect
from ttysw.palette import BACKGROUND, FOREGROUND

_INNER_MARGIN = 2  # pixels of a border's cells that go to the panes on either side
_INDENT = 6


class CellGrid:
    """Converts between the group's cells and the pixels of the widget that holds the panes."""

    def __init__(self, area: Rect, size: QSize, cell: QSizeF, margin: int) -> None:
        self._area = area
        self._size = size
        self._cell = cell
        self._margin = margin

    def pane(self, place: Rect) -> QRect:
        return self._pixels(place, min(self._margin, _INNER_MARGIN) + 0.99 * self._fractional)

    def name_bar(self, place: Rect) -> QRect:
        pane, row = self.pane(place), self._pixels(place._replace(top=place.top - 1, lines=1), -1)
        return QRect(pane.left(), row.top(), pane.width(), row.height())

    def divider(self, rect: Rect) -> QRect:
        column = self._pixels(rect, 0)
        inset = min(self._margin, _INNER_MARGIN, (column.width() - 1) // 2)
        return column.adjusted(inset, 0, -inset, 0)

    def cell_at(self, point: QPointF) -> tuple[int, int]:
        line = (point.y() - self._margin) // self._cell.height()
        return int(line), int((point.x() - self._margin) // self._cell.width())

    @property
    def _fractional(self) -> bool:
        """At such a scale, rounding an edge inwards would cost a pane a column."""
        return bool(self._cell.width() % 1 or self._cell.height() % 1)

    def _pixels(self, rect: Rect, grow: float) -> QRect:
        """An edge of the area reaches to the edge of the widget."""

        def span(start: int, length: int, cells: int, cell: float, pixels: int) -> tuple[int, int]:
            first = round(self._margin + start * cell - grow) if start else 0
            end = round(self._margin + (start + length) * cell + grow) if start + length < cells else pixels
            return first, end - first

        x, width = span(rect.left, rect.columns, self._area.columns, self._cell.width(), self._size.width())
        y, height = span(rect.top, rect.lines, self._area.lines, self._cell.height(), self._size.height())
        return QRect(x, y, width, height)


class Border(QWidget):
    """A layer's name bar, or with no layer the divider between panes that are side by side."""

    dragged = Signal(object, int)  # a Divider, and the column or line that it should go to
    clicked = Signal(object)  # a Layer
    double_clicked = Signal(object)

    def __init__(self, parent: QWidget, cell_at: Callable[[QPointF], tuple[int, int]]) -> None:
        super().__init__(parent)
        self.layer: Layer | None = None
        self._divider: Divider | None = None
        self._colours = QColor(), QColor()
        self._cell_at = cell_at
        self._asked: int | None = None  # the last position that this drag asked for

    def assign(self, rect: QRect, layer: Layer | None, divider: Divider | None, current: Layer) -> None:
        self.layer, self._divider = layer, divider
        self._colours = border_colours(current)
        shape = Qt.CursorShape.SplitVCursor if layer else Qt.CursorShape.SplitHCursor
        self.setCursor(shape if divider else Qt.CursorShape.ArrowCursor)
        self.setAccessibleName(f"Layer {layer.name}" if layer else "Divider")
        self.setGeometry(rect)
        self.show()
        self.raise_()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        layer, (ink, paper) = self.layer, self._colours
        if layer and layer.current:
            ink, paper = self.palette().highlightedText().color(), self.palette().highlight().color()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), paper)
            if layer is None:
                return
            room, font = self.rect().adjusted(_INDENT, 0, -_INDENT, 0), QFont(self.font())
            font.setPixelSize(max(6, min(self.height() - 3, self.fontInfo().pixelSize())))
            painter.setPen(ink)
            for text, bold in ((layer.name, True), (_details(layer), False)):
                font.setBold(bold)
                painter.setFont(font)
                text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width())
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
                room.setLeft(room.left() + painter.fontMetrics().horizontalAdvance(text) + 2 * _INDENT)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._asked = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._divider and event.buttons() & Qt.MouseButton.LeftButton:
            line, column = self._cell_at(self.mapToParent(event.position()))
            position = line if self.layer else column
            if position != (self._divider.position if self._asked is None else self._asked):
                self._asked = position
                self.dragged.emit(self._divider, position)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.layer and self._asked is None:
            self.clicked.emit(self.layer)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.layer:
            self.double_clicked.emit(self.layer)


def border_colours(layer: Layer) -> tuple[QColor, QColor]:
    """Ink and paper, the paper between the terminal's own two colours so that it suits any scheme."""
    table = layer.channel.terminal.palette.table
    ink, paper = QColor(table[FOREGROUND]), QColor(table[BACKGROUND])
    pairs = (ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue())
    red, green, blue = ((front + 4 * back) // 5 for front, back in pairs)
    return ink, QColor(red, green, blue)


def _details(layer: Layer) -> str:
    notes = {"blocked": layer.blocked and not layer.current, "ended": layer.exit_status is not None}
    return "  ".join([printable(layer.command), *(f"({note})" for note, on in notes.items() if on)])
