"""The selection: what the pointer has swept out, in line numbers that stay put as output scrolls."""

import re
from collections.abc import Callable, Iterator
from enum import Enum

from ttysw.buffer.cells import TAIL, WRAPPED
from ttysw.view import words
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span


class Unit(Enum):
    """What a selection grows by. The value is the number of clicks that choose it."""

    CHARACTER = 1
    WORD = 2
    LINE = 3
    PARAGRAPH = 4


def row_ranges(span: Span, lines: range, columns: int) -> Iterator[tuple[int, int, int]]:
    """The line, first column and column after the last, for each of `lines` that a span touches."""
    start, stop = span
    for line in range(max(start.line, lines.start), min(stop.line + 1, lines.stop)):
        yield line, start.column if line == start.line else 0, stop.column if line == stop.line else columns


class Selection:
    def __init__(self, screen: Terminal) -> None:
        self._screen = screen
        self.delimiters = " "
        self.span: Span | None = None
        self._anchor: Span | None = None  # the part that stays selected wherever the pointer goes
        self._unit = Unit.CHARACTER
        self._rectangle = False
        self._layout = screen.layout
        self._live: tuple[range, str] | None = None  # the selected lines that output can still change

    def begin(self, at: Position, unit: Unit = Unit.CHARACTER, *, rectangle: bool = False) -> None:
        """Start afresh. For characters a position is the gap before a cell; for other units, the cell."""
        self._unit, self._rectangle, self._layout = unit, rectangle, self._screen.layout
        self._anchor = self._unit_at(at)
        self.extend(at)

    def begin_on_cell(self, at: Position) -> None:
        """Start with one character selected, as a click does in OPEN LOOK."""
        self.begin(Position(at.line, at.column + 1))
        assert self._anchor is not None
        cells = self._screen.reader.line(self._anchor.start.line).cells
        inside_wide = at.column < len(cells) and cells[at.column] & TAIL
        self._anchor = Span(
            Position(self._anchor.start.line, at.column - bool(inside_wide)), self._anchor.stop
        )
        self.extend(self._anchor.stop)

    def extend(self, to: Position) -> None:
        if self._anchor is None:
            return
        reached = self._unit_at(to)
        start, stop = min(self._anchor.start, reached.start), max(self._anchor.stop, reached.stop)
        if self._rectangle:
            left, right = sorted((start.column, stop.column))
            start, stop = Position(start.line, left), Position(stop.line, right)
        empty = start.column == stop.column if self._rectangle else start == stop
        self.span = None if empty else Span(start, stop)
        self._live = None

    def adjust(self, to: Position) -> None:
        """Move the nearer end, as Sun's ADJUST button does."""
        if self.span:
            start, stop = self.span
            fixed = stop if self._distance(to, start) < self._distance(to, stop) else start
            self._anchor = Span(fixed, fixed)
        elif self._anchor is None:
            self.begin(to)
        self.extend(to)

    @property
    def by_character(self) -> bool:
        return self._unit is Unit.CHARACTER

    def select(self, span: Span) -> None:
        self.begin(span.start)
        self.extend(span.stop)

    def select_all(self) -> None:
        screen = self._screen
        lines = range(screen.top_line + screen.lines - 1, screen.first_line - 1, -1)
        last = next((line for line in lines if screen.reader.line(line).cells), screen.first_line)
        self.select(Span(Position(screen.first_line, 0), Position(last, len(screen.reader.line(last).cells))))

    def clear(self) -> None:
        self.span = self._anchor = self._live = None

    def settle(self) -> None:
        """The user has finished choosing: from now on, the selection lasts as long as its text."""
        screen = self._screen
        if self.span and self.span.stop.line >= screen.top_line:
            lines = range(screen.top_line, screen.top_line + screen.lines)
            self._live = lines, self._text_of(lines)

    def drop_if_stale(self) -> bool:
        """Clear the selection if its text has been overwritten, rewrapped or forgotten; say if so."""
        screen, span = self._screen, self.span
        if (
            self._layout != screen.layout
            or (span and span.stop.line < screen.first_line)
            or (self._live and self._live[1] != self._text_of(self._live[0]))
        ):
            self.clear()
            return span is not None
        if self._live and self._live[0].stop <= screen.top_line:
            self._live = None
        return False

    def ranges(self, lines: range) -> Iterator[tuple[int, int, int]]:
        if self.span:
            for line, first, stop in row_ranges(self.span, lines, self._screen.columns):
                yield (
                    (line, self.span.start.column, self.span.stop.column)
                    if self._rectangle
                    else (line, first, stop)
                )

    def text(self) -> str:
        screen = self._screen
        return self._text_of(range(screen.first_line, screen.top_line + screen.lines))

    def _text_of(self, lines: range) -> str:
        screen = self._screen
        lines = range(max(lines.start, screen.first_line), min(lines.stop, screen.top_line + screen.lines))
        if not self.span or not lines:
            return ""
        if self._rectangle:
            rows = (
                screen.reader.text_between(Position(line, first), Position(line, stop)).rstrip()
                for line, first, stop in self.ranges(lines)
            )
            return "\n".join(rows)
        start = max(self.span.start, Position(lines[0], 0))
        stop = min(self.span.stop, Position(lines[-1], screen.columns))
        return screen.reader.text_between(start, stop, tabs=True) if start < stop else ""

    def _distance(self, one: Position, other: Position) -> int:
        return abs((one.line - other.line) * self._screen.columns + one.column - other.column)

    def _unit_at(self, at: Position) -> Span:
        screen = self._screen
        line = min(max(at.line, screen.first_line), screen.top_line + screen.lines - 1)
        if self._unit is Unit.CHARACTER:
            cells = screen.reader.line(line).cells
            inside_wide = at.column < len(cells) and cells[at.column] & TAIL and not self._rectangle
            gap = Position(line, at.column + bool(inside_wide))
            return Span(gap, gap)
        if self._unit is Unit.WORD:
            return self._word_at(Position(line, min(at.column, screen.columns - 1)))
        first, last = self._run_of_lines(
            line, self._wraps if self._unit is Unit.LINE else self._same_paragraph
        )
        return Span(Position(first, 0), Position(last, screen.columns))

    def _wraps(self, line: int) -> bool:
        return bool(self._screen.reader.line_flags(line) & WRAPPED)

    def _same_paragraph(self, line: int) -> bool:
        return all(self._screen.reader.text(n, n + 1).strip() for n in (line, line + 1))

    def _run_of_lines(self, line: int, joins_next: Callable[[int], bool]) -> tuple[int, int]:
        screen = self._screen
        first = last = line
        while first > screen.first_line and joins_next(first - 1):
            first -= 1
        while last < screen.top_line + screen.lines - 1 and joins_next(last):
            last += 1
        return first, last

    def _word_at(self, at: Position) -> Span:
        if self.delimiters != words.DELIMITERS:
            return self._run_at(at)
        screen = self._screen
        for span in screen.reader.find(re.compile(words.ADDRESS), at.line, at.line + 1):
            if span.start <= at < span.stop:
                return span
        start, stop = self._run_at(at)
        closing = words.closing_punctuation(screen.reader.text_between(start, stop))
        sooner = Position(stop.line, max(0, stop.column - closing))
        return Span(start, sooner if at < sooner else stop)

    def _run_at(self, at: Position) -> Span:
        """A run of delimiters, or of other characters. It goes on across wrapped rows."""
        first, last = self._run_of_lines(at.line, self._wraps)
        kinds = self._delimiter_flags(at.line, last)
        column = min(at.column, len(kinds) - 1)
        other = b"\0" if kinds[column] else b"\1"
        line, row, start = at.line, kinds, kinds.rfind(other, 0, column) + 1
        while (
            start == 0 and line > first and not (row := self._delimiter_flags(line - 1, last)).endswith(other)
        ):
            line, start = line - 1, row.rfind(other) + 1
        beginning = Position(line, start)
        line, row, stop = at.line, kinds, kinds.find(other, column)
        while stop < 0 and line < last:
            line += 1
            row = self._delimiter_flags(line, last)
            stop = row.find(other)
        return Span(beginning, Position(line, len(row) if stop < 0 else stop))

    def _delimiter_flags(self, line: int, last: int) -> bytes:
        screen = self._screen
        flags = bytearray()
        for cell in screen.reader.line(line).cells:
            text = screen.reader.cell_text(cell)
            flags.append(flags[-1] if flags and not text else text == " " or text in self.delimiters)
        # A wrapped row may end early, where a wide character did not fit: that gap splits no word.
        return bytes(flags if flags and line < last else flags.ljust(screen.columns, b"\1"))
