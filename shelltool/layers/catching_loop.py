"""An event loop that catches its callbacks' exceptions, so that one layer or client cannot end the rest."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ttysw.loop import Callback, Loop, Timer


class CatchingLoop:
    def __init__(self, loop: Loop, on_fault: Callable[[Exception], object]) -> None:
        self._loop = loop
        self._on_fault = on_fault

    def add_reader(self, fd: int, callback: Callback) -> None:
        self._loop.add_reader(fd, self._catching(callback))

    def remove_reader(self, fd: int) -> None:
        self._loop.remove_reader(fd)

    def add_writer(self, fd: int, callback: Callback) -> None:
        self._loop.add_writer(fd, self._catching(callback))

    def remove_writer(self, fd: int) -> None:
        self._loop.remove_writer(fd)

    def call_later(self, seconds: float, callback: Callback) -> Timer:
        return self._loop.call_later(seconds, self._catching(callback))

    def _catching(self, callback: Callback) -> Callback:
        def run() -> None:
            try:
                callback()
            except Exception as fault:
                self._on_fault(fault)

        return run
