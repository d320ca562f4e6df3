"""The terminal's font and colours, as a text view needs them."""

import math
from dataclasses import dataclass
from typing import Self

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPalette

from ttysw.palette import BACKGROUND, CURSOR, FOREGROUND
from ttysw.qt.settings import Settings
from ttysw.qt.widget import TerminalWidget


@dataclass(frozen=True)
class Appearance:
    settings: Settings
    font: QFont
    cell: QSizeF
    baseline: float
    scale: float
    colours: tuple[int, ...]

    @classmethod
    def of(cls, terminal: TerminalWidget) -> Self:
        font, cell = QFont(terminal.current_font()), terminal.cell_size
        font.setKerning(False)
        if not terminal.settings.ligatures:
            for feature in ("calt", "liga"):
                font.setFeature(QFont.Tag.fromString(feature), 0)
        metrics = QFontMetricsF(font)
        advance = math.floor(cell.width() * 64) / 64  # Qt counts in 64ths, and a full row must still fit
        font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, advance - metrics.horizontalAdvance("M"))
        baseline = round(metrics.ascent() + (cell.height() - metrics.height()) / 2)
        colours = terminal.channel.terminal.palette.table
        return cls(terminal.settings, font, cell, baseline, terminal.devicePixelRatioF(), colours)

    @property
    def background(self) -> QColor:
        return QColor(self.colours[BACKGROUND])

    @property
    def caret(self) -> QColor:
        return QColor(self.colours[CURSOR])

    def palette(self, base: QPalette) -> QPalette:
        palette, foreground = QPalette(base), QColor(self.colours[FOREGROUND])
        for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Window, QPalette.ColorRole.HighlightedText):
            palette.setColor(role, self.background)
        for role in (QPalette.ColorRole.Text, QPalette.ColorRole.Highlight):
            palette.setColor(role, foreground)
        return palette
