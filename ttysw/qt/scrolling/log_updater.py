"""Keeping the log in step with the emulator.

Paragraphs that are still on the screen are *live*: the program may rewrite them, so each update compares
them afresh. Older ones are left to the user. When more has come than can be copied at once, the log skips to
the screen and leaves a *gap*, which is filled in later for as long as the history still holds its lines.
"""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtGui import QTextBlock, QTextCharFormat, QTextCursor

from ttysw.buffer.cells import CODE_MASK, EXPLICIT_ORDER, RIGHT_TO_LEFT
from ttysw.qt.scrolling import paragraphs
from ttysw.qt.scrolling.char_formats import CharFormats
from ttysw.qt.scrolling.log import Log, Run
from ttysw.qt.scrolling.paragraphs import Paragraph
from ttysw.qt.scrolling.text import LEFT_OVERRIDE, RIGHT_OVERRIDE, SOFT_BREAK
from ttysw.qt.utf16 import units
from ttysw.vt.terminal import Terminal

BATCH_ROWS = 120
GAP_TEXT = "…\n"


@dataclass
class _Live:
    start: int  # line number
    cells: "array[int]"
    ending: str
    mark: QTextCursor


@dataclass
class _Gap:
    start: int
    stop: int
    mark: QTextCursor  # before its GAP_TEXT


def _override(paragraph: Paragraph) -> str:
    if paragraph.direction & EXPLICIT_ORDER and paragraph.cells:
        return RIGHT_OVERRIDE if paragraph.direction & RIGHT_TO_LEFT else LEFT_OVERRIDE
    return ""


