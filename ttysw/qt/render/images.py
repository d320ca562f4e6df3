"""Paints a terminal's images over the picture of its text. It is loaded when the first one comes."""

from array import array
from collections.abc import Iterator

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from ttysw.buffer import cells
from ttysw.images.image import UNDER_BACKGROUNDS, Image, Rectangle
from ttysw.images.placeholders import columns_of_placeholders
from ttysw.qt.render.underlay import Underlay
from ttysw.view.images import Piece, visible_pieces
from ttysw.vt.terminal import Terminal

_Key = tuple[Image, Rectangle, int, int]  # the part of an image, and the size that it is scaled to
_PREMULTIPLIED = QImage.Format.Format_ARGB32_Premultiplied
_KEPT_PIXELS = 1 << 22  # of files that are decoded but out of view
_SMOOTHED_PIXELS = 1 << 24  # that are scaled with care in one frame; the rest are only sampled
_SCALED_PIXELS = 1 << 23  # that are kept at their scaled size


def _decode(image: Image) -> QImage:
    """It shares the image's own bytes where it can."""
    width, height = image.width, image.height
    if image.encoding == "rgb":
        return QImage(image.data, width, height, 3 * width, QImage.Format.Format_RGB888)
    kind = QImage.Format.Format_RGBX8888 if image.opaque else QImage.Format.Format_RGBA8888
    return QImage(image.rgba(), width, height, 4 * width, kind)


class ImagePainter:
    """It serves one size of cell. All rectangles are in device pixels, from the corner of the text."""

    def __init__(self, screen: Terminal, cell_width: int, cell_height: int) -> None:
        self._screen = screen
        self._width, self._height = cell_width, cell_height
        self._pieces: list[Piece] = []  # whose `line` is a row of the view
        self._top = 0
        self._decoded: dict[Image, QImage] = {}
        self._scaled: dict[_Key, QImage] = {}
        self._smoothed = 0

    def update(self, top: int) -> QRect:
        """Look at the lines from `top` on, and return where their images have changed."""
        pieces = visible_pieces(self._screen, top, self._screen.lines)
        pieces = [piece._replace(line=piece.line - top) for piece in pieces]
        damage = QRect()
        if pieces != self._pieces:
            for piece in set(pieces) ^ set(self._pieces):
                damage |= self._cells(piece)
            self._pieces = pieces
            self._forget()
        self._top = top
        return damage

    def placeholders(self, top: int) -> Iterator[tuple[int, int, int, int]]:
        """Marks for the canvas, which keep it from drawing placeholders as text."""
        screen = self._screen
        if screen.images and screen.images.had_virtual:
            for line in range(top, top + screen.lines):
                for start, stop in columns_of_placeholders(
                    screen.buffers.tables, screen.reader.line(line).cells
                ):
                    yield line, start, stop, cells.CONCEAL

    def covers(self, area: QRect) -> bool:
        return any(self._cells(piece).intersects(area) for piece in self._pieces if piece.placement.z >= 0)

    def paint(self, painter: QPainter, area: QRect, text: QImage, background: QColor) -> None:
        self._smoothed = 0
        area &= text.rect()
        pieces = [piece for piece in self._pieces if self._cells(piece).intersects(area)]
        if beneath := [piece for piece in pieces if piece.placement.z < 0]:
            self._paint_beneath(painter, area, beneath, text, background)
        for piece in pieces[len(beneath) :]:
            self._draw(painter, piece, area)

    def _paint_beneath(
        self, painter: QPainter, area: QRect, pieces: list[Piece], text: QImage, background: QColor
    ) -> None:
        bounds = QRect()
        for piece in pieces:
            bounds |= self._cells(piece)
        area = area & bounds
        left, top = area.left() // self._width, area.top() // self._height
        columns, rows = area.right() // self._width + 1 - left, area.bottom() // self._height + 1 - top
        area = QRect(left * self._width, top * self._height, columns * self._width, rows * self._height)
        words = array("I", [0]) * (area.width() * area.height())
        images = QImage(memoryview(words).cast("B"), area.width(), area.height(), _PREMULTIPLIED)
        text = text.copy(area)
        text_words = memoryview(text.constBits()).cast("I")
        underlay = Underlay(text_words, memoryview(words), columns, self._width, self._height)
        lowest = [piece for piece in pieces if piece.placement.z < UNDER_BACKGROUNDS]
        for group in filter(None, (lowest, pieces[len(lowest) :])):
            with QPainter(images) as inner:
                inner.translate(-area.topLeft())
                for piece in group:
                    self._draw(inner, piece, area)
            if group is lowest:
                underlay.hide_under_colours(background.rgb())
        shown = array("q")
        for line in range(self._top + top, self._top + top + rows):
            row = self._screen.reader.line(line).cells[left : left + columns]
            shown += row + array("q", [0]) * (columns - len(row))
        for line, start, stop, _ in self.placeholders(self._top):
            if 0 <= (y := line - self._top - top) < rows:
                for x in range(max(start - left, 0), min(stop - left, columns)):
                    shown[y * columns + x] = 0
        underlay.add_text(shown)
        painter.drawImage(area.topLeft(), images)

    def _cells(self, piece: Piece) -> QRect:
        width, height = self._width, self._height
        return QRect(piece.column * width, piece.line * height, piece.columns * width, piece.rows * height)

    def _draw(self, painter: QPainter, piece: Piece, area: QRect) -> None:
        placement = piece.placement
        box = QRect(*placement.box_for(self._width, self._height)).translated(
            (piece.column - piece.first_column) * self._width, (piece.line - piece.first_row) * self._height
        )
        shown = box & self._cells(piece) & area
        if shown.isEmpty():
            return
        source, part = QRect(*placement.source), shown.translated(-box.topLeft())
        if source.size() == box.size():
            painter.drawImage(
                shown.topLeft(), self._picture(placement.image), part.translated(source.topLeft())
            )
        elif (scaled := self._smooth(self._key(piece))) is not None:
            painter.drawImage(shown.topLeft(), scaled, part)
        else:
            painter.save()
            painter.setClipRect(shown)
            painter.drawImage(box, self._picture(placement.image), source)
            painter.restore()

    def _key(self, piece: Piece) -> _Key:
        box = piece.placement.box_for(self._width, self._height)
        return piece.placement.image, piece.placement.source, box.width, box.height

    def _picture(self, image: Image) -> QImage:
        if image not in self._decoded:
            self._decoded[image] = _decode(image)
        return self._decoded[image]

    def _smooth(self, key: _Key) -> QImage | None:
        """The scaled picture, unless making it would take too much time or memory."""
        if key not in self._scaled:
            image, source, width, height = key
            self._smoothed += source.width * source.height
            kept = sum(each[2] * each[3] for each in self._scaled)
            if self._smoothed > _SMOOTHED_PIXELS or kept + width * height > _SCALED_PIXELS:
                return None
            picture = self._picture(image)
            if source != (0, 0, image.width, image.height):
                picture = picture.copy(*source)
            self._scaled[key] = picture.scaled(
                width,
                height,
                Qt.AspectRatioMode.IgnoreAspectRatio,
                Qt.TransformationMode.SmoothTransformation,
            )
        return self._scaled[key]

    def _forget(self) -> None:
        keys = set(map(self._key, self._pieces))
        self._scaled = {key: picture for key, picture in self._scaled.items() if key in keys}
        shown, room = {key[0] for key in keys}, _KEPT_PIXELS
        for image in reversed(list(self._decoded)):
            if image not in shown:
                room -= image.width * image.height
                if room < 0 or not image.placements or image.encoding != "file":
                    del self._decoded[image]
