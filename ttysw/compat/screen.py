"""A `pyte.Screen` that is an adapter over a terminal.

Where one of pyte's methods calls another, so does ours, since a subclass may have overridden that one.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import pyte
import pyte.charsets
from wcwidth import wcwidth

from ttysw.compat.attributes import ScreenAttributes, ScreenTerminal
from ttysw.compat.overrides import own_methods, required_count
from ttysw.vt import modes
from ttysw.vt.charsets import CHARSETS
from ttysw.vt.controls import editing, motion, reports, window_ops
from ttysw.vt.pen import Parameters
from ttysw.vt.terminal import DEFAULT_HISTORY, Terminal


@own_methods
class Screen(ScreenAttributes, pyte.Screen):
    def __init__(
        self, columns: int, lines: int, *, term: str = "xterm-256color", history: int = DEFAULT_HISTORY
    ) -> None:
        self._vt_adapt(ScreenTerminal(self, columns, lines, term, history))
        if self._vt_overridden & {"reset", "cursor_position"}:
            try:
                self.reset()
            except AttributeError as error:
                # The first release made no such call, so a subclass may not have its attributes yet.
                if error.obj is not self or not self._vt_whole_rows:
                    raise

    def reset(self) -> None:
        self._vt.reset()
        self._vt_modes.assign(self._vt.modes)
        self._vt_moved_home()

    def _vt_moved_home(self) -> None:
        if "cursor_position" in self._vt_overridden:
            self._vt_call("cursor_position")

    def _vt_call(self, name: str, omitted: int | None = 0) -> None:
        """Call an override with no arguments, or with as few as it takes."""
        method = getattr(self, name)
        if name not in self._vt_required:
            self._vt_required[name] = required_count(method)
        method(*[omitted] * self._vt_required[name])

    @cached_property
    def _vt_required(self) -> dict[str, int]:
        return {}

    def resize(self, lines: int | None = None, columns: int | None = None) -> None:
        size = self.lines, self.columns
        self._vt.resize(lines, columns)
        if size != (self.lines, self.columns) and "set_margins" in self._vt_overridden:
            self._vt_call("set_margins", None)

    def set_margins(self, top: int | None = None, bottom: int | None = None) -> None:
        cursor = self._vt.cursor
        if not top and bottom is None:
            self.margins = None
        elif (top or 1) < min(bottom or self.lines, self.lines):
            cursor.set_region(top or 0, bottom or 0)
            self._vt_moved_home()

    def set_mode(self, *numbers: int, **kwargs: Any) -> None:
        self._vt_switch_modes(numbers, bool(kwargs.get("private")), True)

    def reset_mode(self, *numbers: int, **kwargs: Any) -> None:
        self._vt_switch_modes(numbers, bool(kwargs.get("private")), False)

    def _vt_switch_modes(self, numbers: Iterable[int], private: bool, on: bool) -> None:
        for number in numbers:
            key = modes.key_of(number, private)
            if key in modes.BITS:
                self._vt.switch_mode(key, on)
            else:
                (set.add if on else set.discard)(self._vt_modes, key)
            if key == modes.ORIGIN:
                self._vt_moved_home()

    def shift_in(self) -> None:
        self._vt.charsets.shift_to(0)

    def shift_out(self) -> None:
        self._vt.charsets.shift_to(1)

    def debug(self, *args: Any, **kwargs: Any) -> None:
        pass

    def define_charset(self, code: str, mode: str) -> None:
        if table := CHARSETS.get(code) or pyte.charsets.MAPS.get(code):
            self._vt.charsets.designate("()*+".index(mode), table)

    def draw(self, data: str) -> None:
        terminal = self._vt
        if "insert_characters" in self._vt_overridden and modes.INSERT in terminal.modes:
            self._vt_insert(data)
        else:
            terminal.printer.write_text(data)

    def _vt_insert(self, text: str) -> None:
        terminal = self._vt
        terminal.modes.switch([modes.INSERT], False)
        try:
            for character in text:
                if (width := wcwidth(character)) > 0:
                    if terminal.cursor.pending and modes.AUTOWRAP in terminal.modes:
                        self._vt_wrap()
                    self.insert_characters(width)
                terminal.printer.write_text(character)
        finally:
            terminal.modes.switch([modes.INSERT], True)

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
        if not self._vt.saved_cursors.current:
            self._vt_moved_home()

    def carriage_return(self) -> None:
        self._vt.cursor.carriage_return()

    def index(self) -> None:
        if "cursor_down" in self._vt_overridden and self._vt.cursor.y != self._vt.cursor.bottom:
            self._vt_call("cursor_down")
        else:
            self._vt.editor.index()

    def linefeed(self) -> None:
        self.index()
        if self._vt.modes.has(modes.NEWLINE_BIT):
            self.carriage_return()

    def backspace(self) -> None:
        self.cursor_back()

    def reverse_index(self) -> None:
        if "cursor_up" in self._vt_overridden and self._vt.cursor.y != self._vt.cursor.top:
            self._vt_call("cursor_up")
        else:
            self._vt.editor.reverse_index()

    def tab(self) -> None:
        self._vt.cursor.tab()

    def set_tab_stop(self) -> None:
        motion.set_tab_stop(self._vt)

    def clear_tab_stop(self, how: int = 0) -> None:
        motion.clear_tab_stop(self._vt, how)

    def insert_lines(self, count: int | None = None) -> None:
        editing.insert_lines(self._vt, count or 1)
        self._vt_moved_lines()

    def delete_lines(self, count: int | None = None) -> None:
        editing.delete_lines(self._vt, count or 1)
        self._vt_moved_lines()

    def _vt_moved_lines(self) -> None:
        if self._vt.cursor.inside_margins() and not self._vt.modes.as_sun():
            self.carriage_return()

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

    def cursor_up1(self, count: int | None = None) -> None:
        self.cursor_up(count)
        self.carriage_return()

    def cursor_down1(self, count: int | None = None) -> None:
        self.cursor_down(count)
        self.carriage_return()

    def cursor_back(self, count: int | None = None) -> None:
        motion.back(self._vt, count or 1)

    def cursor_forward(self, count: int | None = None) -> None:
        motion.forward(self._vt, count or 1)

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        (editing.erase_in_line_selectively if private else editing.erase_in_line)(self._vt, how)

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        erase = editing.erase_in_display_selectively if kwargs.get("private") else editing.erase_in_display
        erase(self._vt, how)
        if how in (0, 1) and "erase_in_line" in self._vt_overridden and not kwargs.get("private"):
            self.erase_in_line(how)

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
            self._vt_parameters.load(attrs)
            self._vt.printer.select_rendition(self._vt_parameters)

    @cached_property
    def _vt_parameters(self) -> Parameters:
        return Parameters()

    def report_device_attributes(self, mode: int = 0, **kwargs: bool) -> None:
        if not kwargs.get("private"):
            reports.report_features(self._vt, mode)

    def report_device_status(self, mode: int, private: bool = False) -> None:
        if not private:
            reports.report_status(self._vt, mode)
        elif mode == 6:
            reports.report_private_status(self._vt, mode, 0)


class SparseScreen(Screen):
    """As in pyte, iterating over a row stops after its last cell in use. `Screen` gives every column."""

    _vt_whole_rows = False
