"""Where groups' sockets live, who may use them, and how a group comes to be started exactly once."""

import contextlib
import fcntl
import os
import re
import signal
import socket
import struct
import sys
import time
from collections.abc import Iterator
from typing import Self

import shelltool
from shelltool.layers.detached import discovery
from shelltool.layers.detached.paths import directory_path
from shelltool.layers.group import LayerError

PATIENCE = 10.0  # seconds for which a client waits for a group that says nothing
CHECK_INTERVAL = 10.0  # seconds between a busy group's looks at whether its socket is still there
CHECK_SIGNAL = signal.SIGURG  # makes it look at once; a group of the first release ignores it
_LONGEST_NAME = 64  # bytes


class NoSuchGroup(LayerError):
    pass


class Unreachable(LayerError):
    """The group is running, but has no socket."""


def check_name(name: str) -> None:
    if not re.fullmatch(r"\w[\w.+@-]*", name) or len(name.encode()) > _LONGEST_NAME:
        raise LayerError(
            f"{name!r}: a group's name is up to {_LONGEST_NAME} letters, digits and _ . + @ -, "
            "and starts with a letter or digit"
        )


def peer_is_us(connection: socket.socket) -> bool:
    layout = struct.Struct("iII")
    _, uid, _ = layout.unpack(connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, layout.size))
    return bool(uid == os.geteuid())


class Directory:
    """The private directory, held open so that it cannot be swapped once it has been checked."""

    def __init__(self, path: str | None = None) -> None:
        self.path = path or directory_path()
        try:
            with contextlib.suppress(FileExistsError):
                os.mkdir(self.path, 0o700)
            self._fd = os.open(self.path, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
        except OSError as error:
            raise LayerError(f"{self.path}: cannot keep groups here: {error.strerror}") from error
        status = os.fstat(self._fd)
        if status.st_uid != os.geteuid() or status.st_mode & 0o077:
            os.close(self._fd)
            raise LayerError(f"{self.path}: not private; it must be yours, with mode 700")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._fd)

    def names(self) -> list[str]:
        return sorted(entry.name for entry in os.scandir(self._address("")) if not entry.is_dir())

    def identity(self, name: str) -> tuple[int, int] | None:
        try:
            status = os.lstat(self._address(name))
        except OSError:
            return None
        return status.st_dev, status.st_ino

    def connect(self, name: str) -> socket.socket | None:
        connection = socket.socket(socket.AF_UNIX)
        connection.settimeout(PATIENCE)
        try:
            connection.connect(self._address(name))
        except OSError as error:
            connection.close()
            if isinstance(error, FileNotFoundError | ConnectionRefusedError):
                return None
            raise
        if not peer_is_us(connection):
            connection.close()
            raise LayerError(f"{name}: the group belongs to another user")
        return connection

    def listen(self, name: str) -> socket.socket:
        listener = socket.socket(socket.AF_UNIX)
        try:
            listener.bind(self._address(name))
            listener.listen(socket.SOMAXCONN)
        except OSError:
            listener.close()
            raise
        return listener

    def link(self, name: str, target: str) -> None:
        """Make or change a symbolic link, with no moment at which it is missing."""
        self.remove(f"{name}.new")
        os.symlink(target, self._address(f"{name}.new"))
        os.replace(self._address(f"{name}.new"), self._address(name))

    def remove(self, name: str) -> None:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(self._address(name))

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Only the holder may take a socket for stale, or make one."""
        deadline = time.monotonic() + PATIENCE
        while True:
            try:
                fcntl.flock(self._fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() > deadline:
                    raise LayerError(f"{self.path}: another process keeps it locked") from None
                time.sleep(0.002)
        try:
            yield
        finally:
            fcntl.flock(self._fd, fcntl.LOCK_UN)

    def _address(self, name: str) -> str:
        # This also keeps the address within the 108 bytes that a socket's may have.
        return f"/proc/self/fd/{self._fd}/{name}"


def connect(name: str, *, start: bool) -> socket.socket:
    """Connect to a group. If there is none, start it, or else raise NoSuchGroup."""
    check_name(name)
    try:
        with Directory() as directory:
            if connection := directory.connect(name) or _recover(name):
                return connection
            with directory.locked():
                if connection := directory.connect(name):
                    return connection
                directory.remove(name)
                if not start:
                    raise NoSuchGroup(f"{name}: no such group")
                listener = directory.listen(name)
            with listener:
                connection = directory.connect(name)
                if connection is None:
                    raise LayerError(f"{name}: the group's socket was removed")
                try:
                    _start_server(name, listener)
                except OSError:
                    connection.close()
                    raise
                return connection
    except OSError as error:
        raise LayerError(f"{name}: cannot reach the group: {error.strerror or error}") from error


def reconnect(name: str) -> socket.socket | None:
    """Like `connect`, without waiting: None means that the group runs, but cannot be reached just now."""
    with contextlib.suppress(OSError), Directory() as directory:
        if connection := directory.connect(name):
            return connection
    servers = [server for server in discovery.servers() if server.group == name]
    if not servers:
        raise NoSuchGroup(f"{name}: no such group")
    with contextlib.suppress(OSError):
        if connection := _connect_to(servers[0]):
            return connection
    with contextlib.suppress(OSError):
        os.kill(servers[0].pid, CHECK_SIGNAL)
    return None


def _recover(name: str) -> socket.socket | None:
    """Reach a group whose socket is elsewhere or has gone, so that no second one comes to hide it."""
    deadline = time.monotonic() + CHECK_INTERVAL + PATIENCE / 2
    while servers := [server for server in discovery.servers() if server.group == name]:
        for server in servers:
            if connection := _connect_to(server):
                return connection
            with contextlib.suppress(OSError):
                os.kill(server.pid, CHECK_SIGNAL)
        if time.monotonic() > deadline:
            raise Unreachable(
                f"{name}: the group is running as process {servers[0].pid}, but has no socket; "
                "log in again to bring back its XDG_RUNTIME_DIR"
            )
        time.sleep(0.05)
    return None


def _connect_to(server: discovery.GroupProcess) -> socket.socket | None:
    with Directory(directory_path(server.env)) as directory, directory.locked():
        connection = directory.connect(server.group)
        if connection is None:
            directory.remove(server.group)  # a stale socket would be in its way
        return connection


def _start_server(name: str, listener: socket.socket) -> None:
    import subprocess

    subprocess.run(
        [sys.executable, "-m", discovery.SERVER_MODULE, name, str(listener.fileno())],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=os.path.dirname(shelltool.__path__[0]),  # so that it runs this very code, installed or not
        pass_fds=[listener.fileno()],
        start_new_session=True,
        check=False,
    )
