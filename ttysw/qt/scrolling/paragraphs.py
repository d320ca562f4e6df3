"""The main screen and its history, read as paragraphs: rows joined where they were wrapped."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from ttysw.buffer.cells import DIRECTION_MASK, WRAPPED
from ttysw.view.row_order import MAX_ROWS
from ttysw.vt.terminal import Terminal


class Paragraph(NamedTuple):
    start: int  # line numbers
    stop: int
    cells: "array[int]"
    cut: bool  # its text goes on in the next paragraph
    cursor: int  # the index of the cursor's cell, or -1
    direction: int  # the first row's flags for right-to-left text


def cursor_line(screen: Terminal) -> int:
    return screen.top_line + screen.main_cursor[1]


def used_stop(screen: Terminal) -> int:
    """The line after the cursor's, or after the last that holds anything."""
    stop = screen.top_line + screen.lines
    while stop - 1 > cursor_line(screen) and not screen.reader.main_line(stop - 1).cells:
        stop -= 1
    return stop


def start_of(screen: Terminal, number: int) -> int:
    """The first line of the paragraph that holds a line."""
    while continues(screen, number) and not _cut_before(screen, number):
        number -= 1
    return number


def continues(screen: Terminal, number: int) -> bool:
    """Whether a row goes on from the one before."""
    return number > screen.first_line and _wrapped(screen, number - 1)


def read(screen: Terminal, start: int, stop: int) -> Iterator[Paragraph]:
    cursor_at = cursor_line(screen)
    cells, cursor = array("q"), -1
    for number in range(start, stop):
        row, flags = screen.reader.main_line(number)
        if number == start:
            direction = flags & DIRECTION_MASK
        if number == cursor_at:
            cursor = len(cells) + screen.main_cursor[0]
        cells += row
        if not flags & WRAPPED or number + 1 == stop or _cut_before(screen, number + 1):
            cells.extend([0] * (cursor - len(cells)))
            yield Paragraph(start, number + 1, cells, bool(flags & WRAPPED), cursor, direction)
            start, cells, cursor = number + 1, array("q"), -1


def _wrapped(screen: Terminal, number: int) -> bool:
    return bool(screen.reader.main_line(number).flags & WRAPPED)


def _cut_before(screen: Terminal, number: int) -> bool:
    if number % MAX_ROWS or number - MAX_ROWS < screen.first_line:
        return False
    return all(_wrapped(screen, earlier) for earlier in range(number - MAX_ROWS, number))
