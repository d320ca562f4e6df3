"""The cursor inside its margins, and the controls that move it, scroll and erase.

Where the standards leave room, these do what xterm does.
"""

from ttysw.buffer.cells import DOUBLE_WIDTH
from ttysw.buffer.former_rows import FormerRows
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.tables import Tables
from ttysw.vt.pen import Pen


class Carriage:
    def __init__(self, columns: int, lines: int, history: int) -> None:
        self.main = Grid(columns, lines)
        self.grid = self.main  # the one on show: this, or the alternate screen
        self.history = History(columns, history, 0)
        self.pen = Pen(Tables())
        self.x = 0
        self.y = 0
        self.pending = False  # the last column has been written to, and the next character wraps
        self.top = 0
        self.bottom = lines - 1
        self.left = 0
        self.right = columns - 1
        self.tabstops: set[int] = set()
        self.origin = False
        self.autowrap = True
        self.reverse_wrap = False  # backing up past the margin goes on in the row above
        self.newline = False
        self.spared = 0  # the attribute of cells that ordinary erases leave
        self.sun = False
        self.exact = True  # the Sun dialect makes no allowance for programs that assume xterm
        self.as_sun = False  # it is the Sun dialect, and no program has shown that it assumes xterm
        self.scroll_step = 1
        self.lines_fed = 0  # page mode's counter
        self.addressed = False  # the cursor last went left or up by a jump, and not by a relative move
        self.former: FormerRows | None = None

    def edge(self) -> int:
        """The last column that the cursor can reach by moving right."""
        edge = self.right if self.x <= self.right else self.grid.columns - 1
        if self.grid.flags[self.grid.slots[self.y]] & DOUBLE_WIDTH:
            edge = min(edge, max(0, self.grid.columns // 2 - 1))
        return edge

    def between_sides(self) -> bool:
        return self.left <= self.x <= self.right

    def inside_margins(self) -> bool:
        return self.top <= self.y <= self.bottom and self.between_sides()

    def place(self, y: int, x: int) -> None:
        """Go to a place on the screen, but in origin mode not out of the margins."""
        if self.origin:
            self.y = max(self.top, min(y, self.bottom))
            self.x = max(self.left, min(x, self.right))
        else:
            self.y = max(0, min(y, self.grid.lines - 1))
            self.x = max(0, min(x, self.grid.columns - 1))
        self.pending = False
        self.addressed = True

    def address(self, line: int, column: int) -> None:
        self.place(self.row_of(line), self.column_of(column))

    def row_of(self, line: int) -> int:
        return max(line, 1) - 1 + (self.top if self.origin else 0)

    def column_of(self, column: int) -> int:
        return max(column, 1) - 1 + (self.left if self.origin else 0)

    def set_region(self, top: int, bottom: int) -> None:
        """Set the top and bottom margins, counted from 1. A 0 stands for the screen's edge."""
        top = max(top, 1)
        if not 0 < bottom <= self.grid.lines:
            bottom = self.grid.lines
        if top < bottom:
            self.top = top - 1
            self.bottom = bottom - 1
            self.address(1, 1)

    def former_rows(self) -> FormerRows | None:
        """The rows from before a rewrap, if the program has done nothing since but move about in them."""
        if self.former is not None and self.former.left_at != self._whereabouts():
            self.former = None
        return self.former

    def keep_former_rows(self) -> None:
        if self.grid is not self.main:
            self.former = None
        elif self.former is not None:
            self.former.left_at = self._whereabouts()

    def _whereabouts(self) -> tuple[int, int, bool, int]:
        return self.y, self.x, self.pending, self.history.end

    def _move_in_former_rows(self, rows: int, columns: int) -> int:
        """Returns how many rows the caller has still to go down, or -1 if the former rows no longer hold."""
        former = self.former_rows()
        if former is None or self.grid is not self.main:
            return -1
        place = former.move(self.grid, rows, columns)
        if place is None:
            self.place(former.starts[-1][0] - 1, former.x)
            self.former = None
        else:
            self.place(place[0], place[1])
            self.keep_former_rows()
        self.addressed = False
        return max(0, former.rows_below())

    def up(self, count: int) -> None:
        self.addressed = False
        if self.former is None or self._move_in_former_rows(-count, 0) != 0:
            self.y = max(self.y - count, self.top if self.y >= self.top else 0)
            self.pending = False

    def down(self, count: int) -> None:
        if self.former is not None and (rest := self._move_in_former_rows(count, 0)) >= 0:
            count = rest
        self.y = min(self.y + count, self.bottom if self.y <= self.bottom else self.grid.lines - 1)
        self.pending = False

    def forward(self, count: int) -> None:
        if self.former is None or self._move_in_former_rows(0, count) != 0:
            self.x = min(self.x + count, self.edge())
            self.pending = False

    def back(self, count: int) -> None:
        self.addressed = False
        if self.former is None or self._move_in_former_rows(0, -count) != 0:
            left = self.left if self.x >= self.left else 0
            if self.autowrap and self.reverse_wrap:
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
        if self.former is None or self._move_in_former_rows(0, -self.former.x) != 0:
            self.x = self.left if self.origin or self.x >= self.left else 0
            self.pending = False

    def tab(self) -> None:
        edge = self.edge()
        start = self.x
        while self.x < edge:
            self.x += 1
            if self.x in self.tabstops:
                break
        if start < self.x and self.grid is self.main:
            self.grid.mark_tab(self.y, start, self.x)

    def index(self) -> None:
        self.lines_fed += 1
        if self.former is None or self._move_in_former_rows(1, 0) != 0:
            if self.y != self.bottom:
                self.down(1)
            elif self.between_sides():
                step = min(self.scroll_step, self.bottom - self.top + 1)
                self.scroll_up(step)
                self.y -= step - 1
            self.pending = False

    def linefeed(self) -> None:
        self.index()
        if self.newline:
            self.carriage_return()

    def reverse_index(self) -> None:
        if self.y != self.top:
            self.up(1)
        elif self.between_sides():
            self.scroll_down(1)
        self.pending = False

    def scroll_up(self, count: int) -> None:
        grid = self.grid
        if grid is self.main and self.top == 0 and self.right - self.left == grid.columns - 1:
            for y in range(min(count, self.bottom + 1)):
                self.history.push(grid, y)
        grid.scroll_box(self.top, self.bottom, self.left, self.right, count, self.pen.blank)

    def scroll_down(self, count: int) -> None:
        self.grid.scroll_box(self.top, self.bottom, self.left, self.right, -count, self.pen.blank)

    def delete_lines(self, count: int) -> None:
        """A negative count inserts."""
        if self.inside_margins():
            self.grid.scroll_box(self.y, self.bottom, self.left, self.right, count, self.pen.blank)
            if not self.as_sun:
                self.carriage_return()

    def insert_cells(self, count: int) -> None:
        """A negative count deletes."""
        if self.between_sides():
            self.grid.shift(self.y, self.x, self.right + 1, count, self.pen.blank)
            self.pending = False

    def erase_cells(self, count: int) -> None:
        stop = min(self.x + count, self.grid.columns)
        self.grid.erase(self.y, self.x, stop, self.pen.blank, self.spared)
        self.pending = False

    def erase_in_line(self, how: int, spared: int) -> None:
        if 0 <= how <= 2:
            start = self.x if how == 0 else 0
            stop = self.x + 1 if how == 1 else self.grid.columns
            self.grid.erase(self.y, start, stop, self.pen.blank, spared)
            if self.former is not None and how != 1 and not spared:
                self._erase_former_row()
            self.pending = False

    def _erase_former_row(self) -> None:
        former = self.former_rows()
        if former is not None and former.x == 0 and self.grid is self.main:
            former.erase_row(self.grid, self.pen.blank)

    def keep_screen(self) -> None:
        grid = self.grid
        if grid is self.main:
            count = grid.lines
            while count and not grid.length(count - 1):
                count -= 1
            for y in range(count):
                self.history.push(grid, y)

    def erase_in_display(self, how: int, spared: int) -> None:
        if not 0 <= how <= 2:
            return
        grid = self.grid
        whole = how == 2 or (how == 0 and self.x == 0 and self.y == 0)
        # Home and ED 0 is how many programs clear. A prompt that is redrawn in the top row gets there by CR.
        if whole and how == 0 and self.addressed and not spared:
            self.keep_screen()
        start = 0 if whole or how == 1 else self.y + 1
        for y in range(start, self.y if how == 1 else grid.lines):
            if spared:
                grid.erase(y, 0, grid.columns, self.pen.blank, spared)
            else:
                grid.clear_row(y, self.pen.blank)
        self.erase_in_line(how, spared)
