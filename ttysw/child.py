"""Starting a program on a pty of its own, and ending it, without ever sleeping."""

import errno
import fcntl
import os
import pwd
import signal
import struct
import termios
import threading
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress

from ptyprocess import PtyProcess

from ttysw.loop import Loop
from ttysw.system.processes import session_members

HANGUP_PATIENCE = 1.0  # seconds between SIGHUP and SIGKILL, for the program that we started
IUTF8 = 0o40000  # missing from termios before Python 3.13
TIOCGPTN = 0x80045430

_hung_up: set["Child"] = set()
_starting = threading.local()


class SpawnError(OSError):
    """A program could not be started. Its text is one line for the user."""


def default_shell() -> str:
    with suppress(KeyError):
        return os.environ.get("SHELL") or pwd.getpwuid(os.getuid()).pw_shell or "/bin/sh"
    return "/bin/sh"


def _find_program(name: str, env: Mapping[str, str], cwd: str | None) -> str:
    if "/" in name:
        candidates = [os.path.join(cwd or "", name)]
    else:
        candidates = [os.path.join(directory or ".", name) for directory in os.get_exec_path(env)]
    files = [path for path in candidates if os.path.isfile(path)]
    for path in files:
        if os.access(path, os.X_OK):
            return path if os.path.isabs(path) else os.path.abspath(path)
    if "/" in name and os.path.isdir(candidates[0]):
        raise SpawnError(f"cannot run {name}: it is a directory")
    raise SpawnError(f"cannot run {name}: {'permission denied' if files else 'no such program'}")


def _set_up_terminal(size: bytes, control_characters: Mapping[int, int]) -> None:
    fcntl.ioctl(0, termios.TIOCSWINSZ, size)
    attributes = termios.tcgetattr(0)
    attributes[0] |= IUTF8
    for index, character in control_characters.items():
        attributes[6][index] = bytes([character])
    termios.tcsetattr(0, termios.TCSANOW, attributes)


def _restore_signals() -> None:
    """Python ignores SIGPIPE and SIGXFSZ, nohup ignores SIGHUP, and a child would inherit all that."""
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals() - {signal.SIGKILL, signal.SIGSTOP}:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())


class _Process(PtyProcess):  # type: ignore[misc]
    def __init__(self, pid: int, fd: int) -> None:
        super().__init__(pid, fd)
        self.closed = True  # or the finalizer would sleep, and signal a pid that is long gone
        _starting.process = self

    def setwinsize(self, rows: int, cols: int) -> None:
        """`spawn` calls this after the exec. It would drop the pixels, and so send a SIGWINCH."""


def _spawn(path: str, execute: Callable[[], None]) -> PtyProcess:
    # If ptyprocess gets no pty it leaks a pipe, so see first that both are to be had.
    with ExitStack() as probes:
        for make in (os.openpty, os.pipe):
            for fd in make():
                probes.callback(os.close, fd)
    _starting.process = None
    try:
        # Python warns of Qt's threads, but `execute` takes no lock that one of them could hold.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            return _Process.spawn([path], preexec_fn=execute)
    except Exception:
        if failed := _starting.process:  # forked, and now exiting
            failed.fileobj.close()
            with suppress(ChildProcessError):
                os.waitpid(failed.pid, 0)
        raise


class Child:
    def __init__(
        self,
        argv: Sequence[str],
        env: Mapping[str, str],
        cwd: str | None,
        login: bool,
        size: bytes,  # a struct winsize
        control_characters: Mapping[int, int],
    ) -> None:
        if not argv:
            raise SpawnError("cannot run an empty command")
        path = _find_program(argv[0], env, cwd)
        arguments = [f"-{os.path.basename(argv[0])}" if login else argv[0], *argv[1:]]
        if login and os.path.basename(path) == "jsh":
            arguments.insert(1, "-l")  # it is a #! script, and Linux gives those no argv[0]

        def execute() -> None:
            # The exec is ours, as ptyprocess would replace argv[0]. So is the chdir: ptyprocess lets
            # its failure escape in the forked process, which would then run on as a second window.
            if cwd is not None:
                try:
                    os.chdir(cwd)
                except OSError as error:
                    raise OSError(f"{cwd}: {error.strerror}") from None
            _restore_signals()  # first, or our own handler would get the SIGWINCH of the new size
            _set_up_terminal(size, control_characters)
            try:
                os.execve(path, arguments, env)
            except OSError as error:
                if error.errno == errno.ENOENT:  # the file itself was there a moment ago
                    raise OSError("the interpreter or loader that it names is missing") from None
                if error.errno != errno.ENOEXEC:
                    raise OSError(error.strerror) from None
                os.execve("/bin/sh", ["sh", path, *arguments[1:]], env)  # a script with no #! line

        try:
            self._process = _spawn(path, execute)
        except (OSError, ValueError, TypeError) as error:
            raise SpawnError(f"cannot run {argv[0]}: {_reason(error)}") from error
        self.pid: int = self._process.pid
        self.fd: int = self._process.fd
        self.status: int | None = None
        os.set_blocking(self.fd, False)
        os.set_inheritable(self.fd, False)
        number = struct.unpack("I", fcntl.ioctl(self.fd, TIOCGPTN, bytes(4)))[0]
        self.tty_name = f"/dev/pts/{number}"
        try:
            self.exit_fd = os.pidfd_open(self.pid)  # readable once the child has ended
        except (OSError, AttributeError):  # before Linux 5.3
            self.exit_fd = -1

    def poll(self) -> int | None:
        """The exit status as a shell gives it, once there is one."""
        if self.status is None:
            try:
                pid, status = os.waitpid(self.pid, os.WNOHANG)
            except ChildProcessError:  # the host reaps all children itself
                pid, status = self.pid, 0
            if pid:
                code = os.waitstatus_to_exitcode(status)
                self.status = code if code >= 0 else 128 - code
        return self.status

    def hang_up(self, loop: Loop) -> None:
        """Close the pty and send SIGHUP to the session. As after any hang-up, nohup jobs run on."""
        # While any member is left, the kernel cannot give the session's number to another process.
        for pid in session_members(self.pid):
            with suppress(OSError):
                os.kill(pid, signal.SIGHUP)
                os.kill(pid, signal.SIGCONT)
        self._process.fileobj.close()
        if self.exit_fd >= 0:
            os.close(self.exit_fd)
        self.fd = self.exit_fd = -1
        self._deadline = time.monotonic() + HANGUP_PATIENCE
        _hung_up.add(self)
        self._reap_later(loop, 0.001)

    def _reap_later(self, loop: Loop, delay: float) -> None:
        if not self.reap():
            loop.call_later(delay, lambda: self._reap_later(loop, min(2 * delay, HANGUP_PATIENCE / 4)))

    def reap(self) -> bool:
        if self.poll() is not None:
            _hung_up.discard(self)
            return True
        if time.monotonic() > self._deadline:
            with suppress(OSError):
                os.kill(self.pid, signal.SIGKILL)
        return False


def _reason(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        if error.errno in (errno.ENOSPC, errno.ENOENT):
            return "the system has no pty left"
        return error.strerror.lower()
    return str(error)


def wait_for_hangups() -> None:
    """Before a program exits: wait, briefly, until the children that it hung up have gone."""
    deadline = time.monotonic() + 2 * HANGUP_PATIENCE
    while [child for child in list(_hung_up) if not child.reap()] and time.monotonic() < deadline:
        time.sleep(0.002)
