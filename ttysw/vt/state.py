"""A terminal's state beyond its cells: modes, character sets, saved cursors, labels and the two screens."""

from typing import NamedTuple

from ttysw.buffer.cells import GUARDED
from ttysw.buffer.grid import Grid
from ttysw.buffer.limits import MAX_HISTORY, MAX_SIZE
from ttysw.events import Event, OptionChanged, ResizeText, WindowRequest
from ttysw.palette import Palette
from ttysw.vt import modes
from ttysw.vt.charsets import ASCII
from ttysw.vt.engine import Engine
from ttysw.vt.host import Policy, WindowState
from ttysw.vt.reflow import resize_alternate, resize_main
from ttysw.vt.text import Transcript


class SavedCursor(NamedTuple):
    x: int = 0
    y: int = 0
    pending: bool = False
    origin: bool = False
    pen: tuple[int, int, int, int] = (0, 0, 0, 0)
    charsets: tuple[str, ...] = (ASCII,) * 4
    charset: int = 0


def check_size(lines: int, columns: int) -> None:
    if not (hasattr(lines, "__index__") and hasattr(columns, "__index__")):
        raise TypeError(f"the size is {lines!r}x{columns!r}, but lines and columns must be whole numbers")
    if not (1 <= lines <= MAX_SIZE and 1 <= columns <= MAX_SIZE):
        raise ValueError(f"the size is {lines}x{columns}, but lines and columns must be from 1 to {MAX_SIZE}")


def _check_history(limit: int) -> int:
    if not 0 <= limit <= MAX_HISTORY:
        raise ValueError(f"the history is {limit} lines, but it must be from 0 to {MAX_HISTORY}")
    return limit


