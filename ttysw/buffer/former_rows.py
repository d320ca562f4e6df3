"""Cursor motion in the rows as they were before a rewrap.

A line editor knows nothing of rewrapping. On SIGWINCH it goes up as many rows as it drew, and draws again.
Counted in the new rows, that would stop short and leave a copy of the command, or go too far and erase
output. So until the program writes or jumps, its relative moves count the rows that it knows.
"""

from dataclasses import dataclass

from ttysw.buffer.grid import Grid

Place = tuple[int, int]  # a row and a column; the row counts from the screen's top, and may be outside it


@dataclass(repr=False, eq=False)
class FormerRows:
    columns: int
    starts: list[Place]  # where each former row now begins, and then the row after the last
    y: int  # the cursor, as the program thinks of it
    x: int
    # The real cursor, its pending wrap and the top line. Anything else that changes them ends all this.
    left_at: tuple[int, int, bool, int] = (0, 0, False, 0)

    def move(self, grid: Grid, rows: int, columns: int) -> Place | None:
        """The cursor's new place, or None if it goes below all that was rewrapped."""
        self.y = max(0, self.y + rows)
        self.x = max(0, min(self.x + columns, self.columns - 1))
        if self.y >= len(self.starts) - 1:
            return None
        y, x = self.starts[self.y]
        down, x = divmod(x + self.x, grid.columns)
        return y + down, x

    def rows_below(self) -> int:
        """How far the cursor has gone below the last former row."""
        return self.y - (len(self.starts) - 2)

    def erase_row(self, grid: Grid, blank: int) -> None:
        """Clear the further rows that the cursor's former row has come to fill."""
        next_y, next_x = self.starts[self.y + 1]
        for y in range(max(0, self.starts[self.y][0] + 1), min(next_y + bool(next_x), grid.lines)):
            grid.fill(y, 0, min(next_x, grid.columns) if y == next_y else grid.columns, blank)
