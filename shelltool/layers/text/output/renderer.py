"""Putting one channel at a time on a terminal: by passing its bytes through, or by drawing its grid."""

import re
from collections.abc import Callable, Sequence

from shelltool.layers.text.output import mode_switches
from shelltool.layers.text.output.painter import Painter, Row, Spell
from shelltool.layers.text.output.rows import text_rows
from shelltool.layers.text.output.source import View
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import Terminal

_INTERCEPTED = re.compile(
    # The emulator does not follow kitty's keyboard protocol, so a switch could not undo it.
    rb"\x1b(?=c|\[[2!<=>?])(?:\[[<=>?][0-9;]*u"
    rb"|\[2(?P<title>[23])(?:;[0-9]*)*t"  # the terminal's title stack holds the title that we must give back
    rb"|(?P<ends_brackets>c|\[!p|\[\?(?:[0-9]*;)*2004(?:;[0-9]*)*[lr]))"
)
_SUNS_WAY = ("\x1b[>4l", "\x1b[>4h")


class Stage:
    """It acts when told to; `Display` decides when."""

    def __init__(
        self, terminal: Terminal, capabilities: Capabilities, on_passed: Callable[[View], None]
    ) -> None:
        self.view: View | None = None
        self.passing = False
        self.take_screen = False  # the next drawing is to cover the whole terminal
        self.keeps_brackets = False  # bracketed paste is on for our own sake, whatever the view wants
        self._terminal = terminal
        self._capabilities = capabilities
        self._on_passed = on_passed
        self._out: list[str] = []
        self._main = Painter(terminal, capabilities, self._out)
        self._alternate: Painter | None = None
        self._leave_alternate = ""
        self._lasting: mode_switches.Settings = {}
        self._foreign: mode_switches.Settings = {}  # those that stayed on when passing stopped
        self._held = b""  # the start of a sequence, which goes through once it is complete
        self._drawn_whole = False
        self._generation = 0
        self._size = (0, 0)

    def emit(self, text: str) -> None:
        self._out.append(text)

    def flush(self) -> None:
        data = "".join(self._out).encode(self._capabilities.encoding, "replace")
        self._out.clear()
        self._terminal.write(data)

    def keep_brackets(self, on: bool) -> None:
        if self._capabilities.brackets_pastes:
            self.keeps_brackets = on
            self.emit(mode_switches.BRACKET_PASTES if on else mode_switches.PLAIN_PASTES)

    def enter(self, view: View, *, clear: bool = False, whole: bool = False) -> None:
        self.view, self.take_screen = view, clear or whole
        self._size = view.screen.lines, view.screen.columns
        view.follow_resize()
        if clear:
            self._clear()
            view.line = view.screen.top_line
        elif view.from_start:
            view.line = view.screen.first_line
        elif not view.fills_screen:
            view.drop_shown()
        view.unfinished = []

    def leave(self, *, keep_open_line: bool = True) -> None:
        """Put the terminal in its usual modes, with the cursor at the start of a fresh line."""
        if self.view:
            self.stop_passing()
            self._undo_foreign()
            self._close_alternate()
            (self._main.finish if keep_open_line else self._main.erase_open_line)()
            self._set_lasting({})
            self.view.catch_up()
            if not keep_open_line:
                self.view.unfinished = []
            self.view = None

    def abandon(self) -> None:
        """After a fault: as `leave`, but without trusting the view or what we think the terminal shows."""
        view, self.view = self.view, None
        self._out.clear()
        if view:
            if self.passing:
                self._foreign = view.foreign_modes.settings
            self._undo_foreign()
            self._set_passing(view, False)
            if view.screen.full_screen:
                self.emit(self._leave_alternate or self._capabilities.leave_alternate)
        self._set_lasting({})
        self.emit(mode_switches.reset_all(self._capabilities) + "\r\n")
        self.keep_brackets(self.keeps_brackets)
        self._alternate = None
        self._main.assume()

    # Passing through

    def can_pass(self, view: View) -> bool:
        screen = view.screen
        same_size = (screen.lines, screen.columns) == (self._terminal.lines, self._terminal.columns)
        return same_size and self._capabilities.speaks_as(screen)

    def start_passing(self) -> None:
        """The view must have just been drawn."""
        assert self.view
        screen = self.view.screen
        if self._drawn_whole and (screen.saved_cursor or not screen.sun):
            self.emit(mode_switches.saved_cursor(screen, self.view.writer))
        self.emit("".join(mode_switches.drawing_settings(screen, self.view.writer, self._capabilities)))
        # Setting these again may bring a report, so they stay on while other layers' lines are inserted.
        self.emit(mode_switches.change(self._foreign, self.view.foreign_modes.settings))
        self._held = self.view.channel.emulator.unfinished
        self._set_passing(self.view, True)

    def _set_passing(self, view: View, passing: bool) -> None:
        self.passing = passing
        view.channel.answers_queries = not passing
        view.channel.relay = self._pass_through if passing else None

    def _pass_through(self, output: bytes) -> None:
        assert self.view
        data = self._held + output if self._held else output
        self._held = unfinished = self.view.channel.emulator.unfinished
        if unfinished:
            # Of a string past the emulator's limit we have no whole copy, so the terminal gets none of it.
            data = data[: -len(unfinished)] if data.endswith(unfinished) else b""
        self._terminal.write(_INTERCEPTED.sub(self._intercept, data) if b"\x1b" in data else data)
        self._on_passed(self.view)

    def _intercept(self, match: re.Match[bytes]) -> bytes:
        assert self.view
        if match["ends_brackets"]:
            return match[0] + mode_switches.BRACKET_PASTES.encode() * self.keeps_brackets
        if match["title"] == b"3":
            title = self._capabilities.title(self.view.screen.title)
            return title.encode(self._capabilities.encoding, "replace")
        return b""

    def _undo_foreign(self) -> None:
        self.emit(mode_switches.change(self._foreign, {}))
        self._foreign = {}

    def stop_passing(self) -> None:
        """Take the terminal back. It shows what the grid holds, so that is where the painter goes on from."""
        if not self.passing or not self.view:
            return
        view, screen = self.view, self.view.screen
        self._set_passing(view, False)
        self.emit("".join(mode_switches.drawing_settings(screen, view.writer, self._capabilities).values()))
        self._lasting = self._without_ours(mode_switches.lasting_settings(screen, self._capabilities))
        self._foreign = view.foreign_modes.settings
        self._size, self._generation = (screen.lines, screen.columns), screen.reader.generation
        view.catch_up()
        view.unfinished = []
        self._main.assume(
            [row for row, _ in view.rows(view.line, view.end)], view.cursor[0] - view.line, None
        )
        self._alternate = None
        if pair := self._alternate_pair(view):
            self._leave_alternate = pair[1]
            self._alternate = Painter(self._terminal, self._capabilities, self._out)
            rows = [screen.reader.line(screen.top_line + y).cells for y in range(screen.lines)]
            self._alternate.assume(rows, screen.cursor.y, None)

    # Drawing

    def draw(self, most: int | None = None) -> None:
        """Bring the terminal up to date, showing at most so many lines that have scrolled by."""
        view = self.view
        if view is None or self.passing:
            return
        screen = view.screen
        if self._size != (screen.lines, screen.columns):
            self.resized()
        if self._generation != screen.reader.generation:
            self._generation = screen.reader.generation
            for painter in filter(None, (self._main, self._alternate)):
                painter.distrust_rich_cells()
        pair = self._alternate_pair(view)
        if pair is None:
            self._close_alternate()
        self._drawn_whole = self.take_screen or view.fills_screen
        if self._alternate is None and (pair is None or screen.alternate):
            self._draw_main(view, most, whole=pair is None and self._drawn_whole)
        if pair:
            self._draw_alternate(view, pair)
        self.take_screen = view.from_start = False
        self._set_lasting(mode_switches.lasting_settings(screen, self._capabilities))

    def resized(self) -> None:
        """The terminal or the screen has another size, and either may have moved its lines about."""
        view = self.view
        if view is None or self.passing:
            return
        self._size = view.screen.lines, view.screen.columns
        view.follow_resize()
        done, view.ahead = view.ahead, 0
        view.line += done
        if self._alternate:
            self._alternate.assume()
            self.emit(self._capabilities.clear)
            self._main.assume(x=None)
        elif view.fills_screen:
            self._clear()
            view.line = view.screen.top_line
        else:
            self._main.erase_open_line()

    def insert(self, rows: Sequence[Row], spell: Spell) -> None:
        """Put other text above the line in which the view's cursor is. Call `draw` afterwards."""
        self.stop_passing()
        self._close_alternate()
        if self.view:
            done = max(0, min(self.view.open_line - self.view.line, self._main.y))
            self._main.commit(done)
            self.view.line += done
            self.view.ahead = 0
        self._main.erase()
        self._main.draw(rows, spell)
        self._main.finish(len(rows))

    def say(self, text: str) -> None:
        self.insert(*text_rows(text, self._terminal.columns, self._capabilities))

    def _draw_main(self, view: View, most: int | None, whole: bool) -> None:
        screen, painter, height = view.screen, self._main, self._terminal.lines
        gone = max(0, min(screen.first_line - view.line, painter.y))  # from the history, but shown in time
        painter.commit(gone)
        view.line += gone
        if note := view.skip(None if view.from_start else most):
            painter.finish()
            line = view.line
            self.say(note)
            view.line = line
        line, column = view.cursor
        first = max(screen.top_line, line - height + 1) if whole else line
        if view.line > first:
            painter.erase()
            view.line = first
        stop = min(screen.top_line + screen.lines if whole else view.end, first + height)
        painter.draw(view.rows(view.line, stop), view.writer.write)
        painter.put_cursor(line - view.line, column, view.writer.write)
        view.line += painter.commit_overflow()
        view.mark_drawn()
        painter.open_row = view.ahead

    def _draw_alternate(self, view: View, pair: tuple[str, str]) -> None:
        screen, height = view.screen, self._terminal.lines
        if self._alternate is None:
            enter, self._leave_alternate = pair
            if _gives_back_main(self._leave_alternate):
                self.emit(enter + self._capabilities.clear)
            else:
                self.insert((), view.writer.write)
                self.emit(enter)
            self._alternate = Painter(self._terminal, self._capabilities, self._out)
        first = max(0, screen.cursor.y - height + 1)
        rows = [
            screen.reader.line(screen.top_line + y) for y in range(first, min(screen.lines, first + height))
        ]
        self._alternate.draw(rows, view.writer.write)
        self._alternate.put_cursor(screen.cursor.y - first, screen.cursor.next_x, view.writer.write)

    def _alternate_pair(self, view: View) -> tuple[str, str] | None:
        """How to enter and leave a second screen, if the view needs one. Both may be empty."""
        screen, capabilities = view.screen, self._capabilities
        if capabilities.dialect == "sun" and screen.full_screen:
            xterms_way = screen.sun and not screen.cursor_addressing
            return (Capabilities.enter_alternate, Capabilities.leave_alternate) if xterms_way else _SUNS_WAY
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

    def _set_lasting(self, new: mode_switches.Settings) -> None:
        new = self._without_ours(new)
        self.emit(mode_switches.change(self._lasting, new))
        self._lasting = new

    def _without_ours(self, lasting: mode_switches.Settings) -> mode_switches.Settings:
        if self.keeps_brackets:
            lasting.pop(mode_switches.BRACKET_PASTES, None)
        return lasting


def _gives_back_main(leave_alternate: str) -> bool:
    return "1049" in leave_alternate
