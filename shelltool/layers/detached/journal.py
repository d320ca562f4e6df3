"""A layer's recent output and resizes, kept so that a client on a slow link can follow at its own pace."""

import bisect
import os
import time
from typing import NamedTuple

from ttysw.events import Event, Output, Resized, ScreenReplaced
from ttysw.pty.channel import Channel

_MOST_KEPT = 2 << 20  # bytes
_MOST_KEPT_WITH_IMAGES = 16 << 20
_ENTRY_COST = 150  # bytes of memory, beside its output


class Size(NamedTuple):
    lines: int
    columns: int
    cell: tuple[int, int]  # in pixels, which decides the cells that an image covers


class _Entry(NamedTuple):
    start: int
    at: float
    change: bytes | Size


class Journal:
    """A position counts bytes of output, and one for each resize.

    The count starts at random, so that a position from another journal, as before an upgrade, is not held.
    """

    def __init__(self, channel: Channel) -> None:
        self.end = int.from_bytes(os.urandom(7))
        self.cell = channel.terminal.image_cell  # as of the end
        self._terminal = channel.terminal
        self._entries: list[_Entry] = []
        self._cost = 0
        channel.subscribe(self._record)

    def holds(self, position: int) -> bool:
        return (self._entries[0].start if self._entries else self.end) <= position <= self.end

    def time_of(self, position: int) -> float:
        return self._entries[self._index(position)].at

    def read(self, position: int, most: int) -> bytes | Size:
        """What comes next: a resize, or at most so much output."""
        data = b""
        for index in range(self._index(position), len(self._entries)):
            start, _, change = self._entries[index]
            if isinstance(change, Size):
                return data or change
            offset = position + len(data) - start
            data += change[offset : offset + most - len(data)]
            if len(data) == most:
                break
        return data

    def restart(self) -> None:
        """The screen has changed in a way that only a snapshot can tell."""
        self._entries.clear()
        self._cost = 0
        self.end += 1

    def _index(self, position: int) -> int:
        return bisect.bisect(self._entries, position, key=lambda entry: entry.start) - 1

    def _record(self, event: Event) -> None:
        if isinstance(event, ScreenReplaced):
            self.restart()
        elif isinstance(event, Resized):
            self._add(Size(event.lines, event.columns, self.cell))
        elif isinstance(event, Output):
            terminal = self._terminal
            if terminal.image_cell != self.cell:
                self.cell = terminal.image_cell
                self._add(Size(terminal.lines, terminal.columns, self.cell))
            self._add(event.data)

    def _add(self, change: bytes | Size) -> None:
        self._entries.append(_Entry(self.end, time.monotonic(), change))
        self.end += length_of(change)
        self._cost += length_of(change) + _ENTRY_COST
        dropped = 0
        while self._cost > (_MOST_KEPT_WITH_IMAGES if self._terminal.images else _MOST_KEPT):
            self._cost -= length_of(self._entries[dropped].change) + _ENTRY_COST
            dropped += 1
        del self._entries[:dropped]


def length_of(change: bytes | Size) -> int:
    return len(change) if isinstance(change, bytes) else 1
