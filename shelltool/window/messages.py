"""What reaches standard error: our own messages, one line each, and nothing else."""

import contextlib
import errno
import os
import sys
from types import TracebackType

DEBUG = bool(os.environ.get("SHELLTOOL_DEBUG"))
MAX_WARNINGS = 200

_SHORTAGES = (errno.EMFILE, errno.ENFILE, errno.ENOMEM)


class StartError(Exception):
    """The window cannot open. The message is one line."""

    def __init__(self, message: str, status: int = 1) -> None:
        super().__init__(message)
        self.status = status


class Reporter:
    def __init__(self, tool: str) -> None:
        self._tool = tool
        self._warned: set[str] = set()

    def say(self, message: str) -> None:
        # A message may quote a program's output, and standard error is often another terminal.
        line = "".join(char if char.isprintable() else repr(char)[1:-1] for char in message[:1000])
        with contextlib.suppress(OSError, ValueError):
            print(f"{self._tool}: {line}", file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        if message not in self._warned and len(self._warned) < MAX_WARNINGS:
            self._warned.add(message)
            self.say(message)

    def capture_stderr(self) -> None:
        """Drop the chatter of C libraries such as fontconfig, and turn tracebacks into one line."""
        # A standard descriptor that is closed would otherwise be reused for the display or a pty.
        while (null := os.open(os.devnull, os.O_RDWR)) <= 2:
            os.set_inheritable(null, True)
        if not DEBUG:
            sys.stderr = os.fdopen(os.dup(2), "w", errors="backslashreplace")
            os.dup2(null, 2)
            sys.excepthook = self._fault
            sys.unraisablehook = lambda fault: self._fault(fault.exc_type, fault.exc_value, None)
        os.close(null)

    def _fault(self, kind: type[BaseException], error: BaseException | None, _: TracebackType | None) -> None:
        if isinstance(error, OSError) and error.errno in _SHORTAGES:
            self.warn(f"cannot do that now: {error.strerror}")
        else:
            self.warn(f"internal error: {kind.__name__}: {error} (SHELLTOOL_DEBUG=1 shows where)")
