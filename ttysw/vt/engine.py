"""Putting characters on the screen: wrapping, wide characters, clusters and character sets."""

from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, STYLE_MASK, TAIL, WIDE, WRAPPED
from ttysw.buffer.grid import Grid
from ttysw.buffer.limits import TABLE_BUDGET
from ttysw.buffer.tables import Collector
from ttysw.buffer.unicode import FLAG_HALF, IGNORED, MARK, SKIN_TONE, classify, continues
from ttysw.vt.carriage import Carriage
from ttysw.vt.pen import Parameters

KINDS = bytearray(CLUSTER_BASE)  # what `classify` said of each code point, once asked
FIRST_PICTOGRAPH = 0x2190  # anything from here on may continue an emoji sequence
REPLACEMENT = 0xFFFD


class Engine(Carriage):
    def __init__(self, columns: int, lines: int, history: int) -> None:
        Carriage.__init__(self, columns, lines, history)
        self.alternate: Grid | None = None
        self.insert = False
        self.corner_waits = False
        self.wrapped_to = -1  # the row that Sun's wrap has just led to, while a CR can still cancel that
        self.translation = ""  # the character set in use, unless that is ASCII
        self.single_shift = ""  # a character set for the next character alone
        self.last_code = 0  # what REP repeats
        self.generation = 0
        self.collect_at = TABLE_BUDGET // 4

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
        if self.pending or self.insert or self.translation or self.single_shift:
            return start
        grid = self.grid
        edge = self.edge()
        style = self.pen.style
        base = grid.slots[self.y] * grid.columns
        first = to = base + self.x
        last = base + edge
        cut = grid.cells[first] & TAIL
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
            kind = KINDS[code]
            if kind == 1 and (to > first or code < FIRST_PICTOGRAPH):
                grid.cells[to] = style | code
            elif kind == 2 and first < to < last:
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
        grid = self.grid
        slot = grid.slots[self.y]
        grid.dirty[self.y] = 1
        if stop >= grid.used[slot]:
            grid.used[slot] = stop
        elif grid.cells[slot * grid.columns + stop] & TAIL:
            grid.cells[slot * grid.columns + stop] &= STYLE_MASK
        if stop <= edge:
            self.x = stop
        else:
            self.x = edge
            self.pending = True
            if self.as_sun:
                self.wrap_at_once()

    def wrap_at_once(self) -> None:
        """Sun's wrap. A scroll cannot be taken back, so it waits if the next control might cancel it."""
        y = self.y
        if y != self.bottom or (self.exact and not self.corner_waits):
            self.settle()
            if not self.exact and self.y > y:
                self.wrapped_to = self.y

    def settle(self) -> None:
        """Make Sun's wrap final."""
        self.wrapped_to = -1
        if self.pending and self.autowrap:
            self.wrap()

    def cancel_wrap(self) -> None:
        """Before a CR: go back to the row that has just been filled, which an xterm would not have left."""
        if self.y == self.wrapped_to and self.x == self.left:
            self.y -= 1
            self.lines_fed = max(0, self.lines_fed - 1)
            self.grid.set_row_flags(self.y, self.grid.row_flags(self.y) & ~WRAPPED)
        self.wrapped_to = -1

    def wrap(self) -> None:
        if self.left == 0 and self.right == self.grid.columns - 1:
            self.grid.set_row_flags(self.y, self.grid.row_flags(self.y) | WRAPPED)
        self.x = self.left
        self.index()

    def write(self, code: int) -> None:
        if code < 256:
            if self.single_shift:
                code = ord(self.single_shift[code])
            elif self.translation:
                code = ord(self.translation[code])
        if self.single_shift:
            self.single_shift = ""
        kind = KINDS[code]
        if not kind:
            kind = classify(code)
            KINDS[code] = kind
        if kind == IGNORED or ((kind > 2 or code >= FIRST_PICTOGRAPH) and self.join_previous(code, kind)):
            return
        self.last_code = code
        self.write_cell(self.pen.style | code, 2 if kind in (2, SKIN_TONE) else 1)

    def write_cell(self, cell: int, width: int) -> None:
        edge = self.edge()
        if self.pending or self.x + width - 1 > edge:
            if self.autowrap and (self.pending or self.x <= edge):
                self.wrap()
                edge = self.edge()
            self.pending = False
            if width > edge + 1:
                width = 1  # better squeezed than lost
            self.x = min(self.x, edge + 1 - width)
        grid = self.grid
        if self.insert:
            grid.shift(self.y, self.x, edge + 1, width, 0)
        at = grid.offset(self.y) + self.x
        if grid.cells[at] & TAIL:
            grid.split(self.y, self.x)
        if width == 2:
            grid.cells[at] = cell | WIDE
            grid.cells[at + 1] = cell & STYLE_MASK | TAIL
        else:
            grid.cells[at] = cell
        self.finish_writing(self.x + width, edge)

    def join_previous(self, code: int, kind: int) -> bool:
        """Add the character to the cell before the cursor if it belongs there, and say if it is done with."""
        grid = self.grid
        y = self.y
        x = self.x if self.pending else self.x - 1
        if x < 0:
            if y == 0 or not grid.row_flags(y - 1) & WRAPPED:
                return kind == MARK
            y -= 1
            x = grid.columns - 1
        if x and grid.get(y, x) & TAIL:
            x -= 1
        cell = grid.get(y, x)
        previous = cell & CODE_MASK or 32
        if kind != MARK:
            if previous < CLUSTER_BASE and kind not in (SKIN_TONE, FLAG_HALF):
                return False
            if not continues(self.pen.tables.text(previous), code, kind):
                return False
        joined = self.pen.tables.join(previous, code)
        if joined & WIDE and not cell & WIDE and y == self.y:
            grid.fill(y, x, x + 1, 0)
            self.x = x
            self.pending = False
            self.write_cell(cell & STYLE_MASK | joined & CODE_MASK, 2)
        else:
            grid.put(y, x, cell & ~CODE_MASK | joined & CODE_MASK)
        self.collect_if_crowded()
        return True

    def write_text(self, text: str) -> None:
        for char in text:
            self.write(ord(char))

    def repeat(self, count: int) -> None:
        code = self.last_code
        area = self.grid.columns * self.grid.lines
        if count > area:  # more would only scroll by
            count = area + (count - area) % self.grid.columns
        if code:
            for _ in range(count):
                self.write(code)

    def select_rendition(self, parameters: Parameters) -> None:
        self.pen.select(parameters)
        self.collect_if_crowded()

    def collect_if_crowded(self) -> None:
        if self.pen.tables.weight >= self.collect_at:
            self.collect()

    def collect(self) -> None:
        """Drop the inks and clusters that no cell uses any more."""
        collector = Collector(self.pen.tables)
        for grid in (self.alternate, self.main):
            if grid is not None:
                for y in range(grid.lines - 1, -1, -1):
                    base = grid.offset(y)
                    for at in range(base, base + grid.columns):
                        grid.cells[at] = collector.move(grid.cells[at])
        history = self.history
        for number in range(history.end - 1, history.first - 1, -1):
            page = history.page_of(number)
            row = history.row_in_page(number)
            for at in range(page.start(row), page.start(row + 1)):
                page.cells[at] = collector.move(page.cells[at])
        self.pen.tables = collector.fresh
        self.pen.mix()
        self.generation += 1
        self.collect_at = max(TABLE_BUDGET // 4, 2 * collector.fresh.weight)
