"""Work done in a forked process, which sees the layers as they were and never holds them up."""

import contextlib
import gc
import os
import signal
from collections.abc import Callable

from shelltool.layers.messages import describe
from ttysw.loop import Callback, Loop

_REPORT_FD = 3


class BackgroundJob:
    """`done` gets what went wrong, or an empty string. Raises OSError if there can be no process."""

    def __init__(self, loop: Loop, work: Callback, done: Callable[[str], object]) -> None:
        self._loop = loop
        self._done = done
        self._report, writer = os.pipe()
        try:
            self._pid = os.fork()
            if self._pid == 0:
                _work_and_exit(work, writer)
        except OSError:
            os.close(self._report)
            raise
        finally:
            os.close(writer)
        loop.add_reader(self._report, self._finish)

    def cancel(self) -> None:
        os.kill(self._pid, signal.SIGKILL)
        self._reap()

    def _finish(self) -> None:
        problem = os.read(self._report, 4096).decode(errors="replace")
        self._reap()
        self._done("the process that was writing it was killed" if not problem else problem.strip())

    def _reap(self) -> None:
        self._loop.remove_reader(self._report)
        os.close(self._report)
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self._pid, 0)


def _work_and_exit(work: Callback, report: int) -> None:
    try:
        gc.disable()  # it would touch, and so copy, every page
        signal.set_wakeup_fd(-1)
        # A pty or a socket that stayed open here would not hang up when the group closes it.
        os.dup2(report, _REPORT_FD)
        os.closerange(_REPORT_FD + 1, max(map(int, os.listdir("/proc/self/fd"))) + 1)
        problem = ""
        try:
            work()
        except Exception as fault:
            problem = describe(fault)
        os.write(_REPORT_FD, f"{problem}\n".encode(errors="replace"))
    finally:
        os._exit(0)
