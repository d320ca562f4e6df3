"""Reading many lines at once, as text or as cells. Line numbers run on from the history into the screen."""

import sys
import unicodedata
from array import array
from collections.abc import Mapping

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, RICH, STYLE_MASK, TAB_START, TAIL, WRAPPED
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.tables import Tables

UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"
PIECE = 1024  # characters; a power of two
AFTER_RICH = 1  # no style has this bit


class Reader:
    """A place in the rows: `open` one, then ask for its cells."""

    def __init__(self, buffers: Buffers) -> None:
        self.buffers = buffers
        self.cells = self.buffers.grid.cells
        self.start = 0
        self.stop = 0
        self.flags = 0

    def open(self, number: int) -> None:
        history = self.buffers.history
        grid = self.buffers.grid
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


def copy_lines(buffers: Buffers, first: int, count: int, cells: "array[int]", flags: "array[int]") -> None:
    reader = Reader(buffers)
    columns = buffers.grid.columns
    for row in range(count):
        reader.open(first + row)
        length = reader.stop - reader.start
        for x in range(columns):
            cells[row * columns + x] = reader.cells[reader.start + x] if x < length else 0
        flags[row] = reader.flags


def row_at(history: History, grid: Grid, number: int) -> tuple["array[int]", int]:
    """The cells and flags of a line of the history, or of the grid that follows it."""
    if history.first <= number < history.end:
        return history.row(number), history.row_flags(number)
    y = number - history.end
    return (grid.row(y), grid.row_flags(y)) if 0 <= y < grid.lines else (array("q"), 0)


def main_rows(buffers: Buffers, first: int, stop: int) -> list[tuple["array[int]", int]]:
    return [row_at(buffers.history, buffers.main, number) for number in range(first, stop)]


class TextBuilder:
    """Joins characters without making an object of each."""

    def __init__(self, tabs: bool) -> None:
        self.tabs = tabs  # whether the cells of tabs keep their codes, or become blanks
        self.store = array("I", [0]) * PIECE
        self.codes = self.store
        self.pieces: list[str] = []
        self.length = 0

    def add(self, code: int) -> None:
        self.codes[self.length & (PIECE - 1)] = code
        self.length += 1
        if not self.length & (PIECE - 1):
            self.pieces.append(str(self.store, UTF32, "replace"))

    def add_text(self, text: str) -> None:
        for char in text:
            self.add(ord(char))

    def add_cell(self, cell: int, tables: Tables) -> None:
        code = cell & CODE_MASK
        if code >= CLUSTER_BASE:
            self.add_text(tables.text(cell))
        elif not cell & TAIL:
            self.add(32 if not code or (TAB_START <= code < 32 and not self.tabs) else code)

    def add_composed(self, cell: int, tables: Tables) -> None:
        """As `add_cell`, but with a letter and its accents as one character where Unicode has one."""
        if cell & CODE_MASK >= CLUSTER_BASE:
            self.add_text(unicodedata.normalize("NFC", tables.text(cell)))
        else:
            self.add_cell(cell, tables)

    def text(self) -> str:
        return "".join([*self.pieces, str(self.store[: self.length & (PIECE - 1)], UTF32, "replace")])


def text_of_lines(buffers: Buffers, first: int, stop: int, tabs: bool) -> tuple[str, list[int]]:
    """The text, with a newline after each row that is not wrapped, and each row's offset in it.

    With `tabs`, the cells of tabs keep their codes.
    """
    reader = Reader(buffers)
    tables = buffers.tables
    builder = TextBuilder(tabs)
    offsets = []
    for number in range(first, stop):
        offsets.append(builder.length)
        reader.open(number)
        end = reader.stop
        lowest = 1 if tabs or reader.flags & WRAPPED else 32
        while end > reader.start and reader.cells[end - 1] & CODE_MASK < lowest:
            end -= 1
        for at in range(reader.start, end):
            builder.add_cell(reader.cells[at], tables)
        if not reader.flags & WRAPPED:
            builder.add(0x0A)
    return builder.text(), offsets


def rows_of_screen(buffers: Buffers, padded: bool) -> list[str]:
    """As `text_of_screen`, in rows. A screen that holds only Latin-1 needs just a byte for each cell."""
    grid = buffers.grid
    cells = grid.cells
    store = bytearray(grid.columns)
    narrow = store
    rows = []
    for y in range(grid.lines):
        start = grid.offset(y)
        length = grid.length(y)
        seen = 0
        for x in range(length):
            code = cells[start + x] & CODE_MASK
            seen |= code
            narrow[x] = (code if code > 32 else 32) & 0xFF
        if seen > 0xFF:
            return text_of_screen(buffers, padded).split("\n")
        if padded:
            for x in range(length, grid.columns):
                narrow[x] = 32
            length = grid.columns
        else:
            while length and narrow[length - 1] == 32:
                length -= 1
        rows.append(store[:length].decode("latin-1"))
    return rows


def text_of_screen(buffers: Buffers, padded: bool) -> str:
    """The screen's rows with newlines between, either filled out with blanks or without any at the end."""
    grid = buffers.grid
    tables = buffers.tables
    builder = TextBuilder(False)
    for y in range(grid.lines):
        if y:
            builder.add(0x0A)
        start = grid.offset(y)
        stop = start + grid.length(y)
        while stop > start and grid.cells[stop - 1] & CODE_MASK <= 32 and not grid.cells[stop - 1] & TAIL:
            stop -= 1
        for at in range(start, stop):
            builder.add_composed(grid.cells[at], tables)
        if padded:
            for _ in range(grid.columns - (stop - start)):
                builder.add(32)
    return builder.text()


def runs_of_line(buffers: Buffers, number: int) -> list[tuple[str, int, int, int]]:
    """The text, column, width and style of each stretch of cells that have the same style."""
    reader = Reader(buffers)
    reader.open(number)
    builder = TextBuilder(False)
    ends = []
    first = reader.start
    for at in range(reader.start, reader.stop):
        style = reader.cells[at] & STYLE_MASK
        builder.add_composed(reader.cells[at], buffers.tables)
        if at + 1 == reader.stop or reader.cells[at + 1] & STYLE_MASK != style:
            ends.append((builder.length, first - reader.start, at + 1 - first, style))
            first = at + 1
    text = builder.text()
    runs = []
    begin = 0
    for end, column, width, bits in ends:
        runs.append((text[begin:end], column, width, bits))
        begin = end
    return runs


def text_with_tab_codes(tables: Tables, cells: "array[int]") -> str:
    builder = TextBuilder(True)
    for at in range(len(cells)):
        builder.add_cell(cells[at], tables)
    return builder.text()


def styled_text(tables: Tables, cells: "array[int]", changes: Mapping[int, str]) -> str:
    """The cells' text, with `changes[style]` wherever the style changes, from plain and back to it.

    The key also has AFTER_RICH if the style that ends there is a rich one.
    """
    builder = TextBuilder(False)
    style = 0
    for at in range(len(cells) + 1):
        cell = cells[at] if at < len(cells) else TAIL
        if cell & STYLE_MASK != style:
            builder.add_text(changes[cell & STYLE_MASK | (AFTER_RICH if style & RICH else 0)])
            style = cell & STYLE_MASK
        builder.add_cell(cell, tables)
    return builder.text()
