"""From the screen's cells to runs of text in Qt's formats."""

from array import array
from itertools import groupby

from PySide6.QtGui import QColor, QFont, QFontMetricsF, QTextCharFormat

from ttysw.buffer import cells
from ttysw.palette import BACKGROUND, FOREGROUND
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.log import Run
from ttysw.qt.settings import BoldStyle
from ttysw.view.contrast import may_adjust, readable
from ttysw.vt.terminal import Terminal

# A document never lets go of a format. Past this many, colours are rounded to a few.
MAX_FORMATS = 20_000
_COARSE = 0xC0C0C0
_RUN_MASK = cells.STYLE_MASK | cells.WIDE
_UNDERLINES = {
    3: QTextCharFormat.UnderlineStyle.WaveUnderline,
    4: QTextCharFormat.UnderlineStyle.DotLine,
    5: QTextCharFormat.UnderlineStyle.DashUnderline,
}


class CharFormats:
    def __init__(self, screen: Terminal, appearance: Appearance) -> None:
        self._screen = screen
        self._plain = QTextCharFormat()
        self._formats_made = 0
        self.apply_appearance(appearance)

    def apply_appearance(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self._generation = self._screen.reader.generation
        self._formats: dict[int, QTextCharFormat] = {0: self._plain}
        font = QFont(appearance.font)
        font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 0)
        self._metrics = QFontMetricsF(font)

    def text(self, row: "array[int]") -> str:
        return self._screen.reader.text_of_cells(row)

    def runs(self, row: "array[int]", ending: str) -> list[Run]:
        if max(row, default=0) < cells.WIDE:
            return [(self.text(row) + ending, self._plain)]
        if self._generation != self._screen.reader.generation or len(self._formats) > MAX_FORMATS:
            self.apply_appearance(self._appearance)
        runs = []
        for style, group in groupby([cell for cell in row if not cell & cells.TAIL], _RUN_MASK.__and__):
            text = self.text(array("q", group))
            if style not in self._formats:
                self._formats[style] = self._format(style & cells.STYLE_MASK)
            found = self._formats[style]
            runs.append((text, self._widened(found, text[0]) if style & cells.WIDE else found))
        return [*runs, (ending, self._plain)] if ending else runs

    def _widened(self, base: QTextCharFormat, sample: str) -> QTextCharFormat:
        """Wide characters come from other fonts, which know nothing of our cells."""
        wide = QTextCharFormat(base)
        wide.setFontLetterSpacingType(QFont.SpacingType.PercentageSpacing)
        wide.setFontLetterSpacing(
            200 * self._appearance.cell.width() // max(1, self._metrics.horizontalAdvance(sample))
        )
        return wide

    def _format(self, style: int) -> QTextCharFormat:
        self._formats_made += 1
        settings, result = self._appearance.settings, QTextCharFormat()
        bold = bool(style & cells.BOLD)
        for mask, choice in (
            (cells.REVERSE, settings.inverse_style),
            (cells.UNDERLINE_MASK, settings.underline_style),
        ):
            if style & mask and choice != "enable":
                style &= ~mask
                bold |= choice == "same_as_bold"
        if bold and settings.bold_style is BoldStyle.INVERT:
            style |= cells.REVERSE
        elif bold and settings.bold_style is not BoldStyle.NONE:
            result.setFontWeight(QFont.Weight.Bold)
        if underline := (style & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT:
            result.setUnderlineStyle(
                _UNDERLINES.get(underline, QTextCharFormat.UnderlineStyle.SingleUnderline)
            )
        if style & cells.ITALIC:
            result.setFontItalic(True)
        result.setFontStrikeOut(bool(style & cells.STRIKE))
        result.setFontOverline(bool(style & cells.OVERLINE))
        self._colour(result, style)
        return result

    def _colour(self, result: QTextCharFormat, style: int) -> None:
        ink, table = self._screen.reader.ink(style), self._appearance.colours
        fg, bg = self._rgb(ink.fg, FOREGROUND), self._rgb(ink.bg, BACKGROUND)
        if style & cells.REVERSE:
            fg, bg = bg, fg
        if may_adjust(ink.fg, ink.bg, 0):
            fg = readable(fg, bg)
        if style & cells.CONCEAL:
            fg = bg
        elif style & cells.DIM:
            fg = (fg >> 1 & 0x7F7F7F) + (bg >> 1 & 0x7F7F7F)
        # Default colours are left to the view, so that they follow a change of scheme.
        if fg != table[FOREGROUND]:
            result.setForeground(QColor(fg))
        if bg != table[BACKGROUND]:
            result.setBackground(QColor(bg))

    def _rgb(self, colour: int, default: int) -> int:
        if colour == cells.DEFAULT:
            return self._appearance.colours[default]
        rgb = colour & 0xFFFFFF if colour & cells.RGB else self._appearance.colours[colour - 1]
        basic = colour <= 16
        return rgb if basic or self._formats_made <= MAX_FORMATS else (rgb & _COARSE) // 0x40 * 0x55
