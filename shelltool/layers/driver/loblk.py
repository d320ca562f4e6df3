"""The loblk flag, kept in the sticky bit of a pty's device file, as mesg and biff keep theirs.

A spare termios bit would not do: line editors restore the modes that they saved, which would undo a `block`.
"""

import contextlib
import os
import stat

from ttysw.loop import Callback, Loop

_IN_ATTRIB = 4


def is_set(device: str) -> bool:
    try:
        return bool(os.stat(device).st_mode & stat.S_ISVTX)
    except OSError:
        return False


def store(device: str, on: bool) -> None:
    mode = stat.S_IMODE(os.stat(device).st_mode)
    os.chmod(device, mode | stat.S_ISVTX if on else mode & ~stat.S_ISVTX)


class Watcher:
    """Calls back when a device's mode may have changed. Without inotify it stays silent."""

    def __init__(self, loop: Loop, changed: Callback) -> None:
        import ctypes  # slow to import, and a lone layer never needs a watcher

        self._loop = loop
        self._changed = changed
        self._libc = ctypes.CDLL(None)
        self._fd: int = -1
        if hasattr(self._libc, "inotify_init1"):
            self._fd = self._libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
        if self._fd >= 0:
            loop.add_reader(self._fd, self._read)

    def watch(self, device: str) -> None:
        """The watch ends by itself with the device."""
        if self._fd >= 0:
            self._libc.inotify_add_watch(self._fd, os.fsencode(device), _IN_ATTRIB)

    def close(self) -> None:
        if self._fd >= 0:
            self._loop.remove_reader(self._fd)
            os.close(self._fd)
            self._fd = -1

    def _read(self) -> None:
        with contextlib.suppress(BlockingIOError):
            os.read(self._fd, 4096)
        self._changed()
