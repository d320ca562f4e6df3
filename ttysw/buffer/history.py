"""The rows that have left the top of the screen.

Rows are packed end to end in pages, so a row costs what it holds, however wide the window is.
"""

from array import array

from ttysw.buffer.grid import Grid
from ttysw.buffer.spans import CellStore

PAGE_ROWS = 128


class Page(CellStore):
    def __init__(self, store: "array[int]", index: "array[int]") -> None:
        CellStore.__init__(self, store)
        self.index_store = index
        self.index = index  # for each row its start and its flags, then the end of the last row

    def start(self, row: int) -> int:
        return self.index[2 * row]

    def flags(self, row: int) -> int:
        return self.index[2 * row + 1]


class History:
    """Lines are numbered for good: `first` is the oldest that is kept, and `end` the next to come."""

    def __init__(self, columns: int, limit: int, first: int) -> None:
        self.columns = columns
        self.limit = limit
        self.surplus = 0  # rows kept past the limit, because rewrapping made them
        self.first = first
        self.end = first
        self.base = first  # the number of the first page's first row
        self.pages: list[Page] = []
        self.open = Page(array("q", bytes(8 * PAGE_ROWS * columns)), array("i", [0] * (2 * PAGE_ROWS + 1)))
        self.open_rows = 0

    def push(self, grid: Grid, y: int) -> None:
        length = grid.length(y)
        self.open.copy_span(self.open.start(self.open_rows), grid, grid.offset(y), length)
        self.end_row(length, grid.row_flags(y))

    def end_row(self, length: int, flags: int) -> None:
        """Make a row of the `length` cells that follow the last one in the open page."""
        page = self.open
        entry = 2 * self.open_rows
        stop = page.index[entry] + length
        page.index[entry + 1] = flags
        page.index[entry + 2] = stop
        self.end += 1
        self.open_rows += 1
        if self.open_rows == PAGE_ROWS:
            self.pages.append(Page(page.store[:stop], page.index_store[:]))
            self.open_rows = 0
        if self.surplus:
            # Long rows use it up faster, so that resizing to and fro cannot pile up memory.
            self.surplus = max(0, self.surplus - 1 - (length >> 4))
        self.trim()

    def trim(self) -> None:
        self.forget_before(self.end - self.limit - self.surplus)

    def forget_before(self, number: int) -> None:
        self.first = max(self.first, number)
        while self.first - self.base >= PAGE_ROWS:
            del self.pages[0]
            self.base += PAGE_ROWS

    def pop_into(self, grid: Grid, y: int) -> None:
        """Give the newest row back to the screen."""
        grid.load_row(y, self.row(self.end - 1), self.row_flags(self.end - 1))
        if not self.open_rows:
            page = self.pages.pop()
            if len(page.store):
                self.open.store[: len(page.store)] = page.store
            self.open.index_store[:] = page.index_store
            self.open_rows = PAGE_ROWS
        self.open_rows -= 1
        self.end -= 1

    def page_of(self, number: int) -> Page:
        place = (number - self.base) // PAGE_ROWS
        return self.pages[place] if place < len(self.pages) else self.open

    def row_in_page(self, number: int) -> int:
        return (number - self.base) % PAGE_ROWS

    def row(self, number: int) -> "array[int]":
        page = self.page_of(number)
        row = self.row_in_page(number)
        return page.store[page.start(row) : page.start(row + 1)]

    def row_flags(self, number: int) -> int:
        return self.page_of(number).flags(self.row_in_page(number))

    def all_flags(self) -> set[int]:
        """The different values that the rows' flags have."""
        found: set[int] = set()
        last = -1
        for number in range(self.first, self.end):
            flags = self.row_flags(number)
            if flags != last:
                found.add(flags)
                last = flags
        return found

    def pack(self) -> tuple[list[int], list[int], list[memoryview]]:
        """The rows' lengths, their flags, and views of their cells end to end."""
        lengths, flags, pieces = [], [], []
        first = self.first
        for number in range(self.first, self.end):
            page = self.page_of(number)
            row = self.row_in_page(number)
            lengths.append(page.start(row + 1) - page.start(row))
            flags.append(page.flags(row))
            if row + 1 == PAGE_ROWS or number + 1 == self.end:
                start = page.start(self.row_in_page(first))
                pieces.append(memoryview(page.store)[start : page.start(row + 1)])
                first = number + 1
        return lengths, flags, pieces

    def extend(self, source: CellStore, lengths: list[int], flags: list[int]) -> None:
        """Add rows whose cells lie end to end at the start of the source."""
        at = 0
        for row in range(len(lengths)):
            length = lengths[row]
            self.open.copy_span(self.open.start(self.open_rows), source, at, length)
            self.end_row(length, flags[row])
            at += length
