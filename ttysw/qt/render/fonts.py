"""From a font to the size of a cell, in whole device pixels."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QFont, QFontInfo, QFontMetricsF
from PySide6.QtWidgets import QWidget

MIN_PIXELS, MAX_PIXELS = 4, 200


class CellMetrics(NamedTuple):
    width: int
    height: int
    baseline: int
    stroke: int  # the thickness of an underline, or of a light box line


def default_font() -> QFont:
    font = QFont("monospace", 11)
    font.setStyleHint(QFont.StyleHint.Monospace)
    return font


def with_fallbacks(font: QFont, families: Sequence[str]) -> QFont:
    font = QFont(font)
    if families:
        # An alias such as "monospace" would lose to the first name in the list that is installed.
        font.setFamilies([QFontInfo(font).family(), *font.families()[1:], *families])
    return font


def pixel_size(font: QFont, dots_per_inch: float) -> float:
    return font.pixelSize() if font.pixelSize() > 0 else font.pointSizeF() * dots_per_inch / 72


def sized(font: QFont, pixels: float) -> QFont:
    font = QFont(font)
    font.setPixelSize(min(max(round(pixels), MIN_PIXELS), MAX_PIXELS))
    return font


def in_device_pixels(font: QFont, widget: QWidget) -> QFont:
    return sized(font, pixel_size(font, widget.logicalDpiY()) * widget.devicePixelRatioF())


def cell_pixels(font: QFont | None, line_spacing: int) -> tuple[int, int]:
    """The width and height that a cell will have in a new terminal."""
    font = in_device_pixels(default_font() if font is None else font, QWidget())
    return cell_metrics(font, line_spacing)[:2]


def cell_metrics(font: QFont, line_spacing: int) -> CellMetrics:
    metrics = QFontMetricsF(font)
    ascent = math.ceil(metrics.ascent() - 0.1)
    height = max(2, ascent + math.ceil(metrics.descent() - 0.1))
    extra = height * min(max(line_spacing, 0), 200) // 100
    width = max(1, round(metrics.horizontalAdvance("M")))
    return CellMetrics(width, height + extra, ascent + extra // 2, max(1, round(font.pixelSize() / 15)))
