"""Putting characters on the screen: wrapping, wide characters, clusters and character sets."""

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, STYLE_MASK, TAIL, WIDE, WRAPPED
from ttysw.buffer.limits import MAX_LABEL
from ttysw.buffer.tables import APART, TAKES_LETTERS
from ttysw.buffer.unicode import (
    IGNORED,
    JOINING_NARROW,
    JOINING_WIDE,
    MARK,
    SPACING_MARK,
    classify,
    classify_as_libc,
)
from ttysw.vt.charsets import Charsets
from ttysw.vt.cursor import Cursor
from ttysw.vt.editor import Editor
from ttysw.vt.mode_set import ModeSet
from ttysw.vt.modes import AUTOWRAP_BIT, CORNER_WAITS_BIT, GRAPHEME_CLUSTERS_BIT, INSERT_BIT, SIDE_MARGINS_BIT
from ttysw.vt.pen import Parameters, Pen
from ttysw.vt.printable import without_controls

# Each code point's kind, once asked: from `classify` in the low four bits, and `classify_as_libc` above them.
KINDS = bytearray(CLUSTER_BASE)
REPLACEMENT = 0xFFFD

# What may still join the cell before the cursor.
MARKS_ONLY = 0  # a control has come since it was written
JOINING_KINDS = 1
ANY_KIND = 2


