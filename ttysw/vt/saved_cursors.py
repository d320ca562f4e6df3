"""DECSC and DECRC. As in xterm, the main screen and the alternate each have one saved cursor."""

from typing import NamedTuple

from ttysw.buffer.buffers import Buffers
from ttysw.vt.charsets import ALL_ASCII, Charsets
from ttysw.vt.cursor import Cursor
from ttysw.vt.mode_set import ModeSet
from ttysw.vt.modes import ORIGIN_BIT
from ttysw.vt.pen import Pen


class SavedCursor(NamedTuple):
    x: int = 0
    y: int = 0
    pending: bool = False
    origin: bool = False
    pen: tuple[int, int, int, int] = (0, 0, 0, 0)
    charsets: tuple[str, ...] = ALL_ASCII
    charset: int = 0


class Slot:
    """The same in plain fields, because some programs save the cursor for each frame."""

    def __init__(self) -> None:
        self.put(None)

    def get(self) -> SavedCursor | None:
        pen = self.fg, self.bg, self.underline, self.attributes
        saved = SavedCursor(self.x, self.y, self.pending, self.origin, pen, self.charsets, self.charset)
        return saved if self.filled else None

    def put(self, saved: SavedCursor | None) -> None:
        self.filled = saved is not None
        self.x, self.y, self.pending, self.origin, pen, self.charsets, self.charset = saved or SavedCursor()
        self.fg, self.bg, self.underline, self.attributes = pen


class SavedCursors:
    def __init__(
        self, buffers: Buffers, modes: ModeSet, cursor: Cursor, pen: Pen, charsets: Charsets
    ) -> None:
        self._buffers = buffers
        self._modes = modes
        self._cursor = cursor
        self._pen = pen
        self._charsets = charsets
        self._main = Slot()
        self._alternate = Slot()

    @property
    def main(self) -> SavedCursor | None:
        return self._main.get()

    @main.setter
    def main(self, saved: SavedCursor | None) -> None:
        self._main.put(saved)

    @property
    def alternate(self) -> SavedCursor | None:
        return self._alternate.get()

    @alternate.setter
    def alternate(self, saved: SavedCursor | None) -> None:
        self._alternate.put(saved)

    @property
    def current(self) -> SavedCursor | None:
        """That of the screen on show."""
        return self._current().get()

    @current.setter
    def current(self, saved: SavedCursor | None) -> None:
        self._current().put(saved)

    def _current(self) -> Slot:
        return self._main if self._buffers.grid is self._buffers.main else self._alternate

    def capture(self) -> SavedCursor | None:
        slot = Slot()
        self._save_in(slot)
        return slot.get()

    def _save_in(self, slot: Slot) -> None:
        cursor, pen = self._cursor, self._pen
        slot.filled = True
        slot.x, slot.y, slot.pending = cursor.x, cursor.y, cursor.pending
        slot.origin = self._modes.has(ORIGIN_BIT)
        slot.fg, slot.bg, slot.underline, slot.attributes = pen.fg, pen.bg, pen.underline, pen.attributes
        slot.charsets, slot.charset = self._charsets.tables, self._charsets.shift

    def save(self) -> None:
        self._save_in(self._current())

    def restore(self) -> None:
        cursor, slot = self._cursor, self._current()
        self._modes.turn(ORIGIN_BIT, slot.origin)
        cursor.place(slot.y, slot.x)
        cursor.pending = slot.pending and cursor.x == slot.x
        self._pen.load(slot.fg, slot.bg, slot.underline, slot.attributes)
        self._charsets.use(slot.charsets, slot.charset)
