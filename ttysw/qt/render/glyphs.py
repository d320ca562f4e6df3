"""Has Qt draw each glyph and each kind of rule once, and cuts them into tiles for the raster."""

import math
import unicodedata
import weakref
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from ttysw.buffer import cells
from ttysw.qt.render import ligatures
from ttysw.qt.render.fonts import cell_metrics, sized
from ttysw.qt.render.raster import SCALE_SHIFT
from ttysw.qt.render.runs import JOINER, Tiles
from ttysw.qt.render.scripts import ScriptFace
from ttysw.qt.render.tiles import Drawing, draw_tiles, uses_subpixels
from ttysw.qt.settings import BoldStyle

_WHITE = QColor(255, 255, 255)
_CACHE_BYTES = 16 << 20
_SINGLE, _DOUBLE, _CURLY, _DOTTED, _DASHED = range(1, 6)
_BOLD_OFFSETS = ((1, 0), (0, 1), (1, 1))  # bits 0, 1 and 2 of the number of one of Sun's styles
# WidgetHelper of the VT100's line-drawing set, yet missing from most fonts.
_CONTROL_PICTURES = {"␉": "HT", "␊": "LF", "␋": "VT", "␌": "FF", "␍": "CR", "␤": "NL"}
_TALL = cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM
_FIRST_GEOMETRIC = "\u2300"
_FIRST_SCRIPT, _LAST_SCRIPT = "\u0590", "\u1cff"  # from Hebrew to the last of the Brahmic scripts

_shared: "weakref.WeakValueDictionary[tuple[object, ...], Glyphs]" = weakref.WeakValueDictionary()


