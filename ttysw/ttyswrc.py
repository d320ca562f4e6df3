"""The .ttyswrc file, which maps keys to text and can turn page mode on."""

import functools
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ttysw.system.files import FileError, read_text, resource_path

MAX_WARNINGS = 20

_PC_NAMES = {"HOME": "R7", "UP": "R8", "PGUP": "R9", "END": "R13", "DOWN": "R14", "PGDN": "R15"}
_KEY_NAMES = {
    **{f"{group}{n}": f"{group}{n}" for group in "LRF" for n in range(1, 17)},
    **{f"T{n}": f"F{n}" for n in range(1, 17)},
    **_PC_NAMES,
    "LEFT": "LEFT",
    "RIGHT": "RIGHT",
}
_LETTER_ESCAPES = dict(zip(b"Eenlrtbfsa", b"\x1b\x1b\n\n\r\t\b\f \a", strict=True))
_ESCAPE = rb"(?s)\\([0-7]{1,3})|\\(.)|\^([!-~])|\\$"
# After a control character or a control sequence, nobody means a blank to follow.
_FINISHED = rb"(?:[\x00-\x1f\x7f]|\x1b\[[0-?]*[@-~]|\x1b\\)\Z"
_FIELDS = r"\s*(\S*)\s*(\S*)\s*(.*)"


class Binding(NamedTuple):
    data: bytes
    output: bool = False  # mapo: as if the program had printed it


@dataclass(frozen=True)
class Ttyswrc:
    """What a file says. Keys are named L1-L16, R1-R16, F1-F16, LEFT and RIGHT."""

    bindings: Mapping[str, Binding] = field(default_factory=dict)
    page_mode: bool = False
    warnings: tuple[str, ...] = ()  # for the user, one line each


class _LineError(Exception):
    pass


def load(alternate: str | os.PathLike[str] | None = None) -> Ttyswrc:
    """The user's file: ~/.ttyswrc or, when there is none, `alternate`."""
    personal = os.path.expanduser("~/.ttyswrc")
    if os.path.lexists(personal):
        return read(personal)
    return read(os.path.expanduser(alternate)) if alternate else Ttyswrc()


@functools.cache
def system_map() -> Ttyswrc:
    """The function keys of the sun-cmd terminal, to which the user's file adds."""
    return read(resource_path("ttyswrc"))


def read(path: str | os.PathLike[str]) -> Ttyswrc:
    """Read one file. Whatever is wrong with it becomes a warning."""
    try:
        return parse(read_text(path), os.fspath(path))
    except FileError as error:
        return Ttyswrc(warnings=(str(error),))


def parse(text: str, name: str = ".ttyswrc") -> Ttyswrc:
    bindings: dict[str, Binding] = {}
    mapped_on: dict[str, int] = {}
    page_mode = False
    warnings: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        command, word, rest = re.findall(_FIELDS, line)[0]
        if not command or command.startswith("#"):
            continue
        try:
            if command.lower() == "set":
                _check_variable(word, rest)
                page_mode = True
                continue
            written = _without_trailing_blanks(rest)
            key, binding = _mapping(command, word, written)
            if key in bindings and bindings[key] != binding:
                raise _LineError(f"{word} is already mapped on line {mapped_on[key]}; remove one of the two")
            bindings[key] = binding
            mapped_on.setdefault(key, number)
            if written != rest and not re.search(_FINISHED, binding.data):
                raise _LineError("trailing blanks are left out; remove them, or write \\s for a space")
        except _LineError as error:
            warnings.append(f"{name}:{number}: {error}")
    if len(warnings) > MAX_WARNINGS:
        more = len(warnings) - MAX_WARNINGS
        warnings[MAX_WARNINGS:] = [f"{name}: {more} more bad lines; check that this is a .ttyswrc file"]
    return Ttyswrc(bindings, page_mode, tuple(warnings))


def _without_trailing_blanks(text: str) -> str:
    """They cannot be seen in an editor. One that has a backslash before it stays."""
    trimmed = text.rstrip()
    escapes = [match[0] for match in re.finditer(_ESCAPE, trimmed.encode(errors="replace"))]
    return text[: len(trimmed) + 1] if escapes[-1:] == [b"\\"] else trimmed


def _check_variable(word: str, rest: str) -> None:
    if word.lower() != "pagemode":
        problem = f"unknown variable {_quoted(word)}" if word else "set needs a variable"
        raise _LineError(f"{problem}; the only one is pagemode")
    if rest and not rest.startswith("#"):
        raise _LineError(f"pagemode takes no value; remove {_quoted(rest)}, or the line to leave it off")


def _mapping(command: str, word: str, text: str) -> tuple[str, Binding]:
    if command.lower() not in ("mapi", "mapo"):
        raise _LineError(f"unknown command {_quoted(command)}; use set, mapi or mapo, or # for a comment")
    key = _KEY_NAMES.get(word.upper())
    if key is None:
        problem = f"unknown key {_quoted(word)}" if word else f"{command} needs a key and its text"
        raise _LineError(
            f"{problem}; use L1-L15, F1-F15, T1-T15, R1-R15, LEFT, RIGHT, HOME, End, PgUp or PgDn"
        )
    if not text:
        raise _LineError(f"no text for {word}; add it after the key, as in: {command} {word} ls\\n")
    data = re.sub(_ESCAPE, _unescape, text.encode(errors="replace"))
    return key, Binding(data, output=command.lower() == "mapo")


def _unescape(match: re.Match[bytes]) -> bytes:
    octal, letter, control = match.groups()
    if octal:
        if int(octal, 8) > 0xFF:
            raise _LineError(f"\\{octal.decode()} is more than a byte; use \\000 to \\377")
        return bytes([int(octal, 8)])
    if letter:
        return bytes([_LETTER_ESCAPES.get(letter[0], letter[0])])
    if control:
        return b"\x7f" if control == b"?" else bytes([control[0] & 0x1F])
    raise _LineError("the text ends in a backslash; write \\\\ for one, and keep a mapping on one line")


def _quoted(word: str) -> str:
    return repr(word if len(word) <= 30 else word[:30] + "...")
