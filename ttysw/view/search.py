"""Searching for what the user typed: in the screen and its history, or in a plain text.

A user's pattern may backtrack for ever, and only a signal can interrupt `re`. Signals belong to the
program that embeds us, so the `regex` package does the matching, with its own time limit.
"""

import re
import time
import warnings
from collections.abc import Iterator
from typing import Any

from ttysw.view.viewport import Viewport
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span

LONGEST_SEARCH = 2.0  # seconds of processor time
# `regex` compiles x{n} as n copies of x, at some hundreds of bytes each and with no time limit.
_MOST_COPIES = 100_000
# An escape, a set, a counted repeat, or any other one character.
_TOKEN = r"(?s)\\N\{[^}]*\}|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\{(?!\})(?P<least>[0-9]*)(?:,[0-9]*)?\}|."


class PatternError(ValueError):
    """The text is not a regular expression that we can use. The message says why."""


class Pattern:
    """A regular expression in the syntax of Python's `re`, in which ^ and $ match at each line."""

    def __init__(self, text: str, *, literal: bool = False, ignore_case: bool = False) -> None:
        import regex  # slow to load, and most terminals never search

        self.text = text
        flags = regex.VERSION0 | regex.MULTILINE | (regex.IGNORECASE if ignore_case else 0)
        try:
            self._compiled = regex.compile(re.escape(text) if literal else _in_regex_syntax(text), flags)
        except (re.error, regex.error, ValueError, OverflowError, RecursionError) as error:
            raise PatternError(getattr(error, "msg", str(error))) from error

    def occurs_in(self, text: str) -> bool:
        """Raises TimeoutError if it takes too long to tell, as the other methods do."""
        return self._compiled.search(text, timeout=LONGEST_SEARCH) is not None

    def matches_in(self, screen: Terminal, lines: range) -> list[Span]:
        return list(screen.reader.find(_TimeLimited(self._compiled), lines.start, lines.stop))

    def nearest_match(self, screen: Terminal, origin: Position, *, backward: bool) -> Span | None:
        """The first match that starts before `origin` (or after it), going round at the ends."""
        pattern = _TimeLimited(self._compiled)
        earlier, later = (None, origin.line + 1), (origin.line, None)
        ahead, behind = (earlier, later) if backward else (later, earlier)
        for span in screen.reader.find(pattern, *ahead, backward=backward):
            if span.start < origin if backward else span.start > origin:
                return span
        return next(screen.reader.find(pattern, *behind, backward=backward), None)


class _TimeLimited:
    """A compiled pattern with one time limit for all the blocks of text that it is given."""

    def __init__(self, compiled: Any) -> None:
        self._compiled = compiled
        self._deadline = time.process_time() + LONGEST_SEARCH

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        left = self._deadline - time.process_time()
        if left <= 0:  # to `regex`, a negative limit is none
            raise TimeoutError
        yield from self._compiled.finditer(text, timeout=left)


def _in_regex_syntax(source: str) -> str:
    """Check a pattern with `re`, and escape the braces that `regex` would take for fuzzy matching."""
    with warnings.catch_warnings(action="ignore"):  # about what later Pythons may make of it
        re.compile(source)
    tokens = list(re.finditer(_TOKEN, source))
    if _copies(tokens) > max(_MOST_COPIES, len(source)):
        raise PatternError("the repetition number is too large")
    return "".join(r"\{" if token[0] == "{" else token[0] for token in tokens)


def _copies(tokens: list[re.Match[str]]) -> int:
    """Roughly how many items a pattern has once its repeats are written out."""
    groups, last = [0], 0  # the size of each open group, and of the item that a repeat would apply to
    for token in tokens:
        if token[0] == "(":
            groups.append(0)
        elif token["least"] or token[0] == "+":
            groups[-1] += last * int(token["least"] or 1)
        else:
            last = groups.pop() if token[0] == ")" and len(groups) > 1 else 1
            groups[-1] += last
    return sum(groups)


class Search:
    """A search in progress in one viewport: its pattern and its current match."""

    def __init__(self, screen: Terminal, viewport: Viewport) -> None:
        self._screen, self._viewport = screen, viewport
        self._pattern: Pattern | None = None
        self._origin = Position(0, 0)  # a new pattern is sought back from here
        self.current: Span | None = None

    def begin(self) -> None:
        """Make the next pattern start from the bottom of the view."""
        self._origin = Position(self._viewport.top + self._screen.lines - 1, self._screen.columns)

    def clear(self) -> None:
        self._pattern = self.current = None

    @property
    def active(self) -> bool:
        return self._pattern is not None

    def look_for(self, pattern: Pattern) -> None:
        """Scroll to the nearest earlier match. Like `step`, it drops a slow pattern with TimeoutError."""
        self._pattern, self.current = pattern, None
        self._find(backward=True)

    def step(self, *, backward: bool) -> None:
        self._find(backward=backward)
        if self.current:
            self._origin = Position(self.current.start.line, self.current.start.column + 1)

    def matches_in(self, lines: range) -> list[Span]:
        try:
            return self._pattern.matches_in(self._screen, lines) if self._pattern else []
        except TimeoutError:
            self._pattern = None
            return []

    def _find(self, *, backward: bool) -> None:
        if self._pattern is None:
            return
        origin = self.current.start if self.current else self._origin
        try:
            self.current = self._pattern.nearest_match(self._screen, origin, backward=backward)
        except TimeoutError:
            self.clear()
            raise
        if self.current:
            self._viewport.reveal(self.current.start.line)


def find_in_text(
    text: str, wanted: str, at: tuple[int, int], backward: bool = False, wrap: bool = True
) -> tuple[int, int] | None:
    """The start and stop of the next exact copy of `wanted` after the slice `at`, or before it."""
    if not wanted:
        return None
    start = text.rfind(wanted, 0, at[0]) if backward else text.find(wanted, at[1])
    if start < 0 and wrap:
        start = text.rfind(wanted) if backward else text.find(wanted)
    return (start, start + len(wanted)) if start >= 0 else None
