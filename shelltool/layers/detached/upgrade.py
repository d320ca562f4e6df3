"""Executing the installed code in place of the group's, once a trial has shown that it can take over."""

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import IO, NamedTuple

import shelltool
from shelltool.layers.detached.discovery import SERVER_MODULE
from shelltool.layers.detached.sockets import CHECK_SIGNAL
from shelltool.layers.messages import printable
from shelltool.signals import FATAL
from ttysw.loop import Loop

SIGNALS = (*FATAL, CHECK_SIGNAL)  # those that a group handles
TRIAL_MODULE = f"{SERVER_MODULE}.trial"
TRIAL_PASSED = "can take over:"
_PATIENCE = 60.0  # seconds
_MOST_SAID = 4096  # bytes


class Installation(NamedTuple):
    python: str = sys.executable
    root: str = os.path.dirname(shelltool.__path__[0])  # as the working directory, it decides what -m finds


def state_file() -> IO[bytes]:
    """In memory, since a screen may hold secrets and the disk may be full."""
    return open(os.memfd_create("shelltool state"), "w+b")


class Trial:
    """`done` gets the new release's version, or else an empty string and what went wrong."""

    def __init__(
        self,
        loop: Loop,
        installation: Installation,
        name: str,
        state: IO[bytes],
        done: Callable[[str, str], object],
    ) -> None:
        self._loop = loop
        self._done = done
        self._said = b""
        self._process = subprocess.Popen(
            [installation.python, "-m", TRIAL_MODULE, name],
            stdin=state,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=installation.root,
        )
        assert self._process.stdout
        self._output = self._process.stdout
        self._timer = loop.call_later(_PATIENCE, self._give_up)
        loop.add_reader(self._output.fileno(), self._read)

    def cancel(self) -> None:
        if not self._output.closed:
            self._timer.cancel()
            self._loop.remove_reader(self._output.fileno())
            self._output.close()
            self._process.kill()
            self._process.wait()

    def _read(self) -> None:
        if data := os.read(self._output.fileno(), _MOST_SAID):
            self._said = (self._said + data)[-_MOST_SAID:]
            return
        self.cancel()
        last = printable(self._said.decode(errors="replace").strip().rpartition("\n")[2])
        if last.startswith(TRIAL_PASSED):
            self._done(last.removeprefix(TRIAL_PASSED).strip(), "")
        else:
            self._done("", last or "it ended without a word")

    def _give_up(self) -> None:
        self.cancel()
        self._done("", f"it did not start within {_PATIENCE:g} seconds")


def execute(installation: Installation, name: str, listener: int, state: int, ptys: Sequence[int]) -> None:
    """Raises OSError, with the process as it was, or else does not return."""
    with _ready_to_execute([listener, state, *ptys]):
        os.chdir(installation.root)
        python = installation.python
        os.execv(python, [python, "-m", SERVER_MODULE, name, str(listener), str(state)])


@contextlib.contextmanager
def _ready_to_execute(descriptors: Sequence[int]) -> Iterator[None]:
    # Until the new code has its handlers, a signal would kill the group without a last save.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        for fd in descriptors:
            os.set_inheritable(fd, True)
        yield
    finally:
        for fd in descriptors:
            os.set_inheritable(fd, False)
        os.chdir("/")
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
