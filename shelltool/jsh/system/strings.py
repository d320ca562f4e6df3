"""The shell's strings: their encoding, names and quoting.

A shell handles bytes. They are held in `str`, one character for each byte, with bytes above 127 as
the surrogates that `os` functions turn back into the same bytes whatever the locale.
"""

from __future__ import annotations

import os

_HARMLESS = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@%")


def decode(data: bytes | bytearray) -> str:
    return data.decode("ascii", "surrogateescape")


def encode(text: str) -> bytes:
    return text.encode("ascii", "surrogateescape")


def from_os(text: str) -> str:
    """Convert a string that Python has decoded, such as a file name, to the shell's form."""
    return text if text.isascii() else decode(os.fsencode(text))


def is_name(text: str) -> bool:
    return text.isidentifier()  # surrogates are not letters, so this admits only ASCII


def quote(text: str, *, always: bool = False) -> str:
    """Write `text` so that the shell reads it back as one word."""
    if text and not always and _HARMLESS.issuperset(text):
        return text
    return "'" + text.replace("'", "'\\''") + "'"
