"""The mscreencap file: which keys of a terminal pick a screen, and how it turns its pages."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from ttysw.system.files import FileError, read_text, resource_path

SYSTEM_FILE = Path("/etc/mscreencap")

_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "E": "\x1b", "e": "\x1b", "s": " "}
_TOKEN = re.compile(r"\\[0-7]{1,3}|\\.|\^[^,:]|.", re.DOTALL)
_KEY_FORMAT = "write :special,label,input,page-select:"


class Action(Enum):
    SCREEN = ""
    HELP = "help"
    WHO = "who"
    STOP = "stop"
    QUIT = "quit"
    DUMMY = "dummy"


@dataclass(frozen=True)
class Key:
    action: Action
    label: str  # what the help calls it
    input: bytes  # what the terminal sends for it
    page_select: bytes = b""


@dataclass
class Entry:
    names: list[str]
    where: str  # file:line
    keys: list[Key] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def screens(self) -> list[Key]:
        return [key for key in self.keys if key.action is Action.SCREEN]


def find_entry(term: str, environment: Mapping[str, str] = os.environ) -> Entry:
    """The entry for a terminal type. Raises FileError if there is none, or if it has a mistake."""
    paths = [Path(resource_path("mscreencap"))]
    if SYSTEM_FILE.exists():
        paths.insert(0, SYSTEM_FILE)
    if chosen := environment.get("MSCREENCAP"):
        paths.insert(0, Path(chosen))
    for path in paths:
        entries = parse(read_text(path), str(path))
        entry = next((entry for name in _names_for(term) for entry in entries if name in entry.names), None)
        if entry and not entry.problems:
            return entry
        # An entry whose names cannot be read may be the one that was meant, so it is not passed over.
        faulty = [entry] if entry else [nameless for nameless in entries if not nameless.names]
        if faulty:
            raise FileError("\n".join(problem for each in faulty for problem in each.problems))
    raise FileError(
        f"no entry for the terminal type {term!r} in {' or '.join(map(str, paths))}; "
        "write one in a file of your own, and name that file in MSCREENCAP"
    )


def _names_for(term: str) -> Iterator[str]:
    """xterm-256color, then xterm."""
    yield term
    for separator in reversed(list(re.finditer(r"[-.+]", term))):
        yield term[: separator.start()]


def parse(text: str, file_name: str) -> list[Entry]:
    """Every entry, each with its own problems, so that a mistake for one terminal spares the others."""
    entries: list[Entry] = []
    for number, raw_line in enumerate(text.split("\n"), 1):
        line = raw_line.strip()
        if not line or line.startswith("#"):
            continue
        where = f"{file_name}:{number}"
        if line.endswith("\\") and line[:-1].rstrip()[-1:] in (":", ""):
            line = line[:-1].rstrip()
        head, *items = _split(line, ":")
        if "," in head and entries:
            items.insert(0, head)  # termcap lets a continued line leave out its first colon
        elif head or not entries:
            entries.append(_start_entry(head, where, ended=bool(items)))
        for item in filter(str.strip, items):
            try:
                _add_key(entries[-1], _parse_key(item))
            except ValueError as error:
                entries[-1].problems.append(f"{where}: {error}")
    for entry in entries:
        if not entry.problems and not entry.screens:
            entry.problems.append(f"{entry.where}: the entry has no screens; add a line such as :,F1,\\EOP,:")
    return entries


def _start_entry(head: str, where: str, ended: bool) -> Entry:
    names = [name.strip() for name in head.split("|") if name.strip()]
    if names and ended and "," not in head:
        return Entry(names, where)
    return Entry([], where, problems=[f"{where}: expected the names of a terminal; write name|alias:"])


def _split(text: str, separator: str) -> list[str]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(text):
        if token == separator:
            parts.append([])
        else:
            parts[-1].append(token)
    return ["".join(part) for part in parts]


def _parse_key(item: str) -> Key:
    fields = _split(item, ",")
    if len(fields) not in (3, 4):
        raise ValueError(f"{item!r} does not have four fields; {_KEY_FORMAT} with \\054 for a comma")
    special, label, sent, page_select = (text.strip() for text in [*fields, ""][:4])
    if not sent:
        raise ValueError(f"{item!r} has no input string; {_KEY_FORMAT}")
    try:
        action = Action(special.lower())
    except ValueError:
        # SCO's manual gives the dummy entry no name. It is the one special entry that selects something.
        if not page_select:
            raise ValueError(
                f"{special!r} is not a special name; use help, who, stop, quit, dummy, or none for a screen"
            ) from None
        action = Action.DUMMY
    label = "".join(filter(str.isprintable, re.sub(r"\\([\\^:,])", r"\1", label))) or repr(sent)
    return Key(action, label, _decode(sent), _decode(page_select))


def _add_key(entry: Entry, key: Key) -> None:
    for other in entry.keys:
        if other.input == key.input:
            raise ValueError(f"{key.label} has the same input string as {other.label}; change one of them")
    entry.keys.append(key)


def _decode(text: str) -> bytes:
    return b"".join(map(_decode_token, _TOKEN.findall(text)))


def _decode_token(token: str) -> bytes:
    lead, rest = token[0], token[1:]
    if lead == "^":
        if rest == "?":
            return b"\x7f"
        if not re.fullmatch(r"[@-_a-z]", rest):
            raise ValueError(f"{token} is not a control character; write \\^ for a caret")
        return bytes([ord(rest) & 0x1F])
    if lead != "\\":
        return token.encode()
    if re.fullmatch("[0-7]+", rest):
        if int(rest, 8) > 0xFF:
            raise ValueError(f"{token} is more than a byte; the largest is \\377")
        return bytes([int(rest, 8)])
    if rest in ("\\", "^", ":", ","):
        return rest.encode()
    if rest not in _ESCAPES:
        raise ValueError(f"{token} is not an escape; write \\\\ for a backslash")
    return _ESCAPES[rest].encode()
