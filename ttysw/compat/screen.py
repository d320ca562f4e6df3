"""A `pyte.Screen` that is an adapter over a terminal.

pyte's attributes are views of the terminal here, so the controls that are not overridden work as they are.
"""

import copy
from collections.abc import Iterable
from typing import Any, Self

import pyte
import pyte.charsets
from pyte.screens import Margins

from ttysw.compat.views import BufferView, CursorView, ModeView
from ttysw.input.key_capabilities import key_capability
from ttysw.reading.readable import Readable
from ttysw.vt import modes, snapshot
from ttysw.vt.charsets import CHARSETS
from ttysw.vt.controls import editing, motion, rendition, reports, window_ops
from ttysw.vt.terminal import DEFAULT_HISTORY, Terminal


class _OverridableTerminal(Terminal):
    """Many controls reply, set labels or save the cursor. They do so by way of the screen's methods."""

    def __init__(self, screen: "Screen", columns: int, lines: int, term: str, history: int) -> None:
        super().__init__(columns, lines, term=term, history=history)
        self.key_capability = key_capability
        self._screen = screen

    def reply(self, text: str) -> None:
        self._screen.write_process_input(text)

    def set_label(self, name: str, text: str) -> None:
        (self._screen.set_title if name == "title" else self._screen.set_icon_name)(text)

    def switch_modes(self, on: bool, private: bool, *numbers: int) -> None:
        (self._screen.set_mode if on else self._screen.reset_mode)(*numbers, private=private)

    def save_cursor(self) -> None:
        self._screen.save_cursor()

    def restore_cursor(self) -> None:
        self._screen.restore_cursor()


