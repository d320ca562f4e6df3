"""Powerline's separators, with the extra ones that Nerd Fonts add.

Each shape is drawn in a square of side 1 with its base on the left, and is then stretched over the cell.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

_WHITE = QColor(255, 255, 255)


def _lines(*points: tuple[float, float]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon([QPointF(*point) for point in points])
    return path


def _arrow() -> QPainterPath:
    return _lines((0, 0), (1, 0.5), (0, 1))


def _around_arrow() -> QPainterPath:
    return _lines((0, 0), (1, 0.5), (0, 1), (1, 1), (1, 0))


def _half_circle() -> QPainterPath:
    path = QPainterPath(QPointF(0, 0))
    path.arcTo(QRectF(-1, 0, 2, 1), 90, -180)
    return path


def _lower_half() -> QPainterPath:
    return _lines((0, 0), (1, 1), (0, 1))


def _upper_half() -> QPainterPath:
    return _lines((0, 0), (1, 0), (0, 1))


def _backslash() -> QPainterPath:
    return _lines((0, 0), (1, 1))


def _flame() -> QPainterPath:
    path = QPainterPath(QPointF(0, 0))
    for top, reach in enumerate((0.75, 1, 0.65, 0.9)):
        path.quadTo(reach / 2, (top + 0.5) / 4, reach, (top + 0.2) / 4)
        path.quadTo(reach * 0.7, (top + 1) / 4, 0.2 if top < 3 else 0, (top + 1) / 4)
    return path


def _squares(*rows: str) -> QPainterPath:
    path = QPainterPath()
    for y, row in enumerate(rows):
        for x in (x for x, mark in enumerate(row) if mark == "#"):
            path.addRect(x / len(row), y / len(rows), 1 / len(row), 1 / len(rows))
    return path


def _small_squares() -> QPainterPath:
    return _squares(*["##.#.", "#.#..", "##..#", "#.#.."] * 2)


def _big_squares() -> QPainterPath:
    return _squares(*["##.", "#.#"] * 3)


def _brick() -> QPainterPath:
    return _squares("##.", "###", "###", "##.", "##.", "###", "###", "##.")


def _waveform() -> QPainterPath:
    reaches = (0, 0.6, 0.2, 0.9, 0.25, 0.5, 0.15, 1, 0.25, 0.7, 0.2, 0.45, 0)
    return _lines(*((reach, n / (len(reaches) - 1)) for n, reach in enumerate(reaches)))


def _honeycomb() -> QPainterPath:
    reaches = (0.6, 1, 0.6, 0.6, 1, 0.6)
    return _lines((0, 0), *zip(reaches, (0, 0.2, 0.4, 0.6, 0.8, 1), strict=True), (0, 1))


def _trapezoids() -> QPainterPath:
    path = _lines((0, 0), (1, 0), (0.4, 0.45), (0, 0.45))
    path.addPath(_lines((0, 1), (1, 1), (0.4, 0.55), (0, 0.55)))
    return path


class _Separator(NamedTuple):
    shape: Callable[[], QPainterPath]
    mirrored: bool = False
    solid: bool = True


# A solid shape, its code, and that of its mirror image.
_PAIRS = (
    (_lower_half, 0xE0B8, 0xE0BA),
    (_upper_half, 0xE0BC, 0xE0BE),
    (_small_squares, 0xE0C4, 0xE0C5),
    (_big_squares, 0xE0C6, 0xE0C7),
    (_waveform, 0xE0C8, 0xE0CA),
    (_trapezoids, 0xE0D2, 0xE0D4),
    (_around_arrow, 0xE0D7, 0xE0D6),
)
SEPARATORS = {
    **{
        first + n: _Separator(shape, mirrored=bool(n & 2), solid=not n & 1)
        for first, shape in ((0xE0B0, _arrow), (0xE0B4, _half_circle), (0xE0C0, _flame))
        for n in range(4)
    },
    **{code: _Separator(shape) for shape, code, _ in _PAIRS},
    **{code: _Separator(shape, mirrored=True) for shape, _, code in _PAIRS},
    **dict.fromkeys((0xE0B9, 0xE0BF), _Separator(_backslash, solid=False)),
    **dict.fromkeys((0xE0BB, 0xE0BD), _Separator(_backslash, mirrored=True, solid=False)),
    0xE0CC: _Separator(_honeycomb),
    0xE0CD: _Separator(_honeycomb, solid=False),
    0xE0D1: _Separator(_brick),
}


def draw_separator(painter: QPainter, code: int, width: int, height: int, stroke: int) -> None:
    """In white, on a clear image the size of the cell."""
    shape, mirrored, solid = SEPARATORS[code]
    # An outline keeps its far side within the cell. A diagonal must reach the corner, to meet the next.
    reach = width if solid or shape is _backslash else width - stroke / 2
    stretch = QTransform(-reach if mirrored else reach, 0, 0, height, width if mirrored else 0, 0)
    path = stretch.map(shape())
    painter.setRenderHint(
        QPainter.RenderHint.Antialiasing, shape not in (_small_squares, _big_squares, _brick)
    )
    if solid:
        painter.fillPath(path, _WHITE)
    else:
        painter.strokePath(path, QPen(_WHITE, stroke, Qt.PenStyle.SolidLine))