class Printer:
    def __init__(self, editor: Editor, charsets: Charsets) -> None:
        self.editor = editor
        self.charsets = charsets
        # The editor's own parts, held here too because every character needs them.
        self.buffers: Buffers = editor.buffers
        self.modes: ModeSet = editor.modes
        self.cursor: Cursor = editor.cursor
        self.pen: Pen = editor.pen
        self.wrapped_to = -1  # the row that Sun's wrap has just led to, while a CR can still cancel that
        self.last_code = 0  # what REP repeats
        self.may_join = MARKS_ONLY

    def decode(self, data: bytes, at: int, end: int) -> int:
        """The UTF-8 character that starts with the high byte at `at`, as `code << 3 | length`.

        It is 0 if the data ends too soon. Invalid bytes give U+FFFD, as many at a time as Unicode advises.
        """
        lead = data[at]
        if lead < 0xC2 or lead > 0xF4:
            return REPLACEMENT << 3 | 1
        length = 2 if lead < 0xE0 else 3 if lead < 0xF0 else 4
        code = lead & 0x7F >> length
        # These ranges rule out overlong forms, surrogates and codes past U+10FFFF.
        low = 0xA0 if lead == 0xE0 else 0x90 if lead == 0xF0 else 0x80
        high = 0x9F if lead == 0xED else 0x8F if lead == 0xF4 else 0xBF
        for taken in range(1, length):
            if at + taken == end:
                return 0
            byte = data[at + taken]
            if byte < low or byte > high:
                return REPLACEMENT << 3 | taken
            code = code << 6 | byte & 0x3F
            low = 0x80
            high = 0xBF
        return code << 3 | length

    def write_run(self, data: bytes, start: int, end: int) -> int:
        """Write the ordinary text at `start` that fits in the row, and return where it stopped.

        This is the hot loop. Whatever needs more care is left to `write`.
        """
        if (
            self.cursor.pending
            or self.may_join == ANY_KIND
            or self.modes.has(INSERT_BIT)
            or self.charsets.translation
            or self.charsets.single_shift
        ):
            return start
        grid = self.buffers.grid
        edge = self.cursor.edge()
        style = self.pen.style_bits()
        base = grid.slots[self.cursor.y] * grid.columns
        first = to = base + self.cursor.x
        last = base + edge
        cut = grid.cells[first] & TAIL
        shift = 0 if self.modes.has(GRAPHEME_CLUSTERS_BIT) else 4
        written = 0
        at = start
        while at < end and to <= last:
            if data[at] < 128:
                count = grid.put_ascii(to, data, at, min(end, at + last - to + 1), style)
                if count:
                    at += count
                    to += count
                    written = data[at - 1]
                if at == end or to > last or data[at] < 128:
                    break
            decoded = self.decode(data, at, end)
            code = decoded >> 3
            kind = KINDS[code] >> shift & 15
            if kind == 1:
                grid.cells[to] = style | code
            elif kind == 2 and to < last:
                grid.cells[to] = style | code | WIDE
                grid.cells[to + 1] = style | TAIL
            else:
                break
            at += decoded & 7
            to += kind
            written = code
        if written:
            if cut:
                grid.cells[first - 1] &= STYLE_MASK
            self.last_code = written
            self.finish_writing(to - base, edge)
        return at

    def finish_writing(self, stop: int, edge: int) -> None:
        """Move on from the cells before column `stop`, which have just been written."""
        grid = self.buffers.grid
        slot = grid.slots[self.cursor.y]
        grid.dirty[self.cursor.y] = 1
        self.may_join = JOINING_KINDS
        if stop >= grid.used[slot]:
            grid.used[slot] = stop
        elif grid.cells[slot * grid.columns + stop] & TAIL:
            grid.cells[slot * grid.columns + stop] &= STYLE_MASK
        if stop <= edge:
            self.cursor.x = stop
        else:
            self.cursor.x = edge
            self.cursor.pending = True
            if self.modes.as_sun():
                self.wrap_at_once()

    def wrap_at_once(self) -> None:
        """Sun's wrap. A scroll cannot be taken back, so it waits if the next control might cancel it."""
        y = self.cursor.y
        if y != self.cursor.bottom or (self.modes.exact and not self.modes.has(CORNER_WAITS_BIT)):
            self.settle()
            if not self.modes.exact and self.cursor.y > y:
                self.wrapped_to = self.cursor.y

    def settle(self) -> None:
        """Make Sun's wrap final."""
        self.wrapped_to = -1
        if self.cursor.pending and self.modes.has(AUTOWRAP_BIT):
            self.wrap()

    def cancel_wrap(self) -> None:
        """Before a CR: go back to the row that has just been filled, which an xterm would not have left."""
        if self.cursor.y == self.wrapped_to and self.cursor.x == self.cursor.left:
            self.cursor.y -= 1
            self.editor.lines_fed = max(0, self.editor.lines_fed - 1)
            self.buffers.grid.set_row_flags(
                self.cursor.y, self.buffers.grid.row_flags(self.cursor.y) & ~WRAPPED
            )
        self.wrapped_to = -1

    def wrap(self) -> None:
        if self.cursor.left == 0 and self.cursor.right == self.buffers.grid.columns - 1:
            self.buffers.grid.set_row_flags(
                self.cursor.y, self.buffers.grid.row_flags(self.cursor.y) | WRAPPED
            )
        if self.editor.wrap_instead is None:
            self.cursor.x = self.cursor.left
            self.editor.index()
        else:
            self.editor.wrap_instead()

    def write(self, code: int) -> None:
        if code < 256:
            if self.charsets.single_shift:
                code = ord(self.charsets.single_shift[code])
            elif self.charsets.translation:
                code = ord(self.charsets.translation[code])
        if self.charsets.single_shift:
            self.charsets.single_shift = ""
        kind = self.kind_of(code)
        if kind == IGNORED:
            return
        joins = self.may_join == ANY_KIND or kind in (MARK, SPACING_MARK) or (kind > 2 and self.may_join != 0)
        if joins and (self.join_previous(code, kind) or kind == MARK):
            return
        self.last_code = code
        self.write_cell(self.pen.style_bits() | code, 2 if kind in (2, JOINING_WIDE) else 1)
        if kind in (JOINING_NARROW, SPACING_MARK):
            self.may_join = ANY_KIND

    def kind_of(self, code: int) -> int:
        if self.modes.has(GRAPHEME_CLUSTERS_BIT):
            if not KINDS[code] & 15:
                KINDS[code] |= classify(code)
            return KINDS[code] & 15
        if not KINDS[code] >> 4:
            KINDS[code] |= classify_as_libc(code) << 4
        return KINDS[code] >> 4

    def write_cell(self, cell: int, width: int) -> None:
        edge = self.cursor.edge()
        if self.cursor.pending or self.cursor.x + width - 1 > edge:
            if self.modes.has(AUTOWRAP_BIT) and (self.cursor.pending or self.cursor.x <= edge):
                self.wrap()
                edge = self.cursor.edge()
            self.cursor.pending = False
            if width > edge + 1:
                width = 1  # better squeezed than lost
            self.cursor.x = min(self.cursor.x, edge + 1 - width)
        grid = self.buffers.grid
        if self.modes.has(INSERT_BIT):
            grid.shift(self.cursor.y, self.cursor.x, edge + 1, width, 0)
        at = grid.offset(self.cursor.y) + self.cursor.x
        if grid.cells[at] & TAIL:
            grid.split(self.cursor.y, self.cursor.x)
        if width == 2:
            grid.cells[at] = cell | WIDE
            grid.cells[at + 1] = cell & STYLE_MASK | TAIL
        else:
            grid.cells[at] = cell
        self.finish_writing(self.cursor.x + width, edge)

    def join_previous(self, code: int, kind: int) -> bool:
        """Add the character to the cell before the cursor if it belongs there, and say if it did."""
        grid = self.buffers.grid
        y = self.cursor.y
        x = self.cursor.x if self.cursor.pending else self.cursor.x - 1
        resizable = self.modes.has(GRAPHEME_CLUSTERS_BIT)
        if x < 0:
            if y == 0 or not grid.row_flags(y - 1) & WRAPPED or not (self.may_join or kind == MARK):
                return False
            y -= 1
            x = grid.columns - 1
            resizable = resizable and self.may_join != MARKS_ONLY
        if x and grid.get(y, x) & TAIL:
            x -= 1
        cell = grid.get(y, x)
        joined = self.pen.tables.join(max(cell & CODE_MASK, 32), code)
        if joined != APART:
            if resizable and (joined ^ cell) & WIDE:
                self.resize_cluster(y, x, cell & STYLE_MASK | joined & CODE_MASK, 2 if joined & WIDE else 1)
            else:
                grid.put(y, x, cell & ~CODE_MASK | joined & CODE_MASK)
            if resizable:
                self.may_join = ANY_KIND if joined & TAKES_LETTERS else JOINING_KINDS
        self.collect_if_crowded()
        return joined != APART

    def resize_cluster(self, y: int, x: int, cell: int, width: int) -> None:
        """Take back the cluster before the cursor, and write it again at its other width."""
        grid = self.buffers.grid
        flags = grid.row_flags(y)
        if self.modes.has(INSERT_BIT) and y == self.cursor.y:
            grid.shift(y, x, self.cursor.edge() + 1, width - 3, 0)
        else:
            grid.fill(y, x, x + 3 - width, 0)
        if y == self.cursor.y or width == 2:
            grid.set_row_flags(y, flags)
        if y == self.cursor.y:
            self.cursor.x = x
        elif width == 1:  # Sun's wrap came too soon
            self.cursor.y, self.cursor.x = y, x
            self.editor.lines_fed = max(0, self.editor.lines_fed - 1)
        self.cursor.pending = False
        self.wrapped_to = -1
        self.write_cell(cell, width)

    def takes_letters(self) -> bool:
        """Whether an ordinary character may yet join the cluster before the cursor."""
        return self.may_join == ANY_KIND

    def write_text(self, text: str) -> None:
        for char in text:
            self.write(ord(char))

    def repeat(self, count: int) -> None:
        code = self.last_code
        area = self.buffers.grid.columns * self.buffers.grid.lines
        if count > area:  # more would only scroll by
            count = area + (count - area) % self.buffers.grid.columns
        if code:
            for _ in range(count):
                self.write(code)

    def select_rendition(self, parameters: Parameters) -> None:
        self.pen.select(parameters)
        self.collect_if_crowded()

    def set_link(self, target: str) -> None:
        self.pen.link = without_controls(target) if len(target) <= MAX_LABEL else ""
        self.pen.mix()
        self.collect_if_crowded()

    def change_mode(self, bit: int, on: bool) -> None:
        """Store a mode, with what that entails for the wrap and the margins."""
        if bit != SIDE_MARGINS_BIT or self.modes.level >= 4:
            self.modes.change(bit, on)
            self.check_dialect()
            if bit == SIDE_MARGINS_BIT and not on:
                self.cursor.left = 0
                self.cursor.right = self.buffers.grid.columns - 1

    def check_dialect(self) -> None:
        """After a change that may have ended Sun's behaviour, when its wrap can no longer be cancelled."""
        if not self.modes.as_sun():
            self.wrapped_to = -1

    def collect_if_crowded(self) -> None:
        if self.pen.tables.weight >= self.buffers.collect_at:
            self.buffers.collect()
            self.pen.mix()
