"""Rows as high as the terminal's, whatever fonts their characters come from, and in its direction."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QTextBlock, QTextCharFormat, QTextDocument, QTextFormat
from PySide6.QtWidgets import QPlainTextDocumentLayout

from ttysw.buffer import cells
from ttysw.view import bidi

_DIRECTION = QTextFormat.Property.UserProperty.value


class GridLayout(QPlainTextDocumentLayout):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self.row_height = 16.0
        self.baseline = 12.0
        self._any_directed = False

    def directed(self, style: QTextCharFormat, flags: int) -> QTextCharFormat:
        """The format for text in a paragraph with these row flags. A plain document has no block formats."""
        self._any_directed = True
        style = QTextCharFormat(style)
        style.setProperty(_DIRECTION, flags)
        return style

    def blockBoundingRect(self, block: QTextBlock) -> QRectF:
        rect = super().blockBoundingRect(block)
        if block.isValid():
            if self._any_directed and block.length() > 1:
                _direct(block, block.begin().fragment().charFormat().intProperty(_DIRECTION))
            layout = block.layout()
            rows = layout.lineCount()
            for row in range(rows):
                line = layout.lineAt(row)
                line.setPosition(QPointF(line.x(), row * self.row_height + self.baseline - line.ascent()))
            rect.setHeight(rows * self.row_height)
        return rect


def _direct(block: QTextBlock, flags: int) -> None:
    """Lay a paragraph out again, if Qt has just done so in the document's direction."""
    layout = block.layout()
    option = layout.textOption()
    if not flags or option.alignment() & Qt.AlignmentFlag.AlignAbsolute:
        return
    backwards = bool(flags & cells.RIGHT_TO_LEFT)
    if flags & cells.DETECT_DIRECTION and not flags & cells.EXPLICIT_ORDER:
        backwards = bidi.starts_right_to_left(
            bytearray(map(bidi.class_of, map(ord, block.text()))), backwards
        )
    width = layout.lineAt(0).width()
    option.setTextDirection(Qt.LayoutDirection.RightToLeft if backwards else Qt.LayoutDirection.LeftToRight)
    side = Qt.AlignmentFlag.AlignRight if backwards else Qt.AlignmentFlag.AlignLeft
    option.setAlignment(side | Qt.AlignmentFlag.AlignAbsolute)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
    layout.endLayout()
