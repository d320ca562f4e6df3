"""Starting a program on a pty of its own, and ending it, without ever sleeping."""

import errno
import fcntl
import os
import pwd
import signal
import subprocess
import termios
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress

from ttysw.loop import Loop
from ttysw.system.processes import session_members

HANGUP_PATIENCE = 1.0  # seconds between SIGHUP and SIGKILL, for the program that we started
IUTF8 = 0o40000  # missing from termios before Python 3.13

_hung_up: set["Child"] = set()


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


def _encode(text: str, what: str) -> bytes:
    """Bytes for exec. A group may run in a poorer locale than its client, whose text then goes as UTF-8."""
    try:
        data = os.fsencode(text)
    except UnicodeEncodeError:
        try:
            data = text.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError:
            raise ValueError(f"{what} is not valid Unicode") from None
    if b"\0" in data:
        raise ValueError(f"{what} contains a NUL character")
    return data


def _encode_environment(env: Mapping[str, str]) -> dict[bytes, bytes]:
    return {
        _encode(name, "a variable's name"): _encode(value, f"the value of {name}")
        for name, value in env.items()
    }


def _above_standard_streams(fd: int) -> int:
    """If the host has closed one, its number is free, and what the host prints would be typed on our pty."""
    if fd > 2:
        return fd
    with suppress(OSError):  # with no other number free, this one must do
        low, fd = fd, fcntl.fcntl(fd, fcntl.F_DUPFD_CLOEXEC, 3)
        os.close(low)
    return fd


def _open_pty(size: bytes, control_characters: Mapping[int, int]) -> tuple[int, int]:
    try:
        master, slave = map(_above_standard_streams, os.openpty())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.ENOENT):
            raise OSError("the system has no pty left") from None
        raise
    try:
        fcntl.ioctl(slave, termios.TIOCSWINSZ, size)
        attributes = termios.tcgetattr(slave)
        attributes[0] |= IUTF8
        for index, character in control_characters.items():
            attributes[6][index] = bytes([character])
        termios.tcsetattr(slave, termios.TCSANOW, attributes)
    except BaseException:
        os.close(master)
        os.close(slave)
        raise
    return master, slave


def _before_exec() -> None:
    """Runs in the forked process, so it must take no lock that another thread could have held."""
    # Python ignores SIGPIPE and SIGXFSZ, nohup ignores SIGHUP, and a child would inherit all that.
    signal.set_wakeup_fd(-1)
    for number in signal.valid_signals() - {signal.SIGKILL, signal.SIGSTOP}:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


def _spawn(
    path: str, arguments: Sequence[bytes], env: Mapping[bytes, bytes], cwd: str | None, slave: int
) -> "subprocess.Popen[bytes]":
    """ptyprocess cannot set argv[0] or the size in pixels, and os.posix_spawn cannot change directory."""
    try:
        return subprocess.Popen(
            arguments,
            executable=path,
            env=env,
            cwd=cwd,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            start_new_session=True,
            preexec_fn=_before_exec,
        )
    except subprocess.SubprocessError:  # all that is said of an exception in `_before_exec`
        raise OSError("the pty cannot become its controlling terminal") from None
    except OSError as error:
        if cwd is not None and error.filename == cwd:
            raise OSError(f"{cwd}: {error.strerror}") from None
        if error.errno == errno.ENOENT:  # the file itself was there a moment ago
            raise OSError("the interpreter or loader that it names is missing") from None
        if error.errno != errno.ENOEXEC or path == "/bin/sh":
            raise
    return _spawn("/bin/sh", [b"sh", os.fsencode(path), *arguments[1:]], env, cwd, slave)  # it has no #! line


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

        try:
            words = [_encode(word, "an argument") for word in arguments]
            variables = _encode_environment(env)
            self.fd, slave = _open_pty(size, control_characters)
            try:
                self.tty_name = os.ttyname(slave)
                self._process = _spawn(path, words, variables, cwd, slave)
            except BaseException:
                os.close(self.fd)
                raise
            finally:
                os.close(slave)
        except (OSError, ValueError, TypeError, IndexError, termios.error) as error:
            raise SpawnError(f"cannot run {argv[0]}: {_reason(error)}") from error
        self.pid = self._process.pid
        self.status: int | None = None
        self._watch()

    def _watch(self) -> None:
        os.set_blocking(self.fd, False)
        try:
            self.exit_fd = _above_standard_streams(os.pidfd_open(self.pid))  # readable once it has ended
        except (OSError, AttributeError):  # before Linux 5.3
            self.exit_fd = -1

    def poll(self) -> int | None:
        """The exit status as a shell gives it, once there is one."""
        if (code := self._process.poll()) is not None:  # 0 if the host reaps all children itself
            self.status = code if code >= 0 else 128 - code
        return self.status

    def hang_up(self, loop: Loop) -> None:
        """Close the pty and send SIGHUP to the session. As after any hang-up, nohup jobs run on."""
        # While any member is left, the kernel cannot give the session's number to another process.
        for pid in session_members(self.pid):
            with suppress(OSError):
                os.kill(pid, signal.SIGHUP)
                os.kill(pid, signal.SIGCONT)
        os.close(self.fd)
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


class InheritedChild(Child):
    """One that this process started before it executed other code."""

    def __init__(self, pid: int, fd: int, tty_name: str, status: int | None) -> None:
        self.pid, self.fd, self.tty_name, self.status = pid, fd, tty_name, status
        os.set_inheritable(fd, False)
        self.exit_fd = -1
        if status is None:  # or it has been reaped, and the number may be another's
            self._watch()

    def poll(self) -> int | None:
        if self.status is None:
            try:
                pid, status = os.waitpid(self.pid, os.WNOHANG)
            except ChildProcessError:
                pid, status = self.pid, 0
            if pid:
                code = os.waitstatus_to_exitcode(status)
                self.status = code if code >= 0 else 128 - code
        return self.status


def _reason(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return error.strerror.lower()
    return str(error)


def wait_for_hangups() -> None:
    """Before a program exits: wait, briefly, until the children that it hung up have gone."""
    deadline = time.monotonic() + 2 * HANGUP_PATIENCE
    while [child for child in list(_hung_up) if not child.reap()] and time.monotonic() < deadline:
        time.sleep(0.002)
