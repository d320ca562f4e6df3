"""Fitting what Qt has shaped to its cells: joined letters, Indic syllables, and letters with marks.

Their fonts are seldom monospaced, and often taller than a row. A syllable is drawn at its own size, and the
picture is then squeezed: scaling the outlines would lose the hinting that lines up neighbours' strokes.
"""

import math
import unicodedata

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QTextLayout

from ttysw.qt.render.runs import JOINER

_WHITE = QColor(255, 255, 255)
_TATWEEL, _NKO_TATWEEL = "\u0640", "\u07fa"
# By block of 128 code points: a letter whose headline runs its whole width.
_HEADLINE_LETTERS = {0x900 >> 7: "\u0928", 0x980 >> 7: "\u09a4", 0xA00 >> 7: "\u0a28"}
_MOST_STRETCH = 1.25
_MOST_LIGATURE_STRETCH = 1.35  # a monospaced font puts lam and alef in one cell, and we have two
_BODY = 0.6  # the height of letters without their marks, in ems
_MARGIN = 2


def _blank_image(width: int, height: int) -> QImage:
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    return image


class ScriptFace:
    """One font, in rows of one height."""

    def __init__(self, font: QFont, height: int, baseline: int) -> None:
        self._font, self._metrics = font, QFontMetricsF(font)
        self._height, self._baseline = height, baseline
        self._families: dict[str, tuple[QFont, QFontMetricsF]] = {}
        self._script_fonts: dict[str, tuple[QFont, QFontMetricsF]] = {}
        self._headlines: dict[str, QImage] = {}

    def draw(self, painter: QPainter, text: str, width: int) -> None:
        letters = text.lstrip(JOINER) or text
        if unicodedata.bidirectional(letters[0]) in ("R", "AL"):
            self._draw_right_to_left(painter, text, width)
            return
        sample = _HEADLINE_LETTERS.get(ord(letters[0]) >> 7) if letters[0].isalpha() else None
        font, metrics = self._font, self._metrics
        if sample:  # these have hundreds of syllables, and Qt would look for the font at each
            if sample not in self._script_fonts:
                self._script_fonts[sample] = self._font_with(sample)
            font, metrics = self._script_fonts[sample]
        advance, ink = metrics.horizontalAdvance(text), metrics.tightBoundingRect(text)
        left, right = min(0, ink.left() + 1), max(advance, ink.right() - 1)
        if not sample and advance > width:  # the side bearings go before the letter is narrowed
            left, right = ink.left(), ink.right()
        stretch = _MOST_STRETCH if sample else 1
        x, scale = self._put(painter, font, text, ink, (left, right), width, stretch)
        if sample:
            headline = self._headline(sample)
            start, end = math.ceil(x), math.floor(x + advance * scale)
            for column in (*range(start), *range(max(0, end), width)):
                painter.drawImage(column, 0, headline)

    def _draw_right_to_left(self, painter: QPainter, text: str, width: int) -> None:
        """Tatweels make a letter take its joined form, and carry its stroke to the edges of the cell."""
        letters = text.strip(JOINER)
        font, metrics = self._font_with(letters[0])
        link = _NKO_TATWEEL if "\u07c0" <= letters[0] <= "\u07ff" else _TATWEEL
        joined = text != letters
        step = metrics.horizontalAdvance(link) if joined else 0
        count = math.ceil(width / max(step, 1))
        before, after = count * text.startswith(JOINER), count * text.endswith(JOINER)
        text = link * before + letters + link * after
        advance, ink = metrics.horizontalAdvance(text), metrics.tightBoundingRect(text)
        left = after * step if after else min(0, ink.left())
        right = advance - before * step if before else max(advance, ink.right())
        stretch = _MOST_LIGATURE_STRETCH if sum(map(str.isalpha, letters)) > 1 else 1
        self._put(painter, font, text, ink, (left, right), width, stretch)

    def _font_with(self, letter: str) -> tuple[QFont, QFontMetricsF]:
        """The font that has a letter. Its marks and tatweels must come from the same one, to be shaped."""
        layout = QTextLayout(letter, self._font)
        layout.beginLayout()
        layout.createLine()
        layout.endLayout()
        family = next((run.rawFont().familyName() for run in layout.glyphRuns()), "")
        if family not in self._families:
            font = QFont(self._font)
            font.setFamilies([family, *font.families()])
            self._families[family] = font, QFontMetricsF(font)
        return self._families[family]

    def _headline(self, letter: str) -> QImage:
        """One column of pixels, from where two letters meet."""
        if letter not in self._headlines:
            image = self._headlines[letter] = _blank_image(1, self._height)
            with QPainter(image) as painter:
                painter.setFont(self._font)
                painter.setPen(_WHITE)
                painter.drawText(-round(self._metrics.horizontalAdvance(letter)), self._baseline, letter * 2)
            rows = [y for y in range(self._height) if image.pixelColor(0, y).alpha()]
            for count, y in enumerate(rows):
                if y > rows[0] + count:  # a lower stroke
                    image.setPixel(0, y, 0)
        return self._headlines[letter]

    def _put(
        self,
        painter: QPainter,
        font: QFont,
        text: str,
        ink: QRectF,
        extent: tuple[float, float],
        width: int,
        most_stretch: float,
    ) -> tuple[float, float]:
        """Centre an extent of the text in `width`. Returns where its origin went, and its scale."""
        length = max(1.0, extent[1] - extent[0])
        scale = 1.0 if abs(length - width) < 0.6 else min(width / length, most_stretch)
        x = (width - length * scale) / 2 - extent[0] * scale
        baseline, height = self._baseline, self._height
        # A pile of marks may be of any height.
        above = min(max(baseline, math.ceil(-ink.top())), 2 * height)
        below = min(max(height - baseline, math.ceil(ink.bottom())), height)
        if scale == 1 and above + below == height:
            painter.setFont(font)
            painter.setPen(_WHITE)
            painter.drawText(round(x), baseline, text)
            return round(x), 1
        x = round(x) if scale == 1 else x
        origin = math.ceil(x / scale) + _MARGIN
        picture = _blank_image(math.ceil(width / scale) + 2 * _MARGIN, above + below)
        with QPainter(picture) as natural:
            natural.setFont(font)
            natural.setPen(_WHITE)
            natural.drawText(QPointF(origin, above), text)
        # Only the marks are lowered or raised, so that the letters keep their size and their baseline.
        body = min(round(font.pixelSize() * _BODY), baseline - 1)
        bands = [
            (0, above - body, 0, baseline - body),
            (above - body, body, baseline - body, body),
            (above, below, baseline, height - baseline),
        ]
        fitted = round(picture.width() * scale)
        if above == baseline:  # the first two are then one, which is quicker
            bands = (
                [(0, above, 0, baseline), bands[2]] if above + below > height else [(0, height, 0, height)]
            )
        for top, rows, new_top, new_rows in bands:
            band = picture.copy(0, top, picture.width(), rows).scaled(
                fitted,
                new_rows,
                Qt.AspectRatioMode.IgnoreAspectRatio,
                Qt.TransformationMode.SmoothTransformation,
            )
            painter.drawImage(round(x - origin * scale), new_top, band)
        return x, scale
