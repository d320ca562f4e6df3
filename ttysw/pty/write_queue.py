"""Writing to a non-blocking descriptor without ever waiting for its reader."""

import math
import select
import time
from collections.abc import Callable

from ttysw.loop import Callback, Loop

_MOST_PER_WRITE = 1 << 18  # or a fast reader could keep the loop from its other work


class WriteQueue:
    """Writes what the descriptor takes at once, and the rest from the loop, in order.

    `write` is the system call. If it fails, all that is queued is dropped and `on_error` is called.
    `on_drained` is called when a backlog has gone, and never from inside `send`.
    """

    def __init__(
        self,
        loop: Loop,
        fd: int,
        write: Callable[[memoryview], int],
        on_drained: Callback = lambda: None,
        on_error: Callback = lambda: None,
    ) -> None:
        self.total = 0  # bytes given to `send` so far
        self._loop = loop
        self._fd = fd
        self._write = write
        self._on_drained = on_drained
        self._on_error = on_error
        self._backlog = bytearray()
        self._watching = False

    @property
    def queued(self) -> int:
        return len(self._backlog)

    @property
    def backlog(self) -> bytes:
        return bytes(self._backlog)

    def send(self, data: bytes) -> None:
        self.total += len(data)
        if self._backlog:
            self._backlog += data
        elif (written := self._try_write(data)) < len(data):
            self._backlog += memoryview(data)[written:]
            self._watching = True
            self._loop.add_writer(self._fd, self.drain)

    def write_some(self) -> None:
        """Write what can be written now, without waiting for the loop's next turn."""
        if self._backlog:
            del self._backlog[: self._try_write(self._backlog)]

    def drain(self) -> None:
        """What the loop calls when the descriptor is writable."""
        self.write_some()
        if self._watching and not self._backlog:
            self.clear()
            self._on_drained()

    def flush(self, idle: float, limit: float = math.inf) -> None:
        """Block until all is written. Drop the rest after `idle` seconds without progress, or `limit`."""
        deadline = time.monotonic() + limit
        writable = select.poll()
        writable.register(self._fd, select.POLLOUT)
        while self._backlog and (left := deadline - time.monotonic()) > 0:
            if not writable.poll(min(idle, left) * 1000):
                break
            self.write_some()
        self.clear()

    def clear(self) -> None:
        """Drop what is queued. This must come before the descriptor is closed."""
        self._backlog.clear()
        if self._watching:
            self._watching = False
            self._loop.remove_writer(self._fd)

    def _try_write(self, data: bytes | bytearray) -> int:
        """How many of the bytes are done with."""
        try:
            with memoryview(data)[:_MOST_PER_WRITE] as piece:
                return self._write(piece)
        except BlockingIOError:
            return 0
        except OSError:
            self._on_error()
            return len(data)
