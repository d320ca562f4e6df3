"""pyte's `HistoryScreen`, which keeps rows that scroll away in two deques and pages through them."""

import math
from collections import deque
from collections.abc import Callable
from functools import wraps
from typing import Any

from pyte.screens import History

from ttysw.buffer.cells import WRAPPED
from ttysw.buffer.limits import MAX_HISTORY
from ttysw.compat.chars import Chars
from ttysw.compat.overrides import EVENTS, own_methods
from ttysw.compat.rows import Row, kept_row
from ttysw.compat.screen import SparseScreen
from ttysw.vt.terminal import Terminal

_PAGING = ("prev_page", "next_page")


def _as_events(cls: Any) -> Any:
    """Have `before_event` and `after_event` called around each event."""

    def event(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def call(self: "HistoryScreen", *args: Any, **kwargs: Any) -> Any:
            self.before_event(name)
            result = method(self, *args, **kwargs)
            self.after_event(name)
            return result

        return call

    for name in (*EVENTS, *_PAGING):
        setattr(cls, name, event(name, getattr(cls, name)))
    return cls


@own_methods
@_as_events
class HistoryScreen(SparseScreen):
    """Programs change the deques, so those are the only history: the terminal's own is kept empty."""

    def __init__(
        self,
        columns: int,
        lines: int,
        history: int = 100,
        ratio: float = 0.5,
        *,
        term: str = "xterm-256color",
    ) -> None:
        self.history = History(deque(maxlen=history), deque(maxlen=history), float(ratio), history, history)
        super().__init__(columns, lines, term=term, history=0)

    def _vt_adapt(self, terminal: Terminal) -> None:
        super()._vt_adapt(terminal)
        terminal.editor.before_scroll = self._vt_keep_rows

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        top, bottom = self.history[:2]
        self.history = self.history._replace(top=top.copy(), bottom=bottom.copy())
        self.cursor.paged = self._vt_paged()

    def _vt_keep_rows(self, count: int) -> None:
        buffers, cursor = self._vt.buffers, self._vt.cursor
        if buffers.grid is not buffers.main:
            return
        if count == 1:
            self.history.top.append(self.buffer[cursor.top])
        elif count > 0:
            self.history.top.extend(self.buffer[y] for y in range(cursor.top, cursor.bottom + 1)[:count])
        else:
            self.history.bottom.extend(
                self.buffer[y] for y in range(cursor.bottom, cursor.top - 1, -1)[:-count]
            )

    def _vt_paged(self) -> bool:
        return self.history.position != self.history.size

    def _vt_before_feed(self) -> None:
        while self._vt_paged() and self.history.bottom and self.history.ratio > 0:
            position = self.history.position
            self.next_page()
            if self.history.position == position:
                break

    def before_event(self, event: str) -> None:
        if event not in _PAGING and self.history.position != self.history.size:
            self._vt_before_feed()

    def after_event(self, event: str) -> None:
        self.cursor.paged = self.history.position != self.history.size

    def _reset_history(self) -> None:
        self.history.top.clear()
        self.history.bottom.clear()
        self.history = self.history._replace(position=self.history.size)

    def clear_history(self) -> None:
        self._vt_before_feed()
        self._reset_history()

    def reset(self) -> None:
        super().reset()
        self._reset_history()

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        super().erase_in_display(how, *args, **kwargs)
        if how == 3:
            self._reset_history()

    def resize(self, lines: int | None = None, columns: int | None = None) -> None:
        """Rows that no longer fit go into the history."""
        if (lines or self.lines, columns or self.columns) == (self.lines, self.columns):
            return
        self._vt_before_feed()
        terminal = self._vt
        terminal.history_limit = MAX_HISTORY
        try:
            super().resize(lines, columns)
            chars = Chars(terminal)
            for cells, flags in map(terminal.reader.line, range(terminal.first_line, terminal.top_line)):
                row: Any = kept_row([chars.char_of(cell) for cell in cells], flags)
                self.history.top.append(row)
        finally:
            terminal.history_limit = 0

    def text(self, start: int | None = None, stop: int | None = None) -> str:
        def line(row: Any) -> str:
            text = "".join(row[x].data for x in range(max(row, default=-1) + 1))
            return text if isinstance(row, Row) and row._contents()[1] & WRAPPED else text.rstrip(" ") + "\n"

        return "".join(map(line, self.history.top)) + super().text(start, stop)

    def _vt_page(self, available: int) -> int:
        return min(available, self.lines, math.ceil(self.lines * self.history.ratio))

    def prev_page(self) -> None:
        history = self.history
        if history.position > self.lines and (count := self._vt_page(len(history.top))):
            shown = list(self.buffer.values())
            earlier = [history.top.pop() for _ in range(count)]
            history.bottom.extendleft(reversed(shown[-count:]))
            self._vt_show([*reversed(earlier), *shown[:-count]], history.position - count)

    def next_page(self) -> None:
        history = self.history
        if self._vt_paged() and (count := self._vt_page(len(history.bottom))):
            count = min(count, history.size - history.position)
            shown = list(self.buffer.values())
            history.top.extend(shown[:count])
            later = [history.bottom.popleft() for _ in range(count)]
            self._vt_show([*shown[count:], *later], history.position + count)

    def _vt_show(self, rows: list[Any], position: int) -> None:
        self.buffer.clear()  # the rows that were on the screen keep their text
        self.buffer.update(enumerate(rows))
        self.history = self.history._replace(position=position)
