"""The sequences that programs send by the thousand, carried out without leaving compiled code.

Each method returns False for a sequence that it leaves to the dialect's table. The table's functions call the
same methods of the same parts, so this is only a quicker way to them.
"""

from collections.abc import Callable

from ttysw.buffer.cells import PROMPT
from ttysw.buffer.limits import MAX_LABEL
from ttysw.vt.charsets import ASCII, LINE_DRAWING
from ttysw.vt.modes import APPLICATION_KEYPAD_BIT, INSERT_BIT, SIDE_MARGINS_BIT, SIMPLE_PRIVATE_BITS
from ttysw.vt.pen import Parameters
from ttysw.vt.printable import without_controls
from ttysw.vt.printer import Printer
from ttysw.vt.saved_cursors import SavedCursors


class CommonSequences:
    def __init__(
        self, printer: Printer, saved_cursors: SavedCursors, set_label: Callable[[str, str], None]
    ) -> None:
        self.printer = printer
        self.editor = printer.editor
        self.cursor = printer.cursor
        self.modes = printer.modes
        self.charsets = printer.charsets
        self.saved_cursors = saved_cursors
        self.set_label = set_label
        # While a program overrides any of pyte's methods, only `basic_csi` and `osc` are used.
        self.overridden = False

    def basic_csi(self, key: int, parameters: Parameters) -> bool:
        first = parameters.get(0)
        count = max(first, 1)
        if key == 0x48:  # H
            self.cursor.address(first, parameters.get(1))
        elif key == 0x4B:  # K
            self.editor.erase_in_line(first, self.editor.spared)
        elif key == 0x41:  # A
            self.cursor.up(count)
        elif key == 0x42:  # B
            self.cursor.down(count)
        elif key == 0x43:  # C
            self.cursor.forward(count)
        elif key == 0x44:  # D
            self.cursor.back(count)
        elif key == 0x47:  # G
            self.cursor.place(self.cursor.y, self.cursor.column_of(first))
        elif key == 0x64:  # d
            self.cursor.place(self.cursor.row_of(first), self.cursor.x)
        elif key == 0x4A and first < 2:  # J
            self.editor.erase_in_display(first, self.editor.spared)
        elif key == 0x4C:  # L
            self.editor.delete_lines(-count)
        elif key == 0x4D:  # M
            self.editor.delete_lines(count)
        elif key == 0x40:  # @
            self.editor.insert_cells(count)
        elif key == 0x50:  # P
            self.editor.insert_cells(-count)
        elif key == 0x58:  # X
            self.editor.erase_cells(count)
        elif key == 0x53:  # S
            self.editor.scroll_up(count)
        elif key == 0x72 and (not self.modes.sun or (parameters.count > 1 and not self.modes.exact)):  # r
            self.cursor.set_region(first, parameters.get(1))
        else:
            return not self.overridden and self.other_csi(key, parameters)
        return True

    def other_csi(self, key: int, parameters: Parameters) -> bool:
        first = parameters.get(0)
        count = max(first, 1)
        if key in (0x3F68, 0x3F6C):  # ?h ?l
            return self.private_modes(parameters, key == 0x3F68)
        if key in (0x68, 0x6C) and first == 4 and parameters.count == 1:  # h l
            self.modes.change(INSERT_BIT, key == 0x68)
        elif key == 0x72 and parameters.count < 2 and not self.modes.exact:  # Sun's r
            if self.editor.set_scroll_step(first):
                self.cursor.set_region(0, 0)
        elif key == 0x73 and not self.modes.as_sun():  # s
            if self.modes.has(SIDE_MARGINS_BIT):
                self.cursor.set_sides(first, parameters.get(1))
            else:
                self.saved_cursors.save()
        elif key == 0x75 and not self.modes.as_sun():  # u
            self.saved_cursors.restore()
        elif key == 0x4A and first == 2:  # J
            self.printer.buffers.keep_screen()
            self.editor.erase_in_display(2, self.editor.spared)
        elif key == 0x54:  # T
            self.editor.scroll_down(count)
        elif key == 0x62:  # b
            self.printer.repeat(count)
        elif key == 0x66:  # f
            self.cursor.address(first, parameters.get(1))
        elif key == 0x60:  # `
            self.cursor.place(self.cursor.y, self.cursor.column_of(first))
        elif key == 0x45:  # E
            self.cursor.down(count)
            self.cursor.carriage_return()
        elif key == 0x46:  # F
            self.cursor.up(count)
            self.cursor.carriage_return()
        elif key == 0x2071:  # SP q
            self.modes.set_cursor_style(first)
        else:
            return False
        return True

    def private_modes(self, parameters: Parameters, on: bool) -> bool:
        for index in range(parameters.count):
            number = parameters.get(index)
            if number >= len(SIMPLE_PRIVATE_BITS) or not SIMPLE_PRIVATE_BITS[number]:
                return False
        for index in range(parameters.count):
            self.printer.change_mode(SIMPLE_PRIVATE_BITS[parameters.get(index)], on)
        return True

    def escape(self, key: int) -> bool:
        if self.overridden:
            return False
        if key in (0x2842, 0x2942):  # (B )B
            self.charsets.designate(key >> 8 & 1, ASCII)
        elif key in (0x2830, 0x2930):  # (0 )0
            self.charsets.designate(key >> 8 & 1, LINE_DRAWING)
        elif key == 0x37:  # 7
            self.saved_cursors.save()
        elif key == 0x38:  # 8
            self.saved_cursors.restore()
        elif key == 0x4D:  # M
            self.editor.reverse_index()
        elif key == 0x44:  # D
            self.editor.index()
        elif key == 0x45:  # E
            self.editor.index()
            self.cursor.carriage_return()
        elif key in (0x3D, 0x3E):  # = >
            self.modes.change(APPLICATION_KEYPAD_BIT, key == 0x3D)
        else:
            return False
        return True

    def control(self, code: int) -> bool:
        if code not in (0x0E, 0x0F):  # SO SI
            return False
        self.charsets.shift_to(1 if code == 0x0E else 0)
        return True

    def osc(self, data: bytes, start: int, stop: int) -> bool:
        """The string's body is at `start:stop`."""
        if stop - start < 2:
            return False
        kind = data[start]
        if data[start + 1] != 0x3B:
            return kind == 0x31 and self.prompt_mark(data, start, stop)
        if kind == 0x38:  # 8
            at = start + 2
            while at < stop and data[at] != 0x3B:
                at += 1
            self.printer.set_link(data[at + 1 : stop].decode("utf-8", "replace") if at + 1 < stop else "")
        elif 0x30 <= kind <= 0x32 and stop - start <= MAX_LABEL:  # 0 1 2
            text = without_controls(data[start + 2 : stop].decode("utf-8", "replace"))
            if kind != 0x32:
                self.set_label("icon", text)
            if kind != 0x31:
                self.set_label("title", text)
        else:
            return False
        return True

    def prompt_mark(self, data: bytes, start: int, stop: int) -> bool:
        """The two that come with each drawing of a prompt. Those around a command make events."""
        if stop - start < 5 or (stop - start > 5 and data[start + 5] != 0x3B):
            return False
        if data.startswith(b"133;A", start):
            self.editor.mark_row(PROMPT)
            return True
        return data.startswith(b"133;B", start)
