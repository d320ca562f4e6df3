"""Turning a screen's cells into text and renditions for a real terminal."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable
from itertools import groupby
from typing import TypeAlias

from shelltool.layers.text.capabilities import Capabilities
from ttysw import cells
from ttysw.emulator import Emulator
from ttysw.limits import MAX_HISTORY
from ttysw.screen import Screen
from ttysw.text import Line

Cells: TypeAlias = "array[int]"
_MOST_CACHED = 50_000
_LOW_HALF = 0 if array("q", [1]).tobytes()[0] else 1


class _Cache(dict[int, str]):
    def __init__(self, compute: Callable[[int], str]) -> None:
        self._compute = compute

    def __missing__(self, cell: int) -> str:
        if len(self) > _MOST_CACHED:
            self.clear()
        value = self[cell] = self._compute(cell)
        return value


class RowWriter:
    """Spells out the rows of one screen. Each starts and ends in the plain rendition."""

    def __init__(self, screen: Screen, capabilities: Capabilities) -> None:
        self._screen = screen
        self._capabilities = capabilities
        self._generation = screen.generation
        self._texts = _Cache(lambda cell: capabilities.spell(screen.cell_text(cell)))
        self._styles = _Cache(lambda style: capabilities.style(style, screen.ink(style)))

    def style(self, cell: int) -> str:
        style = cell & cells.STYLE_MASK
        return self._capabilities.style(style, self._screen.ink(style))

    def write(self, row: Cells) -> str:
        if not row:
            return ""
        if max(row) < cells.CLUSTER_BASE:  # the common row: narrow characters with no rendition
            codes = memoryview(row).cast("B").cast("I")[_LOW_HALF::2].tobytes()
            text = codes.decode("utf-32-be" if _LOW_HALF else "utf-32-le", "replace")
            return self._capabilities.spell(text.replace("\0", " "))
        if self._generation != self._screen.generation:
            self._generation = self._screen.generation
            self._texts.clear()
            self._styles.clear()
        parts, styled = [], False
        text_of, link = self._texts.__getitem__, self._capabilities.link
        for style, run in groupby(row, cells.STYLE_MASK.__and__):
            text = "".join(map(text_of, run))
            if style & cells.RICH and (target := self._screen.ink(style).link):
                text = link(target) + text + link("")
            parts.append((self._styles[style] if style else self._capabilities.plain * styled) + text)
            styled = bool(style)
        return "".join(parts) + self._capabilities.plain * styled


def cropped(row: Cells, columns: int) -> Cells:
    """At most so many cells, without half of a wide character at the end."""
    if len(row) <= columns:
        return row
    return row[: columns - 1] if columns and row[columns - 1] & cells.WIDE else row[:columns]


def text_rows(
    text: str, columns: int, capabilities: Capabilities
) -> tuple[list[Line], Callable[[Cells], str]]:
    """Plain text, wrapped as the terminal would wrap it, with the function that spells its rows."""
    lines = [re.sub("[\0-\x1f\x7f-\x9f]", "?", line.expandtabs()) for line in text.split("\n")]
    history = min(sum(2 * len(line) // columns + 1 for line in lines), MAX_HISTORY)
    emulator = Emulator(columns, 1, term="xterm", history=history)
    emulator.feed("\r\n".join(lines).encode(errors="replace"))
    screen = emulator.screen
    rows = [screen.line(number) for number in range(screen.first_line, screen.top_line + 1)]
    return rows, RowWriter(screen, capabilities).write
