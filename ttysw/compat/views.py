"""pyte's `cursor` and `buffer`, as live views of the engine's cells."""

import unicodedata
from collections.abc import Iterator, Mapping

from pyte import graphics
from pyte.screens import Char

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.engine import Engine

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
    def __init__(self, engine: Engine, mode: set[int]) -> None:
        self._engine = engine
        self._mode = mode

    def _char(self, cell: int) -> Char:
        tables = self._engine.pen.tables
        fg, bg, _, _ = tables.ink(cell)
        if modes.REVERSE_VIDEO in self._mode:
            cell ^= cells.REVERSE
        flags = {name: bool(cell & mask) for name, mask in _ATTRIBUTES.items()}
        return Char(unicodedata.normalize("NFC", tables.text(cell)), _name_of(fg), _name_of(bg), **flags)


class CursorView(_View):
    @property
    def x(self) -> int:
        """As in pyte, one past the last column while a wrap is pending there."""
        engine = self._engine
        return engine.x + 1 if engine.pending and engine.x == engine.grid.columns - 1 else engine.x

    @x.setter
    def x(self, x: int) -> None:
        engine = self._engine
        engine.x = max(0, min(x, engine.grid.columns - 1))
        engine.pending = x >= engine.grid.columns

    @property
    def next_x(self) -> int:
        return self.x

    @property
    def y(self) -> int:
        return self._engine.y

    @y.setter
    def y(self, y: int) -> None:
        self._engine.y = max(0, min(y, self._engine.grid.lines - 1))

    @property
    def hidden(self) -> bool:
        return modes.CURSOR_VISIBLE not in self._mode

    @hidden.setter
    def hidden(self, hidden: bool) -> None:
        (self._mode.discard if hidden else self._mode.add)(modes.CURSOR_VISIBLE)

    @property
    def attrs(self) -> Char:
        return self._char(self._engine.pen.style)

    @attrs.setter
    def attrs(self, char: Char) -> None:
        self._engine.pen.load(_colour_of(char.fg), _colour_of(char.bg), 0, _attributes_of(char))


class RowView(_View, Mapping[int, Char]):
    def __init__(self, engine: Engine, mode: set[int], y: int) -> None:
        super().__init__(engine, mode)
        self._y = y

    def _holds(self, x: int) -> bool:
        return 0 <= self._y < self._engine.grid.lines and 0 <= x < self._engine.grid.columns

    def __getitem__(self, x: int) -> Char:
        return self._char(self._engine.grid.get(self._y, x) if self._holds(x) else 0)

    def __setitem__(self, x: int, char: Char) -> None:
        if not self._holds(x):
            raise IndexError(f"row {self._y}, column {x} is off the screen")
        tables = self._engine.pen.tables
        ink = tables.ink_bits(_colour_of(char.fg), _colour_of(char.bg), 0, "")
        code = tables.code_of(char.data) if char.data else 0
        self._engine.grid.fill(self._y, x, x + 1, code | ink | _attributes_of(char))

    def __contains__(self, x: object) -> bool:
        return isinstance(x, int) and self._holds(x)

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return self._engine.grid.columns


class BufferView(_View, Mapping[int, RowView]):
    def __getitem__(self, y: int) -> RowView:
        return RowView(self._engine, self._mode, y)

    def __contains__(self, y: object) -> bool:
        return y in range(len(self))

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return self._engine.grid.lines
