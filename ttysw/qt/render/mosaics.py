"""Block elements and the mosaics that image viewers use: sextants, octants, wedges and their kin.

Every edge is rounded down to a whole pixel by the same rule, so pieces of different families meet exactly.
"""

import unicodedata

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

_WHITE = QColor(255, 255, 255)
_MEDIUM = QColor(255, 255, 255, 128)
_UNITS = 24  # across the cell and down it, so that thirds and eighths are whole numbers

Box = tuple[int, int, int, int]  # left, top, right and bottom
Point = tuple[int, int]


def _eighths(*boxes: Box) -> list[Box]:
    return [(3 * left, 3 * top, 3 * right, 3 * bottom) for left, top, right, bottom in boxes]


def _pieces(bits: int, columns: int, rows: int) -> list[Box]:
    """The pieces of a grid that the bits name, counted in reading order."""
    across, down = _UNITS // columns, _UNITS // rows
    places = (divmod(piece, columns) for piece in range(columns * rows) if bits >> piece & 1)
    return [(x * across, y * down, (x + 1) * across, (y + 1) * down) for y, x in places]


def _patterns(first: int, rows: int, elsewhere: set[int]) -> dict[int, list[Box]]:
    """Unicode lists a family's patterns in binary order, without those that it has encoded elsewhere."""
    patterns = (bits for bits in range(1, 4**rows) if bits not in elsewhere)
    return {code: _pieces(bits, 2, rows) for code, bits in enumerate(patterns, first)}


_QUADRANTS_AS_OCTANTS = {upper | lower << 4 for upper in (0, 5, 10, 15) for lower in (0, 5, 10, 15)}
_OTHER_OCTANTS = {1, 2, 3, 20, 40, 63, 64, 128, 192, 252}
_LEFT, _TOP, _RIGHT, _BOTTOM = (0, 0, 1, 8), (0, 0, 8, 1), (7, 0, 8, 8), (0, 7, 8, 8)
_FRAMES = ((_LEFT, _BOTTOM), (_LEFT, _TOP), (_RIGHT, _TOP), (_RIGHT, _BOTTOM), (_TOP, _BOTTOM))
# Parts of the strips along the four edges, as pieces of a grid of four by four.
_STRIPS = (
    *(0xC000, 0xE000, 0x7000, 0x3000, 0x1100, 0x1110, 0x0111, 0x0011),
    *(0x0003, 0x0007, 0x000E, 0x000C, 0x0088, 0x0888, 0x8880, 0x8800),
)
_QUADRANTS = (4, 8, 1, 13, 9, 7, 11, 2, 6, 14)

_SOLID: dict[int, list[Box]] = {
    0x2580: _eighths((0, 0, 8, 4)),
    **{0x2580 + n: _eighths((0, 8 - n, 8, 8)) for n in range(1, 9)},
    **{0x2590 - n: _eighths((0, 0, n, 8)) for n in range(1, 8)},
    0x2590: _eighths((4, 0, 8, 8)),
    0x2594: _eighths(_TOP),
    0x2595: _eighths(_RIGHT),
    **{code: _pieces(bits, 2, 2) for code, bits in enumerate(_QUADRANTS, 0x2596)},
    **_patterns(0x1CD00, 4, _QUADRANTS_AS_OCTANTS | _OTHER_OCTANTS),
    **{0x1CE90 + n: _pieces(1 << n, 4, 4) for n in range(16)},
    **{code: _pieces(bits, 4, 4) for code, bits in enumerate(_STRIPS, 0x1CEA0)},
    **_patterns(0x1FB00, 3, {21, 42, 63}),
    **{0x1FB6F + n: _eighths((n, 0, n + 1, 8)) for n in range(1, 7)},
    **{0x1FB75 + n: _eighths((0, n, 8, n + 1)) for n in range(1, 7)},
    **{code: _eighths(*sides) for code, sides in enumerate(_FRAMES, 0x1FB7C)},
    0x1FB81: _pieces(0b10010101, 1, 8),
    **{code: _eighths((0, 0, 8, n)) for code, n in enumerate((2, 3, 5, 6, 7), 0x1FB82)},
    **{code: _eighths((8 - n, 0, 8, 8)) for code, n in enumerate((2, 3, 5, 6, 7), 0x1FB87)},
    **{code: _pieces(bits, 2, 2) for code, bits in ((0x1FB91, 3), (0x1FB92, 12), (0x1FB94, 10))},
    0x1FB95: _pieces(0xA5A5, 4, 4),
    0x1FB96: _pieces(0x5A5A, 4, 4),
    0x1FB97: _pieces(0b1010, 1, 4),
    0x1FBCE: _pieces(0b011, 3, 1),
    0x1FBCF: _pieces(0b001, 3, 1),
    **{code: _pieces(bits, 4, 4) for code, bits in enumerate((0x0066, 0x6600, 0x0330, 0x0CC0), 0x1FBE4)},
}
# The quadrants that are shaded, and how dark out of 255.
_SHADED = {
    **{0x2590 + n: (15, 64 * n) for n in (1, 2, 3)},
    **{code: (bits, 128) for code, bits in enumerate((5, 10, 3, 12, 15, 12, 3), 0x1FB8C)},
    0x1FB94: (5, 128),
}
_SEPARATED = {**_patterns(0x1CC21, 2, set()), **_patterns(0x1CE51, 3, set())}

