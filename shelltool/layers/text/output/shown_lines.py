"""How much of one channel's main screen and history the terminal has shown."""

from shelltool.layers.text.output.painter import Row
from shelltool.layers.text.output.rows import Cells
from ttysw.buffer.cells import IMAGE_ROW_MASK, WRAPPED
from ttysw.vt.extract import main_rows
from ttysw.vt.terminal import Terminal


def main_cursor(screen: Terminal) -> tuple[int, int]:
    """The line and column of the main screen's cursor."""
    x, y = screen.main_cursor if screen.alternate else (screen.cursor.next_x, screen.cursor.y)
    return screen.top_line + y, x


def open_line(screen: Terminal) -> int:
    """Where the line that the cursor is in starts. The program may still change it."""
    line = main_cursor(screen)[0]
    while line > screen.top_line and screen.reader.main_line(line - 1).flags & WRAPPED:
        line -= 1
    return line


def end_line(screen: Terminal) -> int:
    """The line after the last that has text, an image or the cursor."""
    cursor = main_cursor(screen)[0]
    line = screen.top_line + screen.lines
    while line - 1 > cursor:
        cells, flags = screen.reader.main_line(line - 1)
        if cells or flags & IMAGE_ROW_MASK:
            break
        line -= 1
    return line


class ShownLines:
    """Lines before `line` are committed: they are on the terminal for good, and are never drawn again."""

    def __init__(self, screen: Terminal, with_history: bool = False) -> None:
        self._screen = screen
        self._owes_history = with_history
        self._line = 0
        self._ahead = 0
        self._unfinished: list[Cells] = []  # the rows from `line` on, if shown before they were complete
        self._size = screen.lines, screen.columns
        self._backlog = 0  # as last counted, since a resize renumbers the lines
        self.catch_up()

    @property
    def line(self) -> int:
        return self._line

    @property
    def ahead(self) -> int:
        """Complete lines from `line` on that are drawn, but may yet be redrawn."""
        return self._ahead

    @property
    def owes_history(self) -> bool:
        """Whether the channel is to bring its whole history when it next comes to the front."""
        return self._owes_history

    @property
    def has_unfinished(self) -> bool:
        """Whether the open line has been shown already, in an earlier state."""
        return bool(self._unfinished)

    def backlog(self) -> int:
        """Count the complete lines that have not been shown."""
        self.follow_resize()
        self._backlog = max(0, open_line(self._screen) - self._line - self._ahead)
        return self._backlog

    def rows_until(self, stop: int) -> list[Row]:
        return main_rows(self._screen.buffers, self._line, stop)

    def take(self, stop: int, limit: int | None = None) -> list[Row]:
        """Commit the lines before `stop`, or the first so many, and return those that are news."""
        self.skip_unchanged()
        stop = stop if limit is None else min(stop, self._line + limit)
        rows = self.rows_until(stop)
        if stop > open_line(self._screen):
            while rows and not rows[-1][0]:
                rows.pop()
            if [row for row, _ in rows] == self._unfinished:
                rows = []
        self._line = stop
        return rows

    def commit(self, count: int) -> None:
        """Commit so many lines. Those after them are to be drawn again."""
        self._line += count
        self._ahead = 0

    def restart_at(self, line: int) -> None:
        self._line = line

    def catch_up(self) -> None:
        """The terminal has shown everything so far."""
        self.follow_resize()
        self._line, self._ahead, self._backlog = open_line(self._screen), 0, 0
        self._remember_unfinished()

    def mark_drawn(self) -> None:
        """The terminal shows everything so far, but the lines that are not committed may still change."""
        self._ahead, self._backlog = max(0, open_line(self._screen) - self._line), 0

    def mark_history_shown(self) -> None:
        self._owes_history = False

    def forget_unfinished(self) -> None:
        """The open line has been erased, or is about to be drawn afresh."""
        self._unfinished = []

    def follow_resize(self) -> None:
        """Rewrapping renumbers the lines, so keep the distance from the cursor."""
        screen = self._screen
        size = screen.lines, screen.columns
        if size == self._size:
            return
        self._size, self._ahead = size, 0
        self._line = max(screen.first_line, open_line(screen) - self._backlog)
        if self._unfinished and not self._backlog:
            self._remember_unfinished()

    def skip_overrun(self, limit: int | None) -> int:
        """Skip lines that have left the history, or all but a screenful of too many. Returns how many."""
        screen = self._screen
        if self._line < screen.first_line and screen.top_line - screen.first_line < screen.history_limit:
            self._line, self._unfinished = screen.first_line, []  # they were erased, as by `clear`, not lost
        start = max(self._line, screen.first_line)
        if limit is not None and open_line(screen) - start > limit:
            start = screen.top_line
        count, self._line = start - self._line, start
        if count:
            self._unfinished = []
        return count

    def skip_unchanged(self) -> None:
        """Skip lines that were shown unfinished and have not changed since."""
        while self._unfinished and self._line < open_line(self._screen):
            if self._screen.reader.main_line(self._line).cells != self._unfinished.pop(0):
                self._unfinished = []
                return
            self._line += 1

    def _remember_unfinished(self) -> None:
        self._unfinished = [row for row, _ in self.rows_until(end_line(self._screen)) if row]
