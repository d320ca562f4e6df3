"""One run of ssh, up to the moment when the relay at the far end speaks."""

import contextlib
import os
import shlex
import shutil
import socket
import subprocess
from collections.abc import Callable, Mapping, Sequence

from shelltool.layers.detached.protocol import RELAY_MARKER
from shelltool.layers.group import LayerError
from shelltool.layers.messages import printable
from shelltool.layers.remote.failures import Failure, explain
from ttysw.loop import Loop, Timer

# The login shell parses this, and they disagree on backslashes, ! and newlines. All data goes by stdin.
COMMAND = """exec /bin/sh -c 'PATH="$PATH:$HOME/.local/bin"; exec shl --relay'"""
_OPTIONS = ("-T", "-e", "none", "-o", "RemoteCommand=none", "-o", "ServerAliveInterval=15")
_MOST_CHATTER = 1 << 20  # bytes that start-up files may print
_MOST_ERRORS = 1 << 13  # bytes of standard error that are kept
_MOST_LINKS = 5
_POLL = 0.02
_GRACE = 2.0  # seconds for ssh to send the last input and end


def ssh_program() -> list[str]:
    """SHL_SSH is a program's path, or a command with arguments."""
    value = os.environ.get("SHL_SSH", "").strip() or "ssh"
    try:
        words = [value] if shutil.which(value) else shlex.split(value)
    except ValueError as error:
        raise LayerError(f"SHL_SSH is {value!r}: {error}") from error
    if not shutil.which(words[0]):
        raise LayerError(f"{words[0]}: no such program; install OpenSSH's client, or name one in SHL_SSH")
    return words


class Ssh:
    """Calls `connected` with a socket that leads to the relay, or `failed`. Raises LayerError.

    With `askpass`, the variables that name a helper for its questions, ssh has no terminal.
    `remark` gets what the user must see while waiting, such as a web address at which to log in.
    """

    def __init__(
        self,
        loop: Loop,
        host: str,
        connected: Callable[[socket.socket], object],
        failed: Callable[[Failure], object],
        remark: Callable[[str], object],
        options: Sequence[str] = (),
        askpass: Mapping[str, str] | None = None,
    ) -> None:
        self._loop, self._host = loop, host
        self._connected, self._failed, self._remark = connected, failed, remark
        self._chatter = self._errors = b""
        self._chatter_size = self._links = 0
        self._timer: Timer | None = None
        argv = [*ssh_program(), *_OPTIONS, *options, "--", host, COMMAND]
        try:
            with contextlib.ExitStack() as theirs, contextlib.ExitStack() as ours:
                (near, far), (errors, far_errors) = socket.socketpair(), socket.socketpair()
                for stack, end in ((ours, near), (ours, errors), (theirs, far), (theirs, far_errors)):
                    stack.enter_context(end)
                self._process = subprocess.Popen(
                    argv,
                    stdin=far.fileno(),
                    stdout=far.fileno(),
                    stderr=far_errors.fileno(),
                    env={**os.environ, **(askpass or {})},
                    start_new_session=askpass is not None,
                )
                ours.pop_all()
        except OSError as error:
            raise LayerError(f"{argv[0]}: {error.strerror}") from error
        self._output: socket.socket | None = near  # until it is handed over
        self._error_output = errors
        for end, read in ((near, self._read_output), (errors, self._read_errors)):
            end.setblocking(False)
            loop.add_reader(end.fileno(), read)

    def close(self, *, gently: bool = False) -> None:
        if self._timer:
            self._timer.cancel()
        self._close(self._output)
        self._close(self._error_output)
        if gently:
            self._loop.call_later(_GRACE, self._kill)
        else:
            self._kill()

    def _kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _close(self, end: socket.socket | None) -> None:
        if end and end.fileno() >= 0:
            self._loop.remove_reader(end.fileno())
            end.close()

    def _read_output(self) -> None:
        output = self._output
        if not output or (data := _receive(output)) is None:
            return
        self._chatter = self._chatter[-len(RELAY_MARKER) :] + data
        self._chatter_size += len(data)
        if RELAY_MARKER in self._chatter:  # the relay says no more until we have spoken
            self._loop.remove_reader(output.fileno())
            self._output = None
            self._connected(output)
        elif not data:
            self._close(output)
            self._await_exit(round(5 * _GRACE / _POLL))
        elif self._chatter_size > _MOST_CHATTER:
            self.close()
            self._failed(
                Failure(f"{self._host}: its shell's start-up files print too much; quieten them", True)
            )

    def _read_errors(self) -> bool:
        data = _receive(self._error_output)
        if data == b"":
            self._close(self._error_output)
        elif data:
            self._errors = (self._errors + data)[-_MOST_ERRORS:]
            for line in data.decode(errors="replace").splitlines() if self._output else ():
                if "https://" in line and self._links < _MOST_LINKS:
                    self._links += 1
                    self._remark(printable(line.strip())[:200])
        return bool(data)

    def _await_exit(self, polls: int) -> None:
        if self._process.poll() is None and polls:
            self._timer = self._loop.call_later(_POLL, lambda: self._await_exit(polls - 1))
            return
        self._output = None
        for _ in range(16):  # a process that ssh left behind may write for ever
            if not self._read_errors():
                break
        self.close()
        self._failed(explain(self._host, self._process.returncode, self._errors.decode(errors="replace")))


def _receive(end: socket.socket) -> bytes | None:
    try:
        return end.recv(1 << 16)
    except BlockingIOError:
        return None
    except OSError:
        return b""
