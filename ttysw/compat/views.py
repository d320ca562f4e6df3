"""pyte's `cursor`, `buffer` and `mode`, as live views of a terminal."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, MutableSet
from typing import Any

from pyte import graphics
from pyte.screens import Char

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

_ATTRIBUTES = {
    "bold": cells.BOLD,
    "italics": cells.ITALIC,
    "underscore": cells.UNDERLINE_MASK,
    "strikethrough": cells.STRIKE,
    "reverse": cells.REVERSE,
    "blink": cells.BLINK,
}
_BASIC_NAMES = [graphics.FG_ANSI[30 + index] for index in range(8)]
_NAMES = ["default", *_BASIC_NAMES, *(f"bright{name}" for name in _BASIC_NAMES), *graphics.FG_BG_256[16:]]


def _name_of(colour: int) -> str:
    if colour & cells.RGB:
        return f"{colour & 0xFFFFFF:06x}"
    return _NAMES[colour]


def _colour_of(name: str) -> int:
    return _NAMES.index(name) if name in _NAMES else cells.RGB | int(name, 16)


def _attributes_of(char: Char) -> int:
    # The lowest bit of the underline's mask is the plain underline.
    return sum(mask & -mask for name, mask in _ATTRIBUTES.items() if getattr(char, name))


class _View:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal

    def _char(self, cell: int) -> Char:
        tables = self._terminal.pen.tables
        fg, bg, _, _ = tables.ink(cell)
        if modes.REVERSE_VIDEO in self._terminal.modes:
            cell ^= cells.REVERSE
        flags = {name: bool(cell & mask) for name, mask in _ATTRIBUTES.items()}
        return Char(unicodedata.normalize("NFC", tables.text(cell)), _name_of(fg), _name_of(bg), **flags)


class CursorView(_View):
    @property
    def x(self) -> int:
        """As in pyte, one past the last column while a wrap is pending there."""
        return self._terminal.cursor.next_x

    @x.setter
    def x(self, x: int) -> None:
        self._terminal.cursor.x = max(0, min(x, self._terminal.buffers.grid.columns - 1))
        self._terminal.cursor.pending = x >= self._terminal.buffers.grid.columns

    @property
    def y(self) -> int:
        return self._terminal.cursor.y

    @y.setter
    def y(self, y: int) -> None:
        self._terminal.cursor.y = max(0, min(y, self._terminal.buffers.grid.lines - 1))

    @property
    def hidden(self) -> bool:
        return self._terminal.cursor.hidden

    @hidden.setter
    def hidden(self, hidden: bool) -> None:
        self._terminal.modes.switch([modes.CURSOR_VISIBLE], not hidden)

    @property
    def attrs(self) -> Char:
        return self._char(self._terminal.pen.style)

    @attrs.setter
    def attrs(self, char: Char) -> None:
        self._terminal.pen.load(_colour_of(char.fg), _colour_of(char.bg), 0, _attributes_of(char))


class RowView(_View, Mapping[int, Char]):
    def __init__(self, terminal: Terminal, y: int) -> None:
        super().__init__(terminal)
        self._y = y

    def _holds(self, x: int) -> bool:
        return (
            0 <= self._y < self._terminal.buffers.grid.lines and 0 <= x < self._terminal.buffers.grid.columns
        )

    def __getitem__(self, x: int) -> Char:
        return self._char(self._terminal.buffers.grid.get(self._y, x) if self._holds(x) else 0)

    def __setitem__(self, x: int, char: Char) -> None:
        if not self._holds(x):
            raise IndexError(f"row {self._y}, column {x} is off the screen")
        tables = self._terminal.pen.tables
        ink = tables.ink_bits(_colour_of(char.fg), _colour_of(char.bg), 0, "")
        code = tables.code_of(char.data) if char.data else 0
        self._terminal.buffers.grid.fill(self._y, x, x + 1, code | ink | _attributes_of(char))

    def __contains__(self, x: object) -> bool:
        return isinstance(x, int) and self._holds(x)

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return self._terminal.buffers.grid.columns


class BufferView(_View, Mapping[int, RowView]):
    def __getitem__(self, y: int) -> RowView:
        return RowView(self._terminal, y)

    def __contains__(self, y: object) -> bool:
        return y in range(len(self))

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return self._terminal.buffers.grid.lines


class ModeView(MutableSet[int]):
    """As in pyte, changing it only changes the mode, and does not home the cursor or switch screens."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self.unknown: set[int] = set()  # pyte lets a program set modes that mean nothing

    @classmethod
    def _from_iterable(cls, keys: Iterable[Any]) -> set[Any]:
        return set(keys)

    def __contains__(self, key: object) -> bool:
        return key in self._terminal.modes or key in self.unknown

    def __iter__(self) -> Iterator[int]:
        return iter([*self._terminal.modes, *self.unknown])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return repr(set(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return set, ([*self],)  # a copy is a plain set, which stays as it is

    def assign(self, keys: Iterable[int]) -> None:
        wanted = set(keys)
        self.unknown = wanted - modes.BITS.keys()
        self._terminal.modes.bits = modes.bits_of(wanted - self.unknown)
        self._terminal.check_dialect()

    def add(self, value: int) -> None:
        self.assign({*self, value})

    def discard(self, value: int) -> None:
        self.assign({*self} - {value})

    def __getattr__(self, name: str) -> Any:
        """The other methods of a set, such as `update` and `copy`."""
        method = getattr(set, name)

        def call(*arguments: Any) -> Any:
            keys = set(self)
            result = method(keys, *arguments)
            self.assign(keys)
            return result

        return call
