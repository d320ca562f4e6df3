"""How the channel in front gets onto the terminal: its grid is drawn, or its bytes are passed through."""

from collections.abc import Callable, Sequence

from shelltool.layers.text.output import mode_switches
from shelltool.layers.text.output.alignment import ends_in_doubt
from shelltool.layers.text.output.painter import EncodeRow, Painter, Row
from shelltool.layers.text.output.pass_through import PassThrough
from shelltool.layers.text.output.rows import text_rows
from shelltool.layers.text.output.shown_lines import end_line, main_cursor, open_line
from shelltool.layers.text.output.source import Source
from shelltool.layers.text.output.terminal_modes import TerminalModes
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.vt.terminal import Terminal

_SUN_FULL_SCREEN = ("\x1b[>4l", "\x1b[>4h")


class Renderer:
    """It acts when told to; `Multiplexer` decides when. Nothing that is drawn is written before `flush`."""

    def __init__(self, terminal: RealTerminal, capabilities: Capabilities) -> None:
        self._terminal = terminal
        self._capabilities = capabilities
        self._out: list[str] = []
        self._modes = TerminalModes(capabilities, self._out.append)
        self._main = Painter(terminal, capabilities, self._out)
        self._alternate: Painter | None = None
        self._leave_alternate = ""
        self._source: Source | None = None
        self._pass_through: PassThrough | None = None
        self._cover_next = False
        self._drawn_whole = False
        self._generation = 0
        self._size = (0, 0)

    @property
    def source(self) -> Source | None:
        """The one in front."""
        return self._source

    @property
    def passing(self) -> bool:
        return self._pass_through is not None

    def emit(self, text: str) -> None:
        self._out.append(text)

    def flush(self) -> None:
        data = "".join(self._out).encode(self._capabilities.encoding, "replace")
        self._out.clear()
        self._terminal.write(data)

    def set_up_terminal(self) -> None:
        self._modes.keep_brackets(True)
        self.emit(self._capabilities.begin)

    def restore_terminal(self) -> None:
        self._modes.keep_brackets(False)
        self.emit(self._capabilities.end)

    def enter(self, source: Source, *, clear: bool = False, whole: bool = False) -> None:
        screen, shown = source.screen, source.shown
        self._source, self._cover_next = source, clear or whole
        self._size = screen.lines, screen.columns
        shown.follow_resize()
        if clear:
            self._clear()
            shown.restart_at(screen.top_line)
        elif shown.owes_history:
            shown.restart_at(screen.first_line)
        elif not source.program.fills_screen:
            shown.skip_unchanged()
        shown.forget_unfinished()

    def leave(self, *, keep_open_line: bool = True) -> None:
        """Put the terminal in its usual modes, with the cursor at the start of a fresh line."""
        if source := self._source:
            self._stop_passing()
            self._modes.set_untracked({})
            self._close_alternate()
            (self._main.finish if keep_open_line else self._main.erase_open_line)()
            self._modes.set_lasting({})
            source.shown.catch_up()
            if not keep_open_line:
                source.shown.forget_unfinished()
            self._source = None

    def abandon(self) -> None:
        """After a fault: as `leave`, but without trusting the source or what we think the terminal shows."""
        source, self._source = self._source, None
        self._out.clear()
        if source:
            self._close_pass_through(source)
            self._modes.set_untracked({})
            if source.screen.full_screen:
                self.emit(self._leave_alternate or self._capabilities.leave_alternate)
        self._modes.set_lasting({})
        self.emit(mode_switches.reset_all(self._capabilities) + "\r\n")
        self._modes.keep_brackets(self._modes.keeps_brackets)
        self._alternate = None
        self._main.assume()

    # Passing through

    def can_pass(self, screen: Terminal) -> bool:
        same_size = (screen.lines, screen.columns) == (self._terminal.lines, self._terminal.columns)
        if screen.cursor.pending and self._source:
            row = screen.reader.line(screen.top_line + screen.cursor.y).cells
            if ends_in_doubt(row, self._source.encoder.encode):  # the terminal has no wrap pending
                return False
        if screen.images:
            from ttysw.view.images import has_images

            if has_images(screen):  # the terminal has copies, to which the program's commands do not apply
                return False
        return same_size and self._capabilities.speaks_as(screen)

    def start_passing(self, write: Callable[[bytes], object]) -> None:
        """The source must have just been drawn. `write` takes its bytes to the terminal."""
        source, capabilities = self._source, self._capabilities
        assert source
        screen = source.screen
        if self._drawn_whole and (screen.saved_cursors.current or not screen.sun):
            self.emit(mode_switches.saved_cursor(screen, source.encoder))
        self.emit("".join(mode_switches.drawing_switches(screen, source.encoder, capabilities)))
        # Setting these again may bring a report, so they stay on while other layers' lines are inserted.
        self._modes.set_untracked(source.untracked_modes.switches)
        self._pass_through = PassThrough(
            source.channel, write, capabilities, self._modes.keeps_brackets, self._stop_passing
        )
        self._pass_through.after_reset = self._terminal.own_modes

    def _close_pass_through(self, source: Source) -> None:
        if self._pass_through:
            self._pass_through.close()
            self._pass_through = None
            self._modes.assume_untracked(source.untracked_modes.switches)

    def _stop_passing(self, cover: bool = False) -> None:
        """Take the terminal back. It shows what the grid holds, so that is where the painter goes on from."""
        source, capabilities = self._source, self._capabilities
        if not source or not self.passing:
            return
        screen, shown = source.screen, source.shown
        self._cover_next |= cover
        self._close_pass_through(source)
        self.emit("".join(mode_switches.drawing_switches(screen, source.encoder, capabilities).values()))
        self._modes.assume_lasting(mode_switches.lasting_switches(screen, capabilities))
        self._size, self._generation = (screen.lines, screen.columns), screen.reader.generation
        shown.catch_up()
        shown.forget_unfinished()
        rows = [row for row, _ in shown.rows_until(end_line(screen))]
        self._main.assume(rows, main_cursor(screen)[0] - shown.line, None)
        self._alternate = None
        if pair := self._alternate_pair(screen):
            self._leave_alternate = pair[1]
            self._alternate = Painter(self._terminal, capabilities, self._out)
            rows = [screen.reader.line(screen.top_line + y).cells for y in range(screen.lines)]
            self._alternate.assume(rows, screen.cursor.y, None)

    # Drawing

    def cover_terminal(self) -> None:
        """Have the next drawing show the whole screen, and not only the lines down to the cursor."""
        self._cover_next = True

    def draw(self, limit: int | None = None) -> None:
        """Bring the terminal up to date, showing at most so many lines that have scrolled by."""
        source = self._source
        if source is None or self.passing:
            return
        screen = source.screen
        if self._size != (screen.lines, screen.columns):
            self.resized()
        if self._generation != screen.reader.generation:
            self._generation = screen.reader.generation
            for painter in filter(None, (self._main, self._alternate)):
                painter.invalidate_rich_cells()
        pair = self._alternate_pair(screen)
        if pair is None:
            self._close_alternate()
        self._drawn_whole = self._cover_next or source.program.fills_screen
        if self._alternate is None and (pair is None or screen.alternate):
            self._draw_main(source, limit, whole=pair is None and self._drawn_whole)
        if pair:
            self._draw_alternate(screen, source.encoder.encode, pair)
        self._cover_next = False
        source.shown.mark_history_shown()
        self._modes.set_lasting(mode_switches.lasting_switches(screen, self._capabilities))

    def resized(self) -> None:
        """The terminal or the screen has another size, and either may have moved its lines about."""
        source = self._source
        if source is None or self.passing:
            return
        screen, shown = source.screen, source.shown
        self._size = screen.lines, screen.columns
        shown.follow_resize()
        shown.commit(shown.ahead)
        if self._alternate:
            self._alternate.assume()
            self.emit(self._capabilities.clear)
            self._main.assume(x=None)
        elif source.program.fills_screen:
            self._clear()
            shown.restart_at(screen.top_line)
        else:
            self._main.erase_open_line()

    def insert(self, rows: Sequence[Row], encode: EncodeRow) -> None:
        """Put other text above the line in which the source's cursor is. Call `draw` afterwards."""
        self._stop_passing()
        self._close_alternate()
        if source := self._source:
            self._commit_before(source, open_line(source.screen))
        self._main.erase()
        self._main.draw(rows, encode)
        self._main.finish(len(rows))

    def say(self, text: str) -> None:
        self.insert(*text_rows(text, self._terminal.columns, self._capabilities))

    def _commit_before(self, source: Source, line: int) -> None:
        """Leave on the terminal for good what has been drawn of the lines before that one."""
        count = max(0, min(line - source.shown.line, self._main.y))
        self._main.commit(count)
        source.shown.commit(count)

    def _draw_main(self, source: Source, limit: int | None, whole: bool) -> None:
        screen, shown, encode = source.screen, source.shown, source.encoder.encode
        painter, height = self._main, self._terminal.lines
        self._commit_before(source, screen.first_line)  # they have left the history, but were shown in time
        if note := source.skip_overrun(None if shown.owes_history else limit):
            painter.finish()
            self.say(note)
        line, column = main_cursor(screen)
        first = max(screen.top_line, line - height + 1) if whole else line
        if shown.line > first:
            painter.erase()
            shown.restart_at(first)
        stop = min(screen.top_line + screen.lines if whole else end_line(screen), first + height)
        painter.draw(shown.rows_until(stop), encode, screen.images)
        painter.put_cursor(line - shown.line, column, encode)
        shown.commit(painter.commit_overflow())
        shown.mark_drawn()
        painter.mark_open_line(shown.ahead)

    def _draw_alternate(self, screen: Terminal, encode: EncodeRow, pair: tuple[str, str]) -> None:
        height = self._terminal.lines
        if self._alternate is None:
            enter, self._leave_alternate = pair
            if _gives_back_main(self._leave_alternate):
                self.emit(enter + self._capabilities.clear)
            else:
                self.insert((), encode)
                self.emit(enter)
            self._alternate = Painter(self._terminal, self._capabilities, self._out)
        first = max(0, screen.cursor.y - height + 1)
        rows = [
            screen.reader.line(screen.top_line + y) for y in range(first, min(screen.lines, first + height))
        ]
        self._alternate.draw(rows, encode, screen.images, screen.alternate)
        self._alternate.put_cursor(screen.cursor.y - first, screen.cursor.next_x, encode)

    def _alternate_pair(self, screen: Terminal) -> tuple[str, str] | None:
        """How to enter and leave a second screen, if this screen needs one. Both may be empty."""
        capabilities = self._capabilities
        if capabilities.dialect == "sun" and screen.full_screen:
            if screen.sun and not screen.cursor_addressing:
                return Capabilities.enter_alternate, Capabilities.leave_alternate  # xterm's
            return _SUN_FULL_SCREEN
        return (capabilities.enter_alternate, capabilities.leave_alternate) if screen.alternate else None

    def _close_alternate(self) -> None:
        painter, self._alternate = self._alternate, None
        if painter is None:
            return
        if _gives_back_main(self._leave_alternate):
            self.emit(self._leave_alternate + self._capabilities.plain)
        else:
            painter.finish()
            self.emit(self._leave_alternate)
            self._main.assume(x=None)

    def _clear(self) -> None:
        self._main.finish()
        self.emit(self._capabilities.clear)


def _gives_back_main(leave_alternate: str) -> bool:
    return "1049" in leave_alternate