class LogUpdater:
    def __init__(self, screen: Terminal, log: Log, styles: CharFormats) -> None:
        self._screen = screen
        self._log = log
        self._styles = styles
        self._live: list[_Live] = []
        self._gaps: list[_Gap] = []
        self._next_line = self._first_line = screen.first_line  # the first live line, and the oldest
        self._cursor_index = 0  # in _live
        self._size = (screen.lines, screen.columns)

    def restart(self, line: int | None = None) -> None:
        """Empty the log but for the command. The next update reads from a line, by default the oldest."""
        self._log.write(0, self._log.command_start, [])
        self._log.edited = False
        self._live.clear()
        self._gaps.clear()
        self._first_line = self._screen.first_line
        self._next_line = self._first_line if line is None else line
        self._size = (self._screen.lines, self._screen.columns)

    def update(self) -> bool:
        """Catch up with the screen. Returns whether that took a skip."""
        screen, log = self._screen, self._log
        if self._size != (screen.lines, screen.columns) or self._next_line > paragraphs.cursor_line(screen):
            self.lose_track()
        kept = screen.top_line - screen.first_line
        cleared = screen.first_line > self._first_line and kept < screen.history_limit
        if cleared or self._next_line < screen.first_line:
            self.restart()
        self._first_line = screen.first_line
        with log.all_at_once():
            skipped = self._copy_new_lines()
        self._trim()
        log.whole = not self._gaps
        return skipped

    def fill(self) -> None:
        """Bring in one batch of the newest gap."""
        self._forget_lost_gaps()
        if self._gaps:
            gap = self._gaps[-1]
            oldest = max(gap.start, self._screen.first_line)
            start = max(oldest, paragraphs.start_of(self._screen, max(oldest, gap.stop - BATCH_ROWS)))
            at = gap.mark.position() + len(GAP_TEXT)
            self._log.write(at, at, self._runs(paragraphs.read(self._screen, start, gap.stop)))
            gap.stop = start
            if start == gap.start:
                self._log.write(self._gaps.pop().mark.position(), at, [])
            self._trim()
        self._log.whole = not self._gaps

    def renumber(self) -> None:
        """Find the live paragraphs again after a resize. The log must have been up to date before it."""
        screen = self._screen
        start = paragraphs.start_of(screen, paragraphs.cursor_line(screen))
        for _ in range(self._cursor_index):
            start = paragraphs.start_of(screen, max(screen.first_line, start - 1))
        found = list(paragraphs.read(screen, start, paragraphs.used_stop(screen)))
        above = self._live[: self._cursor_index]
        same = [live.cells for live in above] == [new.cells for new in found[: len(above)]]
        # Huge lines are now cut in other places.
        cut = any(new.cut for new in found) or paragraphs.continues(screen, start)
        if self._gaps or not same or cut or any(self._continues(live.mark.block()) for live in self._live):
            self.lose_track()
            return
        self._next_line, self._first_line = start, screen.first_line
        self._size = (screen.lines, screen.columns)
        self._revive()

    def lose_track(self) -> None:
        """Line numbers have changed in an unknown way. Read it all again, unless that would undo edits."""
        if not self._log.edited:
            self.restart()
            return
        screen = self._screen
        self._log.write(self._log.prompt.position(), self._log.command_start, [])
        for gap in self._gaps:
            self._log.write(gap.mark.position(), gap.mark.position() + len(GAP_TEXT), [])
        self._live.clear()
        self._gaps.clear()
        self._next_line, self._first_line = screen.top_line, screen.first_line
        self._size = (screen.lines, screen.columns)

    def _revive(self) -> None:
        """A taller screen takes lines back from the history, where the program can reach them again."""
        screen, log = self._screen, self._log
        while self._live and self._next_line > screen.top_line:
            block = self._live[0].mark.block().previous()
            start = paragraphs.start_of(screen, self._next_line - 1)
            paragraph = next(paragraphs.read(screen, start, self._next_line))
            if (
                not block.isValid()
                or self._continues(block)
                or block.text() != self._styles.text(paragraph.cells)
            ):
                break
            self._live.insert(0, _Live(start, paragraph.cells, "\n", log.cursor(block.position())))
            self._next_line = start

    def _continues(self, block: QTextBlock) -> bool:
        return block.previous().text().endswith(SOFT_BREAK[0])

    def _copy_new_lines(self) -> bool:
        screen = self._screen
        stop = paragraphs.used_stop(screen)
        top = max(self._next_line, paragraphs.start_of(screen, screen.top_line))
        line = self._refresh_live(stop)
        skipping = top - line > BATCH_ROWS
        if skipping:
            self._gaps.append(_Gap(line, top, self._append([(GAP_TEXT, QTextCharFormat())])))
        elif line < top:
            self._append(self._runs(paragraphs.read(screen, line, top)))
        for paragraph in paragraphs.read(screen, max(line, top), stop):
            cells, ending = self._shown(paragraph, stop)
            mark = self._append(self._styled(paragraph, cells, ending))
            self._live.append(_Live(paragraph.start, cells, ending, mark))
        self._live = [live for live in self._live if live.start >= top]
        self._next_line = top
        self._place_marks(stop)
        return skipping

    def _refresh_live(self, stop: int) -> int:
        """Rewrite the live paragraphs that have changed. Returns the first line that is not among them."""
        log, line, count = self._log, self._next_line, 0
        for live in self._live:
            # The mark of an empty or deleted paragraph gets pushed along by what is put in after it.
            live.mark.setPosition(min(live.mark.position(), log.command_start))
        for live, paragraph in zip(self._live, paragraphs.read(self._screen, line, stop), strict=False):
            count += 1
            cells, ending = self._shown(paragraph, stop)
            if (cells, ending) != (live.cells, live.ending):
                start = live.mark.position()
                end = self._live[count].mark.position() if count < len(self._live) else log.command_start
                log.write(start, end, self._styled(paragraph, cells, ending))
                for earlier in self._live[:count]:
                    earlier.mark.setPosition(min(earlier.mark.position(), start))
            live.start, live.cells, live.ending = paragraph.start, cells, ending
            line = paragraph.stop
        if count < len(self._live):
            log.write(self._live[count].mark.position(), log.command_start, [])
            del self._live[count:]
        return line

    def _shown(self, paragraph: Paragraph, stop: int) -> tuple["array[int]", str]:
        cells = paragraph.cells
        if paragraph.stop < stop:
            return cells, SOFT_BREAK if paragraph.cut else "\n"
        # The command follows the last paragraph, so blanks that rubbed something out must not come between.
        length = len(cells)
        while length > paragraph.cursor >= 0 and cells[length - 1] & CODE_MASK <= ord(" "):
            length -= 1
        return cells[:length], ""

    def _runs(self, found: Iterable[Paragraph]) -> list[Run]:
        return [
            run for each in found for run in self._styled(each, each.cells, SOFT_BREAK if each.cut else "\n")
        ]

    def _styled(self, paragraph: Paragraph, cells: "array[int]", ending: str) -> list[Run]:
        runs = self._styles.runs(cells, ending)
        if paragraph.direction:
            runs.insert(0, (_override(paragraph), QTextCharFormat()))
            return [(text, self._log.layout.directed(style, paragraph.direction)) for text, style in runs]
        return runs

    def _append(self, runs: list[Run]) -> QTextCursor:
        start = self._log.command_start
        self._log.write(start, start, runs)
        return self._log.cursor(start)

    def _place_marks(self, stop: int) -> None:
        log, line = self._log, paragraphs.cursor_line(self._screen)
        self._cursor_index = max(index for index, live in enumerate(self._live) if live.start <= line)
        live = self._live[self._cursor_index]
        paragraph = next(paragraphs.read(self._screen, live.start, stop))
        before = _override(paragraph) + self._styles.text(live.cells[: paragraph.cursor])
        log.prompt.setPosition(live.mark.position())
        # The user may have shortened the paragraph before the cursor came back to it.
        log.program_cursor.setPosition(min(live.mark.position() + units(before), log.command_start))
        log.screen_top.setPosition(self._live[0].mark.position())

    def _forget_lost_gaps(self) -> None:
        """When the history drops a gap's lines, all that came before them is too old as well."""
        for gap in reversed(self._gaps):
            if gap.stop <= self._screen.first_line:
                self._drop_before(gap.mark.position() + len(GAP_TEXT))
                return

    def _trim(self) -> None:
        """Hold the log to the history's size and to -M. Cutting a tenth more than is needed makes it rare."""
        self._forget_lost_gaps()
        screen, log = self._screen, self._log
        rows = screen.history_limit + screen.lines
        size = rows * (screen.columns + 2)
        cut = 0
        if log.document.blockCount() > rows * 1.1:
            cut = log.document.findBlockByNumber(log.document.blockCount() - rows).position()
        if 0 < log.settings.max_log_size < min(log.command_start, size * 2):
            size = log.settings.max_log_size * 9 // 10
        elif log.command_start < size * 2:
            size = log.command_start
        if size < log.command_start:
            block = log.document.findBlock(log.command_start - size)
            cut = max(cut, block.position() + block.length())
        if cut:
            self._drop_before(min(cut, log.screen_top.position()))

    def _drop_before(self, position: int) -> None:
        self._gaps = [gap for gap in self._gaps if gap.mark.position() >= position]
        self._log.write(0, position, [])
