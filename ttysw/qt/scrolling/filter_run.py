"""Running one Extras filter without blocking the window."""

import contextlib
import os
import shlex
import shutil
import signal
import sys

from PySide6.QtCore import QObject, QProcess, Signal

from ttysw.qt.scrolling import filters

MAX_OUTPUT = 16 << 20


class FilterRun(QObject):
    """Emits one of its signals, unless it is cancelled."""

    succeeded = Signal(str)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._output = bytearray()
        self._errors = b""
        self._over = False
        self._process = QProcess(self)
        # A session of its own lets a whole pipeline be ended, and keeps it off our terminal.
        self._process.setUnixProcessParameters(QProcess.UnixProcessFlag.CreateNewSession)
        self._process.readyReadStandardOutput.connect(self._read)
        self._process.readyReadStandardError.connect(self._read)
        self._process.errorOccurred.connect(self._note_error)
        self._process.finished.connect(self._finish)

    def start(self, command: str, text: str, directory: str = "") -> None:
        if os.path.isdir(directory):
            self._process.setWorkingDirectory(directory)
        self._process.start("/bin/sh", ["-c", _stock_filters() + command])
        self._process.write(text.encode(errors="replace"))
        self._process.closeWriteChannel()

    def cancel(self) -> None:
        self._over = True
        if pid := self._process.processId():
            with contextlib.suppress(OSError):
                os.killpg(pid, signal.SIGKILL)
            self._process.kill()
            self._process.waitForFinished(1000)

    def _read(self) -> None:
        self._output += self._process.readAllStandardOutput().data()
        self._errors = (self._errors + self._process.readAllStandardError().data())[:500]
        if len(self._output) > MAX_OUTPUT:
            self._fail(f"it wrote more than {MAX_OUTPUT >> 20} MB")

    def _note_error(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self._fail(self._process.errorString())

    def _finish(self, status: int, ending: QProcess.ExitStatus) -> None:
        self._read()
        if ending != QProcess.ExitStatus.NormalExit:
            self._fail("it was killed")
        elif status:
            self._fail(self._errors.decode(errors="replace").strip() or f"it exited with status {status}")
        elif not self._over:
            self._over = True
            self.succeeded.emit(self._output.decode(errors="replace"))

    def _fail(self, reason: str) -> None:
        if not self._over:
            self.cancel()
            self.failed.emit(reason)


def _stock_filters() -> str:
    """Shell functions for those of OpenWindows' filters that this machine lacks."""
    script = shlex.join([sys.executable, "-I", "-S", filters.__file__])
    return "".join(
        f'{name}() {{ {script} {name} "$@"; }}; ' for name in filters.FILTERS if not shutil.which(name)
    )
