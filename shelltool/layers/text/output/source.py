"""How much of one channel's screen the terminal has shown, and what kind of program runs on it."""

import re
import time
from collections.abc import Callable

from shelltool.layers.text.output.mode_switches import is_confined
from shelltool.layers.text.output.painter import Row
from shelltool.layers.text.output.rows import Cells, RowWriter
from shelltool.layers.text.output.untracked_modes import ForeignModes
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.buffer.cells import REVERSE, WRAPPED
from ttysw.pty.channel import Channel
from ttysw.system.processes import is_shell, runs_interactive_shell
from ttysw.vt import modes
from ttysw.vt.extract import main_rows

_ADDRESSING = re.compile(rb"\x1b\[[0-9;]*[Hf]")
_ADDRESSING_REACH = 4096  # bytes; a program that wrote more without placing the cursor is just printing
_SEQUENCE = re.compile(r"\x1b(?:\[[0-9:;]*m|\(B)|\x0f")
_PAGER_PROMPT = re.compile(r":\s*$|\(END\)|-+ ?(?i:more) ?-+")
_EDITOR_PROMPT = re.compile(r"[>$#%❯»] |^\(\w+\) ")


class View:
    def __init__(self, channel: Channel, capabilities: Capabilities, label: Callable[[], str]) -> None:
        self.channel = channel
        self.screen = channel.terminal
        self.label = label
        self.writer = RowWriter(channel.terminal, capabilities)
        self.foreign_modes = ForeignModes()
        self.line = 0  # the first line of the main screen that is not on the terminal for good
        self.unfinished: list[Cells] = []  # the rows from there on, if shown before they were complete
        self.ahead = 0  # complete lines from there on that are drawn, but may yet be redrawn
        self.from_start = False  # when it next comes to the front, it brings its whole history
        self.addressed = False  # the program has placed the cursor, as only one that fills the screen does
        self.heard_at = 0.0  # when it last wrote; 0 once a lull has followed
        self.is_blocked: Callable[[], bool] = lambda: False
        self.unsubscribe: Callable[[], None] = lambda: None
        self._size = self.screen.lines, self.screen.columns
        self._backlog = 0
        self.catch_up()

    @property
    def cursor(self) -> tuple[int, int]:
        """The main screen's line and column."""
        screen = self.screen
        x, y = screen.main_cursor if screen.alternate else (screen.cursor.next_x, screen.cursor.y)
        return screen.top_line + y, x

    @property
    def open_line(self) -> int:
        """Where the line that the cursor is in starts. The program may still change it."""
        line = self.cursor[0]
        while line > self.screen.top_line and self.screen.reader.main_line(line - 1).flags & WRAPPED:
            line -= 1
        return line

    @property
    def end(self) -> int:
        """The line after the last that has text or the cursor."""
        screen, cursor = self.screen, self.cursor[0]
        line = screen.top_line + screen.lines
        while line - 1 > cursor and not screen.reader.main_line(line - 1).cells:
            line -= 1
        return line

    @property
    def backlog(self) -> int:
        """Complete lines that have not been shown."""
        self.follow_resize()
        self._backlog = max(0, self.open_line - self.line - self.ahead)
        return self._backlog

    @property
    def fills_screen(self) -> bool:
        screen = self.screen
        if screen.full_screen or is_confined(screen) or screen.modes & modes.MOUSE_TRACKING:
            return True
        if not self.addressed or self._is_canonical():
            return False
        return self._runs_program()  # top is such a program; a shell that clears the screen is not

    @property
    def is_paging(self) -> bool:
        """Whether a program may be showing a page: it takes single keys, and is not a line editor."""
        screen = self.screen
        if self.channel.tty_modes() is None:
            return False
        line = self.open_line
        row = screen.reader.main_line(line).cells
        text = _SEQUENCE.sub("", self.writer.write(row))
        if _PAGER_PROMPT.match(text):
            return True
        if self._is_canonical():
            return False
        process = self.channel.foreground()  # None if the first command of a pipeline has ended
        in_shell = process is not None and runs_interactive_shell(process)
        if process and in_shell and process.pid == self.channel.pid:
            return False
        if row and row[0] & REVERSE:
            return True
        return not (in_shell or modes.BRACKETED_PASTE in screen.modes or _EDITOR_PROMPT.search(text))

    @property
    def is_printing(self) -> bool:
        """Whether the line that the cursor is in is likely to go on by itself, as a prompt would not."""
        return self._is_canonical() and not self.fills_screen and self._runs_program()

    def observe(self, output: bytes) -> None:
        self.heard_at = time.monotonic()
        if self._is_canonical():
            self.addressed = False
        elif not self.addressed:
            self.addressed = self.addresses(output)

    def addresses(self, output: bytes) -> bool:
        output = output[-_ADDRESSING_REACH:]
        return (self.screen.sun and b"\f" in output) or _ADDRESSING.search(output) is not None

    def rows(self, start: int, stop: int) -> list[Row]:
        return main_rows(self.screen.engine, start, stop)

    def catch_up(self) -> None:
        """The terminal has shown everything so far."""
        self.follow_resize()
        self.line, self.ahead, self._backlog = self.open_line, 0, 0
        self.unfinished = [row for row, _ in self.rows(self.line, self.end) if row]

    def mark_drawn(self) -> None:
        self.ahead, self._backlog = max(0, self.open_line - self.line), 0

    def follow_resize(self) -> None:
        """Rewrapping renumbers the lines, so keep the distance from the cursor."""
        size = self.screen.lines, self.screen.columns
        if size == self._size:
            return
        self._size, self.ahead = size, 0
        self.line = max(self.screen.first_line, self.open_line - self._backlog)
        if self.unfinished and not self._backlog:
            self.unfinished = [row for row, _ in self.rows(self.line, self.end) if row]

    def skip(self, most: int | None) -> str:
        """Pass over lines that have left the history, or all but a screenful of too many. Returns a note."""
        start = max(self.line, self.screen.first_line)
        if most is not None and self.open_line - start > most:
            start = self.screen.top_line
        count, self.line = start - self.line, start
        if not count:
            return ""
        self.unfinished = []
        return f"[{self.label()}: {count} lines went by too fast to show]"

    def drop_shown(self) -> None:
        """Pass over lines that were shown unfinished and have not changed since."""
        while self.unfinished and self.line < self.open_line:
            if self.screen.reader.main_line(self.line).cells != self.unfinished.pop(0):
                self.unfinished = []
                return
            self.line += 1

    def _runs_program(self) -> bool:
        process = self.channel.foreground()
        return process is not None and not is_shell(process.command, {})

    def _is_canonical(self) -> bool:
        tty = self.channel.tty_modes()
        return tty is None or tty.canonical
