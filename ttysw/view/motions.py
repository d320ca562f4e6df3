"""Where copy mode's cursor goes: by characters, words, lines and paragraphs."""

from collections.abc import Iterator
from itertools import islice, pairwise

from ttysw.buffer.cells import PROMPT, WRAPPED
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position

_BLANK, _WORD, _SIGN = range(3)


def _kind(text: str, big: bool) -> int:
    if text.isspace():
        return _BLANK
    return _WORD if big or text[0].isalnum() or text == "_" else _SIGN


class Motions:
    """Each method takes a position, and returns the same one if there is nowhere to go."""

    def __init__(self, screen: Terminal) -> None:
        self._screen = screen

    @property
    def last_line(self) -> int:
        return self._screen.top_line + self._screen.lines - 1

    def nearest(self, line: int, column: int) -> Position:
        """On the screen or in its history, no further than a row's end, and not inside a wide character."""
        line = min(max(line, self._screen.first_line), self.last_line)
        return Position(line, max((at for at, _ in self._row(line) if at <= column), default=0))

    def character(self, at: Position, backward: bool) -> Position:
        return next((place for place, _ in islice(self._walk(at, backward), 1, None)), at)

    def next_word(self, at: Position, big: bool) -> Position:
        for (_, before), (place, text) in pairwise(self._walk(at, False)):
            if _kind(text, big) not in (_BLANK, _kind(before, big)):
                return place
        return at

    def word_edge(self, at: Position, backward: bool, big: bool) -> Position:
        """The next last character of a word or, going backward, the next first one."""
        place = at
        for (place, text), (_, beyond) in pairwise(self._walk(at, backward)):
            if place != at and _kind(text, big) not in (_BLANK, _kind(beyond, big)):
                return place
        return self.character(place, True) if backward else at

    def after_word(self, at: Position) -> Position:
        for (_, before), (place, text) in pairwise(self._walk(at, False)):
            if _kind(before, False) == _WORD != _kind(text, False):
                return place
        return at

    def line_start(self, at: Position) -> Position:
        line = at.line
        while line > self._screen.first_line and self._wraps(line - 1):
            line -= 1
        return Position(line, 0)

    def indentation(self, at: Position) -> Position:
        line = self.line_start(at).line
        return Position(line, next((column for column, text in self._row(line) if not text.isspace()), 0))

    def line_end(self, at: Position, past: bool = False) -> Position:
        line = at.line
        while line < self.last_line and self._wraps(line):
            line += 1
        columns = [column for column, text in self._row(line) if past or text != "\n"]
        return Position(line, columns[-1] if columns else 0)

    def find(self, at: Position, character: str, backward: bool) -> Position:
        for place, text in islice(self._walk(at, backward), 1, None):
            if text in (character, "\n"):
                return place if text == character else at
        return at

    def paragraph(self, at: Position, backward: bool) -> Position:
        line, in_text = at.line, False
        for line in self._lines(at.line, backward):
            blank = not self._screen.reader.text(line, line + 1).strip()
            if blank and in_text:
                break
            in_text |= not blank
        return Position(line, 0)

    def prompt(self, at: Position, backward: bool) -> Position:
        flags = self._screen.reader.line_flags
        return next((Position(n, 0) for n in self._lines(at.line, backward)[1:] if flags(n) & PROMPT), at)

    def _lines(self, first: int, backward: bool) -> range:
        return range(first, self._screen.first_line - 1, -1) if backward else range(first, self.last_line + 1)

    def _wraps(self, line: int) -> bool:
        return bool(self._screen.reader.line_flags(line) & WRAPPED)

    def _row(self, line: int) -> list[tuple[int, str]]:
        """Each character with its column, and then a newline unless the row wraps."""
        reader = self._screen.reader
        texts = list(map(reader.cell_text, reader.line(line).cells))
        if not self._wraps(line):
            while texts and texts[-1] == " ":
                texts.pop()
            texts.append("\n")
        return [(column, text) for column, text in enumerate(texts) if text]

    def _walk(self, at: Position, backward: bool) -> Iterator[tuple[Position, str]]:
        at = self.nearest(*at)
        for line in self._lines(at.line, backward):
            for column, text in self._row(line)[:: -1 if backward else 1]:
                place = Position(line, column)
                if place <= at if backward else place >= at:
                    yield place, text
