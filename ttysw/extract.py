"""Reading many lines at once, as text or as cells. Line numbers run on from the history into the screen."""

import sys
from array import array

from ttysw.cells import CLUSTER_BASE, CODE_MASK, TAIL, WRAPPED
from ttysw.engine import Engine

UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


class Reader:
    """A place in the rows: `open` one, then ask for its cells."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.cells = self.engine.grid.cells
        self.start = 0
        self.stop = 0
        self.flags = 0

    def open(self, number: int) -> None:
        history = self.engine.history
        grid = self.engine.grid
        if history.first <= number < history.end:
            page = history.page_of(number)
            row = history.row_in_page(number)
            self.cells = page.cells
            self.start = page.start(row)
            self.stop = page.start(row + 1)
            self.flags = page.flags(row)
        elif 0 <= number - history.end < grid.lines:
            y = number - history.end
            self.cells = grid.cells
            self.start = grid.offset(y)
            self.stop = self.start + grid.length(y)
            self.flags = grid.row_flags(y)
        else:
            self.start = self.stop = self.flags = 0


def copy_lines(engine: Engine, first: int, count: int, cells: "array[int]", flags: "array[int]") -> None:
    reader = Reader(engine)
    columns = engine.grid.columns
    for row in range(count):
        reader.open(first + row)
        length = reader.stop - reader.start
        for x in range(columns):
            cells[row * columns + x] = reader.cells[reader.start + x] if x < length else 0
        flags[row] = reader.flags


def text_of_lines(engine: Engine, first: int, stop: int) -> tuple[str, list[int]]:
    """The text, with a newline after each row that is not wrapped, and each row's offset in it."""
    reader = Reader(engine)
    store = array("I", bytes(4 * (engine.grid.columns + 1)))
    codes = store
    pieces = []
    offsets = []
    total = 0
    for number in range(first, stop):
        offsets.append(total)
        reader.open(number)
        end = reader.stop
        while end > reader.start and not reader.cells[end - 1] & CODE_MASK:
            end -= 1
        count = 0
        plain = True
        for at in range(reader.start, end):
            cell = reader.cells[at]
            code = cell & CODE_MASK
            if code >= CLUSTER_BASE:
                plain = False
            elif not cell & TAIL:
                codes[count] = code or 32
                count += 1
        if plain:
            text = str(store[:count], UTF32, "replace")
        else:
            text = "".join([engine.pen.tables.text(reader.cells[i]) for i in range(reader.start, end)])
        if not reader.flags & WRAPPED:
            text += "\n"
        pieces.append(text)
        total += len(text)
    return "".join(pieces), offsets
