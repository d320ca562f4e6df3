"""The VT420's operations on rectangular areas."""

from collections.abc import Iterator
from typing import NamedTuple

from ttysw.buffer import cells
from ttysw.buffer.unicode import classify
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

_CHANGEABLE = {1: cells.BOLD, 4: cells.UNDERLINE, 5: cells.BLINK, 7: cells.REVERSE, 8: cells.CONCEAL}


class Rectangle(NamedTuple):
    rows: range
    start: int
    stop: int


def rectangle(terminal: Terminal, top: int = 0, left: int = 0, bottom: int = 0, right: int = 0) -> Rectangle:
    """The cells that a sequence's corners name, cut to the screen or in origin mode to the margins."""
    lines, columns = (
        (terminal.cursor.bottom + 1, terminal.cursor.right + 1)
        if modes.ORIGIN in terminal.modes
        else (terminal.lines, terminal.columns)
    )
    rows = range(terminal.cursor.row_of(top), min(terminal.cursor.row_of(bottom or lines) + 1, lines))
    return Rectangle(
        rows, terminal.cursor.column_of(left), min(terminal.cursor.column_of(right or columns) + 1, columns)
    )


def _fill(terminal: Terminal, area: Rectangle, cell: int, spared: int) -> None:
    if area.start < area.stop:
        for y in area.rows:
            terminal.buffers.grid.erase(y, area.start, area.stop, cell, spared)


def fill_rectangle(terminal: Terminal, code: int, *corners: int) -> None:
    if 32 <= code < 256 and classify(code) == 1:
        _fill(terminal, rectangle(terminal, *corners), terminal.pen.style | code, 0)


def erase_rectangle(terminal: Terminal, *corners: int) -> None:
    _fill(terminal, rectangle(terminal, *corners), terminal.pen.blank, 0)


def erase_rectangle_selectively(terminal: Terminal, *corners: int) -> None:
    _fill(terminal, rectangle(terminal, *corners), terminal.pen.blank, cells.PROTECTED)


def copy_rectangle(
    terminal: Terminal, top: int, left: int, bottom: int, right: int, _page: int, to_top: int, to_left: int
) -> None:
    source, room = rectangle(terminal, top, left, bottom, right), rectangle(terminal, to_top, to_left)
    width = min(source.stop - source.start, room.stop - room.start)
    pairs = list(zip(source.rows, room.rows, strict=False))
    for from_y, to_y in reversed(pairs) if room.rows.start > source.rows.start else pairs:
        terminal.buffers.grid.copy(from_y, source.start, to_y, room.start, width)


def select_change_extent(terminal: Terminal, extent: int) -> None:
    terminal.rectangular_changes = extent == 2


def _changed_spans(terminal: Terminal, corners: tuple[int, ...]) -> Iterator[tuple[int, int, int]]:
    area, whole = rectangle(terminal, *corners), rectangle(terminal)
    for y in area.rows:
        start = area.start if terminal.rectangular_changes or y == area.rows[0] else whole.start
        stop = area.stop if terminal.rectangular_changes or y == area.rows[-1] else whole.stop
        yield y, start, stop


def change_attributes(terminal: Terminal, *parameters: int) -> None:
    cleared = added = 0
    for number in parameters[4:] or (0,):
        if number in _CHANGEABLE:
            bit = _CHANGEABLE[number]
            added |= bit
        else:
            bit = (
                _CHANGEABLE.get(1 if number == 22 else number - 20, 0)
                if number
                else sum(_CHANGEABLE.values())
            )
            added &= ~bit
        cleared |= bit | (cells.UNDERLINE_MASK if bit & cells.UNDERLINE else 0)
    for span in _changed_spans(terminal, parameters[:4]):
        terminal.buffers.grid.restyle(*span, cleared, added)


def reverse_attributes(terminal: Terminal, *parameters: int) -> None:
    flipped = 0
    for number in parameters[4:] or (0,):
        flipped ^= _CHANGEABLE.get(number, 0) if number else sum(_CHANGEABLE.values()) - cells.CONCEAL
    for span in _changed_spans(terminal, parameters[:4]):
        terminal.buffers.grid.restyle(*span, flipped & cells.UNDERLINE and cells.UNDERLINE * 6, flipped)


def report_checksum(terminal: Terminal, tag: int, _page: int, *corners: int) -> None:
    if terminal.policy.allow_checksums:
        area, grid = rectangle(terminal, *corners), terminal.buffers.grid
        texts = (
            terminal.reader.cell_text(grid.get(y, x)) for y in area.rows for x in range(area.start, area.stop)
        )
        total = sum(map(ord, "".join(texts)))
        terminal.reply(f"\x1bP{tag}!~{-total & 0xFFFF:04X}\x1b\\")
