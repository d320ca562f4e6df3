"""DECSC and DECRC. As in xterm, the main screen and the alternate each have one saved cursor."""

from typing import NamedTuple

from ttysw.buffer.buffers import Buffers
from ttysw.vt.charsets import ASCII, Charsets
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
    charsets: tuple[str, ...] = (ASCII,) * 4
    charset: int = 0


class SavedCursors:
    def __init__(
        self, buffers: Buffers, modes: ModeSet, cursor: Cursor, pen: Pen, charsets: Charsets
    ) -> None:
        self._buffers = buffers
        self._modes = modes
        self._cursor = cursor
        self._pen = pen
        self._charsets = charsets
        self.main: SavedCursor | None = None
        self.alternate: SavedCursor | None = None

    @property
    def current(self) -> SavedCursor | None:
        """That of the screen on show."""
        return self.main if self._buffers.grid is self._buffers.main else self.alternate

    @current.setter
    def current(self, saved: SavedCursor | None) -> None:
        if self._buffers.grid is self._buffers.main:
            self.main = saved
        else:
            self.alternate = saved

    def capture(self) -> SavedCursor:
        cursor, charsets, origin = self._cursor, self._charsets, self._modes.has(ORIGIN_BIT)
        return SavedCursor(
            cursor.x, cursor.y, cursor.pending, origin, self._pen.save(), charsets.tables, charsets.shift
        )

    def save(self) -> None:
        self.current = self.capture()

    def restore(self) -> None:
        cursor, saved = self._cursor, self.current or SavedCursor()
        self._modes.turn(ORIGIN_BIT, saved.origin)
        cursor.place(saved.y, saved.x)
        cursor.pending = saved.pending and cursor.x == saved.x
        self._pen.load(*saved.pen)
        self._charsets.use(saved.charsets, saved.charset)
