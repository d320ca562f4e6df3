"""Reading the files that users write, and finding those that we ship."""

import codecs
import os
import re
import stat

MAX_FILE_SIZE = 1 << 20

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class FileError(Exception):
    """A file cannot be used. The message names it and says why."""


def resource_path(name: str) -> str:
    """A file of resources/, which is inside the package once installed and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(__file__))  # pathlib is slow to import
    installed = os.path.join(package, "resources")
    beside = os.path.join(os.path.dirname(package), "resources")
    return os.path.join(installed if os.path.isdir(installed) else beside, name)


def base_directory(variable: str, default: str) -> str:
    """The directory that a variable names. As the XDG specification says, a relative path is ignored."""
    named = os.environ.get(variable, "")
    return named if os.path.isabs(named) else os.path.expanduser(default)


def cache_directory() -> str:
    return os.path.join(base_directory("XDG_CACHE_HOME", "~/.cache"), "shelltool")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Read a regular file of a sane size. Anything else, such as a FIFO, could block for ever."""
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise FileError(f"{path}: not a regular file")
        with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY), "rb") as file:
            data = file.read(MAX_FILE_SIZE + 1) or b""
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from error
    except ValueError as error:
        raise FileError(f"{path!r}: not a file name") from error
    if len(data) > MAX_FILE_SIZE:
        raise FileError(f"{path}: larger than the limit of {MAX_FILE_SIZE >> 20} MB")
    return data


def read_text(path: str | os.PathLike[str]) -> str:
    return decode_text(read_bytes(path), str(path))


def decode_text(data: bytes, name: str) -> str:
    """Text as any editor may have saved it, with its line ends turned into LF."""
    try:
        text = data.decode(_wide_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    if "\0" in text:
        raise FileError(f"{name}: not a text file; save it as UTF-8")
    return re.sub("\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of every ASCII character.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 3 > len(data) and min(even, odd) * 20 < len(data):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
