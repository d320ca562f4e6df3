"""Where the cells of a row are shown, when its paragraph has right-to-left text. Cython compiles this module.

The grid stays in logical order. A *column* is a cell's index in its row, and a *place* is where it is shown.
"""

import unicodedata
from array import array

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import (
    CLUSTER_BASE,
    CODE_MASK,
    DETECT_DIRECTION,
    DOUBLE_WIDTH,
    EXPLICIT_ORDER,
    MIRROR_BOXES,
    PLAIN_ARROWS,
    RIGHT_TO_LEFT,
    TAB_START,
    TAIL,
    WIDE,
    WRAPPED,
)
from ttysw.view import bidi
from ttysw.vt.extract import Reader

# A longer paragraph is cut wherever the line's number is a multiple of this, so from either end alike.
MAX_ROWS = 32
_FIRST_RIGHT_TO_LEFT = 0x590
_TABLE_SIZE = 0x20000  # all later characters are left to right
_CLASSES = bytearray(_TABLE_SIZE)  # filled as characters are met
_MIRRORS: dict[int, int] = {}


def _is_box(code: int) -> bool:
    return 0x2500 <= code < 0x2580


def _class_of(code: int) -> int:
    if code >= _TABLE_SIZE:
        return bidi.LEFT
    if code < 32:
        return bidi.SEGMENT if code >= TAB_START else bidi.SPACE
    if not _CLASSES[code]:
        _CLASSES[code] = bidi.class_of(code)
    return _CLASSES[code]


def _mirrored(code: int) -> int:
    if code not in _MIRRORS:
        _MIRRORS[code] = bidi.opposite(code) if unicodedata.mirrored(chr(code)) else code
    return _MIRRORS[code]


class RowOrder:
    def __init__(self, levels: bytearray, right_to_left: bool, mirror_boxes: bool) -> None:
        self.levels = levels  # by column; odd ones are right to left
        self.right_to_left = right_to_left  # the paragraph's direction
        self._mirror_boxes = mirror_boxes
        self._columns = self.columns = array("i", [0]) * len(levels)  # by place
        bidi.reorder(levels, self._columns)

    def is_reversed(self, column: int) -> bool:
        return 0 <= column < len(self.levels) and self.levels[column] & 1 != 0

    def place_of(self, column: int, count: int) -> int:
        """The leftmost place of a character that takes `count` cells."""
        if column + count > len(self.levels):
            return column
        return self.columns.index(column + count - 1 if self.is_reversed(column) else column)

    def column_at(self, place: float) -> float:
        """Both have a fraction, which in a right-to-left character counts from its right edge."""
        if place >= len(self.levels):
            return place
        column, fraction = self.columns[int(place)], place % 1
        return column + (min(1 - fraction, 0.99) if self.is_reversed(column) else fraction)

    def arrange(self, cells: "array[int]", start: int, spare: "array[int]") -> None:
        """Put the row at `start` in the order in which it is shown, and turn its brackets round."""
        count = len(self.levels)
        for column in range(count):
            spare[column] = cells[start + column]
        for place in range(count):
            column = self._columns[place]
            cell = spare[column]
            if self.levels[column] & 1:
                if cell & TAIL and column > 0:  # the halves of a wide character keep their order
                    cell = spare[column - 1]
                elif cell & WIDE and column + 1 < count:
                    cell = spare[column + 1]
                code = cell & CODE_MASK
                if _is_box(code):
                    if self._mirror_boxes:
                        cell = cell & ~CODE_MASK | bidi.opposite(code)
                elif _class_of(code) >= bidi.NEUTRAL:
                    cell = cell & ~CODE_MASK | _mirrored(code)
            cells[start + place] = cell