class State(Transcript):
    def __init__(self, columns: int, lines: int, history: int, sun: bool) -> None:
        check_size(lines, columns)
        self.engine = Engine(columns, lines, _check_history(history))
        self.engine.sun = self.sun = sun
        self.policy = Policy()
        self.window = WindowState()
        self.palette = Palette()
        self.events: list[Event] = []
        self.mode: set[int] = set()
        self.options = {modes.SELECTION_SERVICE}
        self.layout = 0  # changes when line numbers lose their meaning
        self.labels = {"title": "", "icon": ""}
        self.host_labels = dict(self.labels)  # what the host last set; any other text came from output
        self.saved_labels: list[dict[str, str]] = []
        self.string_terminator = ""  # of the latest OSC, which its answer repeats
        self.directory = ""
        self.cursor_addressing = False  # between Sun's smcup and rmcup
        self.scrolling_suspended = False
        self.saved_modes: dict[int, bool] = {}
        self.saved: list[SavedCursor | None] = [None, None]  # on the main screen, and on the alternate
        self.charsets = [ASCII] * 4
        self.shift = 0  # which of them is in use
        self.unmaximized_size: tuple[int, int] | None = None  # before CSI 9;2 t or CSI 9;3 t
        self.cursor_style = 0
        self.modify_other_keys = 0
        self.level = 4  # as in VT420
        self.rectangular_changes = False  # DECSACE
        self._reset_state()

    def _reset_state(self) -> None:
        engine = self.engine
        self.end_cursor_addressing()
        self.show_alternate(False)
        engine.alternate = None
        if modes.COLUMNS_132 in self.mode:
            self.switch_mode(modes.COLUMNS_132, False)
        self.mode.clear()
        self.mode.update(modes.DEFAULTS)
        self.saved_modes.clear()
        self.soft_reset()
        self.saved = [None, None]
        self.level = 4
        self.rectangular_changes = False
        self.palette.reset()
        engine.tabstops = set(range(8, engine.grid.columns, 8))
        engine.last_code = 0
        engine.wrapped_to = -1
        self.clear_screen()
        self.layout += 1

    def soft_reset(self) -> None:
        engine = self.engine
        self.mode -= {
            modes.INSERT,
            modes.ORIGIN,
            modes.APPLICATION_CURSOR,
            modes.APPLICATION_KEYPAD,
            modes.SIDE_MARGINS,
            modes.REVERSE_WRAP,
            modes.SYNCHRONIZED,
        }
        self.mode |= {modes.AUTOWRAP, modes.CURSOR_VISIBLE}
        self.cursor_style = self.modify_other_keys = 0
        self.apply_modes()
        self.reset_margins()
        self.use_charsets([ASCII] * 4, 0)
        self.saved[self.alternate] = None
        engine.scroll_step = 1
        engine.spared = 0
        engine.single_shift = engine.pen.link = ""
        engine.pen.load(0, 0, 0, 0)

    def reset_margins(self) -> None:
        engine = self.engine
        engine.top, engine.bottom = 0, engine.grid.lines - 1
        engine.left, engine.right = 0, engine.grid.columns - 1

    def clear_screen(self) -> None:
        self.keep_screen()
        self.engine.erase_in_display(2, 0)
        self.engine.address(1, 1)

    def keep_screen(self) -> None:
        """Put what the main screen holds into the history, before it is cleared."""
        self.engine.keep_screen()

    def request(self, request: WindowRequest) -> None:
        if self.policy.allow_window_ops:
            self.events.append(request)

    @property
    def history_limit(self) -> int:
        return self.engine.history.limit

    @history_limit.setter
    def history_limit(self, limit: int) -> None:
        history = self.engine.history
        if limit != history.limit:
            history.limit, history.surplus = _check_history(limit), 0
            history.trim()

    def clear_history(self) -> None:
        self.engine.history.forget_before(self.top_line)

    @property
    def pen(self) -> int:
        return self.engine.pen.style

    @property
    def scroll_step(self) -> int:
        return self.engine.scroll_step

    @property
    def side_margins(self) -> tuple[int, int] | None:
        sides = self.engine.left, self.engine.right
        return None if sides == (0, self.engine.grid.columns - 1) else sides

    def use_charsets(self, charsets: list[str], shift: int) -> None:
        self.charsets, self.shift = charsets, shift
        self.engine.translation = "" if charsets[shift] == ASCII else charsets[shift]

    def designate(self, slot: int, charset: str) -> None:
        self.charsets[slot] = charset
        self.use_charsets(self.charsets, self.shift)

    # Saved cursors

    @property
    def saved_cursor(self) -> tuple[int, int] | None:
        saved = self.saved[self.alternate]
        return (saved.x, saved.y) if saved else None

    @property
    def main_cursor(self) -> tuple[int, int]:
        """Where the main screen's cursor is, or is expected to come back to."""
        saved = self.saved[0]
        return (saved.x, saved.y) if saved and self.alternate else (self.engine.x, self.engine.y)

    def save_cursor(self) -> None:
        engine = self.engine
        self.saved[self.alternate] = SavedCursor(
            engine.x,
            engine.y,
            engine.pending,
            engine.origin,
            engine.pen.save(),
            (*self.charsets,),
            self.shift,
        )

    def restore_cursor(self) -> None:
        engine = self.engine
        saved = self.saved[self.alternate] or SavedCursor()
        (self.mode.add if saved.origin else self.mode.discard)(modes.ORIGIN)
        engine.origin = saved.origin
        engine.place(saved.y, saved.x)
        engine.pending = saved.pending and engine.x == saved.x
        engine.pen.load(*saved.pen)
        self.use_charsets([*saved.charsets], saved.charset)

    # The two screens

    @property
    def alternate(self) -> bool:
        return self.engine.grid is not self.engine.main

    @property
    def full_screen(self) -> bool:
        """Whether a program has said that it takes the whole screen, in either dialect's way."""
        return self.alternate or self.cursor_addressing

    def show_alternate(self, on: bool) -> None:
        engine = self.engine
        if on == self.alternate:
            return
        if on:
            engine.grid = engine.alternate = engine.alternate or Grid(engine.main.columns, engine.main.lines)
            self.mode |= modes.ALTERNATE_SCREENS
        else:
            engine.grid = engine.main
            self.mode -= modes.ALTERNATE_SCREENS
        self.apply_modes()
        engine.grid.mark_dirty()
        self.layout += 1

    def _visit_alternate(self, on: bool) -> None:
        if on:
            self.save_cursor()
            self.show_alternate(True)
            self.engine.erase_in_display(2, 0)
        else:
            self.show_alternate(False)
            self.restore_cursor()

    def change_size(self, lines: int, columns: int) -> None:
        check_size(lines, columns)
        engine = self.engine
        old_lines, old_columns = engine.grid.lines, engine.grid.columns
        if (lines, columns) == (old_lines, old_columns):
            return
        alternate, saved = self.alternate, self.saved[0]
        cursor = saved if alternate and saved else engine
        y, x = resize_main(engine, lines, columns, min(cursor.y, old_lines - 1), cursor.x + cursor.pending)
        if engine.alternate:
            engine.alternate = resize_alternate(engine.alternate, lines, columns, engine.y)
        if alternate and engine.alternate:
            engine.grid = engine.alternate
            engine.y, engine.x = min(engine.y, lines - 1), min(engine.x, columns - 1)
            engine.pending = False
            if saved:
                self.saved[0] = saved._replace(y=y, x=min(x, columns - 1), pending=x >= columns)
        else:
            engine.grid = engine.main
            engine.y, engine.x, engine.pending = y, min(x, columns - 1), x >= columns
        self.reset_margins()
        engine.tabstops |= {stop for stop in range(8, columns, 8) if stop >= old_columns}
        engine.lines_fed = 0
        engine.wrapped_to = -1
        engine.keep_former_rows()
        if columns != old_columns:
            self.layout += 1

    # Modes and options

    @property
    def exact_sun(self) -> bool:
        """Whether the Sun dialect is the original's, with no allowance for programs that assume xterm."""
        return self.engine.exact

    @exact_sun.setter
    def exact_sun(self, exact: bool) -> None:
        self.engine.exact = exact
        self.apply_modes()

    @property
    def as_sun(self) -> bool:
        """Whether the keys, the wrap and `CSI s` are Sun's at the moment."""
        return self.engine.as_sun

    def _program_assumes_xterm(self) -> bool:
        # Sun's own smcup borrows the alternate screen in scrolling mode.
        asked_for_alternate = self.alternate and not self.scrolling_suspended
        return bool(asked_for_alternate or self.modify_other_keys or self.mode & modes.SIGNS_OF_XTERM)

    def apply_modes(self) -> None:
        """Tell the engine of the modes that it acts on."""
        engine, mode = self.engine, self.mode
        engine.insert = modes.INSERT in mode
        engine.newline = modes.NEWLINE in mode
        engine.origin = modes.ORIGIN in mode
        engine.corner_waits = modes.CORNER_WAITS in mode
        engine.autowrap = modes.AUTOWRAP in mode
        engine.reverse_wrap = modes.REVERSE_WRAP in mode
        engine.as_sun = self.sun and (engine.exact or not self._program_assumes_xterm())
        if not engine.as_sun:
            engine.wrapped_to = -1

    def switch_mode(self, key: int, on: bool) -> None:
        engine = self.engine
        if key == modes.COLUMNS_132 and modes.ALLOW_132 not in self.mode:
            return
        if key == modes.SIDE_MARGINS and self.level < 4:
            return
        if key in modes.MOUSE_TRACKING:
            self.mode -= modes.MOUSE_TRACKING
        elif on and key in modes.MOUSE_ENCODINGS:
            self.mode -= modes.MOUSE_ENCODINGS
        (self.mode.add if on else self.mode.discard)(key)
        self.apply_modes()
        if key == modes.ORIGIN:
            engine.address(1, 1)
        elif key == modes.REVERSE_VIDEO:
            engine.grid.mark_dirty()
        elif key == modes.SIDE_MARGINS and not on:
            engine.left, engine.right = 0, engine.grid.columns - 1
        elif key == modes.COLUMNS_132:
            self._change_columns(132 if on else 80)
        elif key == modes.SAVED_CURSOR:
            (self.save_cursor if on else self.restore_cursor)()
        elif key == modes.ALTERNATE_WITH_CURSOR:
            self._visit_alternate(on)
        elif key in modes.ALTERNATE_SCREENS:
            if key == modes.ALTERNATE_CLEARED and self.alternate and not on:
                engine.erase_in_display(2, 0)
            self.show_alternate(on)

    def _change_columns(self, columns: int) -> None:
        self.reset_margins()
        self.clear_screen()
        if columns != self.engine.grid.columns:
            self.request(ResizeText(None, columns))

    def guard(self, on: bool) -> None:
        """SPA and EPA."""
        self.set_attribute(GUARDED, on)
        self.engine.spared = GUARDED

    def set_attribute(self, attribute: int, on: bool) -> None:
        pen = self.engine.pen
        pen.attributes = pen.attributes | attribute if on else pen.attributes & ~attribute
        pen.mix()

    def set_option(self, option: int, on: bool) -> None:
        if on != (option in self.options):
            self.options ^= {option}
            self.engine.lines_fed = 0
            self.events.append(OptionChanged(option, on))

    def begin_cursor_addressing(self) -> None:
        """Sun's smcup. It does something only in scrolling mode, whose log it sets aside."""
        self.cursor_addressing = True
        if modes.SCROLLING in self.options:
            self.scrolling_suspended = True
            self._visit_alternate(True)
            self.engine.address(1, 1)
            self.set_option(modes.SCROLLING, False)

    def end_cursor_addressing(self) -> None:
        self.cursor_addressing = False
        if self.scrolling_suspended:
            self.scrolling_suspended = False
            self._visit_alternate(False)
            self.set_option(modes.SCROLLING, True)
