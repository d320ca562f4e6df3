"""The cursor inside its margins, the tab stops, and every move that does not scroll.

Where the standards leave room, these do what xterm does.
"""

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import DOUBLE_WIDTH
from ttysw.buffer.former_rows import FormerRows
from ttysw.vt.mode_set import ModeSet
from ttysw.vt.modes import AUTOWRAP_BIT, CURSOR_VISIBLE, ORIGIN_BIT, REVERSE_WRAP_BIT


class Cursor:
    def __init__(self, buffers: Buffers, modes: ModeSet) -> None:
        self.buffers = buffers
        self.modes = modes
        self.x = 0
        self.y = 0
        self.pending = False  # the last column has been written to, and the next character wraps
        self.tabstops: set[int] = set()
        self.addressed = False  # the cursor last went left or up by a jump, and not by a relative move
        self.former: FormerRows | None = None
        self.reset_margins()

    @property
    def next_x(self) -> int:
        """As `x`, but one past the last column while a wrap is pending there."""
        return self.x + 1 if self.pending and self.x == self.buffers.grid.columns - 1 else self.x

    @property
    def hidden(self) -> bool:
        return CURSOR_VISIBLE not in self.modes

    @property
    def margins(self) -> tuple[int, int] | None:
        """The top and bottom rows of the scrolling region, unless it is the whole screen."""
        return None if self.bottom - self.top == self.buffers.grid.lines - 1 else (self.top, self.bottom)

    @property
    def side_margins(self) -> tuple[int, int] | None:
        return None if self.right - self.left == self.buffers.grid.columns - 1 else (self.left, self.right)

    def reset_margins(self) -> None:
        self.top = 0
        self.bottom = self.buffers.grid.lines - 1
        self.left = 0
        self.right = self.buffers.grid.columns - 1

    def edge(self) -> int:
        """The last column that the cursor can reach by moving right."""
        edge = self.right if self.x <= self.right else self.buffers.grid.columns - 1
        if self.buffers.grid.flags[self.buffers.grid.slots[self.y]] & DOUBLE_WIDTH:
            edge = min(edge, max(0, self.buffers.grid.columns // 2 - 1))
        return edge

    def between_sides(self) -> bool:
        return self.left <= self.x <= self.right

    def inside_margins(self) -> bool:
        return self.top <= self.y <= self.bottom and self.between_sides()

    def place(self, y: int, x: int) -> None:
        """Go to a place on the screen, but in origin mode not out of the margins."""
        if self.modes.has(ORIGIN_BIT):
            self.y = max(self.top, min(y, self.bottom))
            self.x = max(self.left, min(x, self.right))
        else:
            self.y = max(0, min(y, self.buffers.grid.lines - 1))
            self.x = max(0, min(x, self.buffers.grid.columns - 1))
        self.pending = False
        self.addressed = True

    def address(self, line: int, column: int) -> None:
        self.place(self.row_of(line), self.column_of(column))

    def row_of(self, line: int) -> int:
        return max(line, 1) - 1 + (self.top if self.modes.has(ORIGIN_BIT) else 0)

    def column_of(self, column: int) -> int:
        return max(column, 1) - 1 + (self.left if self.modes.has(ORIGIN_BIT) else 0)

    def set_region(self, top: int, bottom: int) -> None:
        """Set the top and bottom margins, counted from 1. A 0 stands for the screen's edge."""
        top = max(top, 1)
        if not 0 < bottom <= self.buffers.grid.lines:
            bottom = self.buffers.grid.lines
        if top < bottom:
            self.top = top - 1
            self.bottom = bottom - 1
            self.address(1, 1)

    def set_sides(self, left: int, right: int) -> None:
        """The same for the left and right margins."""
        left = max(left, 1)
        if not 0 < right <= self.buffers.grid.columns:
            right = self.buffers.grid.columns
        if left < right:
            self.left = left - 1
            self.right = right - 1
            self.address(1, 1)

    def former_rows(self) -> FormerRows | None:
        """The rows from before a rewrap, if the program has done nothing since but move about in them."""
        if self.former is not None and self.former.left_at != self._whereabouts():
            self.former = None
        return self.former

    def keep_former_rows(self) -> None:
        if self.buffers.grid is not self.buffers.main:
            self.former = None
        elif self.former is not None:
            self.former.left_at = self._whereabouts()

    def _whereabouts(self) -> tuple[int, int, bool, int]:
        return self.y, self.x, self.pending, self.buffers.history.end

    def move_in_former_rows(self, rows: int, columns: int) -> int:
        """Returns how many rows the caller has still to go down, or -1 if the former rows no longer hold."""
        former = self.former_rows()
        if former is None or self.buffers.grid is not self.buffers.main:
            return -1
        place = former.move(self.buffers.grid, rows, columns)
        if place is None:
            self.place(former.starts[len(former.starts) - 1][0] - 1, former.x)
            self.former = None
        else:
            self.place(place[0], place[1])
            self.keep_former_rows()
        self.addressed = False
        return max(0, former.rows_below())

    def up(self, count: int) -> None:
        self.addressed = False
        if self.former is None or self.move_in_former_rows(-count, 0) != 0:
            self.y = max(self.y - count, self.top if self.y >= self.top else 0)
            self.pending = False

    def down(self, count: int) -> None:
        if self.former is not None and (rest := self.move_in_former_rows(count, 0)) >= 0:
            count = rest
        self.y = min(self.y + count, self.bottom if self.y <= self.bottom else self.buffers.grid.lines - 1)
        self.pending = False

    def forward(self, count: int) -> None:
        if self.former is None or self.move_in_former_rows(0, count) != 0:
            self.x = min(self.x + count, self.edge())
            self.pending = False

    def back(self, count: int) -> None:
        self.addressed = False
        if self.former is None or self.move_in_former_rows(0, -count) != 0:
            left = self.left if self.x >= self.left else 0
            if self.modes.has(AUTOWRAP_BIT) and self.modes.has(REVERSE_WRAP_BIT):
                if self.pending:
                    count -= 1
                while count > self.x - left:
                    count -= self.x - left + 1
                    self.y = self.bottom if self.y in (self.top, 0) else self.y - 1
                    self.x = self.right
            self.x = max(self.x - count, left)
            self.pending = False

    def carriage_return(self) -> None:
        self.addressed = False
        if self.former is None or self.move_in_former_rows(0, -self.former.x) != 0:
            self.x = self.left if self.modes.has(ORIGIN_BIT) or self.x >= self.left else 0
            self.pending = False

    def tab(self) -> None:
        edge = self.edge()
        start = self.x
        while self.x < edge:
            self.x += 1
            if self.x in self.tabstops:
                break
        if start < self.x and self.buffers.grid is self.buffers.main:
            self.buffers.grid.mark_tab(self.y, start, self.x)
