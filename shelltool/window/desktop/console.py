"""-C: what programs write to the console and what the kernel logs, from the sources that we may read."""

import codecs
import contextlib
import fcntl
import glob
import os
import re
import stat
import subprocess
import termios
import tty
from collections.abc import Callable
from functools import partial

from shelltool.window.desktop.console_lines import RecentLines
from ttysw.loop import Loop, Timer

CONSOLE = "/dev/console"
XCONSOLE = "/dev/xconsole"
KERNEL_LOG = "/dev/kmsg"
JOURNAL_FILES = ("/run/log/journal/*/system.journal", "/var/log/journal/*/system.journal")
JOURNAL_COMMAND = ("journalctl", "--system", "--follow", "--lines=0", "--quiet", "--priority=notice")

POLL_SECONDS = 0.25
LINE_SECONDS = 0.25  # how long the start of a line waits for its end, without which it cannot be compared
_READ_SIZE = 8192  # the kernel log refuses a read that is smaller than a record

# Any program may log a message, so none of it may act as an escape sequence.
_CONTROLS = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def redirect_console(fd: int) -> None:
    fcntl.ioctl(fd, termios.TIOCCONS)


class Console:
    """Calls show with text for a terminal, but leaves it unread for as long as busy() is true."""

    def __init__(self, loop: Loop, show: Callable[[bytes], object], busy: Callable[[], bool]) -> None:
        self._loop = loop
        self._show = show
        self._busy = busy
        self._recent = RecentLines()
        self._unfinished: object = None  # the source whose line the cursor is in
        self._undo = contextlib.ExitStack()

    def start(self, source: str | None) -> None:
        try:
            if source:
                self._follow(source)
            else:
                self._follow_system()
        except OSError as error:
            self._say(None, f"Cannot follow term.consoleSource, {source}: {error.strerror}\n")

    def close(self) -> None:
        self._undo.close()

    def _follow_system(self) -> None:
        """Linux does not send the kernel's messages through TIOCCONS, so each kind needs its own source."""
        failures = []

        def works(attempt: Callable[[], None], source: str, permission: str) -> bool:
            try:
                attempt()
            except OSError as error:
                failures.append(f"  {source}: {error.strerror} ({permission})\n")
                return False
            return True

        programs = works(self._redirect, CONSOLE, "redirecting it needs CAP_SYS_ADMIN") or works(
            partial(self._follow, XCONSOLE), XCONSOLE, "usually readable by group adm"
        )
        kernel = works(
            partial(self._follow, KERNEL_LOG), KERNEL_LOG, "needs CAP_SYSLOG, or kernel.dmesg_restrict=0"
        )
        if programs and kernel:
            return
        journal = partial(self._follow_journal, kernel_only=programs)
        if not (works(journal, "the journal", "needs group systemd-journal or adm") or programs or kernel):
            self._say(None, "Console messages cannot be shown:\n" + "".join(failures))

    def _redirect(self) -> None:
        # A pty of its own, so that the console outlives any one layer.
        master, slave = os.openpty()
        try:
            tty.setraw(slave)
            redirect_console(slave)
        except OSError:
            os.close(master)
            os.close(slave)
            raise
        self._add_source(master)
        self._undo.callback(os.close, slave)
        self._undo.callback(_restore_console)

    def _follow(self, path: str) -> None:
        fd = _open(path)
        if not os.path.isdir(path):
            with contextlib.suppress(OSError):  # a FIFO has no end to go to
                os.lseek(fd, 0, os.SEEK_END)
        self._add_source(fd, path)

    def _follow_journal(self, kernel_only: bool) -> None:
        files = [file for pattern in JOURNAL_FILES for file in glob.glob(pattern)]
        os.close(os.open(files[0] if files else JOURNAL_FILES[0], os.O_RDONLY))
        command = [*JOURNAL_COMMAND, "--dmesg"] if kernel_only else JOURNAL_COMMAND
        reader, writer = os.pipe()
        try:
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
        except OSError:
            os.close(reader)
            raise
        finally:
            os.close(writer)
        self._add_source(reader)
        self._undo.callback(process.wait)
        self._undo.callback(process.kill)

    def _add_source(self, fd: int, path: str = "") -> None:
        self._undo.callback(_Source(self._loop, fd, path, self._say, self._must_wait).close)

    def _must_wait(self) -> bool:
        if busy := self._busy():
            self._recent.keep()
        return busy

    def _say(self, source: object, text: str) -> None:
        shown = ""
        for line in re.findall(r".*\n|.+", _CONTROLS.sub("", text)):
            continues = source is not None and self._unfinished is source
            if continues or not self._recent.is_copy(source, line):
                shown += f"\n{line}" if self._unfinished and not continues else line
                self._unfinished = None if line.endswith("\n") else source
        if shown:
            self._show(shown.replace("\n", "\r\n").encode(errors="replace"))


