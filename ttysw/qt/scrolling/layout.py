"""Rows as high as the terminal's, whatever fonts their characters come from."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTextBlock, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout


class GridLayout(QPlainTextDocumentLayout):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self.row_height = 16.0
        self.baseline = 12.0

    def blockBoundingRect(self, block: QTextBlock) -> QRectF:
        rect = super().blockBoundingRect(block)
        if block.isValid():
            layout = block.layout()
            rows = layout.lineCount()
            for row in range(rows):
                line = layout.lineAt(row)
                line.setPosition(QPointF(line.x(), row * self.row_height + self.baseline - line.ascent()))
            rect.setHeight(rows * self.row_height)
        return rect
