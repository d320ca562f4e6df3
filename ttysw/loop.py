"""The event loop that channels need, and one made of `selectors` for programs without Qt."""

import heapq
import itertools
import selectors
import time
from collections.abc import Callable
from typing import Protocol

Callback = Callable[[], object]


class Timer(Protocol):
    def cancel(self) -> None: ...


class Loop(Protocol):
    """A subset of asyncio's loop. Adding a descriptor again replaces it; removing it again does nothing."""

    def add_reader(self, fd: int, callback: Callback, /) -> None: ...
    def remove_reader(self, fd: int, /) -> object: ...
    def add_writer(self, fd: int, callback: Callback, /) -> None: ...
    def remove_writer(self, fd: int, /) -> object: ...
    def call_later(self, seconds: float, callback: Callback, /) -> Timer: ...


class _Alarm:
    def __init__(self, callback: Callback) -> None:
        self.callback: Callback | None = callback

    def cancel(self) -> None:
        self.callback = None


class SelectorLoop:
    def __init__(self) -> None:
        # Unlike epoll, poll takes regular files and holds no descriptor of its own.
        self._selector = selectors.PollSelector()
        self._callbacks: dict[int, dict[int, Callback]] = {}
        self._alarms: list[tuple[float, int, _Alarm]] = []
        self._order = itertools.count()

    def add_reader(self, fd: int, callback: Callback) -> None:
        self._watch(fd, selectors.EVENT_READ, callback)

    def remove_reader(self, fd: int) -> None:
        self._watch(fd, selectors.EVENT_READ, None)

    def add_writer(self, fd: int, callback: Callback) -> None:
        self._watch(fd, selectors.EVENT_WRITE, callback)

    def remove_writer(self, fd: int) -> None:
        self._watch(fd, selectors.EVENT_WRITE, None)

    def call_later(self, seconds: float, callback: Callback) -> Timer:
        alarm = _Alarm(callback)
        heapq.heappush(self._alarms, (time.monotonic() + seconds, next(self._order), alarm))
        return alarm

    def run_once(self, timeout: float | None = None) -> None:
        """Wait for something to happen, and call whoever asked for it."""
        while self._alarms and self._alarms[0][2].callback is None:
            heapq.heappop(self._alarms)
        if self._alarms:
            delay = max(0.0, self._alarms[0][0] - time.monotonic())
            timeout = delay if timeout is None else min(timeout, delay)
        for key, ready in self._selector.select(timeout):
            for event in (selectors.EVENT_WRITE, selectors.EVENT_READ):
                # Looked up afresh, because an earlier callback may have removed this one.
                if ready & event and (callback := self._callbacks.get(key.fd, {}).get(event)):
                    callback()
        now = time.monotonic()
        while self._alarms and self._alarms[0][0] <= now:
            if callback := heapq.heappop(self._alarms)[2].callback:
                callback()

    def run_until(self, condition: Callable[[], object], timeout: float | None = None) -> None:
        """Run until the condition holds, or raise TimeoutError."""
        if timeout is None:
            while not condition():
                self.run_once()
            return
        deadline = time.monotonic() + timeout
        while not condition():
            left = deadline - time.monotonic()
            if left <= 0:
                raise TimeoutError(f"the condition did not hold within {timeout} seconds")
            self.run_once(min(left, 0.02))  # the condition may depend on more than this loop's events

    def _watch(self, fd: int, event: int, callback: Callback | None) -> None:
        callbacks = self._callbacks.pop(fd, {})
        if callbacks:
            self._selector.unregister(fd)
        callbacks.pop(event, None)
        if callback:
            callbacks[event] = callback
        if callbacks:
            self._selector.register(fd, sum(callbacks))
            self._callbacks[fd] = callbacks
