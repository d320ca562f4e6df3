"""Turning pasted text and dropped files into input."""

import os
import re
import shlex
from collections.abc import Iterable

# Pasted text must not be able to end its brackets, send a signal or edit the line.
_CONTROLS = bytes(code for code in [*range(0x20), 0x7F] if code not in b"\t\n\r\f")
_NEWLINE_TO_RETURN = bytes.maketrans(b"\n", b"\r")


def paste_bytes(text: str, bracketed: bool) -> bytes:
    data = text.encode(errors="replace").replace(b"\r\n", b"\r").translate(_NEWLINE_TO_RETURN, _CONTROLS)
    if b"\xc2" in data:
        data = re.sub(b"\xc2[\x80-\x9f]", b"", data)  # the C1 controls
    return b"".join((b"\x1b[200~", data, b"\x1b[201~")) if bracketed and data else data


def has_several_lines(text: str) -> bool:
    text = text.rstrip("\r\n")
    return "\n" in text or "\r" in text


def quoted_paths(paths: Iterable[str]) -> str:
    """Paths as words for a shell, each followed by a space."""
    return "".join(_quoted(path) + " " for path in paths)


def _quoted(path: str) -> str:
    if not re.search("[\0-\x1f\x7f-\x9f\ud800-\udfff]", path):
        return shlex.quote(path)
    # A control character cannot be typed as it is: the tty or the line editor would act on it.
    return (
        "$'" + re.sub(rb"[^\w/. -]", lambda match: b"\\%03o" % match[0][0], os.fsencode(path)).decode() + "'"
    )
