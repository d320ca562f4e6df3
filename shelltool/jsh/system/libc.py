"""The two calls of the C library that the standard library does not offer in the form that we need."""

from __future__ import annotations

import ctypes
import os

from shelltool.jsh.system.strings import encode

_POSIX_SPAWN_SETSIGDEF = 0x04
_LIBRARY_SIGNALS = (32, 33)
_libc = ctypes.CDLL(None)


def fnmatch(pattern: str, text: str) -> bool:
    """Only the C library knows a locale's character classes, ranges and equivalence classes."""
    return bool(_libc.fnmatch(encode(pattern), encode(text), 0) == 0)


def _strings(items: list[bytes]) -> ctypes.Array[ctypes.c_char_p]:
    return (ctypes.c_char_p * (len(items) + 1))(*items)


class Spawner:
    """Starts programs without copying the shell, which is several times cheaper than a fork.

    os.posix_spawn would leave the C library's two internal signals ignored in every child, and has
    no way to name them.
    """

    def __init__(self) -> None:
        self._attributes = (ctypes.c_uint64 * 128)()  # opaque, and smaller than this
        defaults = (ctypes.c_uint64 * 16)(sum(1 << (number - 1) for number in _LIBRARY_SIGNALS))
        _libc.posix_spawnattr_init(self._attributes)
        _libc.posix_spawnattr_setsigdefault(self._attributes, defaults)
        _libc.posix_spawnattr_setflags(self._attributes, _POSIX_SPAWN_SETSIGDEF)
        self._environment: dict[bytes, bytes] = {}
        self._entries = _strings([])

    def spawn(self, path: str, arguments: list[str], environment: dict[bytes, bytes]) -> int:
        if environment is not self._environment:
            self._environment = environment
            self._entries = _strings([name + b"=" + value for name, value in environment.items()])
        pid = ctypes.c_int()
        argv = _strings([encode(argument) for argument in arguments])
        error = _libc.posix_spawn(
            ctypes.byref(pid), encode(path), None, self._attributes, argv, self._entries
        )
        if error:
            raise OSError(error, os.strerror(error))
        return pid.value


spawn = Spawner().spawn
