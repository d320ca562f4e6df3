"""-C: the console's messages, from the best source that the user may read."""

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

from ttysw.loop import Loop, Timer

CONSOLE = "/dev/console"
XCONSOLE = "/dev/xconsole"
KERNEL_LOG = "/dev/kmsg"
JOURNAL_FILES = ("/run/log/journal/*/system.journal", "/var/log/journal/*/system.journal")
JOURNAL_COMMAND = ("journalctl", "--system", "--follow", "--lines=0", "--quiet", "--priority=notice")

POLL_SECONDS = 0.25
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
        self._fd = -1
        self._path = ""
        self._regular = False
        self._timer: Timer | None = None
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._undo = contextlib.ExitStack()

    def start(self, source: str | None) -> None:
        try:
            if source:
                self._follow(source)
            else:
                self._follow_system()
        except OSError as error:
            self._say(f"Cannot follow term.consoleSource, {source}: {error.strerror}\n")

    def close(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._undo.close()
        self._close_source()

    def _follow_system(self) -> None:
        attempts: tuple[tuple[Callable[[], None], str, str], ...] = (
            (self._redirect, CONSOLE, "redirecting it needs CAP_SYS_ADMIN"),
            (lambda: self._follow(XCONSOLE), XCONSOLE, "usually readable by group adm"),
            (lambda: self._follow(KERNEL_LOG), KERNEL_LOG, "needs CAP_SYSLOG, or kernel.dmesg_restrict=0"),
            (self._follow_journal, "the journal", "needs group systemd-journal or adm"),
        )
        failures = []
        for attempt, source, permission in attempts:
            try:
                return attempt()
            except OSError as error:
                failures.append(f"  {source}: {error.strerror} ({permission})\n")
        self._say("Console messages cannot be shown:\n" + "".join(failures))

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
        self._undo.callback(os.close, slave)
        self._undo.callback(_restore_console)
        self._read_from(master)

    def _follow(self, path: str, *, from_start: bool = False) -> None:
        fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
        if not from_start and not os.path.isdir(path):
            with contextlib.suppress(OSError):  # a FIFO has no end to go to
                os.lseek(fd, 0, os.SEEK_END)
        self._close_source()
        self._path = path
        self._read_from(fd)

    def _follow_journal(self) -> None:
        files = [file for pattern in JOURNAL_FILES for file in glob.glob(pattern)]
        os.close(os.open(files[0] if files else JOURNAL_FILES[0], os.O_RDONLY))
        reader, writer = os.pipe()
        try:
            process = subprocess.Popen(
                JOURNAL_COMMAND, stdin=subprocess.DEVNULL, stdout=writer, stderr=writer
            )
        except OSError:
            os.close(reader)
            raise
        finally:
            os.close(writer)
        self._undo.callback(process.wait)
        self._undo.callback(process.kill)
        self._read_from(reader)

    def _read_from(self, fd: int) -> None:
        os.set_blocking(fd, False)
        self._fd = fd
        self._regular = stat.S_ISREG(os.fstat(fd).st_mode)
        self._resume()

    def _resume(self) -> None:
        self._loop.add_reader(self._fd, self._read)

    def _pause(self, then: Callable[[], None]) -> None:
        self._loop.remove_reader(self._fd)
        self._timer = self._loop.call_later(POLL_SECONDS, then)

    def _read(self) -> None:
        if self._busy():
            self._pause(self._resume)
            return
        try:
            data = os.read(self._fd, _READ_SIZE)
        except (BlockingIOError, BrokenPipeError):  # the second: the kernel log wrapped round under us
            return
        except OSError as error:
            self._say(f"Console messages have stopped: {self._path or CONSOLE}: {error.strerror}\n")
            self._close_source()
            return
        if data:
            text = self._decoder.decode(data)
            self._say(_kernel_message(text) if self._path == KERNEL_LOG else text)
        elif self._path:
            self._pause(self._look_again)
        else:
            self._close_source()

    def _look_again(self) -> None:
        """After the end of a file, which may grow or be rotated, or of a FIFO, which may get a new writer."""
        try:
            now, followed = os.stat(self._path), os.fstat(self._fd)
            unmoved = self._regular and os.path.samestat(now, followed)
            if unmoved and now.st_size >= os.lseek(self._fd, 0, os.SEEK_CUR):
                self._resume()
            else:
                self._follow(self._path, from_start=True)
        except OSError:
            self._resume()

    def _close_source(self) -> None:
        if self._fd >= 0:
            self._loop.remove_reader(self._fd)
            os.close(self._fd)
            self._fd = -1

    def _say(self, text: str) -> None:
        self._show(_CONTROLS.sub("", text).replace("\n", "\r\n").encode(errors="replace"))


def _restore_console() -> None:
    # If this fails, closing the pty ends the redirection anyway.
    with contextlib.suppress(OSError):
        fd = os.open(CONSOLE, os.O_WRONLY | os.O_NOCTTY | os.O_NONBLOCK)
        try:
            redirect_console(fd)
        finally:
            os.close(fd)


def _kernel_message(records: str) -> str:
    """Records are ``priority,number,microseconds,flags;text``, with indented details after them."""
    found = re.findall(r"^\d+,\d+,(\d+),[^;]*;(.*)", records, re.MULTILINE)
    return "".join(f"[{int(time) / 1e6:12.6f}] {text}\n" for time, text in found)
