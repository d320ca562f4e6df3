"""Programming ligatures: runs of punctuation that a font draws differently when they stand together."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QGlyphRun, QTextLayout

_COMMON = "-> => != == <= >= :: <- |> && || // /* ++ ... <!--"
_FLAGS = QTextLayout.GlyphRunRetrievalFlag.RetrieveAll


def ligated(font: QFont, text: str) -> QGlyphRun | None:
    """The shaped glyphs of ASCII text, or None if they are just those of its characters."""
    layout = QTextLayout(text, font)
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    runs = layout.glyphRuns(0, len(text), _FLAGS)
    if len(runs) != 1 or runs[0].glyphIndexes() == runs[0].rawFont().glyphIndexesForString(text):
        return None
    return runs[0]


def has_ligatures(font: QFont) -> bool:
    return ligated(font, _COMMON) is not None


def put_on_cells(run: QGlyphRun, width: int) -> None:
    """A font's advance is seldom a whole number of pixels, so left alone the glyphs would drift."""
    run.setPositions([QPointF(index * width, 0) for index in run.stringIndexes()])
