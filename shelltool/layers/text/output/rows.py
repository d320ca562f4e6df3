"""Turning a screen's cells into text and renditions for a real terminal."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeAlias

from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.buffer import cells
from ttysw.buffer.limits import MAX_HISTORY
from ttysw.emulator import Emulator
from ttysw.vt.extract import AFTER_RICH, styled_text
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Line

Cells: TypeAlias = "array[int]"
_MAX_CACHED = 50_000
_C1 = re.compile("[\x80-\x9f]")  # only a forged snapshot has these in cells


class _Cache(dict[int, str]):
    def __init__(self, compute: Callable[[int], str]) -> None:
        self._compute = compute

    def __missing__(self, key: int) -> str:
        if len(self) > _MAX_CACHED:
            self.clear()
        value = self[key] = self._compute(key)
        return value


class RowEncoder:
    """Encodes the rows of one screen. Each starts and ends in the plain rendition."""

    def __init__(self, screen: Terminal, capabilities: Capabilities) -> None:
        self._screen = screen
        self._capabilities = capabilities
        self._generation = screen.reader.generation
        self._changes = _Cache(self._change)

    def style(self, cell: int) -> str:
        style = cell & cells.STYLE_MASK
        return self._capabilities.style(style, self._screen.reader.ink(style))

    def encode(self, row: Cells) -> str:
        if not row:
            return ""
        screen = self._screen
        if self._generation != screen.reader.generation:
            self._generation = screen.reader.generation
            self._changes.clear()
        text = styled_text(screen.buffers.tables, row, self._changes)
        return self._capabilities.transliterate(text if text.isascii() else _C1.sub("?", text))

    def _change(self, key: int) -> str:
        style = key & cells.STYLE_MASK
        capabilities, ink = self._capabilities, self._screen.reader.ink(style)
        link = capabilities.link(ink.link) if ink.link or key & AFTER_RICH else ""
        return (capabilities.style(style, ink) if style else capabilities.plain) + link


def cropped(row: Cells, columns: int) -> Cells:
    """At most so many cells, without half of a wide character at the end."""
    if len(row) <= columns:
        return row
    return row[: columns - 1] if columns and row[columns - 1] & cells.WIDE else row[:columns]


def labelled(rows: Sequence[tuple[Cells, int]], label: Cells, columns: int) -> list[tuple[Cells, int]]:
    """The rows with the label before each line, wrapped afresh."""
    result: list[tuple[Cells, int]] = []
    line = label
    for index, (row, flags) in enumerate(rows, 1):
        line = line + row
        if flags & cells.WRAPPED and index < len(rows):
            continue
        while len(line) > columns:
            part = cropped(line, columns) or line[:2]
            result.append((part, cells.WRAPPED))
            line = line[len(part) :]
        result.append((line, 0))
        line = label
    return result


@lru_cache(maxsize=64)
def label_cells(name: str) -> Cells:
    """Cells that any screen's RowEncoder can take, so without clusters, which each screen numbers itself."""
    screen = Terminal(2 * len(name) + 4, 1, term="xterm", history=0)
    screen.printer.write_text(f"[{name}]")
    row = screen.reader.line(screen.top_line).cells
    simple = (ord("?") if cell & cells.CODE_MASK >= cells.CLUSTER_BASE else cell for cell in row)
    return array("q", [*simple, ord(" ")])


def text_rows(
    text: str, columns: int, capabilities: Capabilities
) -> tuple[list[Line], Callable[[Cells], str]]:
    """Plain text, wrapped as the terminal would wrap it, with the function that encodes its rows."""
    lines = [re.sub("[\0-\x1f\x7f-\x9f]", "?", line.expandtabs()) for line in text.split("\n")]
    history = min(sum(2 * len(line) // columns + 1 for line in lines), MAX_HISTORY)
    emulator = Emulator(columns, 1, term="xterm", history=history)
    emulator.feed("\r\n".join(lines).encode(errors="replace"))
    screen = emulator.terminal
    rows = [screen.reader.line(number) for number in range(screen.first_line, screen.top_line + 1)]
    return rows, RowEncoder(screen, capabilities).encode
