"""Hearing when any of some processes ends, though they are not our children."""

import os
import select
from collections.abc import Iterable

from ttysw.loop import Callback, Loop


class ExitWatch:
    def __init__(self, loop: Loop, on_exit: Callback) -> None:
        self._loop = loop
        self._on_exit = on_exit
        self._fds: list[int] = []

    def start(self, pids: Iterable[int]) -> bool:
        """False if one has just gone, or cannot be watched: Linux has had pidfds only since 5.3."""
        self.stop()
        try:
            for pid in pids:
                self._watch(os.pidfd_open(pid))
        except (OSError, AttributeError):
            self.stop()
            return False
        return True

    def stop(self) -> None:
        while self._fds:
            fd = self._fds.pop()
            self._loop.remove_reader(fd)
            os.close(fd)

    def _watch(self, fd: int) -> None:
        poller = select.poll()
        poller.register(fd, select.POLLIN)
        if poller.poll(0):  # a zombie would be reported again and again
            os.close(fd)
        else:
            self._fds.append(fd)
            self._loop.add_reader(fd, self._exited)

    def _exited(self) -> None:
        self.stop()
        self._on_exit()
