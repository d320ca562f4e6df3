"""The window's icon, from an iconedit or PNG file."""

import struct

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QIcon, QImage, QImageReader, QPainter, QPixmap

from shelltool.window.config.iconedit import check_size, parse_icon
from ttysw.system.files import FileError, decode_text, read_bytes, resource_path

_PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_LARGEST_SHOWN = 256


def default_image() -> QImage:
    return load_image(resource_path("icons/shelltool.png"))


def load_image(path: str) -> QImage:
    data = read_bytes(path)
    if data.startswith(_PNG_SIGNATURE):
        # From the header, before decoding: a small file can unpack to a vast picture.
        width, height = struct.unpack(">II", data[16:24].ljust(8, b"\0"))
        check_size(width, height, path)
        buffer = QBuffer()
        buffer.setData(data)
        image = QImageReader(buffer, b"png").read()  # named, or Qt would offer the data to all its plugins
        if image.isNull():
            raise FileError(f"{path}: a damaged PNG file")
        return image
    try:
        text = decode_text(data, path)
    except FileError:
        text = ""  # so that the message says what kinds of file will do
    bitmap = parse_icon(text, path)
    image = QImage(bitmap.bits, bitmap.width, bitmap.height, bitmap.stride, QImage.Format.Format_Mono).copy()
    image.setColorTable([0xFFFFFFFF, 0xFF000000])
    return image.convertToFormat(QImage.Format.Format_ARGB32)


def make_icon(image: QImage, label: str, font: QFont | None) -> QIcon:
    """Given a font, the label goes along the bottom of the picture, as in OpenWindows."""
    if max(image.width(), image.height()) > _LARGEST_SHOWN:
        image = image.scaled(
            _LARGEST_SHOWN,
            _LARGEST_SHOWN,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
    pixmap = QPixmap.fromImage(image)
    if font and label:
        metrics = QFontMetrics(font)
        strip = pixmap.rect()
        strip.setTop(strip.height() - metrics.height())
        with QPainter(pixmap) as painter:
            painter.fillRect(strip, QColor("white"))
            painter.setPen(QColor("black"))
            painter.setFont(font)
            text = metrics.elidedText(label, Qt.TextElideMode.ElideRight, strip.width())
            painter.drawText(strip, Qt.AlignmentFlag.AlignCenter, text)
    return QIcon(pixmap)
