"""Changing the screen's size: the main screen and the history are rewrapped, the alternate one is cut."""

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import (
    CODE_MASK,
    IMAGE_CELL,
    IMAGE_CELL_MASK,
    IMAGE_ROW_MASK,
    STYLE_MASK,
    TAIL,
    TEXT_MASK,
    WIDE,
    WRAPPED,
)
from ttysw.buffer.former_rows import FormerRows, Place
from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.tables import Tables
from ttysw.buffer.unicode import cluster_width

UNLIMITED = 1 << 60
FREED_AT_ONCE = 4096  # rows; single pages would leave holes that the new pages do not fit


class Rewrapper:
    """Lays rows out again at another width, and follows one place in them."""

    def __init__(self, columns: int, first: int, tables: Tables) -> None:
        self.columns = columns
        self.tables = tables
        self.target = History(columns, UNLIMITED, first)
        self.length = 0  # of the row that is being made
        self.flags = 0
        self.found_line = 0
        self.found_column = 0
        self.noting_starts = False
        self.starts: list[Place] = []  # where each old row begins, from when `noting_starts` is set

    def end_row(self, flags: int) -> None:
        self.target.end_row(self.length, self.flags | flags)
        self.length = 0
        self.flags = 0

    def add(self, cell: int) -> None:
        target = self.target
        target.open.cells[target.open.start(target.open_rows) + self.length] = cell
        self.length += 1

    def take_row(self, source: History, number: int, sought: int) -> None:
        """Take one old row, and note where its column `sought` goes unless that is -1."""
        page = source.page_of(number)
        row = source.row_in_page(number)
        start = page.start(row)
        stop = page.start(row + 1)
        flags = page.flags(row)
        text_stop = stop
        while text_stop > start and not page.cells[text_stop - 1] & TEXT_MASK:
            text_stop -= 1
        marks = flags & ~WRAPPED
        if flags & IMAGE_ROW_MASK and (self.length or self.flags & IMAGE_ROW_MASK):
            self.end_row(WRAPPED)  # images keep their columns, so their row joins no other
        if self.noting_starts:
            # A row that begins after a full one begins below it, if it holds any text.
            below = self.length == self.columns and text_stop > start
            column = 0 if below else min(self.length, self.columns - 1)
            self.starts.append((self.target.end + below, column))
        for at in range(start, max(text_stop, start + sought)):
            cell = page.cells[at] if at < stop else 0
            if at < text_stop and not cell & TEXT_MASK:
                cell |= 32  # a gap that came to the end of a row would otherwise be trimmed away
            if self.columns == 1 or source.columns == 1:
                cell = self.fit(cell)
            if not cell & TAIL:
                if self.length + (2 if cell & WIDE else 1) > self.columns:
                    self.end_row(WRAPPED)
                self.flags |= marks
                marks = 0
            if at == start + sought:
                self.note_place()
            if not cell & TAIL:
                self.add(cell)
                if cell & WIDE:
                    self.add(cell & STYLE_MASK | TAIL)
        self.flags |= marks
        if start + sought >= text_stop:
            self.note_place()
        if not flags & WRAPPED or number == source.end - 1:
            # Coloured blanks at the end of a line are not text, and get no row of their own.
            for at in range(max(text_stop, start + sought), stop):
                if self.length < self.columns:
                    self.add(page.cells[at])
            if flags & IMAGE_ROW_MASK and stop - start == source.columns:
                self.uncover_image(page.cells[stop - 1])
            self.end_row(0)

    def uncover_image(self, last: int) -> None:
        """An image that the old edge cut off goes on to the new one."""
        while last & IMAGE_CELL_MASK == IMAGE_CELL and self.length < self.columns:
            self.add(IMAGE_CELL)

    def fit(self, cell: int) -> int:
        """A single column squeezes wide characters; they get their width back on leaving it."""
        if self.columns == 1:
            return cell & ~WIDE
        if cell & CODE_MASK < 0x80:
            return cell
        return cell | WIDE if cluster_width(self.tables.text(cell)) == 2 else cell

    def note_place(self) -> None:
        self.found_line = self.target.end
        self.found_column = self.length


def rows_in_use(grid: Grid, cursor_y: int) -> int:
    count = grid.lines
    while (
        count > cursor_y + 1 and not grid.length(count - 1) and not grid.row_flags(count - 1) & IMAGE_ROW_MASK
    ):
        count -= 1
    return count


def _follow(places: list[Place], starts: list[Place], first: int, columns: int) -> list[Place]:
    """Where places have gone, given the new starts of the rows from `first` on."""
    moved = []
    for y, x in places:
        line, column = starts[max(0, min(y - first, len(starts) - 1))]
        down, column = divmod(column + x, columns)
        moved.append((line + down, column))
    return moved


def resize_main(
    buffers: Buffers, lines: int, columns: int, y: int, x: int, former: FormerRows | None
) -> tuple[int, int, FormerRows | None]:
    """Resize the main screen, and return the new place of the cursor at (y, x). Both x may be the width.

    Also returned are the rows that the program last knew, however many resizes ago that was.
    """
    old = buffers.main
    history = buffers.history
    limit = history.limit
    top = history.end
    cursor = top + y
    used = rows_in_use(old, y)
    if former is None and columns != old.columns:
        former = FormerRows(old.columns, [(row, 0) for row in range(used + 1)], y, min(x, old.columns - 1))
    starts = [(top + place[0], place[1]) for place in former.starts] if former else []
    history.limit = UNLIMITED
    for row in range(used):
        history.push(old, row)
    if columns != old.columns:
        rewrapper = Rewrapper(columns, history.first, buffers.tables)
        new_top = top
        first_noted = max(history.first, min(top, starts[0][0]))
        for number in range(history.first, history.end):
            if number == first_noted:
                rewrapper.noting_starts = True
            if number == top:
                new_top = rewrapper.target.end
            rewrapper.take_row(history, number, x if number == cursor else -1)
            if not number % FREED_AT_ONCE:  # so that both copies are never held whole
                history.forget_before(number)
        history = rewrapper.target
        starts = _follow(starts, [*rewrapper.starts, (history.end, 0)], first_noted, columns)
        top = new_top
        cursor = rewrapper.found_line
        x = rewrapper.found_column
    # A full screen stays full, by taking rows back from the history.
    top = max(history.first if used == old.lines else top, history.end - lines)
    grid = Grid(columns, lines)
    for row in range(history.end - top - 1, -1, -1):
        history.pop_into(grid, row)
    history.limit = limit
    history.surplus = max(0, min(history.end - history.first - limit, 100 * limit))
    history.trim()
    buffers.history = history
    buffers.main = grid
    if former:
        former.starts = [(place[0] - top, place[1]) for place in starts]
    return max(0, cursor - top), x, former


def resize_alternate(old: Grid, lines: int, columns: int, y: int) -> Grid:
    """Cut rows off the bottom, or off the top as far as row y would be lost."""
    grid = Grid(columns, lines)
    skipped = max(0, y + 1 - lines)
    for row in range(min(lines, old.lines - skipped)):
        grid.load_row(row, old.row(row + skipped), old.row_flags(row + skipped) & ~WRAPPED)
    return grid
