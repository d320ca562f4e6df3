"""Scrolling, inserting, deleting and erasing at the cursor, as xterm does them."""

from collections.abc import Callable

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import IMAGE_ROW_MASK
from ttysw.vt.cursor import Cursor
from ttysw.vt.mode_set import ModeSet
from ttysw.vt.modes import NEWLINE_BIT
from ttysw.vt.pen import Pen


class Editor:
    def __init__(self, buffers: Buffers, modes: ModeSet, cursor: Cursor, pen: Pen) -> None:
        self.buffers = buffers
        self.modes = modes
        self.cursor = cursor
        self.pen = pen
        self.spared = 0  # the attribute of cells that ordinary erases leave
        self.scroll_step = 1
        self.lines_fed = 0  # page mode's counter
        # For pyte's interface.
        self.before_scroll: Callable[[int], None] | None = None  # takes the count, negative for down
        self.wrap_instead: Callable[[], None] | None = None  # moves to the next row when text wraps

    def index(self) -> None:
        cursor = self.cursor
        self.lines_fed += 1
        if cursor.former is None or cursor.move_in_former_rows(1, 0) != 0:
            if cursor.y != cursor.bottom:
                cursor.down(1)
            elif cursor.between_sides():
                step = min(self.scroll_step, cursor.bottom - cursor.top + 1)
                self.scroll_up(step)
                cursor.y -= step - 1
            cursor.pending = False

    def linefeed(self) -> None:
        self.index()
        self.buffers.grid.begin_paragraph(self.cursor.y)
        if self.modes.has(NEWLINE_BIT):
            self.cursor.carriage_return()

    def reverse_index(self) -> None:
        cursor = self.cursor
        if cursor.y != cursor.top:
            cursor.up(1)
        elif cursor.between_sides():
            self.scroll_down(1)
        cursor.pending = False

    def scroll_up(self, count: int) -> None:
        if self.before_scroll is not None:
            self.before_scroll(count)
        cursor = self.cursor
        grid = self.buffers.grid
        if grid is self.buffers.main and cursor.top == 0 and cursor.right - cursor.left == grid.columns - 1:
            for y in range(min(count, cursor.bottom + 1)):
                self.buffers.history.push(grid, y)
        grid.scroll_box(cursor.top, cursor.bottom, cursor.left, cursor.right, count, self.pen.blank_bits())

    def scroll_down(self, count: int) -> None:
        if self.before_scroll is not None:
            self.before_scroll(-count)
        cursor = self.cursor
        self.buffers.grid.scroll_box(
            cursor.top, cursor.bottom, cursor.left, cursor.right, -count, self.pen.blank_bits()
        )

    def set_scroll_step(self, step: int) -> bool:
        """Sun's `CSI n r`. Returns whether the sender may have meant xterm's end of the scrolling region."""
        self.scroll_step = step or 1
        has_region = self.cursor.bottom - self.cursor.top != self.buffers.grid.lines - 1
        return not step and (has_region or not self.modes.as_sun())

    def mark_row(self, flags: int) -> None:
        grid = self.buffers.grid
        grid.set_row_flags(self.cursor.y, grid.row_flags(self.cursor.y) | flags)

    def delete_lines(self, count: int) -> None:
        """A negative count inserts."""
        cursor = self.cursor
        if cursor.inside_margins():
            self.buffers.grid.scroll_box(
                cursor.y, cursor.bottom, cursor.left, cursor.right, count, self.pen.blank_bits()
            )
            if not self.modes.as_sun():
                cursor.carriage_return()

    def insert_cells(self, count: int) -> None:
        """A negative count deletes."""
        cursor = self.cursor
        if cursor.between_sides():
            self.buffers.grid.shift(cursor.y, cursor.x, cursor.right + 1, count, self.pen.blank_bits())
            cursor.pending = False

    def erase_cells(self, count: int) -> None:
        cursor = self.cursor
        stop = min(cursor.x + count, self.buffers.grid.columns)
        self.buffers.grid.erase(cursor.y, cursor.x, stop, self.pen.blank_bits(), self.spared)
        cursor.pending = False

    def erase_in_line(self, how: int, spared: int) -> None:
        cursor = self.cursor
        if 0 <= how <= 2:
            start = cursor.x if how == 0 else 0
            stop = cursor.x + 1 if how == 1 else self.buffers.grid.columns
            self.buffers.grid.erase(cursor.y, start, stop, self.pen.blank_bits(), spared)
            if cursor.former is not None and how != 1 and not spared:
                self._erase_former_row()
            cursor.pending = False

    def _erase_former_row(self) -> None:
        former = self.cursor.former_rows()
        if former is not None and former.x == 0 and self.buffers.grid is self.buffers.main:
            former.erase_row(self.buffers.grid, self.pen.blank_bits())

    def erase_in_display(self, how: int, spared: int) -> None:
        cursor = self.cursor
        if not 0 <= how <= 2:
            return
        grid = self.buffers.grid
        whole = how == 2 or (how == 0 and cursor.x == 0 and cursor.y == 0)
        # Home and ED 0 is how many programs clear. A prompt that is redrawn in the top row gets there by CR.
        if whole and how == 0 and cursor.addressed and not spared:
            self.buffers.keep_screen()
        start = 0 if whole or how == 1 else cursor.y + 1
        for y in range(start, cursor.y if how == 1 else grid.lines):
            if spared:
                grid.erase(y, 0, grid.columns, self.pen.blank_bits(), spared)
            else:
                images = 0 if whole else grid.row_flags(y) & IMAGE_ROW_MASK  # kitty's outlast the text
                grid.clear_row(y, self.pen.blank_bits())
                grid.set_row_flags(y, grid.row_flags(y) | images)
        self.erase_in_line(how, spared)
