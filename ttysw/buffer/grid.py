"""A rectangle of cells. It knows nothing of cursors, and trusts its callers to stay inside it."""

from array import array
from collections.abc import Callable

from ttysw.buffer.cells import (
    DIRECTION_MASK,
    STYLE_MASK,
    TAB_FILL,
    TAB_START,
    TAIL,
    TEXT_MASK,
    WIDEST_TAB,
    WRAPPED,
)
from ttysw.buffer.spans import CellStore


class Grid(CellStore):
    def __init__(self, columns: int, lines: int) -> None:
        CellStore.__init__(self, array("q", bytes(8 * columns * lines)))
        self.columns = columns
        self.lines = lines
        # Rows are reached through slots, so that scrolling moves no cells.
        self.slots = array("i", range(lines))
        self.used = array("i", bytes(4 * lines))  # by slot: all cells from here on are 0
        self.flags = array("i", bytes(4 * lines))  # by slot
        self.dirty = array("i", [0] * lines)  # by row
        self.all_dirty = True
        self.before_reuse: Callable[[int], None] | None = None  # takes the slot of a row that scrolls away
        self.direction = 0  # the flags that new paragraphs get

    def offset(self, y: int) -> int:
        return self.slots[y] * self.columns

    def get(self, y: int, x: int) -> int:
        return self.cells[self.offset(y) + x]

    def put(self, y: int, x: int, cell: int) -> None:
        self.cells[self.offset(y) + x] = cell
        self.touch(y, x + 1)

    def row_flags(self, y: int) -> int:
        return self.flags[self.slots[y]]

    def set_row_flags(self, y: int, flags: int) -> None:
        self.flags[self.slots[y]] = flags
        self.dirty[y] = 1

    def begin_paragraph(self, y: int) -> None:
        """Give the row the direction that is in force, unless it goes on from the one above."""
        flags = self.row_flags(y)
        if flags & DIRECTION_MASK != self.direction and not (y and self.row_flags(y - 1) & WRAPPED):
            self.set_row_flags(y, flags & ~DIRECTION_MASK | self.direction)

    def set_direction(self, direction: int) -> None:
        """For the paragraphs to come, and so for the rows that are still empty."""
        if direction & DIRECTION_MASK != self.direction:
            self.direction = direction & DIRECTION_MASK
            for y in range(self.lines):
                if not self.used[self.slots[y]]:
                    self.set_row_flags(y, self.row_flags(y) & ~DIRECTION_MASK | self.direction)

    def length(self, y: int) -> int:
        """The row's length without its trailing empty cells."""
        base = self.offset(y)
        length = self.used[self.slots[y]]
        while length and not self.cells[base + length - 1]:
            length -= 1
        return length

    def row(self, y: int) -> "array[int]":
        base = self.offset(y)
        return self.store[base : base + self.length(y)]

    def touch(self, y: int, stop: int) -> None:
        """Note that the row was written to, before column `stop`."""
        slot = self.slots[y]
        if stop > self.used[slot]:
            self.used[slot] = stop
        self.dirty[y] = 1

    def mark_tab(self, y: int, start: int, stop: int) -> None:
        """Note a tab, so that it can be copied as one. Over text, a tab is only a way to move."""
        base = self.offset(y)
        x = start
        while x < stop and not self.cells[base + x] & TEXT_MASK:
            x += 1
        if x == stop:
            self.cells[base + start] |= TAB_START + min(stop - start, WIDEST_TAB)
            for x in range(start + 1, stop):
                self.cells[base + x] |= TAB_FILL
            self.touch(y, stop)

    def split(self, y: int, x: int) -> None:
        """Blank the wide character, if any, that lies across the left edge of column x."""
        if 0 < x < self.columns:
            at = self.offset(y) + x
            if self.cells[at] & TAIL:
                self.cells[at - 1] &= STYLE_MASK
                self.cells[at] &= STYLE_MASK

    def fill(self, y: int, start: int, stop: int, cell: int) -> None:
        self.split(y, start)
        self.split(y, stop)
        slot = self.slots[y]
        base = slot * self.columns
        if stop == self.columns:
            self.flags[slot] &= ~WRAPPED
        used = self.used[slot]
        if cell:
            self.used[slot] = max(used, stop)
        elif stop >= used:
            stop = used
            self.used[slot] = min(used, start)
        if start < stop:
            self.fill_span(base + start, base + stop, cell)
        self.dirty[y] = 1

    def erase(self, y: int, start: int, stop: int, blank: int, spared: int) -> None:
        """Fill, but leave the cells that have one of the `spared` attributes."""
        if not spared:
            self.fill(y, start, stop, blank)
        else:
            for x in range(start, stop):
                if not self.get(y, x) & spared:
                    self.fill(y, x, x + 1, blank)

    def restyle(self, y: int, start: int, stop: int, cleared: int, flipped: int) -> None:
        base = self.offset(y)
        for at in range(base + start, base + stop):
            self.cells[at] = self.cells[at] & ~cleared ^ flipped
        self.touch(y, stop)

    def clear_row(self, y: int, blank: int) -> None:
        slot = self.slots[y]
        base = slot * self.columns
        self.fill_span(base, base + (self.columns if blank else self.used[slot]), blank)
        self.used[slot] = self.columns if blank else 0
        self.flags[slot] = self.direction
        self.dirty[y] = 1

    def copy(self, from_y: int, from_x: int, to_y: int, to_x: int, count: int) -> None:
        """Copy a span, which may overlap its target, without leaving half of a wide character."""
        if count <= 0:
            return
        source = self.offset(from_y) + from_x
        target = self.offset(to_y) + to_x
        cut_last = from_x + count < self.columns and self.cells[source + count] & TAIL != 0
        cut_left = to_x > 0 and self.cells[target] & TAIL != 0
        cut_right = to_x + count < self.columns and self.cells[target + count] & TAIL != 0
        if target < source:
            for i in range(count):
                self.cells[target + i] = self.cells[source + i]
        else:
            for i in range(count - 1, -1, -1):
                self.cells[target + i] = self.cells[source + i]
        if self.cells[target] & TAIL:
            self.cells[target] &= STYLE_MASK
        if cut_last:
            self.cells[target + count - 1] &= STYLE_MASK
        if cut_left:
            self.cells[target - 1] &= STYLE_MASK
        if cut_right:
            self.cells[target + count] &= STYLE_MASK
        self.touch(to_y, to_x + count)

    def shift(self, y: int, start: int, stop: int, count: int, blank: int) -> None:
        """Move the span's cells right by `count`, or left if it is negative."""
        distance = min(abs(count), stop - start)
        kept = stop - start - distance
        if count > 0:
            flags = self.row_flags(y)
            self.copy(y, start, y, start + distance, kept)
            self.fill(y, start, start + distance, blank)
            self.set_row_flags(y, flags)
        else:
            self.copy(y, start + distance, y, start, kept)
            self.fill(y, start + kept, stop, blank)

    def scroll(self, top: int, bottom: int, count: int, blank: int) -> None:
        """Move whole rows up by `count`, or down if it is negative. `bottom` is included."""
        for _ in range(min(abs(count), bottom - top + 1)):
            if self.before_reuse is not None:
                self.before_reuse(self.slots[top if count > 0 else bottom])
            if count > 0:
                slot = self.slots[top]
                for y in range(bottom, top - 1, -1):
                    self.slots[y], slot = slot, self.slots[y]
                self.clear_row(bottom, blank)
            else:
                slot = self.slots[bottom]
                for y in range(top, bottom + 1):
                    self.slots[y], slot = slot, self.slots[y]
                self.clear_row(top, blank)
        if bottom - top + 1 == self.lines:
            self.all_dirty = True
        elif not self.all_dirty:
            for y in range(top, bottom + 1):
                self.dirty[y] = 1

    def scroll_box(self, top: int, bottom: int, left: int, right: int, count: int, blank: int) -> None:
        if left == 0 and right == self.columns - 1:
            self.scroll(top, bottom, count, blank)
        else:
            for i in range(bottom - top + 1):
                y = top + i if count > 0 else bottom - i
                if top <= y + count <= bottom:
                    self.copy(y + count, left, y, left, right - left + 1)
                else:
                    self.fill(y, left, right + 1, blank)

    def load_row(self, y: int, cells: "array[int]", flags: int) -> None:
        """Replace a row, cutting off what does not fit."""
        self.clear_row(y, 0)
        count = min(len(cells), self.columns)
        base = self.offset(y)
        if count:  # an array that is being viewed refuses an empty assignment
            self.store[base : base + count] = cells[:count]
        if len(cells) > count and cells[count] & TAIL:
            self.cells[base + count - 1] &= STYLE_MASK
        self.touch(y, count)
        self.set_row_flags(y, flags)

    def mark_dirty(self) -> None:
        self.all_dirty = True

    def take_dirty(self) -> list[int]:
        rows = []
        for y in range(self.lines):
            if self.dirty[y] or self.all_dirty:
                self.dirty[y] = 0
                rows.append(y)
        self.all_dirty = False
        return rows
