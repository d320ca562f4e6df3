"""Hints: labels on the URLs, paths, hashes and addresses in view, so that one is chosen by typing."""

import re
import shlex
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ttysw.buffer.cells import CONCEAL
from ttysw.view import words
from ttysw.view.keyboard_mode import CANCEL_KEYS, KeyboardMode, Outcome
from ttysw.view.selection import row_ranges
from ttysw.view.viewport import Viewport
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span

_ALPHABET = "asdfjklghqweruiopzxcvnmtyb"  # the easiest keys first
_LONGEST = 4096  # characters
_NAME = r"[\w.@%+~-]"
_START = r"(?<![\w.@%+~/-])"
_BYTE = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)"
_HEX = "[0-9a-fA-F]"
_GROUPS = rf"{_HEX}{{1,4}}(?::{_HEX}{{1,4}}){{0,6}}"
# Where two kinds overlap, the earlier one wins.
_PATTERNS = (
    ("url", words.LINK),
    (
        "address",
        rf"(?<![A-Za-z0-9])(?![\w.-]{{1,64}}@[\w.-]{{1,255}}:[~/][^\s$#]*+[$#]){words.ADDRESS}",
    ),  # but not bash's usual prompt
    ("address", rf"{_START}{_BYTE}(?:\.{_BYTE}){{3}}(?::\d{{1,5}}|/\d\d?)?(?!\.?\w)"),
    (
        "address",
        rf"(?<![\w:])(?:(?:{_HEX}{{1,4}}:){{7}}{_HEX}{{1,4}}|(?:{_HEX}{{2}}:){{5}}{_HEX}{{2}}"
        rf"|(?=[a-fA-F:]{{0,39}}\d)(?:{_GROUPS})?::{_GROUPS})(?:/\d{{1,3}})?(?![\w:])",
    ),
    (
        "path",
        rf"{_START}(?![\d/.]++(?!{_NAME})(?<=\d)){_NAME}*+(?:/{_NAME}++)++/?(?::\d+){{0,2}}",
    ),
    ("address", rf"{_START}[\w.+-]++@[\w-]+(?:\.[\w-]+)+"),
    ("address", rf"\b0x{_HEX}{{4,}}\b"),
    ("path", rf"{_START}[\w-][\w.-]{{1,200}}\.[A-Za-z][A-Za-z0-9]{{0,4}}(?::\d+){{0,2}}(?![\w(]|\.\w)"),
    ("hash", rf"\b{_HEX}{{8}}(?:-{_HEX}{{4}}){{3}}-{_HEX}{{12}}\b|\b(?=[a-f]*\d)[0-9a-f]{{7,128}}\b"),
)


class Hint(NamedTuple):
    span: Span
    kind: str  # url, path, hash or address
    text: str  # as it is shown
    target: str  # the same, unless a program made the link with OSC 8


def find_hints(screen: Terminal, lines: range) -> list[Hint]:
    """In reading order. Concealed text gets none, since the user could not see what was chosen."""
    hints: list[Hint] = []
    taken: set[tuple[int, int]] = set()
    for hint in (*_links(screen, lines), *_matches(screen, lines)):
        if len(hint.target) > _LONGEST or not hint.target.isprintable():
            continue
        rows = list(row_ranges(hint.span, range(hint.span.stop.line + 1), screen.columns))
        cells = {(line, column) for line, first, stop in rows for column in range(first, stop)}
        hidden = any(cell & CONCEAL for line, a, b in rows for cell in screen.reader.line(line).cells[a:b])
        if taken.isdisjoint(cells) and not hidden:
            hints.append(hint)
        taken |= cells
    return sorted(hints)


def _links(screen: Terminal, lines: range) -> Iterator[Hint]:
    reader = screen.reader
    for line in lines:
        column = 0
        for target, run in groupby(reader.ink(cell).link for cell in reader.line(line).cells):
            first, column = column, column + len(list(run))
            if target:
                span = Span(Position(line, first), Position(line, column))
                yield Hint(span, "url", reader.text_between(*span), target)


class _InShortWords:
    """A pattern that passes over words too long to be a hint, in which it might take quadratic time."""

    def __init__(self, pattern: str) -> None:
        self._pattern = re.compile(pattern)

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        too_long = rf"(?<!\S)\S{{{_LONGEST + 1},}}"
        return self._pattern.finditer(re.sub(too_long, lambda word: " " * len(word[0]), text))


