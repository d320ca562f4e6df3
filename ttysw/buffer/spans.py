# cython: boundscheck=False
"""The loops over a span of cells.

The bytes are untrusted, so compiled code checks every index, except here. Each of these loops checks its
whole span first, which lets the C compiler take many cells at a time.
"""

from array import array


def check_span(start: int, stop: int, length: int) -> None:
    if not 0 <= start <= stop <= length:
        raise IndexError(f"{start}:{stop} is not within {length} items")


class CellStore:
    def __init__(self, store: "array[int]") -> None:
        self.store = store
        self.cells = store

    def fill_span(self, start: int, stop: int, cell: int) -> None:
        check_span(start, stop, len(self.cells))
        for at in range(start, stop):
            self.cells[at] = cell

    def copy_span(self, to: int, source: "CellStore", start: int, count: int) -> None:
        """Copy from another store."""
        check_span(to, to + count, len(self.cells))
        check_span(start, start + count, len(source.cells))
        for i in range(count):
            self.cells[to + i] = source.cells[start + i]

    def put_ascii(self, to: int, data: bytes, start: int, stop: int, style: int) -> int:
        """Write the bytes from `start` for as long as they are printable ASCII, and return how many were."""
        count = stop - start
        check_span(to, to + count, len(self.cells))
        check_span(start, stop, len(data))
        for i in range(count):
            code = data[start + i]
            if code < 32 or code > 126:
                return i
            self.cells[to + i] = style | code
        return count
