"""Pattern matching (XCU 2.13). In a pattern's text, a backslash quotes the next character.

A pattern is a row of fixed-length segments with stars between them. Placing each segment as early (or
as late) as it fits decides a match, so no pattern needs backtracking.
"""

from __future__ import annotations

from shelltool.jsh.system import locales
from shelltool.jsh.system.locales import to_bytes, to_characters

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_CACHE_SIZE = 2000
_ESCAPES = {ord(char): "\\" + char for char in "\\*?[]!^-:.="}
_ASCII_CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": str.isalnum,
    "alpha": str.isalpha,
    "blank": lambda char: char in " \t",
    "cntrl": lambda char: not char.isprintable(),
    "digit": str.isdigit,
    "graph": lambda char: " " < char <= "~",
    "lower": str.islower,
    "print": str.isprintable,
    "punct": lambda char: " " < char <= "~" and not char.isalnum(),
    "space": lambda char: char in " \t\n\v\f\r",
    "upper": str.isupper,
    "xdigit": lambda char: char in "0123456789abcdefABCDEF",
}


def escape(text: str) -> str:
    """A pattern that matches only `text`."""
    return text if text.isalnum() else text.translate(_ESCAPES)


def _locale_accepts(bracket: str, char: str) -> bool:
    from shelltool.jsh.system import libc

    locales.active()
    return libc.fnmatch(to_bytes(bracket), to_bytes(char))


class _CharacterSet(dict[str, bool]):
    """One position of a pattern. Indexing it by a character tells whether that matches."""

    def __init__(self, members: str = "", negated: bool = False) -> None:
        self.members = members
        self.negated = negated
        self.ranges: list[tuple[str, str]] = []
        self.classes: list[str] = []
        self.equivalents: list[str] = []

    def __missing__(self, char: str) -> bool:
        self[char] = result = self._has(char) != self.negated
        return result

    def _has(self, char: str) -> bool:
        if char in self.members:
            return True
        for name in self.classes:
            if char.isascii() and name in _ASCII_CLASSES:
                if _ASCII_CLASSES[name](char):
                    return True
            elif name.isalpha() and _locale_accepts(f"[[:{name}:]]", char):
                return True
        if (self.ranges or self.equivalents) and locales.active().collates:
            items = [f"{escape(low)}-{escape(high)}" for low, high in self.ranges]
            items += [f"[={member}=]" for member in self.equivalents]
            return any(_locale_accepts(f"[{item}]", char) for item in items)
        return char in self.equivalents or any(low <= char <= high for low, high in self.ranges)


def _bracket_item(text: str, position: int) -> tuple[str, str, int]:
    """One of a character, `[:class:]`, `[=c=]` and `[.c.]`: its punctuation, its text and its end."""
    if text.startswith(("[:", "[=", "[."), position):
        kind = text[position + 1]
        end = text.find(kind + "]", position + 3)
        if end >= 0:
            name = text[position + 2 : end]
            return kind, name[1:] if len(name) == 2 and name[0] == "\\" else name, end + 2
    if text[position] == "\\" and position + 1 < len(text):
        position += 1
    return ".", text[position], position + 1


def _read_bracket(text: str, position: int) -> tuple[_CharacterSet, int] | None:
    result = _CharacterSet(negated=text.startswith(("!", "^"), position))
    first = position = position + result.negated
    while position < len(text):
        if text[position] == "]" and position > first:
            return result, position + 1
        kind, item, position = _bracket_item(text, position)
        if kind == ":":
            result.classes.append(item)
        elif kind == "=":
            result.equivalents.append(item)
        elif text.startswith("-", position) and text[position + 1 : position + 2] not in ("]", ""):
            kind, high, position = _bracket_item(text, position + 1)
            result.ranges.append((item, high))
        elif len(item) == 1:
            result.members += item
    return None


class _Segment:
    """Literal text. The search methods keep within text[start:end] and return -1 on failure."""

    def __init__(self, literal: str) -> None:
        self.literal = literal
        self.size = len(literal)

    def is_at(self, text: str, position: int) -> bool:
        return text.startswith(self.literal, position)

    def find(self, text: str, start: int, end: int) -> int:
        return text.find(self.literal, start, end)

    def find_last(self, text: str, start: int, end: int) -> int:
        return text.rfind(self.literal, start, end)


