"""X resources: the file syntax, and finding the entry that applies to a name."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ttysw.system.files import FileError, read_text

Warn = Callable[[str], object]

MAX_INCLUDES = 100
MAX_MACRO_LENGTH = 1000

_NAME = re.compile(r"[.*]*(?:[^\s.*:]+[.*]+)*[^\s.*:]+")
_COMPONENT = re.compile(r"([.*]*)([^.*]+)")
_ESCAPE = re.compile(r"((?:\\[0-3][0-7][0-7])+)|\\([n\\ \t])")
_DIRECTIVE = re.compile(r"#\s*(\w*)\s*(.*)")
_WORD = re.compile(r"\w+")


class Entry(NamedTuple):
    name: str  # as written, wildcards and all
    value: str
    origin: str  # file:line, or the option that gave it


def parse_entry(line: str, origin: str) -> Entry:
    """Read ``name: value``, or raise ValueError."""
    name, colon, value = line.partition(":")
    name = name.strip()
    if not colon or not _NAME.fullmatch(name):
        raise ValueError(f"{origin}: {line.strip()[:60]!r} is not a resource; write it as name: value")
    trimmed = value.strip()
    if _ends_in_backslash(trimmed) and value[-1].isspace():
        trimmed += " "
    return Entry(name, _ESCAPE.sub(_unescape, trimmed), origin)


def format_entry(name: str, value: str) -> str:
    """The line that parse_entry reads back as this name and value."""
    value = re.sub(r"[\x00-\x1f\\*]|^ | $", lambda match: f"\\{ord(match[0]):03o}", value)
    return f"{name}: {value}"


def _unescape(match: re.Match[str]) -> str:
    octal, letter = match.groups()
    if letter:
        return "\n" if letter == "n" else letter
    # Octal escapes are bytes: UTF-8 where they spell it, and otherwise Latin-1, as in older files.
    text = bytes(int(digits, 8) for digits in octal.split("\\")[1:]).decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: chr(ord(stray[0]) & 0xFF), text)


def _ends_in_backslash(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def logical_lines(text: str) -> Iterator[tuple[int, int, str]]:
    """First line number, last line number and text of each line, with continuations joined."""
    parts: list[str] = []
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        comment = not parts and line.lstrip().startswith("!")
        # Editors leave blanks after the backslash; they count as an escaped space only straight after text.
        bare = line.rstrip() if line.rstrip()[-2:] in (" \\", "\t\\", ":\\") else line
        if not comment and _ends_in_backslash(bare) and number < len(lines):
            parts.append(bare[:-1])
        else:
            yield number - len(parts), number, "".join([*parts, line]).lstrip()
            parts = []


class Reader:
    """Reads resource text, with as much of the C preprocessor as people use in the files they give xrdb."""

    def __init__(self, warn: Warn) -> None:
        self.entries: list[Entry] = []
        self._warn = warn
        self._macros = {"COLOR": "COLOR"}
        self._includes = 0

    def read_file(self, path: str) -> None:
        try:
            self.read(read_text(path), path)
        except FileError as error:
            self._warn(str(error))

    def read(self, text: str, source: str) -> None:
        # For each open #if: whether this branch counts, and whether an earlier one did.
        branches: list[tuple[bool, bool]] = []
        for number, line in _without_comments(text):
            origin = f"{source}:{number}"
            active = not branches or branches[-1][0]
            if directive := _DIRECTIVE.match(line):
                word, rest = directive[1], directive[2].strip()
                if word in ("if", "ifdef", "ifndef"):
                    taken = active and self._condition_is_true(word, rest)
                    branches.append((taken, taken or not active))
                elif word in ("elif", "else", "endif") and branches:
                    _, settled = branches.pop()
                    if word != "endif":
                        taken = not settled and (word == "else" or self._condition_is_true("if", rest))
                        branches.append((taken, taken or settled))
                elif active:
                    self._run_directive(word, rest, source, origin)
            elif active:
                try:
                    self.entries.append(parse_entry(self._expand(line), origin))
                except ValueError as error:
                    self._warn(str(error))

    def _condition_is_true(self, word: str, condition: str) -> bool:
        if word != "if":
            return (condition in self._macros) == (word == "ifdef")
        if defined := re.fullmatch(r"(!?)\s*defined\W+(\w+)\W*", condition):
            return (defined[2] in self._macros) != bool(defined[1])
        # Tests of the screen's size or depth are left to xrdb, whose result reaches us from the server.
        return bool(re.fullmatch(r"[1-9]\d*", self._expand(condition)))

    def _run_directive(self, word: str, rest: str, source: str, origin: str) -> None:
        if word == "define" and (macro := re.fullmatch(r"(\w+)(\s.*)?", rest)):
            self._macros[macro[1]] = self._expand((macro[2] or "1").strip())[:MAX_MACRO_LENGTH]
        elif word == "undef":
            self._macros.pop(rest, None)
        elif word == "include" and (name := re.fullmatch(r'["<](.+)[">]', rest)):
            self._includes += 1
            if self._includes <= MAX_INCLUDES:
                self.read_file(os.path.join(os.path.dirname(source), expand_home(name[1])))
            elif self._includes == MAX_INCLUDES + 1:
                self._warn(f"{origin}: more than {MAX_INCLUDES} included files; does one include itself?")

    def _expand(self, text: str) -> str:
        if len(self._macros) == 1 or len(text) > MAX_MACRO_LENGTH:
            return text
        return _WORD.sub(lambda word: self._macros.get(word[0], word[0]), text)


def expand_home(path: str) -> str:
    return os.path.expanduser("~") + path[1:] if path.startswith("~/") else path


def _without_comments(text: str) -> Iterator[tuple[int, str]]:
    """C comments count only where they start or end a line, since a value may well hold ``/*``."""
    in_comment = False
    for number, _, line in logical_lines(text):
        if in_comment or line.startswith("/*"):
            _, end, line = line.partition("*/")
            in_comment = not end
            line = line.lstrip()
        if line.rstrip().endswith("*/") and (start := max(line.rfind(" /*"), line.rfind("\t/*"))) > 0:
            line = line[:start]
        if line and not line.startswith("!"):
            yield number, line


