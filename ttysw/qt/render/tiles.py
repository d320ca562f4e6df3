"""From a drawing in white to the raster's tiles, with subpixel smoothing if the desktop uses it."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFont, QImage, QPainter, QPaintEvent, QRegion
from PySide6.QtWidgets import QWidget

Drawing = Callable[[QPainter], object]


class _Surface(QWidget):
    """Qt smooths by subpixels only on a widget, so this one is rendered into an image and never shown."""

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.drawing: Drawing | None = None

    def picture(self, drawing: Drawing, width: int, height: int) -> QImage:
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.black)
        self.resize(width, height)
        self.drawing = drawing
        self.render(image, QPoint(), QRegion(), QWidget.RenderFlag.IgnoreMask)
        self.drawing = None
        return image

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.drawing:
            with QPainter(self) as painter:
                self.drawing(painter)


@cache
def _surface() -> _Surface:
    return _Surface()


def uses_subpixels(font: QFont) -> bool:
    """Qt has the answer from fontconfig and the X resources, but only shows it in what it draws."""
    size = font.pixelSize()

    def sample(painter: QPainter) -> None:
        painter.setFont(font)
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(0, size, "W")

    return not _Surface().picture(sample, size, size).allGray()


def draw_tiles(drawing: Drawing, count: int, width: int, height: int, subpixels: bool) -> tuple[bytes, ...]:
    """Draw on a strip of `count` cells, and cut it up."""
    strip = QImage(count * width, height, QImage.Format.Format_ARGB32_Premultiplied)
    strip.fill(0)
    with QPainter(strip) as painter:
        drawing(painter)
    tiles = [
        _tile_bytes(strip.copy(n * width, 0, width, height) if count > 1 else strip) for n in range(count)
    ]
    if subpixels and max(map(len, tiles)) == width * height:
        strip = _surface().picture(drawing, count * width, height)
        tiles = [_subpixel_bytes(strip.copy(n * width, 0, width, height)) for n in range(count)]
    return tuple(tiles)


def _subpixel_bytes(image: QImage) -> bytes:
    image.convertTo(QImage.Format.Format_RGBX8888)
    pixels = bytearray(image.constBits())
    del pixels[3::4]
    return bytes(pixels)


def _tile_bytes(image: QImage) -> bytes:
    image.convertTo(QImage.Format.Format_RGBA8888_Premultiplied)
    pixels = bytes(image.constBits())
    coverage = pixels[3::4]
    if coverage.count(0) == len(coverage):
        return b""
    if coverage == pixels[0::4] == pixels[1::4] == pixels[2::4]:  # all white, as it was drawn
        return coverage
    image.convertTo(QImage.Format.Format_RGBA8888)
    return bytes(image.constBits())