class _Source:
    """Reads a descriptor, and passes its text on in whole lines if they come soon enough."""

    def __init__(
        self, loop: Loop, fd: int, path: str, say: Callable[[object, str], None], busy: Callable[[], bool]
    ) -> None:
        self._loop = loop
        self._fd = fd
        self._path = path  # if it can be opened again
        self._say = say
        self._busy = busy
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._partial = ""
        self._pause_timer: Timer | None = None
        self._line_timer: Timer | None = None
        os.set_blocking(fd, False)
        self._resume()

    def close(self) -> None:
        for timer in (self._pause_timer, self._line_timer):
            if timer:
                timer.cancel()
        if self._fd >= 0:
            self._loop.remove_reader(self._fd)
            os.close(self._fd)
            self._fd = -1

    def _resume(self) -> None:
        self._loop.add_reader(self._fd, self._read)

    def _pause(self, then: Callable[[], None]) -> None:
        self._loop.remove_reader(self._fd)
        self._pause_timer = self._loop.call_later(POLL_SECONDS, then)

    def _read(self) -> None:
        if self._busy():
            self._pause(self._resume)
            return
        try:
            data = os.read(self._fd, _READ_SIZE)
        except (BlockingIOError, BrokenPipeError):  # the second: the kernel log wrapped round under us
            return
        except OSError as error:
            self._flush()
            self._say(None, f"Console messages have stopped: {self._path or CONSOLE}: {error.strerror}\n")
            self.close()
            return
        if data:
            self._take(self._decoder.decode(_kernel_messages(data) if self._path == KERNEL_LOG else data))
        elif self._path:
            self._pause(self._look_again)
        else:
            self._flush()
            self.close()

    def _take(self, text: str) -> None:
        lines, end, self._partial = (self._partial + text).rpartition("\n")
        if end:
            self._stop_waiting()
            self._say(self, lines + end)
        if len(self._partial) > _READ_SIZE:
            self._flush()
        elif self._partial and not self._line_timer:
            self._line_timer = self._loop.call_later(LINE_SECONDS, self._flush)

    def _flush(self) -> None:
        self._stop_waiting()
        text, self._partial = self._partial, ""
        self._say(self, text)

    def _stop_waiting(self) -> None:
        if self._line_timer:
            self._line_timer.cancel()
            self._line_timer = None

    def _look_again(self) -> None:
        """After the end of a file, which may grow or be rotated, or of a FIFO, which may get a new writer."""
        with contextlib.suppress(OSError):
            now, followed = os.stat(self._path), os.fstat(self._fd)
            unmoved = stat.S_ISREG(followed.st_mode) and os.path.samestat(now, followed)
            if not (unmoved and now.st_size >= os.lseek(self._fd, 0, os.SEEK_CUR)):
                old, self._fd = self._fd, _open(self._path)
                os.close(old)
        self._resume()


def _open(path: str) -> int:
    return os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)


def _restore_console() -> None:
    # If this fails, closing the pty ends the redirection anyway.
    with contextlib.suppress(OSError):
        fd = os.open(CONSOLE, os.O_WRONLY | os.O_NOCTTY | os.O_NONBLOCK)
        try:
            redirect_console(fd)
        finally:
            os.close(fd)


def _kernel_messages(records: bytes) -> bytes:
    """Records are ``priority,number,microseconds,flags;text``, with indented details after them."""
    found = re.findall(rb"^\d+,\d+,(\d+),[^;]*;(.*)", records, re.MULTILINE)
    lines = b"".join(b"[%12.6f] %s\n" % (int(time) / 1e6, text) for time, text in found)
    # The kernel writes every byte that is not printable ASCII as \xNN.
    return re.sub(rb"\\x([0-9a-f]{2})", lambda match: bytes([int(match[1], 16)]), lines)
