"""Snapshots that leave out the older history and large images, to fit a slow link."""

import zlib
from array import array

from shelltool.layers.detached.pacer import LEVEL
from shelltool.layers.detached.protocol import MOST_FROM_AFAR
from ttysw.buffer.history import History
from ttysw.buffer.spans import CellStore
from ttysw.emulator import Emulator

_FIRST_LINES = (2000, 200)  # of history, tried in turn
_MOST_AT_FIRST = 32 << 10  # bytes, compressed: a quarter of a second at 1 Mbit/s
_MANY_ENTRIES = 500  # in the tables of colours, links and clusters


def preview(emulator: Emulator, *, first: bool) -> tuple[bytes, bool]:
    """The screen, and whether that is all. The `first` has what history is cheap, for a text terminal."""
    terminal = emulator.terminal
    kept = terminal.top_line - terminal.first_line
    images = not terminal.images or terminal.images.weight <= _MOST_AT_FIRST
    for lines in _FIRST_LINES if first else ():
        data = _recent(emulator, lines, images)
        if len(zlib.compress(data, LEVEL)) <= _MOST_AT_FIRST:
            return data, images and kept <= lines
    return _recent(emulator, 0, images), images and not kept


def whole(emulator: Emulator) -> bytes:
    """With all the history that a client takes."""
    lines = emulator.terminal.top_line - emulator.terminal.first_line
    data = emulator.snapshot()
    while len(data) > MOST_FROM_AFAR and lines:
        lines = lines * MOST_FROM_AFAR // len(data) * 9 // 10
        data = _recent(emulator, lines, images=True)
    return data


def _recent(emulator: Emulator, lines: int, images: bool) -> bytes:
    buffers = emulator.terminal.buffers
    history = buffers.history
    buffers.history = _last_lines(history, lines, emulator.terminal.columns)
    try:
        data = emulator.snapshot(images=images)
    finally:
        buffers.history = history
    if buffers.tables.weight < _MANY_ENTRIES:
        return data
    copy = Emulator(term=emulator.term)
    copy.restore(data)
    copy.terminal.buffers.collect()
    return copy.snapshot()


def _last_lines(history: History, count: int, columns: int) -> History:
    numbers = range(max(history.first, history.end - count), history.end)
    rows = [history.row(number) for number in numbers]
    part = History(columns, len(rows), numbers.start)
    cells = CellStore(array("q", b"".join(rows)))
    part.extend(cells, [len(row) for row in rows], [history.row_flags(number) for number in numbers])
    part.limit = history.limit
    return part