class Glyphs:
    """The tiles of one font at one size in device pixels."""

    def __init__(self, font: QFont, line_spacing: int, bold_style: BoldStyle) -> None:
        self.font = QFont(font)
        self.metrics = cell_metrics(self.font, line_spacing)
        self._bold_style = bold_style
        self._faces: dict[tuple[bool, bool, bool], tuple[QFont, QFontMetricsF]] = {}
        self._script_faces: dict[tuple[bool, bool, bool], ScriptFace] = {}
        self._strips: dict[tuple[str, int, int], Tiles] = {}
        self._size = 0

    @classmethod
    def shared(cls, font: QFont, line_spacing: int, bold_style: BoldStyle) -> "Glyphs":
        key = (
            font.toString(),
            *font.families(),
            font.hintingPreference(),
            font.styleStrategy(),
            line_spacing,
            bold_style,
        )
        return _shared.get(key) or _shared.setdefault(key, cls(font, line_spacing, bold_style))

    @cached_property
    def has_ligatures(self) -> bool:
        return ligatures.has_ligatures(self.font)

    @cached_property
    def _subpixels(self) -> bool:
        return uses_subpixels(self.font)

    def drawn(self, text: str, style: int, span: int) -> Tiles | None:
        """As `tiles`, if that needs no drawing."""
        return self._strips.get((text, style, span))

    def tiles(self, text: str, style: int, span: int) -> Tiles:
        """For text that takes `span` cells. The style is the rest of one of the raster's keys.

        A row of double size has two tiles for each cell. A run that needs none of its own has none.
        """
        tiles = self._strips.get((text, style, span))
        if tiles is None:
            if self._size > _CACHE_BYTES:
                self._strips.clear()
                self._size = 0
            tiles = self._strips[text, style, span] = self._draw(text, style, span)
            self._size += sum(map(len, tiles)) + 50 * len(tiles) + len(text) + 250
        return tiles

    def _draw(self, text: str, key: int, span: int) -> Tiles:
        width, height, _, stroke = self.metrics
        scale = key >> SCALE_SHIFT & (cells.DOUBLE_WIDTH | _TALL)
        across, down = 2 if scale else 1, 2 if scale & _TALL else 1
        face = (
            bool(key & cells.BOLD) and self._bold_style is BoldStyle.FONT,
            bool(key & cells.ITALIC),
            down > 1,
        )
        draw_text = None if text.isspace() else self._text_drawing(text, face, span)
        if draw_text is None and not text.isspace():
            return ()

        def draw(painter: QPainter) -> None:
            painter.translate(0, -height if scale & cells.DOUBLE_BOTTOM else 0)
            if draw_text is None:
                painter.scale(across, down)
                for _ in range(span):
                    self._draw_rules(painter, key)
                    painter.translate(width, 0)
            elif text in _CONTROL_PICTURES:
                painter.scale(across, down)
                self._draw_letter_pair(painter, _CONTROL_PICTURES[text])
            elif text < _FIRST_GEOMETRIC or not _draw_geometry(
                painter, text, width * span * across, height * down, stroke
            ):
                painter.scale(across / down, 1)
                self._overstrike(painter, draw_text, bool(key & cells.BOLD))

        return draw_tiles(draw, span * across, width, height, draw_text is not None and self._subpixels)

    def _text_drawing(self, text: str, face: tuple[bool, bool, bool], span: int) -> Drawing | None:
        """None for a run whose cells look right one by one."""
        font, metrics = self._face(*face)
        size = 2 if face[2] else 1
        cell, height, baseline = (length * size for length in self.metrics[:3])
        if text.isascii() and len(text) > 1:
            run = ligatures.ligated(font, text)
            if run is None:
                return None
            ligatures.put_on_cells(run, cell)
            return lambda painter: painter.drawGlyphRun(QPointF(0, baseline), run)
        if text.endswith(" "):  # an icon, with the blank that it may use
            text = text[:-1]
            if _is_geometric(text) or metrics.tightBoundingRect(text).width() <= cell + 1:
                return None
            return lambda painter: _draw_fitted(painter, text, font, metrics, 2 * cell, height, baseline, 0)
        if _needs_fitting(text):
            if face not in self._script_faces:
                self._script_faces[face] = ScriptFace(font, height, baseline)
            return lambda painter: self._script_faces[face].draw(painter, text, cell * span)
        return lambda painter: _draw_fitted(painter, text, font, metrics, cell * span, height, baseline)

    def _face(self, bold: bool, italic: bool, tall: bool) -> tuple[QFont, QFontMetricsF]:
        if (bold, italic, tall) not in self._faces:
            font = QFont(self.font)
            if bold or italic:
                font.setStyleName("")  # a named style would override both
                font.setBold(bold or font.bold())
                font.setItalic(italic or font.italic())
            font.setPixelSize(font.pixelSize() * (2 if tall else 1))
            self._faces[bold, italic, tall] = font, QFontMetricsF(font)
        return self._faces[bold, italic, tall]

    def _overstrike(self, painter: QPainter, drawing: Drawing, bold: bool) -> None:
        """Draw once, and again for each offset of Sun's bold style."""
        style = self._bold_style.value if bold and self._bold_style.value < BoldStyle.INVERT.value else 0
        step, start = self.metrics.stroke, painter.transform()
        painter.setPen(_WHITE)
        drawing(painter)
        for bit, (right, down) in enumerate(_BOLD_OFFSETS):
            if style >> bit & 1:
                painter.setTransform(start)
                painter.translate(right * step, down * step)
                drawing(painter)

    def _draw_letter_pair(self, painter: QPainter, letters: str) -> None:
        width, height, baseline, _ = self.metrics
        painter.setFont(sized(self.font, self.font.pixelSize() * 0.55))
        painter.setPen(_WHITE)
        painter.drawText(0, baseline - height // 3, letters[0])
        painter.drawText(
            width - painter.fontMetrics().horizontalAdvance(letters[1]), baseline + 1, letters[1]
        )

    def _draw_rules(self, painter: QPainter, key: int) -> None:
        width, height, baseline, stroke = self.metrics
        style = (key & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT
        thickness = 3 * stroke if style in (_DOUBLE, _CURLY) else stroke
        top = min(baseline + stroke, height - thickness)
        rules = []
        if key & cells.STRIKE:
            rules.append((0, baseline - round(self.font.pixelSize() * 0.3) - stroke // 2, width))
        if key & cells.OVERLINE:
            rules.append((0, 0, width))
        if style == _CURLY:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(_WHITE, stroke, Qt.PenStyle.SolidLine))
            middle = top + thickness / 2
            wave = [
                QPointF(x, middle + stroke * math.cos(2 * math.pi * x / width)) for x in range(-1, width + 2)
            ]
            painter.drawPolyline(wave)
        elif style == _DOTTED:
            dots = max(1, width // (2 * stroke))
            rules += [(n * width // dots, top, stroke) for n in range(dots)]
        elif style == _DASHED:
            rules.append((width // 6, top, width - width // 3))
        elif style:
            rules += [(0, top, width), (0, top + thickness - stroke, width)]
        for x, y, length in rules:
            painter.fillRect(x, y, length, stroke, _WHITE)


def _needs_fitting(text: str) -> bool:
    """Whether this is a letter of a script that is shaped, or any letter with marks."""
    first = (text.lstrip(JOINER) or text)[0]
    if _FIRST_SCRIPT <= first <= _LAST_SCRIPT:
        return unicodedata.category(first)[0] in "LM"
    return len(text) > 1 and first.isalpha() and "\ufe0f" not in text


def _is_geometric(text: str) -> bool:
    from ttysw.qt.render.box_drawing import is_geometric

    return text in _CONTROL_PICTURES or is_geometric(ord(text[0]))


def _draw_fitted(
    painter: QPainter,
    text: str,
    font: QFont,
    metrics: QFontMetricsF,
    width: int,
    height: int,
    baseline: int,
    x: float | None = None,
) -> None:
    """Draw a character inside its cells, by default in the middle."""
    if x is None:
        advance = metrics.horizontalAdvance(text)
        x = (width - advance) // 2 if abs(width - advance) > 1 else 0
    ink = metrics.tightBoundingRect(text).translated(x, baseline)
    _fit(painter, ink, width, height, keep_shape=not text.isascii() and not text.isalpha())
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setFont(font)
    painter.drawText(QPointF(x, baseline), text)


def _draw_geometry(painter: QPainter, text: str, width: int, height: int, stroke: int) -> bool:
    from ttysw.qt.render.box_drawing import BoxPainter, is_geometric  # a prompt seldom needs it

    if len(text) > 1 or not is_geometric(ord(text)):
        return False
    BoxPainter(painter, width, height, stroke).draw(ord(text))
    return True


def _fit(painter: QPainter, ink: QRectF, width: int, height: int, *, keep_shape: bool) -> None:
    """Bring a glyph that would be cut off (an italic, or one from another font) inside its cells."""
    across = width / ink.width() if ink.width() > width + 1 else 1.0
    down = height / ink.height() if ink.height() > height + 1 else 1.0
    if keep_shape:
        across = down = min(across, down)
    painter.translate(
        _shift(ink.left(), ink.width(), across, width), _shift(ink.top(), ink.height(), down, height)
    )
    painter.scale(across, down)


def _shift(start: float, length: float, scale: float, room: int) -> float:
    """The move that keeps a scaled extent about its old middle, and within 0 to `room`."""
    scaled = length * scale
    if scale == 1 and scaled > room:
        return 0  # over by a faint pixel at most
    wanted = min(max(start + (length - scaled) / 2, 0), room - scaled)
    return round(wanted - start) if scale == 1 else wanted - start * scale
