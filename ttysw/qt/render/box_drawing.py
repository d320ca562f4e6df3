"""Characters that must meet their neighbours without a gap, drawn by geometry and not from a font."""

import unicodedata

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

WHITE = QColor(255, 255, 255)

_LIGHT, _HEAVY, _DOUBLE = 1, 2, 3
_WEIGHTS = {"LIGHT": _LIGHT, "SINGLE": _LIGHT, "HEAVY": _HEAVY, "DOUBLE": _DOUBLE}
_ARMS = {"LEFT": "l", "RIGHT": "r", "UP": "u", "DOWN": "d", "HORIZONTAL": "lr", "VERTICAL": "ud"}
_DASHES = {"DOUBLE": 2, "TRIPLE": 3, "QUADRUPLE": 4}
_OPPOSITE = dict(zip("lrud", "rldu", strict=True))
_QUADRANTS = ("UPPER LEFT", "UPPER RIGHT", "LOWER LEFT", "LOWER RIGHT")
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
_SCAN_LINES = {0x23BA: 0.0, 0x23BB: 0.25, 0x23BC: 0.75, 0x23BD: 1.0}
# Left, top, right and bottom, in eighths of the cell.
_BLOCKS = {
    0x2580: (0, 0, 8, 4),
    **{0x2580 + n: (0, 8 - n, 8, 8) for n in range(1, 9)},
    **{0x2590 - n: (0, 0, n, 8) for n in range(1, 8)},
    0x2590: (4, 0, 8, 8),
    0x2594: (0, 0, 8, 1),
    0x2595: (7, 0, 8, 8),
}


def is_geometric(code: int) -> bool:
    return (
        0x2500 <= code <= 0x259F
        or 0x2800 <= code <= 0x28FF
        or 0xE0B0 <= code <= 0xE0B3
        or 0x1FB00 <= code <= 0x1FB3B
        or code in _SCAN_LINES
    )


