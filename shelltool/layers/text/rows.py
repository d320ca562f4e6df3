"""Turning a screen's cells into text and renditions for a real terminal."""

from __future__ import annotations

import re
import sys
from array import array
from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from shelltool.layers.text.capabilities import Capabilities
from ttysw import cells
from ttysw.emulator import Emulator
from ttysw.limits import MAX_HISTORY
from ttysw.screen import Screen
from ttysw.text import Line

Cells: TypeAlias = "array[int]"
_MOST_CACHED = 50_000
_EMPTY_CELL = array("q", [0])
# Marks in the bits that a cell leaves free.
_NEW_STYLE = 1 << cells.STYLE_MASK.bit_length()
_AFTER_RICH = _NEW_STYLE << 1  # there may be a link to end
_RICH_SHIFT = _AFTER_RICH.bit_length() - cells.RICH.bit_length()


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
        self._styles = _Cache(lambda style: capabilities.style(style, screen.ink(style)))
        self._cells = _Cache(self._spell)

    def style(self, cell: int) -> str:
        style = cell & cells.STYLE_MASK
        return self._capabilities.style(style, self._screen.ink(style))

    def write(self, row: Cells) -> str:
        if not row:
            return ""
        if self._generation != self._screen.generation:
            self._generation = self._screen.generation
            self._styles.clear()
            self._cells.clear()
        text = "".join(map(self._cells.__getitem__, _with_changes_marked(row)))
        if row[-1] & cells.RICH:
            text += self._capabilities.link("")
        return text + self._capabilities.plain if row[-1] & cells.STYLE_MASK else text

    def _spell(self, marked: int) -> str:
        capabilities, style = self._capabilities, marked & cells.STYLE_MASK
        text = capabilities.spell(self._screen.cell_text(marked & cells.TEXT_MASK))
        if not marked & _NEW_STYLE:
            return text
        target = self._screen.ink(style).link if style & cells.RICH else ""
        link = capabilities.link(target) if target or marked & _AFTER_RICH else ""
        return (self._styles[style] if style else capabilities.plain) + link + text


def _with_changes_marked(row: Cells) -> Sequence[int]:
    """The cells, with _NEW_STYLE in those whose style is not their left neighbour's.

    A loop over the cells would take most of the time that attaching needs, so the row is one long integer
    here, and each operation works on all of its cells at once.
    """
    styles, carries, rich = _masks(1 << (len(row) - 1).bit_length())  # longer ones do no harm
    own = int.from_bytes(row, sys.byteorder)
    left = int.from_bytes(_EMPTY_CELL + row[:-1], sys.byteorder)
    # Adding all of a style's bits to a difference carries into the next bit, unless the difference is 0.
    marks = (((own ^ left) & styles) + styles) & carries
    marks |= (left & rich) << _RICH_SHIFT
    return memoryview((own | marks).to_bytes(8 * len(row), sys.byteorder)).cast("q")


@cache
def _masks(length: int) -> list[int]:
    masks = (cells.STYLE_MASK, _NEW_STYLE, cells.RICH)
    return [int.from_bytes(array("q", [mask]) * length, sys.byteorder) for mask in masks]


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