class _SetSegment(_Segment):
    def __init__(self, sets: list[_CharacterSet]) -> None:
        self._sets = sets
        self.size = len(sets)

    def is_at(self, text: str, position: int) -> bool:
        if position + self.size > len(text):
            return False
        for accepted in self._sets:
            if not accepted[text[position]]:
                return False
            position += 1
        return True

    def find(self, text: str, start: int, end: int) -> int:
        return self._first_of(text, range(start, end - self.size + 1))

    def find_last(self, text: str, start: int, end: int) -> int:
        return self._first_of(text, range(end - self.size, start - 1, -1))

    def _first_of(self, text: str, positions: range) -> int:
        opening = self._sets[0]
        for position in positions:
            if opening[text[position]] and self.is_at(text, position):
                return position
        return -1


def _segment(items: list[str | _CharacterSet]) -> _Segment:
    chars = [item for item in items if isinstance(item, str)]
    if len(chars) == len(items):
        return _Segment("".join(chars))
    return _SetSegment([_CharacterSet(item) if isinstance(item, str) else item for item in items])


def _read_segments(text: str) -> list[_Segment]:
    rows: list[list[str | _CharacterSet]] = [[]]
    position, last_bracket = 0, text.rfind("]")
    while position < len(text):
        char = text[position]
        position += 1
        if char == "*":
            rows.append([])
        elif char == "?":
            rows[-1].append(_CharacterSet(negated=True))
        elif char == "[" and position < last_bracket and (bracket := _read_bracket(text, position)):
            rows[-1].append(bracket[0])
            position = bracket[1]
        elif char == "\\" and position < len(text):
            rows[-1].append(text[position])
            position += 1
        else:
            rows[-1].append(char)
    return [_segment(row) for row in rows]


class Pattern:
    def __init__(self, text: str) -> None:
        segments = _read_segments(to_characters(text))
        self._first, self._middle, self._last = segments[0], segments[1:-1], segments[-1]
        self._starred = len(segments) > 1
        is_literal = not self._starred and not isinstance(self._first, _SetSegment)
        self.literal = to_bytes(self._first.literal) if is_literal else None

    def matches(self, text: str) -> bool:
        if self.literal is not None:
            return text == self.literal
        if not text.isascii():
            text = to_characters(text)
        if not self._starred:
            return len(text) == self._first.size and self._first.is_at(text, 0)
        tail = len(text) - self._last.size
        return tail >= 0 and self._last.is_at(text, tail) and 0 <= self._end_of_head(text) <= tail

    def _end_of_head(self, text: str) -> int:
        """The earliest end of everything before the last star, or -1."""
        position = self._first.size
        if position and not self._first.is_at(text, 0):
            return -1
        for segment in self._middle:
            position = segment.find(text, position, len(text))
            if position < 0:
                return -1
            position += segment.size
        return position

    def without_prefix(self, original: str, longest: bool) -> str:
        text = to_characters(original)
        end = self._end_of_head(text)
        if end >= 0 and self._starred:
            found = (self._last.find_last if longest else self._last.find)(text, end, len(text))
            end = found + self._last.size if found >= 0 else -1
        return to_bytes(text[end:]) if end > 0 else original

    def without_suffix(self, original: str, longest: bool) -> str:
        text = to_characters(original)
        start = len(text) - self._last.size
        if start < 0 or not self._last.is_at(text, start):
            return original
        for segment in reversed(self._middle):
            start = segment.find_last(text, 0, start)
            if start < 0:
                return original
        if self._starred:
            start = (self._first.find if longest else self._first.find_last)(text, 0, start)
        return to_bytes(text[:start]) if start >= 0 else original


class PatternCache(dict[str, Pattern]):
    """Compiled patterns by their text. To be cleared when the locale changes."""

    def __missing__(self, text: str) -> Pattern:
        if len(self) >= _CACHE_SIZE:
            self.clear()
        self[text] = pattern = Pattern(text)
        return pattern
