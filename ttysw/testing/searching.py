"""Looking for text on a screen."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ttysw.reading.runs import Style, style_of
from ttysw.vt.terminal import Terminal

Text = str | re.Pattern[str]


class Place(NamedTuple):
    text: str
    row: int
    column: int
    width: int  # in cells, on its first row
    style: Style  # of its first character


def as_pattern(text: Text) -> re.Pattern[str]:
    if isinstance(text, str):
        return re.compile(re.escape(text))
    if not (isinstance(text, re.Pattern) and isinstance(text.pattern, str)):
        raise TypeError(f"cannot look for {text!r}: give a str, or a pattern compiled from one")
    return text


def search(terminal: Terminal, pattern: re.Pattern[str], history: bool) -> re.Match[str] | None:
    """Wrapped rows are joined. A prompt such as "$ " is found only in rows that keep their blanks."""
    reader = terminal.reader
    joined = reader.text(None if history else terminal.top_line)
    return pattern.search(joined) or pattern.search("\n".join(reader.rows()))


def places(terminal: Terminal, pattern: re.Pattern[str]) -> list[Place]:
    """Every match that starts on the screen, from the top."""
    found = {(each.row, each.column): each for each in _in_padded_rows(terminal, pattern)}
    reader, top = terminal.reader, terminal.top_line
    joined = {}
    for start, stop in reader.find(pattern, top):
        if start.line >= top:
            row, end = start.line - top, stop.column if stop.line == start.line else terminal.columns
            style = _style_at(terminal, row, start.column)
            text = reader.text_between(start, stop)
            joined[row, start.column] = Place(text, row, start.column, end - start.column, style)
    if pattern.pattern.endswith(" "):
        joined |= found
    return [place for _, place in sorted((joined or found).items())]


def _in_padded_rows(terminal: Terminal, pattern: re.Pattern[str]) -> Iterator[Place]:
    reader = terminal.reader
    for row, text in enumerate(reader.rows()):
        for match in pattern.finditer(text):
            if match[0]:
                cells = reader.line(terminal.top_line + row).cells
                columns = [column for column, cell in enumerate(cells) for _ in reader.cell_text(cell)]
                columns += range(len(cells), terminal.columns + 1)
                first, end = columns[match.start()], columns[match.end()]
                yield Place(match[0], row, first, max(1, end - first), _style_at(terminal, row, first))


def _style_at(terminal: Terminal, row: int, column: int) -> Style:
    cells = terminal.reader.line(terminal.top_line + row).cells
    return style_of(terminal, cells[column]) if column < len(cells) else Style()
