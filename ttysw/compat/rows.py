"""pyte's `buffer` and its rows, as live views of a terminal.

Cython compiles `RowCells` and `BufferRows`. Their subclasses add the rest of a dictionary's methods.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, MutableMapping
from typing import Any

from pyte.screens import Char

from ttysw.compat.chars import BLANK, Chars
from ttysw.vt.terminal import Terminal


class RowCells:
    """As in pyte, a row moves with its text, and keeps that text when it leaves the screen."""

    def __init__(self, buffer: "BufferRows | None", slot: int) -> None:
        self._buffer = buffer  # None once the row has left the screen
        self._slot = slot
        self._kept: list[Char] = []
        self._flags = 0

    def __getitem__(self, x: int) -> Char:
        return self._at(x)

    def _at(self, x: int) -> Char:
        buffer = self._buffer
        if buffer is not None and buffer._grid is not buffer._chars.buffers.grid:
            buffer._follow()
            buffer = self._buffer
        if buffer is None:
            return self._kept[x] if 0 <= x < len(self._kept) else BLANK
        grid = buffer._grid
        return buffer._chars.char_of(
            grid.cells[self._slot * grid.columns + x] if 0 <= x < grid.columns else 0
        )

    def __setitem__(self, x: int, char: Char) -> None:
        buffer = self._live()
        if buffer is None and x >= 0:
            self._kept.extend([BLANK] * (x + 1 - len(self._kept)))
            self._kept[x] = char
        elif buffer is None or not 0 <= x <= buffer._grid.columns:
            raise IndexError(f"column {x} is off the screen")
        elif x < buffer._grid.columns:  # pyte's own ways of inserting spill into one more column
            buffer._chars.store(buffer._y_of(self._slot), x, char)

    def __delitem__(self, x: int) -> None:
        if 0 <= x < len(self):
            buffer = self._buffer
            self[x] = BLANK if buffer is None else buffer._chars.char_of(0)

    def __len__(self) -> int:
        buffer = self._live()
        return len(self._kept) if buffer is None else buffer._length(self._slot)

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __contains__(self, x: object) -> bool:
        return x in range(len(self))

    def _keep(self, chars: list[Char], flags: int) -> None:
        self._buffer, self._kept, self._flags = None, chars, flags

    def _live(self) -> "BufferRows | None":
        if self._buffer is not None:
            self._buffer._follow()
        return self._buffer

    def _contents(self) -> tuple[list[Char], int]:
        buffer = self._live()
        return (self._kept[:], self._flags) if buffer is None else buffer._contents(self._slot)


class Row(RowCells, MutableMapping[int, Char]):
    default = BLANK

    def get(self, x: int, default: Any = None) -> Any:
        return self[x] if 0 <= x < len(self) else default

    def pop(self, x: int, default: Any = None) -> Any:
        char = self.get(x, default)
        del self[x]
        return char

    def clear(self) -> None:
        for x in self:
            del self[x]

    def keys(self) -> Any:
        return dict.fromkeys(self).keys()

    def items(self) -> Any:
        return dict(enumerate(self._contents()[0])).items()

    def values(self) -> Any:
        return dict(enumerate(self._contents()[0])).values()

    def copy(self) -> "Row":
        return kept_row(*self._contents())

    def __deepcopy__(self, memo: dict[int, Any]) -> "Row":
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return kept_row, self._contents()

    def __repr__(self) -> str:
        return repr(dict(self.items()))


def kept_row(chars: list[Char] | None = None, flags: int = 0) -> Row:
    row = Row(None, 0)
    row._keep(chars or [], flags)
    return row


class BufferRows:
    def __init__(self, terminal: Terminal, whole_rows: bool) -> None:
        self._terminal = terminal
        self._whole_rows = whole_rows  # a row's keys are all the columns, and not just those in use
        self._chars = Chars(terminal)
        self._grid = self._chars.buffers.grid
        self._rows: list[Row | None] = [None] * self._grid.lines  # by slot, made when they are asked for

    def __getitem__(self, y: int) -> Row:
        return self._at(y)

    def _at(self, y: int) -> Row:
        self._follow()
        if not 0 <= y < self._grid.lines:
            return kept_row()
        slot = self._grid.slots[y]
        row = self._rows[slot]
        if row is None:
            row = self._rows[slot] = Row(self, slot)
            if self._grid.before_reuse is None:
                self._grid.before_reuse = self._release
        return row

    def __setitem__(self, y: int, row: Mapping[int, Char]) -> None:
        chars, flags = (row._contents()) if isinstance(row, Row) else (None, 0)
        items = list(row.items() if chars is None else enumerate(chars))
        del self[y]
        if y in self:
            for x, char in items:
                if 0 <= x < self._grid.columns and char is not BLANK:
                    self._chars.store(y, x, char)
            self._grid.set_row_flags(y, flags)

    def __delitem__(self, y: int) -> None:
        if y in self:
            self._release(self._grid.slots[y])
            self._grid.clear_row(y, 0)

    def __len__(self) -> int:
        self._follow()
        return self._grid.lines

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __contains__(self, y: object) -> bool:
        return y in range(len(self))

    def _follow(self) -> None:
        """After a resize, a restore or a switch of screens, move the rows over to the new grid."""
        buffers = self._terminal.buffers
        if buffers.grid is self._grid:
            return
        grid = buffers.grid
        rows: list[Row | None] = [None] * grid.lines
        for y in range(self._grid.lines):
            slot = self._grid.slots[y]
            row = self._rows[slot]
            if y >= grid.lines:
                self._release(slot)
            elif row is not None:
                row._slot = grid.slots[y]
                rows[row._slot] = row
        self._grid.before_reuse = None
        grid.before_reuse = self._release
        self._grid, self._rows, self._chars = grid, rows, Chars(self._terminal)

    def _release(self, slot: int) -> None:
        row = self._rows[slot]
        if row is not None:
            chars, flags = self._contents(slot)
            row._keep(chars, flags)
            self._rows[slot] = None

    def _y_of(self, slot: int) -> int:
        y = 0
        while self._grid.slots[y] != slot:
            y += 1
        return y

    def _length(self, slot: int) -> int:
        grid = self._grid
        if self._whole_rows:
            return grid.columns
        length = grid.used[slot]
        while length and not grid.cells[slot * grid.columns + length - 1]:
            length -= 1
        return length

    def _contents(self, slot: int) -> tuple[list[Char], int]:
        grid = self._grid
        start = slot * grid.columns
        chars = []
        for at in range(start, start + self._length(slot)):
            chars.append(self._chars.char_of(grid.cells[at]))
        return chars, grid.flags[slot]


class Buffer(BufferRows, MutableMapping[int, Row]):
    def get(self, y: int, default: Any = None) -> Any:
        return self[y] if 0 <= y < len(self) else default

    def pop(self, y: int, default: Any = None) -> Any:
        row = self.get(y, default)
        del self[y]
        return row

    def clear(self) -> None:
        for y in self:
            del self[y]

    def copy(self) -> defaultdict[int, Row]:
        return defaultdict(kept_row, {y: self[y].copy() for y in self})

    def __reduce__(self) -> Any:
        return self.copy().__reduce__()

    def __repr__(self) -> str:
        return repr(dict(self))

    def part_from_screen(self) -> None:
        """Keep the present text from now on, as a buffer that a program has replaced does in pyte."""
        rows, terminal = self.copy(), self._terminal
        self._terminal = Terminal(1, 1, history=0)
        self._terminal.buffers = type(terminal.buffers)(terminal.columns, terminal.lines, 0)
        for y, row in rows.items():
            self[y] = row