class _Paragraphs:
    def __init__(self, buffers: Buffers) -> None:
        self._buffers = buffers
        self._reader = Reader(buffers)

    def flags(self, line: int) -> int:
        self._reader.open(line)
        return self._reader.flags

    def continues(self, line: int) -> bool:
        if not self.flags(line - 1) & WRAPPED:
            return False
        earlier = line - 1
        while not line % MAX_ROWS and self.flags(earlier) & WRAPPED:
            if earlier == line - MAX_ROWS:
                return False
            earlier -= 1
        return True

    def class_of_cell(self, cell: int) -> int:
        code = cell & CODE_MASK
        if code < CLUSTER_BASE:
            return bidi.MARK if cell & TAIL else _class_of(code)
        text = self._buffers.tables.text(cell)
        kind = _class_of(ord(text[0]))
        # A direction mark shares the cell before it, and is there to settle just such a neutral.
        if kind > bidi.NUMBER:
            return (
                bidi.RIGHT if "\u200f" in text else bidi.LEFT if "\u200e" in text else min(kind, bidi.NEUTRAL)
            )
        return kind

    def has_right_to_left(self, first: int, stop: int) -> bool:
        reader = self._reader
        for line in range(first, stop):
            reader.open(line)
            for at in range(reader.start, reader.stop):
                cell = reader.cells[at]
                if cell & CODE_MASK >= _FIRST_RIGHT_TO_LEFT and (
                    bidi.RIGHT <= self.class_of_cell(cell) <= bidi.ARABIC_NUMBER
                ):
                    return True
        return False

    def add_orders(self, first: int, stop: int, orders: dict[int, RowOrder]) -> None:
        flags = self.flags(first)
        base = 1 if flags & RIGHT_TO_LEFT else 0
        if flags & EXPLICIT_ORDER:
            for line in range(first, stop if base else first):
                orders[line] = RowOrder(bytearray(b"\1") * self.width(line), True, flags & MIRROR_BOXES != 0)
        elif base or self.has_right_to_left(first, stop):
            self.add_implicit_orders(first, stop, flags, orders)

    def width(self, line: int) -> int:
        columns = self._buffers.grid.columns
        return max(1, columns // 2) if self.flags(line) & DOUBLE_WIDTH else columns

    def add_implicit_orders(self, first: int, stop: int, flags: int, orders: dict[int, RowOrder]) -> None:
        reader = self._reader
        classes = bytearray()
        brackets = {}
        boxes, ends = [], []
        for line in range(first, stop):
            width = self.width(line)
            reader.open(line)
            for at in range(reader.start, min(reader.stop, reader.start + width)):
                cell = reader.cells[at]
                kind = self.class_of_cell(cell)
                if kind >= bidi.OPENING:
                    brackets[len(classes)] = cell & CODE_MASK
                elif _is_box(cell & CODE_MASK):
                    boxes.append(len(classes))
                classes.append(kind)
            ends.append(len(classes))
        base = 1 if flags & RIGHT_TO_LEFT else 0
        if flags & DETECT_DIRECTION:
            base = bidi.starts_right_to_left(classes, base != 0)
        for at in boxes:  # text must not change places across the border of a pane or a table
            classes[at] = bidi.RIGHT if base else bidi.LEFT
        levels = bidi.resolve(classes, brackets, base)
        start = 0
        for line, end in enumerate(ends, first):
            row = levels[start:end].ljust(self.width(line), b"\1" if base else b"\0")
            bidi.reset_blanks(row, classes[start:end], base)
            orders[line] = RowOrder(row, base != 0, flags & MIRROR_BOXES != 0)
            start = end


def row_orders(buffers: Buffers, first: int, stop: int) -> dict[int, RowOrder]:
    """By line number, for the paragraphs that touch these lines. Plain ones are left out."""
    paragraphs = _Paragraphs(buffers)
    orders: dict[int, RowOrder] = {}
    while paragraphs.continues(first):
        first -= 1
    while first < stop:
        end = first + 1
        while paragraphs.continues(end):
            end += 1
        paragraphs.add_orders(first, end, orders)
        first = end
    return orders


def row_order(buffers: Buffers, line: int) -> RowOrder | None:
    return row_orders(buffers, line, line + 1).get(line)


def swaps_arrows(buffers: Buffers, row: int) -> bool:
    """Whether Left must send Right, and Right Left, for the cursor in this row to move as the key points."""
    order = None if buffers.direction & PLAIN_ARROWS else row_order(buffers, buffers.history.end + row)
    return order is not None and order.right_to_left