class Database:
    """Entries, matched as Xlib does, except that case is ignored and the program's name is optional."""

    def __init__(self, entries: Iterable[Entry], programs: Sequence[str]) -> None:
        self._programs = [program.lower() for program in programs]
        self._by_last_component: dict[str, list[tuple[list[tuple[str, str]], Entry]]] = {}
        for entry in entries:
            pattern = _COMPONENT.findall(entry.name.lower())
            if pattern:
                self._by_last_component.setdefault(pattern[-1][1], []).append((pattern, entry))

    def matches(self, name: str) -> list[Entry]:
        """The entries for a dotted name: the most specific first, and of equals the last written."""
        components = name.lower().split(".")
        levels = [self._programs, *([component] for component in components)]
        scored = []
        for order, (pattern, entry) in enumerate(self._by_last_component.get(components[-1], ())):
            scores = [*_scores(pattern, levels), *((0, *rest) for rest in _scores(pattern, levels[1:]))]
            if scores:
                scored.append((max(scores), order, entry))
        return [entry for _, _, entry in sorted(scored, reverse=True)]


def _scores(pattern: Sequence[tuple[str, str]], levels: Sequence[list[str]]) -> Iterator[tuple[int, ...]]:
    """For each way in which the pattern fits, how closely it fits each level."""
    if not pattern or len(pattern) > len(levels):
        if not pattern and not levels:
            yield ()
        return
    binding, component = pattern[0]
    loose = "*" in binding
    if component == "?" or component in levels[0]:
        closeness = 1 if component == "?" else 3 if component == levels[0][0] else 2
        for rest in _scores(pattern[1:], levels[1:]):
            yield (2 * closeness + (not loose), *rest)
    if loose:
        for rest in _scores(pattern, levels[1:]):
            yield (0, *rest)
