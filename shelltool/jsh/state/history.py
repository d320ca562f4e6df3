"""The commands that were typed, and the file that keeps them from one session to the next.

The file has a line for each command. The further lines of a longer one each begin with a tab.
"""

from __future__ import annotations

import fcntl
import os
from contextlib import suppress
from typing import TYPE_CHECKING

from shelltool.jsh.syntax.script_encoding import UTF8_MARK, wide_encoding
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode, encode

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from shelltool.jsh.state.options import Options

DEFAULT_SIZE = 1000


def _to_file(entries: Iterable[str]) -> bytes:
    return b"".join(encode(entry.lstrip("\t\n")).replace(b"\n", b"\n\t") + b"\n" for entry in entries)


def _as_unix_text(data: bytes) -> bytes:
    """Undo what an editor did that would not mix with the lines to be added."""
    if encoding := wide_encoding(data):
        with suppress(UnicodeError):
            data = data.decode(encoding).encode()
    data = data.removeprefix(UTF8_MARK)
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def _from_file(data: bytes) -> list[str]:
    text = decode(data).replace("\0", "").replace("\r\n", "\n").replace("\n\t", "\0")
    return [entry.replace("\0", "\n") for entry in text.split("\n") if entry.strip()]


def _private_opener(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


class History:
    def __init__(
        self,
        values: dict[str, str],
        options: Options,
        report: Callable[[str], None],
        directory: str,
        persistent: bool,
    ) -> None:
        """`values` are the shell's variables. A relative HISTFILE is taken from `directory`."""
        self.entries: list[str] = []
        self.first_number = 1
        self._values = values
        self._options = options
        self._report = report
        default = os.path.join(values["HOME"], ".jsh_history") if values.get("HOME") else ""
        path = values.get("HISTFILE", default) if persistent else ""
        self._path = path and os.path.join(directory, path)
        if self._path and os.path.isfile(self._path):
            self._load()

    @property
    def next_number(self) -> int:
        return self.first_number + len(self.entries)

    @property
    def _size(self) -> int:
        text = self._values.get("HISTSIZE", "")
        return int(text[:9]) if text.isdigit() else DEFAULT_SIZE

    def _load(self) -> None:
        try:
            with open(self._path, "r+b") as file:
                fcntl.flock(file, fcntl.LOCK_EX)
                saved = file.read()
                data = _as_unix_text(saved)
                entries = _from_file(data)
                self.entries = entries[max(len(entries) - self._size, 0) :]
                kept = max(self._size, DEFAULT_SIZE)
                too_long = len(entries) > 2 * kept
                if too_long or data != saved:  # in place, so that links and other shells' locks hold
                    file.seek(0)
                    file.write(_to_file(entries[-kept:] if too_long else entries))
                    file.truncate()
                elif data and not data.endswith(b"\n"):  # or the next command would join the last
                    file.write(b"\n")
        except OSError as error:
            self._give_up_file(error)

    def _give_up_file(self, error: OSError) -> None:
        self._report(_("cannot keep the history in %s: %s") % (self._path, reason(error)))
        self._path = ""

    def add(self, entry: str) -> None:
        if not entry.strip() or self._options.nolog:
            return
        self.entries.append(entry)
        excess = max(len(self.entries) - self._size, 0)
        del self.entries[:excess]
        self.first_number += excess
        if self._path and self.entries:
            try:
                with open(self._path, "ab", opener=_private_opener) as file:
                    fcntl.flock(file, fcntl.LOCK_EX)
                    file.write(_to_file([entry]))
            except OSError as error:
                self._give_up_file(error)