class Screen(Readable, pyte.Screen):
    cursor: CursorView  # type: ignore[assignment]
    buffer: BufferView  # type: ignore[assignment]

    def __init__(
        self, columns: int, lines: int, *, term: str = "xterm-256color", history: int = DEFAULT_HISTORY
    ) -> None:
        self._adapt(_OverridableTerminal(self, columns, lines, term, history))

    @classmethod
    def _over(cls, terminal: Terminal) -> Self:
        screen = object.__new__(cls)
        screen._adapt(terminal)
        return screen

    def _adapt(self, terminal: Terminal) -> None:
        self._vt = terminal  # not `_terminal`, which a subclass is likely to want for itself
        self.cursor = CursorView(terminal)
        self.buffer = BufferView(terminal)
        self._mode_view = ModeView(terminal)
        self._dirty: set[int] = set()

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = memo[id(self)] = object.__new__(type(self))
        # The compiled parts can be copied only by way of a snapshot, and the views must be of that copy.
        terminal = _OverridableTerminal(twin, 1, 1, self._vt.term, 0)
        terminal.become(snapshot.parse(snapshot.dump(self._vt, b""))[0])
        terminal.policy, terminal.window = copy.copy(self._vt.policy), copy.copy(self._vt.window)
        terminal.palette.scheme = self._vt.palette.scheme
        twin._adapt(terminal)
        twin._mode_view.unknown |= self._mode_view.unknown
        for name in ("_vt", "cursor", "buffer", "_mode_view"):
            memo[id(getattr(self, name))] = getattr(twin, name)
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin

    # Our additions

    def text(self, start: int | None = None, stop: int | None = None) -> str:
        """The history and the screen, with wrapped rows joined."""
        return self._vt.reader.text(start, stop)

    @property
    def alternate(self) -> bool:
        return self._vt.alternate

    @property
    def history_limit(self) -> int:
        return self._vt.history_limit

    @history_limit.setter
    def history_limit(self, limit: int) -> None:
        self._vt.history_limit = limit

    def clear_history(self) -> None:
        self._vt.clear_history()

    # pyte's attributes

    @property
    def lines(self) -> int:  # type: ignore[override]
        return self._vt.lines

    @property
    def columns(self) -> int:  # type: ignore[override]
        return self._vt.columns

    @property
    def display(self) -> list[str]:
        return self._vt.reader.rows()

    @property
    def dirty(self) -> set[int]:
        self._dirty.update(self._vt.buffers.grid.take_dirty())
        self._dirty.intersection_update(range(self.lines))
        return self._dirty

    @dirty.setter
    def dirty(self, rows: set[int]) -> None:
        self._vt.buffers.grid.take_dirty()
        self._dirty = rows

    @property  # type: ignore[override]
    def mode(self) -> ModeView:
        return self._mode_view

    @mode.setter
    def mode(self, keys: Iterable[int]) -> None:
        self._mode_view.assign(keys)

    @property
    def margins(self) -> Margins | None:  # type: ignore[override]
        margins = self._vt.cursor.margins
        return Margins(*margins) if margins else None

    @property
    def tabstops(self) -> set[int]:
        return self._vt.cursor.tabstops

    @tabstops.setter
    def tabstops(self, stops: set[int]) -> None:
        self._vt.cursor.tabstops = set(stops)

    @property
    def charset(self) -> int:
        return self._vt.charsets.shift

    @charset.setter
    def charset(self, slot: int) -> None:
        self._vt.charsets.shift_to(slot)

    @property
    def g0_charset(self) -> str:
        return self._vt.charsets.tables[0]

    @g0_charset.setter
    def g0_charset(self, table: str) -> None:
        self._vt.charsets.designate(0, table)

    @property
    def g1_charset(self) -> str:
        return self._vt.charsets.tables[1]

    @g1_charset.setter
    def g1_charset(self, table: str) -> None:
        self._vt.charsets.designate(1, table)

    @property
    def title(self) -> str:
        return self._vt.title

    @title.setter
    def title(self, text: str) -> None:
        self._vt.title = text

    @property
    def icon_name(self) -> str:
        return self._vt.icon_name

    @icon_name.setter
    def icon_name(self, text: str) -> None:
        self._vt.icon_name = text

    # pyte's controls

    def reset(self) -> None:
        self._vt.reset()
        self._mode_view.unknown.clear()

    def resize(self, lines: int | None = None, columns: int | None = None) -> None:
        self._vt.resize(lines, columns)

    def set_margins(self, top: int | None = None, bottom: int | None = None) -> None:
        self._vt.cursor.set_region(top or 0, bottom or 0)

    def set_mode(self, *numbers: int, **kwargs: Any) -> None:
        self._switch_modes(numbers, bool(kwargs.get("private")), True)

    def reset_mode(self, *numbers: int, **kwargs: Any) -> None:
        self._switch_modes(numbers, bool(kwargs.get("private")), False)

    def _switch_modes(self, numbers: Iterable[int], private: bool, on: bool) -> None:
        for key in (modes.key_of(number, private) for number in numbers):
            if key in modes.BITS:
                self._vt.switch_mode(key, on)
            else:
                (self._mode_view.add if on else self._mode_view.discard)(key)

    def define_charset(self, code: str, mode: str) -> None:
        if table := CHARSETS.get(code) or pyte.charsets.MAPS.get(code):
            self._vt.charsets.designate("()*+".index(mode), table)

    def draw(self, data: str) -> None:
        self._vt.printer.write_text(data)

    def set_title(self, param: str) -> None:
        Terminal.set_label(self._vt, "title", param)

    def set_icon_name(self, param: str) -> None:
        Terminal.set_label(self._vt, "icon", param)

    def write_process_input(self, data: str) -> None:
        Terminal.reply(self._vt, data)

    def bell(self, *args: Any) -> None:
        window_ops.bell(self._vt)

    def save_cursor(self) -> None:
        self._vt.saved_cursors.save()

    def restore_cursor(self) -> None:
        self._vt.saved_cursors.restore()

    def carriage_return(self) -> None:
        self._vt.cursor.carriage_return()

    def index(self) -> None:
        self._vt.editor.index()

    def reverse_index(self) -> None:
        self._vt.editor.reverse_index()

    def tab(self) -> None:
        self._vt.cursor.tab()

    def set_tab_stop(self) -> None:
        motion.set_tab_stop(self._vt)

    def insert_lines(self, count: int | None = None) -> None:
        editing.insert_lines(self._vt, count or 1)

    def delete_lines(self, count: int | None = None) -> None:
        editing.delete_lines(self._vt, count or 1)

    def insert_characters(self, count: int | None = None) -> None:
        editing.insert_characters(self._vt, count or 1)

    def delete_characters(self, count: int | None = None) -> None:
        editing.delete_characters(self._vt, count or 1)

    def erase_characters(self, count: int | None = None) -> None:
        editing.erase_characters(self._vt, count or 1)

    def cursor_up(self, count: int | None = None) -> None:
        motion.up(self._vt, count or 1)

    def cursor_down(self, count: int | None = None) -> None:
        motion.down(self._vt, count or 1)

    def cursor_back(self, count: int | None = None) -> None:
        motion.back(self._vt, count or 1)

    def cursor_forward(self, count: int | None = None) -> None:
        motion.forward(self._vt, count or 1)

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        (editing.erase_in_line_selectively if private else editing.erase_in_line)(self._vt, how)

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        erase = editing.erase_in_display_selectively if kwargs.get("private") else editing.erase_in_display
        erase(self._vt, how)

    def cursor_position(self, line: int | None = None, column: int | None = None) -> None:
        motion.to_position(self._vt, line or 1, column or 1)

    def cursor_to_column(self, column: int | None = None) -> None:
        motion.to_column(self._vt, column or 1)

    def cursor_to_line(self, line: int | None = None) -> None:
        motion.to_line(self._vt, line or 1)

    def alignment_display(self) -> None:
        editing.alignment_display(self._vt)

    def select_graphic_rendition(self, *attrs: int, private: bool = False) -> None:
        if not private:
            rendition.select(self._vt, *attrs)

    def report_device_attributes(self, mode: int = 0, **kwargs: bool) -> None:
        if not kwargs.get("private"):
            reports.report_features(self._vt, mode)

    def report_device_status(self, mode: int, private: bool = False) -> None:
        if not private:
            reports.report_status(self._vt, mode)
        elif mode == 6:
            reports.report_private_status(self._vt, mode, 0)
