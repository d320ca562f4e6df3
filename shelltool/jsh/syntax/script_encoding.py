"""Reads a script as other systems' editors save it: with a byte order mark, or with CR LF or CR line ends."""

from __future__ import annotations

from shelltool.jsh.errors import ParseError
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

UTF8_MARK = b"\xef\xbb\xbf"
_WIDE_MARKS = {
    b"\xff\xfe\0\0": "UTF-32",
    b"\0\0\xfe\xff": "UTF-32",
    b"\xff\xfe": "UTF-16",
    b"\xfe\xff": "UTF-16",
}


def wide_encoding(start: bytes) -> str:
    """The encoding that a file's byte order mark names, or "" if the file can be read as bytes."""
    return next((name for mark, name in _WIDE_MARKS.items() if start.startswith(mark)), "")


def _line_end(text: str) -> str:
    """How the first line ends. A carriage return that may be data, as in `tr -d '^M'`, does not count."""
    line, newline, rest = text.partition("\n")
    head, carriage_return, tail = line.partition("\r")
    in_comment = head.lstrip().startswith("#")
    in_quotes = not in_comment and (head.count("'") % 2 or head.count('"') % 2)
    if not carriage_return or in_quotes:
        return "\r" + newline if line.endswith("\r") else "\n"
    if newline and not tail.strip("\r"):
        return line[len(head) :] + "\n"
    return "\r" if in_comment or not newline or (not rest and "\r" in tail) else "\n"


class ScriptDecoder:
    """The first line decides for the whole file, so a Unix script keeps every carriage return in it."""

    def __init__(self, origin: str, read_lines: Callable[[], str]) -> None:
        self._origin = origin
        self._read_lines = read_lines
        self._line_end = ""

    def fetch(self) -> str:
        text = self._read_lines()
        if not self._line_end:
            if encoding := wide_encoding(encode(text[:4])):
                raise ParseError(_("the script is in %s; save it as UTF-8") % encoding, self._origin, 1)
            text = text.removeprefix(decode(UTF8_MARK))
            self._line_end = _line_end(text)
        if self._line_end == "\n":
            return text
        if self._line_end == "\r":
            text = text.replace("\r\n", "\n")
        return text.replace(self._line_end, "\n")
