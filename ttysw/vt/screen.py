"""A `pyte.Screen` on top of the compiled engine.

pyte's attributes are views of the engine here, so the controls that are not overridden work as they are.
"""

import copy
import unicodedata
from typing import Any, Self

import pyte
import pyte.charsets
from pyte.screens import Margins

from ttysw.buffer.cells import PROTECTED
from ttysw.compat.views import BufferView, CursorView
from ttysw.events import Bell, IconLabelChanged, Reply, TitleChanged
from ttysw.vt import modes
from ttysw.vt.charsets import CHARSETS
from ttysw.vt.pen import Parameters
from ttysw.vt.state import State

DEFAULT_HISTORY = 10_000


def dialect_of(term: str) -> str:
    for dialect in ("sun", "xterm"):
        if term == dialect or (term.startswith(f"{dialect}-") and term.isprintable() and "/" not in term):
            return dialect
    raise ValueError(f"unknown terminal type {term!r}: use sun-cmd, sun, sun-color or xterm-256color")


class Screen(State, pyte.Screen):
    cursor: CursorView  # type: ignore[assignment]
    buffer: BufferView  # type: ignore[assignment]

    def __init__(
        self, columns: int, lines: int, *, term: str = "xterm-256color", history: int = DEFAULT_HISTORY
    ) -> None:
        State.__init__(self, columns, lines, history, dialect_of(term) == "sun")
        self.term = term
        self.cursor = CursorView(self.engine, self.mode)
        self.buffer = BufferView(self.engine, self.mode)
        self._dirty: set[int] = set()

    def become(self, other: "Screen") -> None:
        """Take over another screen's state, but for what the host set."""
        other.engine.generation = self.generation + 1
        other.term = self.term
        other.layout = self.layout + 1
        other.policy, other.window, other.palette.scheme = self.policy, self.window, self.palette.scheme
        vars(self).update(vars(other))

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        from ttysw.vt import snapshot

        # The compiled engine can be copied only by way of a snapshot, and the views must be of that copy.
        restored, _ = snapshot.parse(snapshot.dump(self, b""))
        twin = memo[id(self)] = object.__new__(type(self))
        for name in ("engine", "mode", "cursor", "buffer"):
            memo[id(getattr(self, name))] = getattr(restored, name)
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin

    @property
    def reader(self) -> Self:
        return self

    def rows(self) -> list[str]:
        return self.display

    # pyte's attributes

    @property
    def lines(self) -> int:  # type: ignore[override]
        return self.engine.grid.lines

    @property
    def columns(self) -> int:  # type: ignore[override]
        return self.engine.grid.columns

    @property
    def display(self) -> list[str]:
        rows = []
        for y in range(self.lines):
            cells = self.engine.grid.row(y)
            text = "".join([unicodedata.normalize("NFC", self.cell_text(cell)) for cell in cells])
            rows.append(text + " " * (self.columns - len(cells)))
        return rows

    @property
    def dirty(self) -> set[int]:
        self._dirty.update(self.engine.grid.take_dirty())
        self._dirty.intersection_update(range(self.lines))
        return self._dirty

    @dirty.setter
    def dirty(self, rows: set[int]) -> None:
        self.engine.grid.take_dirty()
        self._dirty = rows

    @property
    def margins(self) -> Margins | None:  # type: ignore[override]
        margins = Margins(self.engine.top, self.engine.bottom)
        return None if margins == (0, self.lines - 1) else margins

    @property
    def tabstops(self) -> set[int]:
        return self.engine.tabstops

    @tabstops.setter
    def tabstops(self, stops: set[int]) -> None:
        self.engine.tabstops = set(stops)

    @property
    def charset(self) -> int:
        return self.shift

    @charset.setter
    def charset(self, slot: int) -> None:
        self.use_charsets(self.charsets, slot)

    @property
    def g0_charset(self) -> str:
        return self.charsets[0]

    @g0_charset.setter
    def g0_charset(self, charset: str) -> None:
        self.designate(0, charset)

    @property
    def g1_charset(self) -> str:
        return self.charsets[1]

    @g1_charset.setter
    def g1_charset(self, charset: str) -> None:
        self.designate(1, charset)

    @property
    def title(self) -> str:
        return self.labels["title"]

    @title.setter
    def title(self, text: str) -> None:
        self.labels["title"] = self.host_labels["title"] = text

    @property
    def icon_name(self) -> str:
        return self.labels["icon"]

    @icon_name.setter
    def icon_name(self, text: str) -> None:
        self.labels["icon"] = self.host_labels["icon"] = text

    # pyte's controls

    def reset(self) -> None:
        self._reset_state()

    def resize(self, lines: int | None = None, columns: int | None = None) -> None:
        self.change_size(lines or self.lines, columns or self.columns)

    def set_margins(self, top: int | None = None, bottom: int | None = None) -> None:
        self.engine.set_region(top or 0, bottom or 0)

    def set_mode(self, *numbers: int, **kwargs: Any) -> None:
        for number in numbers:
            self.switch_mode(modes.key_of(number, bool(kwargs.get("private"))), True)

    def reset_mode(self, *numbers: int, **kwargs: Any) -> None:
        for number in numbers:
            self.switch_mode(modes.key_of(number, bool(kwargs.get("private"))), False)

    def define_charset(self, code: str, mode: str) -> None:
        if charset := CHARSETS.get(code) or pyte.charsets.MAPS.get(code):
            self.designate("()*+".index(mode), charset)

    def draw(self, data: str) -> None:
        self.engine.write_text(data)

    def set_title(self, param: str) -> None:
        self.labels["title"] = param
        self.events.append(TitleChanged(param))

    def set_icon_name(self, param: str) -> None:
        self.labels["icon"] = param
        self.events.append(IconLabelChanged(param))

    def bell(self, *args: Any) -> None:
        self.events.append(Bell())

    def write_process_input(self, data: str) -> None:
        self.events.append(Reply(data.encode(errors="replace")))

    def carriage_return(self) -> None:
        self.engine.carriage_return()

    def index(self) -> None:
        self.engine.index()

    def reverse_index(self) -> None:
        self.engine.reverse_index()

    def tab(self) -> None:
        self.engine.tab()

    def insert_lines(self, count: int | None = None) -> None:
        self.engine.delete_lines(-(count or 1))

    def delete_lines(self, count: int | None = None) -> None:
        self.engine.delete_lines(count or 1)

    def insert_characters(self, count: int | None = None) -> None:
        self.engine.insert_cells(count or 1)

    def delete_characters(self, count: int | None = None) -> None:
        self.engine.insert_cells(-(count or 1))

    def erase_characters(self, count: int | None = None) -> None:
        self.engine.erase_cells(count or 1)

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        self.engine.erase_in_line(how, self.engine.spared | (PROTECTED if private else 0))

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        if how == 3:
            if modes.SCROLLING not in self.options:  # `clear` sends it, but the log is the user's to clear
                self.clear_history()
            return
        if how == 2 and not kwargs.get("private"):
            self.keep_screen()
        self.engine.erase_in_display(how, self.engine.spared | (PROTECTED if kwargs.get("private") else 0))

    def set_tab_stop(self) -> None:
        self.tabstops.add(self.engine.x)

    def cursor_up(self, count: int | None = None) -> None:
        self.engine.up(count or 1)

    def cursor_down(self, count: int | None = None) -> None:
        self.engine.down(count or 1)

    def cursor_back(self, count: int | None = None) -> None:
        self.engine.back(count or 1)

    def cursor_forward(self, count: int | None = None) -> None:
        self.engine.forward(count or 1)

    def cursor_position(self, line: int | None = None, column: int | None = None) -> None:
        self.engine.address(line or 1, column or 1)

    def cursor_to_column(self, column: int | None = None) -> None:
        self.engine.place(self.engine.y, self.engine.column_of(column or 1))

    def cursor_to_line(self, line: int | None = None) -> None:
        self.engine.place(self.engine.row_of(line or 1), self.engine.x)

    def alignment_display(self) -> None:
        self.reset_margins()
        self.engine.address(1, 1)
        for y in range(self.lines):
            self.engine.grid.clear_row(y, ord("E"))

    def select_graphic_rendition(self, *attrs: int, private: bool = False) -> None:
        if not private:
            parameters = Parameters()
            parameters.load(attrs)
            self.engine.select_rendition(parameters)

    def report_device_attributes(self, mode: int = 0, **kwargs: bool) -> None:
        if mode == 0 and not kwargs.get("private"):
            # A VT420 with 132 columns, selective erase, horizontal scrolling, colour and rectangles.
            self.write_process_input("\x1b[?64;1;6;21;22;28c")

    @property
    def modes(self) -> set[int]:
        return self.mode

    def report_device_status(self, mode: int, private: bool = False) -> None:
        engine = self.engine
        if mode == 5 and not private:
            self.write_process_input("\x1b[0n")
        elif mode == 6:
            place = f"{max(1, engine.y + 1 - engine.row_of(1))};{max(1, engine.x + 1 - engine.column_of(1))}"
            self.write_process_input(f"\x1b[?{place};1R" if private else f"\x1b[{place}R")
