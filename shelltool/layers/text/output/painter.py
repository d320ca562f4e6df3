"""Drawing rows at the bottom of what a terminal has shown so far, with as few bytes as the changes allow.

The painter owns a region that starts in the row where the cursor was and grows downwards. It only ever moves
relative to the cursor, so it need not know where the region is, and whatever was above scrolls away into the
terminal's own history. A region as high as the terminal is simply the whole screen.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from shelltool.layers.text.output.alignment import encode_aligned, ends_in_doubt, has_doubtful
from shelltool.layers.text.output.rows import Cells, cropped
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.buffer import cells
from ttysw.view.changed_cells import UNKNOWN, changed_columns, without_numbered
from ttysw.vt.controls import direction

if TYPE_CHECKING:
    from shelltool.layers.text.images.overlay import Overlay
    from ttysw.images.store import ImageStore

Row = tuple[Cells, int]  # with its flags
EncodeRow = Callable[[Cells], str]
_BLANK = array("q")
_NEW_LINE = array("q", [ord("\r"), ord("\n")])
_ROWS_AT_ONCE = 64


class Painter:
    def __init__(self, terminal: RealTerminal, capabilities: Capabilities, out: list[str]) -> None:
        self._terminal = terminal
        self._capabilities = capabilities
        self._out = out
        self._can_go_up = bool(capabilities.up(1))
        self._rows: list[Cells] = [_BLANK]  # what the region shows
        self.y = 0
        self._open_row = 0  # where the line that holds the cursor starts
        self._x: int | None = 0
        self._directions = 0  # the flags for right-to-left text that any row has had
        self._overlay: Overlay | None = None

    def assume(self, rows: Sequence[Cells] = (), y: int = 0, x: int | None = 0) -> None:
        """Start a new region, which others have drawn already."""
        self._rows = [*rows, *[_BLANK] * (y + 1 - len(rows))]
        self.y, self._x, self._open_row = y, x, 0
        if self._overlay:
            self._overlay.forget()

    def mark_open_line(self, row: int) -> None:
        """Say in which row the line that holds the cursor starts."""
        self._open_row = row

    def invalidate_rich_cells(self) -> None:
        """The numbers of inks and clusters have changed their meaning, so paint those cells afresh."""
        self._rows = [without_numbered(row) for row in self._rows]

    def draw(
        self,
        rows: Sequence[Row],
        encode: EncodeRow,
        images: "ImageStore | None" = None,
        alternate: bool = False,
    ) -> None:
        """Make the region show these rows, with the images that they have in the store, and nothing below."""
        if images and not self._overlay:
            from shelltool.layers.text.images.overlay import Overlay

            self._overlay = Overlay(self._terminal, self._capabilities, self._out)
        if not (overlay := self._overlay):
            self._draw_text(rows, encode)
            return

        def move(y: int, x: int) -> None:
            self._move(y, x, encode)

        rows = overlay.prepare(images, rows, self._terminal.columns, alternate)
        overlay.erase(self._rows, rows, move)
        # An image has to be drawn before its rows scroll out of reach.
        reach = max(self._terminal.lines, 2)
        while (first := overlay.first_due) is not None and first + reach < len(rows):
            self._draw_text(rows[: first + reach], encode)
            overlay.draw(first + reach - 1, move)
        self._draw_text(rows, encode)
        overlay.draw(len(rows), move)

    def _draw_text(self, rows: Sequence[Row], encode: EncodeRow) -> None:
        columns, last = self._terminal.columns, max(len(rows), len(self._rows)) - 1
        y = 0 if self._can_go_up else self.y
        one_by_one_until = 0
        while y <= last:
            if y == len(self._rows) == self.y + 1 and y >= one_by_one_until:
                if self._append(rows[y : y + _ROWS_AT_ONCE], encode):
                    y = len(self._rows)
                    continue
                one_by_one_until = y + _ROWS_AT_ONCE // 4
            row, flags = rows[y] if y < len(rows) else (_BLANK, 0)
            # Writing the bottom right cell would scroll some terminals.
            corner = self._capabilities.wraps_at_once and y == last >= self._terminal.lines - 1
            row = cropped(row, columns - corner)
            if flags & cells.DIRECTION_MASK and self._capabilities.has_private_modes:
                self._directions |= flags & cells.DIRECTION_MASK
            if y >= len(self._rows) or row != self._rows[y]:
                wraps = bool(flags & cells.WRAPPED) and len(self._rows) <= y + 1 <= last
                if self._directions:  # a paragraph takes the settings that are made at its start
                    self._move(y, 0, encode)
                    self._out.append(direction.sequences(flags, self._directions))
                self._paint(y, row, encode, wraps)
                if self._directions:
                    self._out.append(direction.sequences(0, self._directions))
            y += 1

    def put_cursor(self, y: int, x: int, encode: EncodeRow) -> None:
        """A column just past the last stands for a wrap that is pending."""
        columns = self._terminal.columns
        row = self._rows[y] if y < len(self._rows) else _BLANK
        if self._overlay and self._overlay.covers(y, columns - 1):
            x = min(x, columns - 1)  # writing the last cell again would erase that much of the image
        if x == columns == len(row) and not (self._capabilities.wraps_at_once or ends_in_doubt(row, encode)):
            start = columns - 2 if row[-1] & cells.TAIL else columns - 1
            self._move(y, start, encode)
            self._out.append(encode(row[start:]))
            self._x = None
        else:
            self._move(y, min(x, columns - 1), encode)

    def commit(self, count: int) -> None:
        """Leave the first rows on the terminal for good. They must be above the cursor."""
        del self._rows[:count]
        self.y -= count
        if self._overlay:
            self._overlay.commit(count)
        self._open_row = max(0, self._open_row - count)

    def commit_overflow(self) -> int:
        """Commit the rows that have scrolled out of reach, and say how many."""
        count = min(self.y, len(self._rows) - self._terminal.lines) if self._can_go_up else self.y
        self.commit(max(count, 0))
        return max(count, 0)

    def erase(self) -> None:
        self.draw((), _no_text)
        self._move(0, 0, _no_text)
        self.assume()

    def erase_open_line(self) -> None:
        self.commit(min(self._open_row, self.y))
        self._x = None
        self.erase()

    def finish(self, used: int | None = None) -> None:
        """Leave all on the terminal, and start a new region after the rows in use."""
        if used is None:
            used = max((y + 1 for y, row in enumerate(self._rows) if row), default=0)
            used = max(used, self._overlay.height if self._overlay else 0)
        self._move(max(used, self.y), 0, _no_text)
        self.assume()

    def _append(self, rows: Sequence[Row], encode: EncodeRow) -> bool:
        """The quick way for history: new rows below the cursor, encoded together, up to an awkward one."""
        columns, joined, added = self._terminal.columns, array("q"), []
        complete, lead = 0, _NEW_LINE
        for row, flags in rows:
            wraps = len(row) == columns and flags & cells.WRAPPED
            if (len(row) >= columns and not wraps) or not (row or lead) or flags & cells.DIRECTION_MASK:
                break
            joined += lead
            joined += row
            added.append(row)
            lead = _BLANK if wraps else _NEW_LINE
            if not wraps:
                complete, length = len(added), len(joined)
        if complete:
            if has_doubtful(text := encode(joined[:length])):
                return False
            self._out.append(text)
            self._rows += added[:complete]
            self.y, self._x = len(self._rows) - 1, len(self._rows[-1])
        return complete > 0

    def _paint(self, y: int, row: Cells, encode: EncodeRow, wraps: bool) -> None:
        old = self._rows[y] if y < len(self._rows) else _BLANK
        start = min(changed_columns(old, row).start, len(old), len(row)) if old else 0
        self._move(y, start, encode)
        columns = self._terminal.columns
        text = encode(row[start:] if start else row)
        if doubtful := has_doubtful(text):
            text = encode_aligned(row[start:], start, columns, encode, self._capabilities)
        self._out.append(text)
        self._rows[y], self._x = row, len(row)
        if doubtful and len(row) == columns and ends_in_doubt(row, encode):
            self._x = None
        elif len(row) < (columns if doubtful else len(old)):
            self._out.append(self._capabilities.erase_line or " " * (min(len(old), columns - 1) - len(row)))
            self._x = self._x if self._capabilities.erase_line else None
        elif len(row) == columns and start < columns:
            self._x = None
            if wraps or self._capabilities.wraps_at_once:
                # After one more character every terminal is in the next row, and knows that the line goes on.
                self._out.append(" \r")
                self.y, self._x = y + 1, 0
                if self.y == len(self._rows):
                    self._rows.append(_BLANK)
                elif self._rows[self.y]:
                    self._rows[self.y] = array("q", [UNKNOWN]) + self._rows[self.y][1:]

    def _move(self, y: int, x: int, encode: EncodeRow) -> None:
        out = self._out
        if self._x is None or (x < self._x and (x == 0 or self._x - x > 3)):
            out.append("\r")
            self._x = 0
        if self._directions and self.y < y < len(self._rows):
            out.append(f"\x1b[{y - self.y}B")  # a line feed would give the rows a new direction
            self.y = y
        elif y > self.y:
            out.append("\n" * (y - self.y))
            self._rows += [_BLANK] * (y + 1 - len(self._rows))
            self.y = y
        elif y < self.y and self._can_go_up:
            out.append(self._capabilities.up(self.y - y))
            self.y = y
        if x < self._x:
            out.append("\b" * (self._x - x))
        elif x > self._x:
            passed = self._rows[self.y][self._x : x]
            out.append(
                self._capabilities.right(x - self._x) or encode(passed) + " " * (x - self._x - len(passed))
            )
        self._x = x


def _no_text(_: Cells) -> str:
    return ""
