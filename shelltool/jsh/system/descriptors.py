"""File descriptors: pipes, writing, and the shell's own, which scripts must neither see nor disturb."""

from __future__ import annotations

import errno
import fcntl
import os

_FIRST_PRIVATE = 10
_private: dict[int, PrivateDescriptor] = {}


def _high_copy(number: int) -> int:
    try:
        return fcntl.fcntl(number, fcntl.F_DUPFD_CLOEXEC, _FIRST_PRIVATE)
    except OSError as error:
        if error.errno == errno.EINVAL:  # the limit on descriptors is below our range
            raise OSError(errno.EMFILE, os.strerror(errno.EMFILE)) from None
        raise


class PrivateDescriptor:
    """A copy of a descriptor, closed on exec. It changes its number if a script wants that one."""

    def __init__(self, original: int) -> None:
        self.number = _high_copy(original)
        _private[self.number] = self

    @classmethod
    def adopt(cls, original: int) -> PrivateDescriptor:
        try:
            return cls(original)
        finally:
            os.close(original)

    def close(self) -> None:
        if _private.pop(self.number, None):
            os.close(self.number)
        self.number = -1


def is_private(number: int) -> bool:
    return number in _private


def vacate(number: int) -> None:
    if number in _private:
        moved = _high_copy(number)
        _private[moved] = _private.pop(number)
        _private[moved].number = moved
        os.close(number)


def close_private() -> None:
    for descriptor in list(_private.values()):
        descriptor.close()


def make_pipe() -> tuple[int, int]:
    """A pipe that stays clear of the standard descriptors, even if those are closed."""
    ends = list(os.pipe())
    for index, end in enumerate(ends):
        if end <= 2:
            ends[index] = _high_copy(end)
            os.close(end)
    return ends[0], ends[1]


def move(number: int, target: int) -> None:
    if number == target:
        os.set_inheritable(number, True)
        return
    try:
        os.dup2(number, target)
    finally:
        os.close(number)


def write_all(descriptor: int, text: str) -> None:
    data = text.encode("ascii", "surrogateescape")
    while data:
        try:
            data = data[os.write(descriptor, data) :]
        except BlockingIOError:  # another program left the file non-blocking
            import select

            select.select([], [descriptor], [])
