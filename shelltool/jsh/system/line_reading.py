"""Reads lines from descriptors, which other programs may share."""

from __future__ import annotations

import os

from shelltool.jsh.errors import InputError
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from shelltool.jsh.system.descriptors import PrivateDescriptor

    Reader = Callable[[int, int], bytes]


def read_some(number: int, size: int) -> bytes:
    try:
        return os.read(number, size)
    except BlockingIOError:  # a program left the file non-blocking, which would look like its end
        os.set_blocking(number, True)
        return os.read(number, size)


def read_line(number: int, terminator: bytes = b"\n", read: Reader = read_some) -> bytearray:
    """Take one line and no more: the rest belongs to whoever reads the file next."""
    try:
        os.lseek(number, 0, os.SEEK_CUR)
        size = 512
    except OSError:
        size = 1
    line = bytearray()
    while data := read(number, size):
        end = data.find(terminator) + 1
        if 0 < end < len(data):
            os.lseek(number, end - len(data), os.SEEK_CUR)
        line += data[:end] if end else data
        if end:
            break
    return line


def read_input_line() -> str:
    """A line of commands from standard input."""
    try:
        return decode(read_line(0))
    except OSError as error:
        raise InputError(_("cannot read commands: %s") % reason(error), 2) from None


def read_script_lines(script: PrivateDescriptor) -> str:
    """A good number of whole lines from a file that only the shell reads."""
    data = read_some(script.number, 65536)
    if data and not data.endswith(b"\n"):
        data += read_line(script.number)
    return decode(data)
