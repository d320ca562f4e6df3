"""Reading a screen and its history by line number: cells, text, and searching."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import CODE_MASK, TAIL, WRAPPED, Ink
from ttysw.buffer.tabs import restore_tabs
from ttysw.vt import extract

SEARCH_BLOCK = 2000  # lines


class Position(NamedTuple):
    line: int
    column: int


class Span(NamedTuple):
    start: Position
    stop: Position  # excluded


class Matcher(Protocol):
    """A compiled regular expression, or something that searches as one does."""

    def finditer(self, text: str, /) -> Iterator[re.Match[str]]: ...


class Line(NamedTuple):
    cells: "array[int]"  # without the empty ones at the end
    flags: int


class TextReader:
    """Lines keep their numbers as output scrolls: `first_line` <= `top_line`, which is the screen's row 0."""

    def __init__(self, buffers: Buffers) -> None:
        self.buffers = buffers

    @property
    def first_line(self) -> int:
        return self.buffers.history.first

    @property
    def top_line(self) -> int:
        return self.buffers.history.end

    @property
    def generation(self) -> int:
        """Changes when the numbers of inks and clusters do, which spoils any cache of cells."""
        return self.buffers.generation

    def line(self, number: int) -> Line:
        return Line(*extract.row_at(self.buffers.history, self.buffers.grid, number))

    def main_line(self, number: int) -> Line:
        """As `line`, but from the main screen even while the alternate one is shown."""
        return Line(*extract.row_at(self.buffers.history, self.buffers.main, number))

    def line_flags(self, number: int) -> int:
        history, grid = self.buffers.history, self.buffers.grid
        if history.first <= number < history.end:
            return history.row_flags(number)
        return grid.row_flags(number - history.end) if 0 <= number - history.end < grid.lines else 0

    def copy_lines(self, first: int, count: int, cells: "array[int]", flags: "array[int]") -> None:
        """Fill the arrays with whole rows, for painting."""
        extract.copy_lines(self.buffers, first, count, cells, flags)

    def cell_text(self, cell: int) -> str:
        return self.buffers.tables.text(cell)

    def ink(self, cell: int) -> Ink:
        return Ink(*self.buffers.tables.ink(cell))

    def rows(self, *, padded: bool = True) -> list[str]:
        """The screen's rows, each filled out to its width with blanks, or else with none at its end."""
        return extract.rows_of_screen(self.buffers, padded)

    def text(self, start: int | None = None, stop: int | None = None) -> str:
        """The lines from `start` up to `stop`, by default all, with wrapped rows joined."""
        return extract.text_of_lines(self.buffers, *self._range(start, stop), False)[0]

    def text_between(self, start: Position, stop: Position, *, tabs: bool = False) -> str:
        """With `tabs`, a tab that was printed is given as a tab, and not as blanks."""
        if start >= stop:
            return ""
        if start.line == stop.line:
            text = self._part_of_line(start.line, start.column, stop.column, tabs)
        else:
            ending = "" if self.line_flags(start.line) & WRAPPED or start.line < self.first_line else "\n"
            head = self._part_of_line(start.line, start.column, None, tabs) + ending
            middle = extract.text_of_lines(self.buffers, *self._range(start.line + 1, stop.line), tabs)[0]
            text = head + middle + self._part_of_line(stop.line, 0, stop.column, tabs)
        return restore_tabs(text) if tabs else text

    def text_of_cells(self, cells: "array[int]") -> str:
        """With tabs as tabs."""
        return restore_tabs(extract.text_with_tab_codes(self.buffers.tables, cells))

    def _part_of_line(self, number: int, start: int, stop: int | None, tabs: bool) -> str:
        cells, flags = self.line(number)
        lowest = 1 if tabs or flags & WRAPPED else 32
        while cells and cells[-1] & CODE_MASK < lowest:
            cells.pop()
        if tabs:
            return extract.text_with_tab_codes(self.buffers.tables, cells[start:stop])
        return "".join(map(self.cell_text, cells[start:stop]))

    def _range(self, start: int | None, stop: int | None) -> tuple[int, int]:
        first, end = self.first_line, self.top_line + self.buffers.grid.lines
        return first if start is None else max(first, start), end if stop is None else min(end, stop)

    def find(
        self,
        pattern: Matcher,
        start: int | None = None,
        stop: int | None = None,
        *,
        backward: bool = False,
    ) -> Iterator[Span]:
        """The matches that touch these lines, even if they wrap from or to others. None is empty."""
        start, stop = self._range(start, stop)
        if start >= stop:
            return
        wanted = range(start, stop)
        start, stop = self._line_start(start), self._line_stop(stop)
        while start < stop:
            if backward:
                block = self._line_start(max(start, stop - SEARCH_BLOCK)), stop
                stop = block[0]
            else:
                block = start, self._line_stop(min(stop, start + SEARCH_BLOCK))
                start = block[1]
            text, offsets = extract.text_of_lines(self.buffers, *block, False)
            # One line may wrap over thousands of rows, and placing a match costs more than finding it.
            low = offsets[max(0, wanted.start - block[0])] if wanted.start < block[1] else len(text)
            high = offsets[max(0, wanted.stop - block[0])] if wanted.stop < block[1] else len(text)
            found = (match.span() for match in pattern.finditer(text))
            spans = [(first, end) for first, end in found if max(low, first) < end and first < high]
            for first, end in reversed(spans) if backward else spans:
                line, column = self._position(block[0], offsets, end - 1)
                cells = self.line(line).cells
                width = 2 if column + 1 < len(cells) and cells[column + 1] & TAIL else 1
                yield Span(self._position(block[0], offsets, first), Position(line, column + width))

    def _line_start(self, number: int) -> int:
        while self.line_flags(number - 1) & WRAPPED:
            number -= 1
        return number

    def _line_stop(self, stop: int) -> int:
        end = self.top_line + self.buffers.grid.lines
        while stop < end and self.line_flags(stop - 1) & WRAPPED:
            stop += 1
        return stop

    def _position(self, first: int, offsets: list[int], offset: int) -> Position:
        row = bisect_right(offsets, offset) - 1
        left = offset - offsets[row]
        cells = self.line(first + row).cells
        for column, cell in enumerate(cells):
            left -= len(self.cell_text(cell))
            if left < 0:
                return Position(first + row, column)
        return Position(first + row, len(cells))