class BoxPainter:
    """Draws in white on a clear image the size of the cell."""

    def __init__(self, painter: QPainter, width: int, height: int, stroke: int) -> None:
        self._painter = painter
        self._width, self._height, self._stroke = width, height, stroke

    def draw(self, code: int) -> None:
        name = unicodedata.name(chr(code), "")
        if name.startswith("BOX DRAWINGS"):
            self._box(name.removeprefix("BOX DRAWINGS "))
        elif code in _BLOCKS:
            self._fraction(*(eighths / 8 for eighths in _BLOCKS[code]))
        elif name.endswith("SHADE"):
            self._painter.fillRect(
                0, 0, self._width, self._height, QColor(255, 255, 255, 64 * (code - 0x2590))
            )
        elif name.startswith("QUADRANT"):
            self._mosaic([n for n, quadrant in enumerate(_QUADRANTS) if quadrant in name], rows=2)
        elif name.startswith("BLOCK SEXTANT"):
            self._mosaic([int(digit) - 1 for digit in name.partition("-")[2]], rows=3)
        elif name.startswith("BRAILLE"):
            self._braille(code)
        elif code in _SCAN_LINES:
            top = round(_SCAN_LINES[code] * (self._height - self._stroke))
            self._painter.fillRect(0, top, self._width, self._stroke, WHITE)
        else:
            self._powerline(points_left=bool(code & 2), solid=not code & 1)

    def _box(self, name: str) -> None:
        """Unicode's names spell the shape out: DOWN LIGHT AND RIGHT HEAVY, or DOUBLE UP AND LEFT."""
        if "DIAGONAL" in name:
            self._diagonals(name)
            return
        dashes = 0
        if "DASH" in name:
            weight_word, count, _, direction = name.split()
            name, dashes = f"{weight_word} {direction}", _DASHES[count]
        arms: dict[str, int] = {}
        weight = _LIGHT
        for part in name.split(" AND "):
            words = part.split()
            weight = next((_WEIGHTS[word] for word in words if word in _WEIGHTS), weight)
            arms.update({arm: weight for word in words for arm in _ARMS.get(word, "")})
        if "ARC" in name:
            self._arc(arms)
        else:
            self._lines(arms)
        if dashes:
            self._cut_dashes(dashes, horizontal="l" in arms)

    def _lines(self, arms: dict[str, int]) -> None:
        stroke = self._stroke
        doubles = [arm for arm, weight in arms.items() if weight == _DOUBLE]
        # A double line is a thick one with its middle taken out, which also makes the corners right.
        for arm in doubles:
            self._arm(arm, 3 * stroke, self._crossing(arms, arm))
        self._painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
        for arm in doubles:
            self._arm(arm, stroke, stroke)
        self._painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
        for arm in arms.keys() - doubles:
            ends_on_double = len(doubles) == 2 and _OPPOSITE[arm] not in arms
            self._arm(arm, self._thickness(arms[arm]), self._crossing(arms, arm), stop_short=ends_on_double)

    def _thickness(self, weight: int) -> int:
        return self._stroke * (1 if weight == _LIGHT else 3)

    def _crossing(self, arms: dict[str, int], arm: str) -> int:
        across = "ud" if arm in "lr" else "lr"
        return max((self._thickness(arms[other]) for other in across if other in arms), default=self._stroke)

    def _arm(self, arm: str, thickness: int, crossing: int, *, stop_short: bool = False) -> None:
        """From an edge to the far side of the line that crosses the middle, or just into its near side."""
        length, breadth = (self._width, self._height) if arm in "lr" else (self._height, self._width)
        near = (length - crossing) // 2
        overlap = self._stroke if stop_short else crossing
        start, stop = (0, near + overlap) if arm in "lu" else (near + crossing - overlap, length)
        side = (breadth - thickness) // 2
        if arm in "lr":
            self._painter.fillRect(start, side, stop - start, thickness, WHITE)
        else:
            self._painter.fillRect(side, start, thickness, stop - start, WHITE)

    def _cut_dashes(self, count: int, *, horizontal: bool) -> None:
        self._painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
        length = self._width if horizontal else self._height
        gap = max(1, length // (3 * count))
        for n in range(1, count + 1):
            start = n * length // count - gap
            if horizontal:
                self._painter.fillRect(start, 0, gap, self._height, WHITE)
            else:
                self._painter.fillRect(0, start, self._width, gap, WHITE)

    def _arc(self, arms: dict[str, int]) -> None:
        x = (self._width - self._stroke) // 2 + self._stroke / 2
        y = (self._height - self._stroke) // 2 + self._stroke / 2
        radius = min(x, y) - self._stroke / 2
        path = QPainterPath(QPointF(x, self._height if "d" in arms else 0))
        path.lineTo(x, y + radius if "d" in arms else y - radius)
        path.quadTo(x, y, x + radius if "r" in arms else x - radius, y)
        path.lineTo(self._width if "r" in arms else 0, y)
        self._stroke_path(path)

    def _diagonals(self, name: str) -> None:
        path = QPainterPath()
        for corner, start in (("UPPER LEFT", 0), ("UPPER RIGHT", self._width)):
            if corner in name or "CROSS" in name:
                path.moveTo(start, 0)
                path.lineTo(self._width - start, self._height)
        self._stroke_path(path)

    def _powerline(self, *, points_left: bool, solid: bool) -> None:
        base = self._width if points_left else 0
        path = QPainterPath(QPointF(base, 0))
        path.lineTo(self._width - base, self._height / 2)
        path.lineTo(base, self._height)
        if solid:
            self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._painter.fillPath(path, WHITE)
        else:
            self._stroke_path(path)

    def _stroke_path(self, path: QPainterPath) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.strokePath(path, QPen(WHITE, self._stroke, Qt.PenStyle.SolidLine))

    def _fraction(self, left: float, top: float, right: float, bottom: float) -> None:
        x, y = int(left * self._width), int(top * self._height)
        width, height = int(right * self._width) - x, int(bottom * self._height) - y
        self._painter.fillRect(x, y, max(1, width), max(1, height), WHITE)

    def _mosaic(self, pieces: list[int], rows: int) -> None:
        for piece in pieces:
            row, column = divmod(piece, 2)
            self._fraction(column / 2, row / rows, (column + 1) / 2, (row + 1) / rows)

    def _braille(self, code: int) -> None:
        size = max(1, self._width // 4)
        for bit, (column, row) in enumerate(_BRAILLE_DOTS):
            if code >> bit & 1:
                x = round((column + 0.5) * self._width / 2 - size / 2)
                y = round((row + 0.5) * self._height / 4 - size / 2)
                self._painter.fillRect(QRectF(x, y, size, size), WHITE)
