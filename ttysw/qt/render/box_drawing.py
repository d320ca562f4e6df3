"""Characters that must meet their neighbours without a gap, drawn by geometry and not from a font."""

import unicodedata

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from ttysw.qt.render.mosaics import MOSAICS, MosaicPainter
from ttysw.qt.render.powerline import SEPARATORS, draw_separator

WHITE = QColor(255, 255, 255)

_LIGHT, _HEAVY, _DOUBLE = 1, 2, 3
_WEIGHTS = {"LIGHT": _LIGHT, "SINGLE": _LIGHT, "HEAVY": _HEAVY, "DOUBLE": _DOUBLE}
_ARMS = {"LEFT": "l", "RIGHT": "r", "UP": "u", "DOWN": "d", "HORIZONTAL": "lr", "VERTICAL": "ud"}
_DASHES = {"DOUBLE": 2, "TRIPLE": 3, "QUADRUPLE": 4}
_OPPOSITE = dict(zip("lrud", "rldu", strict=True))
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
_SCAN_LINES = {0x23BA: 0.0, 0x23BB: 0.25, 0x23BC: 0.75, 0x23BD: 1.0}


def is_geometric(code: int) -> bool:
    return (
        0x2500 <= code <= 0x257F
        or 0x2800 <= code <= 0x28FF
        or code in SEPARATORS
        or code in MOSAICS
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
        elif code in MOSAICS:
            MosaicPainter(self._painter, self._width, self._height).draw(code)
        elif name.startswith("BRAILLE"):
            self._braille(code)
        elif code in _SCAN_LINES:
            top = round(_SCAN_LINES[code] * (self._height - self._stroke))
            self._painter.fillRect(0, top, self._width, self._stroke, WHITE)
        else:
            draw_separator(self._painter, code, self._width, self._height, self._stroke)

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

    def _stroke_path(self, path: QPainterPath) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.strokePath(path, QPen(WHITE, self._stroke, Qt.PenStyle.SolidLine))

    def _braille(self, code: int) -> None:
        size = max(1, self._width // 4)
        for bit, (column, row) in enumerate(_BRAILLE_DOTS):
            if code >> bit & 1:
                x = round((column + 0.5) * self._width / 2 - size / 2)
                y = round((row + 0.5) * self._height / 4 - size / 2)
                self._painter.fillRect(QRectF(x, y, size, size), WHITE)