def _matches(screen: Terminal, lines: range) -> Iterator[Hint]:
    for kind, pattern in _PATTERNS:
        for span in screen.reader.find(_InShortWords(pattern), lines.start, lines.stop):
            text = screen.reader.text_between(*span)
            if kind == "path" and not text.endswith("/.."):  # a full stop belongs to the sentence
                stops = min(len(text) - len(text.rstrip(".")), span.stop.column)
                span = Span(span.start, Position(span.stop.line, span.stop.column - stops))
                text = text[: len(text) - stops]
            yield Hint(span, kind, text, text)


def make_labels(count: int) -> list[str]:
    """As short as they can be, with none the start of another."""
    labels = list(_ALPHABET)
    while len(labels) < count:
        shortest = len(labels[0])
        prefix = labels.pop(sum(len(label) == shortest for label in labels) - 1)
        labels += [prefix + letter for letter in _ALPHABET]
    return labels[:count]


def _as_shell_word(text: str) -> str:
    """Output chose the text, so nothing in it may mean anything to a shell but a leading ~/."""
    home = "~/" if text.startswith("~/") else ""
    rest = text.removeprefix(home)
    return home + (rest if re.fullmatch(r"[\w@%+:,./-]*", rest) else shlex.quote(rest))


class Hints(KeyboardMode):
    def __init__(self, screen: Terminal, viewport: Viewport, height: int | None = None) -> None:
        self._was_following = viewport.following
        super().__init__(screen, viewport, height)
        self._typed = ""
        self._asking: Hint | None = None  # a link that does not show where it leads
        self._find()

    @property
    def status(self) -> str:
        if self._asking:
            target = re.sub(r"(?<=//)[^/?#]*@", "", self._asking.target)  # a user name can pass for a site
            return f"Return opens {target.encode('ascii', 'backslashreplace').decode()}"
        if not self._hints:
            return "No URL, path, hash or address is in view"
        return "A label opens; Shift copies, Alt pastes"

    def labels(self) -> Iterator[tuple[Position, str]]:
        for label, hint in self._candidates():
            rest = label.removeprefix(self._typed)
            line, column = max(hint.span.start, Position(self.lines.start, 0))
            yield Position(line, max(0, min(column, self._screen.columns - len(rest)))), rest

    def highlights(self) -> Iterator[tuple[int, int, int]]:
        for _, hint in self._candidates():
            yield from row_ranges(hint.span, self.lines, self._screen.columns)

    def press(self, key: str) -> Outcome | None:
        if self._asking:
            return Outcome("open_url", self._asking.target) if key == "Return" else Outcome("cancel")
        if key in CANCEL_KEYS or not self._hints:
            return Outcome("cancel")
        if key == "BackSpace":
            self._typed = self._typed[:-1]
        letter = key.removeprefix("Alt+")
        typed = self._typed + letter.lower()
        if len(letter) != 1 or not any(label.startswith(typed) for label, _ in self._hints):
            return None
        self._typed = typed
        hint = next((hint for label, hint in self._hints if label == typed), None)
        return self._choose(hint, key) if hint else None

    def close(self) -> None:
        self._viewport.scroll_to(self._screen.top_line if self._was_following else self._viewport.top)

    def _choose(self, hint: Hint, key: str) -> Outcome | None:
        if self._screen.reader.text_between(*hint.span) != hint.text:  # it is no longer what the user sees
            self._typed = ""
            self._find()
            return None
        if key.startswith("Alt+"):
            return Outcome("paste", _as_shell_word(hint.text))
        if key.isupper() or hint.kind not in ("url", "path"):
            return Outcome("copy", hint.target)
        if hint.target != hint.text:
            self._asking = hint
            return None
        return Outcome("open_url" if hint.kind == "url" else "open_path", hint.target)

    def _find(self) -> None:
        """The newest output gets the easiest labels, and copies of one thing share a label."""
        hints = find_hints(self._screen, self.lines)[::-1]
        things = dict.fromkeys((hint.text, hint.target) for hint in hints)
        labels = dict(zip(things, make_labels(len(things)), strict=True))
        self._hints = [(labels[hint.text, hint.target], hint) for hint in hints]

    def _candidates(self) -> list[tuple[str, Hint]]:
        return [(label, hint) for label, hint in self._hints if label.startswith(self._typed)]
