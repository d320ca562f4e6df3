"""pyte's `cursor`, as a live view of a terminal."""

from typing import Any

from pyte.screens import Char, Cursor

from ttysw.buffer.cells import REVERSE
from ttysw.compat.chars import Chars, attributes_of, colour_of
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal


class CursorView:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._chars = Chars(terminal)
        self.paged = False  # a HistoryScreen shows earlier rows

    @property
    def x(self) -> int:
        """As in pyte, one past the last column while a wrap is pending there."""
        cursor = self._terminal.cursor
        return cursor.next_x if cursor.pending else cursor.x

    @x.setter
    def x(self, x: int) -> None:
        columns = self._terminal.columns
        self._terminal.cursor.x = max(0, min(x, columns - 1))
        self._terminal.cursor.pending = x >= columns

    @property
    def y(self) -> int:
        return self._terminal.cursor.y

    @y.setter
    def y(self, y: int) -> None:
        self._terminal.cursor.y = max(0, min(y, self._terminal.lines - 1))

    @property
    def hidden(self) -> bool:
        return self.paged or self._terminal.cursor.hidden

    @hidden.setter
    def hidden(self, hidden: bool) -> None:
        self._terminal.modes.switch([modes.CURSOR_VISIBLE], not hidden)

    @property
    def attrs(self) -> Char:
        if self._terminal.buffers is not self._chars.buffers:
            self._chars = Chars(self._terminal)
        return self._chars.char_of(self._terminal.pen.style)

    @attrs.setter
    def attrs(self, char: Char) -> None:
        flipped = REVERSE if modes.REVERSE_VIDEO in self._terminal.modes else 0
        self._terminal.pen.load(colour_of(char.fg), colour_of(char.bg), 0, attributes_of(char) ^ flipped)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is one of pyte's own cursors, which stays as it is."""
        return Cursor, (self.x, self.y, self.attrs), (None, {"hidden": self.hidden})
