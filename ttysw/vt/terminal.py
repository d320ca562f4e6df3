"""A terminal: the owner of its parts, and the operations that span several of them."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.limits import MAX_HISTORY, MAX_SIZE
from ttysw.buffer.rewrap import resize_alternate, resize_main
from ttysw.events import (
    Event,
    IconLabelChanged,
    OptionChanged,
    Reply,
    ResizeText,
    TitleChanged,
    WindowRequest,
)
from ttysw.palette import Palette, Scheme
from ttysw.vt import modes
from ttysw.vt.charsets import ASCII, Charsets
from ttysw.vt.cursor import Cursor
from ttysw.vt.editor import Editor
from ttysw.vt.host import Policy, WindowState
from ttysw.vt.key_flags import KeyFlags
from ttysw.vt.labels import Labels
from ttysw.vt.mode_set import ModeSet
from ttysw.vt.notifications import Progress
from ttysw.vt.pen import Parameters, Pen
from ttysw.vt.printer import Printer
from ttysw.vt.saved_cursors import SavedCursors
from ttysw.vt.text import TextReader

if TYPE_CHECKING:
    from ttysw.images.store import ImageStore

DEFAULT_HISTORY = 10_000

_OFF_AFTER_SOFT_RESET = modes.bits_of(
    [
        modes.INSERT,
        modes.ORIGIN,
        modes.APPLICATION_CURSOR,
        modes.APPLICATION_KEYPAD,
        modes.SIDE_MARGINS,
        modes.REVERSE_WRAP,
        modes.SYNCHRONIZED,
    ]
)
_ON_AFTER_SOFT_RESET = modes.bits_of([modes.AUTOWRAP, modes.CURSOR_VISIBLE])


def dialect_of(term: str) -> str:
    for dialect in ("sun", "xterm"):
        if term == dialect or (term.startswith(f"{dialect}-") and term.isprintable() and "/" not in term):
            return dialect
    raise ValueError(f"unknown terminal type {term!r}: use sun-cmd, sun, sun-color or xterm-256color")


def check_size(lines: int, columns: int, most: int = MAX_SIZE) -> None:
    if not (hasattr(lines, "__index__") and hasattr(columns, "__index__")):
        raise TypeError(f"the size is {lines!r}x{columns!r}, but lines and columns must be whole numbers")
    if not (1 <= lines <= most and 1 <= columns <= most):
        raise ValueError(f"the size is {lines}x{columns}, but lines and columns must be from 1 to {most}")


def _check_history(limit: int) -> int:
    if not 0 <= limit <= MAX_HISTORY:
        raise ValueError(f"the history is {limit} lines, but it must be from 0 to {MAX_HISTORY}")
    return limit


class Terminal:
    """`become` replaces every part but `reader`, so keep the terminal and not one of its parts."""

    def __init__(
        self, columns: int, lines: int, *, term: str = "xterm-256color", history: int = DEFAULT_HISTORY
    ) -> None:
        self.term = term
        self.modes = ModeSet(dialect_of(term) == "sun")
        self.check_size(lines, columns)
        self.buffers = Buffers(columns, lines, _check_history(history))
        self.cursor = Cursor(self.buffers, self.modes)
        self.pen = Pen(self.buffers.tables)
        self.charsets = Charsets()
        self.editor = Editor(self.buffers, self.modes, self.cursor, self.pen)
        self.printer = Printer(self.editor, self.charsets)
        self.saved_cursors = SavedCursors(self.buffers, self.modes, self.cursor, self.pen, self.charsets)
        self.reader = TextReader(self.buffers)
        self.key_flags = KeyFlags(self.modes)
        self.labels = Labels()
        self.palette = Palette()
        self.images: ImageStore | None = None  # made when the first one comes
        # A copy of another terminal must give images the same cells as that one does, or none.
        self.takes_images = True
        self.fixed_image_cell: tuple[int, int] | None = None

        # The host sets these.
        self.policy = Policy()
        self.window = WindowState()
        self.regions_when_exact = False  # the exact Sun dialect takes `CSI top ; bottom r` as a region
        self.key_capability: Callable[[str, Terminal], bytes | None] | None = None  # for XTGETTCAP

        self.events: list[Event] = []
        self.options = {modes.SELECTION_SERVICE}
        self.layout = 0  # changes when line numbers lose their meaning
        self.string_terminator = ""  # of the latest OSC, which its answer repeats
        self.directory = ""
        self.cursor_addressing = False  # between Sun's smcup and rmcup
        self.saved_modes: dict[int, bool] = {}
        self.unmaximized_size: tuple[int, int] | None = None  # before CSI 9;2 t or CSI 9;3 t
        self.reported_size = ""  # what the program last heard under modes 2048 and 2031
        self.reported_scheme: Scheme | None = None
        self.rectangular_changes = False  # DECSACE
        self._clusters_by_default = True
        self.reset()

    def check_size(self, lines: int, columns: int) -> None:
        check_size(lines, columns)

    def become(self, other: "Terminal") -> None:
        """Take over another terminal's state, but for what the host set."""
        other.buffers.generation = self.buffers.generation + 1
        other.layout = self.layout + 1
        other.palette.scheme = self.palette.scheme
        self.reader.buffers = other.buffers
        kept = {
            name: vars(self)[name]
            for name in ("term", "policy", "window", "regions_when_exact", "key_capability", "reader")
        }
        vars(self).update(vars(other) | kept)

    # What every front end asks

    @property
    def lines(self) -> int:
        return self.buffers.grid.lines

    @property
    def columns(self) -> int:
        return self.buffers.grid.columns

    @property
    def image_cell(self) -> tuple[int, int]:
        """The width and height of a cell in pixels, for working out which cells an image covers."""
        width, height = self.fixed_image_cell or (self.window.cell_width, self.window.cell_height)
        return max(1, min(width, MAX_SIZE)), max(1, min(height, MAX_SIZE))

    @property
    def first_line(self) -> int:
        """The number of the oldest line in the history. Lines keep their numbers as output scrolls."""
        return self.buffers.history.first

    @property
    def top_line(self) -> int:
        """The number of the line in the screen's row 0."""
        return self.buffers.history.end

    @property
    def alternate(self) -> bool:
        return self.buffers.grid is not self.buffers.main

    @property
    def full_screen(self) -> bool:
        """Whether a program has said that it takes the whole screen, in either dialect's way."""
        return self.alternate or self.cursor_addressing

    @property
    def main_cursor(self) -> tuple[int, int]:
        """Where the main screen's cursor is, or is expected to come back to."""
        cursor = (self.alternate and self.saved_cursors.main) or self.cursor
        return cursor.x, cursor.y

    @property
    def sun(self) -> bool:
        return self.modes.sun

    @property
    def cursor_style(self) -> int:
        return self.modes.cursor_style

    @property
    def level(self) -> int:
        return self.modes.level

    @property
    def exact_sun(self) -> bool:
        """Whether the Sun dialect is the original's, with no allowance for programs that assume xterm."""
        return self.modes.exact

    @exact_sun.setter
    def exact_sun(self, exact: bool) -> None:
        self.modes.exact = exact
        self.check_dialect()

    @property
    def clusters_by_default(self) -> bool:
        """Whether mode 2027 is on at the start and after a reset. Assigning to it also sets the mode."""
        return self._clusters_by_default

    @clusters_by_default.setter
    def clusters_by_default(self, on: bool) -> None:
        self._clusters_by_default = on
        self.modes.turn(modes.GRAPHEME_CLUSTERS_BIT, on)

    @property
    def title(self) -> str:
        return self.labels.texts["title"]

    @title.setter
    def title(self, text: str) -> None:
        self.labels.set_by_host("title", text)

    @property
    def icon_name(self) -> str:
        return self.labels.texts["icon"]

    @icon_name.setter
    def icon_name(self, text: str) -> None:
        self.labels.set_by_host("icon", text)

    @property
    def history_limit(self) -> int:
        return self.buffers.history.limit

    @history_limit.setter
    def history_limit(self, limit: int) -> None:
        history = self.buffers.history
        if limit != history.limit:
            history.limit, history.surplus = _check_history(limit), 0
            history.trim()

    def clear_history(self) -> None:
        self.buffers.history.forget_before(self.top_line)

    def resize(self, lines: int | None = None, columns: int | None = None) -> None:
        old_lines, old_columns = self.lines, self.columns
        lines, columns = lines or old_lines, columns or old_columns
        self.check_size(lines, columns)
        if (lines, columns) == (old_lines, old_columns):
            return
        buffers, cursor = self.buffers, self.cursor
        alternate, saved = self.alternate, self.saved_cursors.main
        on_main = saved if alternate and saved else cursor
        y, x = min(on_main.y, old_lines - 1), on_main.x + on_main.pending
        y, x, cursor.former = resize_main(buffers, lines, columns, y, x, cursor.former_rows())
        if buffers.alternate:
            buffers.alternate = resize_alternate(buffers.alternate, lines, columns, cursor.y)
        buffers.show_alternate(alternate)
        if alternate:
            cursor.y, cursor.x = min(cursor.y, lines - 1), min(cursor.x, columns - 1)
            cursor.pending = False
            if saved:
                self.saved_cursors.main = saved._replace(y=y, x=min(x, columns - 1), pending=x >= columns)
        else:
            cursor.y, cursor.x, cursor.pending = y, min(x, columns - 1), x >= columns
        cursor.reset_margins()
        cursor.tabstops |= {stop for stop in range(8, columns, 8) if stop >= old_columns}
        cursor.keep_former_rows()
        self.editor.lines_fed = 0
        self.printer.wrapped_to = -1
        if columns != old_columns:
            self.layout += 1

    # Events for the host

    def reply(self, text: str) -> None:
        self.events.append(Reply(text.encode(errors="replace")))

    def request(self, request: WindowRequest) -> None:
        if self.policy.allow_window_ops:
            self.events.append(request)

    def set_label(self, name: str, text: str) -> None:
        """For output. The host assigns `title` or `icon_name` instead."""
        self.labels.texts[name] = text
        self.events.append(TitleChanged(text) if name == "title" else IconLabelChanged(text))

    # Resets

    def reset(self) -> None:
        self.end_cursor_addressing()
        self._show_alternate(False)
        self.buffers.alternate = None
        if modes.COLUMNS_132 in self.modes:
            self.switch_mode(modes.COLUMNS_132, False)
        self.modes.bits = modes.bits_of(modes.DEFAULTS)
        self.saved_modes.clear()
        self.soft_reset()
        self.saved_cursors.alternate = None
        self.modes.level = 4
        self.rectangular_changes = False
        self.palette.reset()
        self.progress = Progress()
        self.notification_draft: dict[str, str] = {}  # the keys and texts of OSC 99's chunks so far
        if self.images:
            self.images.reset()
        self.cursor.tabstops = set(range(8, self.columns, 8))
        self.printer.last_code = 0
        self.printer.wrapped_to = -1
        self.clear_screen()
        self.layout += 1

    def soft_reset(self) -> None:
        self.modes.turn(_OFF_AFTER_SOFT_RESET, False)
        self.modes.turn(_ON_AFTER_SOFT_RESET, True)
        self.modes.turn(modes.GRAPHEME_CLUSTERS_BIT, self._clusters_by_default)
        self.modes.cursor_style = self.modes.modify_other_keys = 0
        self.key_flags.clear()
        self.check_dialect()
        self.cursor.reset_margins()
        self.charsets.use((ASCII,) * 4, 0)
        self.saved_cursors.current = None
        self.editor.scroll_step = 1
        self.editor.spared = 0
        self.buffers.set_direction(0)
        self.charsets.single_shift = self.pen.link = ""
        self.pen.load(0, 0, 0, 0)

    def clear_screen(self) -> None:
        self.buffers.keep_screen()
        self.editor.erase_in_display(2, 0)
        self.cursor.address(1, 1)

    # Modes and options

    def check_dialect(self) -> None:
        self.printer.check_dialect()

    def switch_modes(self, on: bool, private: bool, *numbers: int) -> None:
        for number in numbers:
            self.switch_mode(modes.key_of(number, private), on)

    def switch_mode(self, key: int, on: bool) -> None:
        if key == modes.COLUMNS_132 and modes.ALLOW_132 not in self.modes:
            return
        self.printer.change_mode(modes.BITS[key], on)
        if key == modes.ORIGIN:
            self.cursor.address(1, 1)
        elif key == modes.REVERSE_VIDEO:
            self.buffers.grid.mark_dirty()
        elif key == modes.COLUMNS_132:
            self._change_columns(132 if on else 80)
        elif key == modes.SAVED_CURSOR:
            (self.save_cursor if on else self.restore_cursor)()
        elif key == modes.ALTERNATE_WITH_CURSOR:
            self._visit_alternate(on)
        elif key in modes.ALTERNATE_SCREENS:
            if key == modes.ALTERNATE_CLEARED and self.alternate and not on:
                self.editor.erase_in_display(2, 0)
            self._show_alternate(on)

    def set_region(self, top: int, bottom: int) -> None:
        self.cursor.set_region(top, bottom)

    def reset_rendition(self) -> None:
        self.printer.select_rendition(Parameters())

    def save_cursor(self) -> None:
        self.saved_cursors.save()

    def restore_cursor(self) -> None:
        self.saved_cursors.restore()

    def _show_alternate(self, on: bool) -> None:
        if on != self.alternate:
            self.buffers.show_alternate(on)
            self.key_flags.show_alternate(on)
            self.modes.turn(modes.ALTERNATE_BITS, on)
            self.check_dialect()
            self.layout += 1

    def _visit_alternate(self, on: bool) -> None:
        if on:
            self.save_cursor()
            self._show_alternate(True)
            self.editor.erase_in_display(2, 0)
        else:
            self._show_alternate(False)
            self.restore_cursor()

    def _change_columns(self, columns: int) -> None:
        self.cursor.reset_margins()
        self.clear_screen()
        if columns != self.buffers.grid.columns:
            self.request(ResizeText(None, columns))

    def set_option(self, option: int, on: bool) -> None:
        if on != (option in self.options):
            self.options ^= {option}
            self.editor.lines_fed = 0
            self.events.append(OptionChanged(option, on))

    def begin_cursor_addressing(self) -> None:
        """Sun's smcup. It does something only in scrolling mode, whose log it sets aside."""
        self.cursor_addressing = True
        if modes.SCROLLING in self.options:
            self.modes.scrolling_suspended = True
            self._visit_alternate(True)
            self.cursor.address(1, 1)
            self.set_option(modes.SCROLLING, False)

    def end_cursor_addressing(self) -> None:
        self.cursor_addressing = False
        if self.modes.scrolling_suspended:
            self.modes.scrolling_suspended = False
            self._visit_alternate(False)
            self.set_option(modes.SCROLLING, True)
