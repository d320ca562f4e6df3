"""From the screen's cells to runs of text in Qt's formats."""

import unicodedata
from array import array
from itertools import groupby

from PySide6.QtGui import QColor, QFont, QFontMetricsF, QTextCharFormat

from ttysw.buffer import cells
from ttysw.buffer.tables import nearest_in_palette
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.log import Run
from ttysw.qt.settings import BoldStyle, cell_colours
from ttysw.vt.terminal import Terminal

# A document never lets go of a format. Past this many, true colours are rounded to the palette's.
MAX_FORMATS = 20_000
_LETTER = ord("M")  # a format is for a run of text, so it is coloured as a letter would be
_RUN_MASK = cells.STYLE_MASK | cells.WIDE
_UNDERLINES = {
    3: QTextCharFormat.UnderlineStyle.WaveUnderline,
    4: QTextCharFormat.UnderlineStyle.DotLine,
    5: QTextCharFormat.UnderlineStyle.DashUnderline,
}


def _is_shaped(char: str) -> bool:
    return char.isalpha() and unicodedata.east_asian_width(char) not in "WF"


class CharFormats:
    def __init__(self, screen: Terminal, appearance: Appearance) -> None:
        self._screen = screen
        self._plain = QTextCharFormat()
        self._formats_made = 0
        self.apply_appearance(appearance)

    def apply_appearance(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self._colours = cell_colours(appearance.settings, appearance.colours)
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
            # Spacing would tear the syllables of a shaped word apart.
            spaced = style & cells.WIDE and not _is_shaped(text[0])
            runs.append((text, self._widened(found, text[0]) if spaced else found))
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
        result = QTextCharFormat()
        style = self._colours.restyled(style)
        if style & cells.BOLD and self._appearance.settings.bold_style is not BoldStyle.NONE:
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
        ink, colours = self._screen.reader.ink(style), self._colours
        fg, bg = ink.fg, ink.bg
        if self._formats_made > MAX_FORMATS:
            fg, bg = nearest_in_palette(fg), nearest_in_palette(bg)
        colours.resolve(style | _LETTER, fg, bg, ink.underline)
        # Default colours are left to the view, so that they follow a change of scheme.
        if colours.fg != colours.foreground:
            result.setForeground(QColor(colours.fg))
        if colours.bg != colours.background:
            result.setBackground(QColor(colours.bg))
