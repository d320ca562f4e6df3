"""All of a terminal's cells: the main and alternate screens, the history, and the tables they refer to."""

from ttysw.buffer.cells import IMAGE_ROW_MASK
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.limits import TABLE_BUDGET
from ttysw.buffer.tables import Collector, Tables


class Buffers:
    def __init__(self, columns: int, lines: int, history: int) -> None:
        self.main = Grid(columns, lines)
        self.alternate: Grid | None = None  # made at first use
        self.grid = self.main  # the one on show
        self.history = History(columns, history, 0)
        self.tables = Tables()
        self.direction = 0  # the settings for right-to-left text, as flags of cells.py
        self.generation = 0  # changes when the tables are renumbered
        self.collect_at = TABLE_BUDGET // 4

    def show_alternate(self, on: bool) -> None:
        if on:
            if self.alternate is None:
                self.alternate = Grid(self.main.columns, self.main.lines)
            self.grid = self.alternate
        else:
            self.grid = self.main
        self.grid.set_direction(self.direction)
        self.grid.mark_dirty()

    def set_direction(self, direction: int) -> None:
        self.direction = direction
        self.grid.set_direction(direction)

    def keep_screen(self) -> None:
        """Put what the main screen holds into the history, before it is cleared."""
        grid = self.grid
        if grid is self.main:
            count = grid.lines
            while count and not grid.length(count - 1) and not grid.row_flags(count - 1) & IMAGE_ROW_MASK:
                count -= 1
            for y in range(count):
                self.history.push(grid, y)

    def collect(self) -> None:
        """Drop the inks and clusters that no cell uses any more."""
        collector = Collector(self.tables)
        for grid in (self.alternate, self.main):
            if grid is not None:
                for y in range(grid.lines - 1, -1, -1):
                    collector.move_span(grid, grid.offset(y), grid.offset(y) + grid.columns)
        history = self.history
        for number in range(history.end - 1, history.first - 1, -1):
            page = history.page_of(number)
            row = history.row_in_page(number)
            collector.move_span(page, page.start(row), page.start(row + 1))
        self.tables.take_over(collector.fresh)
        self.generation += 1
        self.collect_at = max(TABLE_BUDGET // 4, 2 * collector.fresh.weight)