_CORNERS = ((0, 0), (24, 0), (24, 24), (0, 24))  # clockwise
_CENTRE = (12, 12)
# The triangles between the centre and the left, upper, right and lower sides, as bits.
_TRIANGLES = {**dict(enumerate((14, 13, 11, 7, 1, 2, 4, 8), 0x1FB68)), 0x1FB9A: 10, 0x1FB9B: 5}
_SHADED_HALVES = range(0x1FB9C, 0x1FBA0)
_WEDGES = range(0x1FB3C, 0x1FB68)
_HATCHES = (0x1FB98, 0x1FB99)
_COLUMNS = {"LEFT": 0, "CENTRE": 12, "RIGHT": 24}
_ROWS = {"UPPER": 0, "UPPER MIDDLE": 8, "LOWER MIDDLE": 16, "LOWER": 24}

MOSAICS = frozenset({*_SOLID, *_SHADED, *_SEPARATED, *_TRIANGLES, *_SHADED_HALVES, *_WEDGES, *_HATCHES})


def _point(name: str) -> Point:
    row, _, column = name.rpartition(" ")
    return _COLUMNS[column], _ROWS[row]


def _wedge(code: int) -> list[Point]:
    """Its name gives the corner that is filled, and the two ends of the diagonal."""
    corner, _, diagonal = unicodedata.name(chr(code)).partition(" BLOCK DIAGONAL ")
    start, end = map(_point, diagonal.split(" TO "))

    def side(point: Point) -> int:
        return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])

    def round_the_edge(point: Point) -> int:
        x, y = point
        return x + y if x >= y else 4 * _UNITS - x - y

    filled = [point for point in _CORNERS if side(point) * side(_point(corner)) > 0]
    return sorted([start, end, *filled], key=round_the_edge)


class MosaicPainter:
    """Draws in white on a clear image the size of the cell."""

    def __init__(self, painter: QPainter, width: int, height: int) -> None:
        self._painter = painter
        self._width, self._height = width, height

    def draw(self, code: int) -> None:
        painter = self._painter
        if code in _SHADED:
            bits, alpha = _SHADED[code]
            for box in _pieces(bits, 2, 2):
                painter.fillRect(self._rectangle(box), QColor(255, 255, 255, alpha))
        for box in _SOLID.get(code, ()):
            area = self._rectangle(box)  # in a tiny cell, an eighth still gets a pixel
            painter.fillRect(area.x(), area.y(), max(1, area.width()), max(1, area.height()), _WHITE)
        for box in _SEPARATED.get(code, ()):
            gap = max(1, self._width // 8)
            painter.fillRect(self._rectangle(box).adjusted(0, 0, -gap, -gap), _WHITE)
        if code in _WEDGES:
            self._polygon(_wedge(code), _WHITE)
        elif code in _TRIANGLES:
            sides = (side for side in range(4) if _TRIANGLES[code] >> side & 1)
            self._polygon([at for n in sides for at in (_CENTRE, _CORNERS[n - 1], _CORNERS[n])], _WHITE)
        elif code in _SHADED_HALVES:
            corner = code - _SHADED_HALVES.start
            self._polygon([_CORNERS[(corner + step) % 4] for step in (-1, 0, 1)], _MEDIUM)
        elif code in _HATCHES:
            for x in range(-_UNITS, 2 * _UNITS, _UNITS // 2):
                foot = x + (_UNITS if code == _HATCHES[0] else -_UNITS)
                self._polygon([(x, 0), (x + 6, 0), (foot + 6, _UNITS), (foot, _UNITS)], _WHITE)

    def _pixel(self, x: int, y: int) -> Point:
        return x * self._width // _UNITS, y * self._height // _UNITS

    def _rectangle(self, box: Box) -> QRect:
        (left, top), (right, bottom) = self._pixel(*box[:2]), self._pixel(*box[2:])
        return QRect(left, top, right - left, bottom - top)

    def _polygon(self, points: list[Point], colour: QColor) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour)
        outline = QPolygonF([QPointF(*self._pixel(*point)) for point in points])
        self._painter.drawPolygon(outline, Qt.FillRule.WindingFill)
