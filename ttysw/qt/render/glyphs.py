"""Has Qt draw each glyph and each kind of rule once, and cuts them into tiles for the raster."""

import math
import weakref

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

from ttysw.buffer import cells
from ttysw.qt.render.fonts import cell_metrics, sized
from ttysw.qt.render.raster import RIGHT_HALF, SCALE_SHIFT
from ttysw.qt.settings import BoldStyle

_WHITE = QColor(255, 255, 255)
_CACHE_BYTES = 16 << 20
_SINGLE, _DOUBLE, _CURLY, _DOTTED, _DASHED = range(1, 6)
_BOLD_OFFSETS = ((1, 0), (0, 1), (1, 1))  # bits 0, 1 and 2 of the number of one of Sun's styles
# WidgetHelper of the VT100's line-drawing set, yet missing from most fonts.
_CONTROL_PICTURES = {"␉": "HT", "␊": "LF", "␋": "VT", "␌": "FF", "␍": "CR", "␤": "NL"}
_TALL = cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM

_shared: "weakref.WeakValueDictionary[tuple[str, int, BoldStyle], Glyphs]" = weakref.WeakValueDictionary()


class Glyphs:
    """The tiles of one font at one size in device pixels."""

    def __init__(self, font: QFont, line_spacing: int, bold_style: BoldStyle) -> None:
        self.font = QFont(font)
        # A tile holds one coverage a pixel, so that it serves for any pair of colours.
        strategy = font.styleStrategy().value | QFont.StyleStrategy.NoSubpixelAntialias.value
        self.font.setStyleStrategy(QFont.StyleStrategy(strategy))
        self.metrics = cell_metrics(self.font, line_spacing)
        self._bold_style = bold_style
        self._faces: dict[tuple[bool, bool, bool], tuple[QFont, QFontMetricsF]] = {}
        self._tiles: dict[tuple[str, int], bytes] = {}
        self._size = 0

    @classmethod
    def shared(cls, font: QFont, line_spacing: int, bold_style: BoldStyle) -> "Glyphs":
        key = f"{font.toString()} {font.hintingPreference()}", line_spacing, bold_style
        return _shared.get(key) or _shared.setdefault(key, cls(font, line_spacing, bold_style))

    def is_drawn(self, text: str, key: int) -> bool:
        return (text, key & ~cells.CODE_MASK) in self._tiles

    def tile(self, text: str, key: int) -> bytes:
        """The tile for one of the raster's keys, whose character code stands for `text`."""
        key &= ~cells.CODE_MASK
        tile = self._tiles.get((text, key))
        if tile is None:
            if self._size > _CACHE_BYTES:
                self._tiles.clear()
                self._size = 0
            tile = self._tiles[text, key] = self._draw(text, key)
            self._size += len(tile) + 200
        return tile

    def _draw(self, text: str, key: int) -> bytes:
        width, height, _, stroke = self.metrics
        scale = key >> SCALE_SHIFT & (cells.DOUBLE_WIDTH | _TALL)
        across, down = 2 if scale else 1, 2 if scale & _TALL else 1
        span = 2 if key & cells.WIDE else 1
        part = bool(key & cells.TAIL) * across + bool(key & RIGHT_HALF)
        image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(0)
        with QPainter(image) as painter:
            painter.translate(-part * width, -height if scale & cells.DOUBLE_BOTTOM else 0)
            if text.isspace():
                painter.scale(across, down)
                self._draw_rules(painter, key)
            elif text in _CONTROL_PICTURES:
                painter.scale(across, down)
                self._draw_letter_pair(painter, _CONTROL_PICTURES[text])
            elif text.isascii() or not _draw_geometry(
                painter, text, width * span * across, height * down, stroke
            ):
                painter.scale(across / down, 1)
                self._draw_text(painter, text, key, span, down)
        return _tile_bytes(image)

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

    def _draw_text(self, painter: QPainter, text: str, key: int, span: int, size: int) -> None:
        bold = bool(key & cells.BOLD)
        font, metrics = self._face(
            bold and self._bold_style is BoldStyle.FONT, bool(key & cells.ITALIC), size > 1
        )
        width, height = self.metrics.width * span * size, self.metrics.height * size
        advance = metrics.horizontalAdvance(text)
        ink = metrics.tightBoundingRect(text)
        ink.translate(
            x := (width - advance) // 2 if abs(width - advance) > 1 else 0, y := self.metrics.baseline * size
        )
        _fit(painter, ink, width, height, keep_shape=not text.isascii() and not text.isalpha())
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setFont(font)
        painter.setPen(_WHITE)
        painter.drawText(QPointF(x, y), text)
        if bold and self._bold_style.value < BoldStyle.INVERT.value:
            step = self.metrics.stroke
            for bit, (right, down) in enumerate(_BOLD_OFFSETS):
                if self._bold_style.value >> bit & 1:
                    painter.drawText(QPointF(x + right * step, y + down * step), text)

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


def _tile_bytes(image: QImage) -> bytes:
    image.convertTo(QImage.Format.Format_RGBA8888_Premultiplied)
    pixels = bytes(image.constBits())
    coverage = pixels[3::4]
    if not any(coverage):
        return b""
    if coverage == pixels[0::4] == pixels[1::4] == pixels[2::4]:  # all white, as it was drawn
        return coverage
    image.convertTo(QImage.Format.Format_RGBA8888)
    return bytes(image.constBits())
