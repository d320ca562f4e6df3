"""A view of the event loop that keeps one party's faults from reaching the others."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ttysw.loop import Callback, Loop, Timer


class GuardedLoop:
    def __init__(self, loop: Loop, on_fault: Callable[[Exception], object]) -> None:
        self._loop = loop
        self._on_fault = on_fault

    def add_reader(self, fd: int, callback: Callback) -> None:
        self._loop.add_reader(fd, self._guarded(callback))

    def remove_reader(self, fd: int) -> None:
        self._loop.remove_reader(fd)

    def add_writer(self, fd: int, callback: Callback) -> None:
        self._loop.add_writer(fd, self._guarded(callback))

    def remove_writer(self, fd: int) -> None:
        self._loop.remove_writer(fd)

    def call_later(self, seconds: float, callback: Callback) -> Timer:
        return self._loop.call_later(seconds, self._guarded(callback))

    def _guarded(self, callback: Callback) -> Callback:
        def run() -> None:
            try:
                callback()
            except Exception as fault:
                self._on_fault(fault)

        return run


def describe(fault: BaseException) -> str:
    """One line, fit for a terminal."""
    if isinstance(fault, OSError) and fault.strerror:
        return fault.strerror
    return printable(f"internal error ({type(fault).__name__}: {fault})")[:200]


def printable(text: str) -> str:
    """Text from elsewhere, such as a process's name, with nothing left in it that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)
