"""Where cells lie in a widget. Cells are whole device pixels, whatever the scale."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, QSizeF


class Geometry(NamedTuple):
    cell_width: int  # device pixels
    cell_height: int
    ratio: float  # device pixels to a logical one
    margin: int  # logical pixels
    scrollbar: int

    @property
    def cell_size(self) -> QSizeF:
        return QSizeF(self.cell_width, self.cell_height) / self.ratio

    def size_for(self, lines: int, columns: int) -> QSize:
        width = math.ceil(columns * self.cell_width / self.ratio - 1e-6)
        height = math.ceil(lines * self.cell_height / self.ratio - 1e-6)
        return QSize(width + 2 * self.margin + self.scrollbar, height + 2 * self.margin)

    def grid_for(self, size: QSize) -> tuple[int, int]:
        # At a fractional scale a window can come out a pixel short. The margin gives way, not a column.
        margins = 2 * self.margin - (self.margin > 0 and self.ratio % 1 > 0)
        lines = (size.height() - margins) * self.ratio / self.cell_height
        columns = (size.width() - margins - self.scrollbar) * self.ratio / self.cell_width
        return max(1, int(lines + 1e-6)), max(1, int(columns + 1e-6))

    def pixel_at(self, point: QPointF) -> tuple[float, float]:
        """From the widget's coordinates to those of the picture."""
        return (point.x() - self.margin) * self.ratio, (point.y() - self.margin) * self.ratio

    def in_widget(self, pixels: QRect) -> QRect:
        area = QRectF(QPointF(pixels.topLeft()) / self.ratio, QSizeF(pixels.size()) / self.ratio)
        return area.translated(self.margin, self.margin).toAlignedRect()
