"""Drawing hints and copy mode into copies of a pane's rows."""

from collections.abc import Iterable

from shelltool.layers.text.output.rows import Cells
from ttysw.buffer.cells import BOLD, REVERSE, TAIL, UNDERLINE, UNDERLINE_MASK, WIDE
from ttysw.view.keyboard_mode import KeyboardMode
from ttysw.view.selection import Selection

_SPACE = ord(" ")


def mark_rows(rows: list[Cells], top: int, mode: KeyboardMode, selection: Selection) -> None:
    """Only attributes are used, since the terminal may have no colours."""

    def cells(runs: Iterable[tuple[int, int, int]]) -> Iterable[tuple[Cells, int]]:
        for line, first, stop in runs:
            if 0 <= line - top < len(rows):
                row = rows[line - top]
                row.extend([_SPACE] * (stop - len(row)))
                yield from ((row, column) for column in range(first, stop))

    for row, column in cells(mode.highlights()):
        row[column] = row[column] & ~UNDERLINE_MASK | UNDERLINE
    for row, column in cells(selection.ranges(range(top, top + len(rows)))):
        row[column] = (row[column] or _SPACE) ^ REVERSE
    for (line, first), label in mode.labels():
        for row, column in cells([(line, first, first + len(label))]):
            if row[column] & TAIL and column == first:  # half of a wide character cannot stay
                row[column - 1] = _SPACE
            elif row[column] & WIDE and column + 1 < len(row):
                row[column + 1] = _SPACE
            row[column] = ord(label[column - first]) | REVERSE | BOLD
