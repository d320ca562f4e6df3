"""The attributes of pyte's `Screen`, as views of a terminal, and copying and pickling them."""

import copy
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Self

from pyte.screens import Char, Cursor, Margins, Savepoint

from ttysw.buffer.limits import MAX_SIZE
from ttysw.compat.cursor_view import CursorView
from ttysw.compat.mode_view import ModeView
from ttysw.compat.overrides import overridden, with_callers
from ttysw.compat.rows import Buffer
from ttysw.input.key_capabilities import key_capability
from ttysw.reading.readable import Readable
from ttysw.vt import snapshot
from ttysw.vt.terminal import Terminal, check_size

# Programs make a screen as tall or as wide as their text, so that nothing scrolls or wraps.
_LONGEST_SIDE = 1_000_000
_WIDEST = 32_767
_MOST_CELLS = 100_000_000


class ScreenTerminal(Terminal):
    """Many controls reply, set labels or save the cursor. They do so by way of the screen's methods."""

    def __init__(self, screen: Any, columns: int, lines: int, term: str, history: int) -> None:
        super().__init__(columns, lines, term=term, history=history)
        self.key_capability = key_capability
        self._screen = screen
        self.drop_events()

    def drop_events(self) -> None:
        self.events = deque(maxlen=0)  # type: ignore[assignment]  # there is no host to take them

    def check_size(self, lines: int, columns: int) -> None:
        check_size(lines, columns, _LONGEST_SIDE)
        if columns > _WIDEST or lines * columns > _MOST_CELLS:
            raise ValueError(
                f"the size is {lines}x{columns}, but the limits are {_WIDEST} columns and {_MOST_CELLS} cells"
            )

    def reply(self, text: str) -> None:
        self._screen.write_process_input(text)

    def set_label(self, name: str, text: str) -> None:
        (self._screen.set_title if name == "title" else self._screen.set_icon_name)(text)

    def switch_modes(self, on: bool, private: bool, *numbers: int) -> None:
        (self._screen.set_mode if on else self._screen.reset_mode)(*numbers, private=private)

    def set_region(self, top: int, bottom: int) -> None:
        self._screen.set_margins(top, bottom)

    def reset_rendition(self) -> None:
        self._screen.select_graphic_rendition()

    def save_cursor(self) -> None:
        self._screen.save_cursor()

    def restore_cursor(self) -> None:
        self._screen.restore_cursor()


class _OnAssignment:
    """Calls a method in place of an assignment. With no `__get__`, reading is as quick as ever."""

    def __init__(self, method: Callable[[Any, Any], None]) -> None:
        self._method = method

    def __set__(self, screen: Any, value: Any) -> None:
        self._method(screen, value)


class _Computed:
    """A property that gives way if a subclass assigns an attribute of its own by that name."""

    def __init__(self, method: Callable[[Any], Any]) -> None:
        self._method = method

    def __get__(self, screen: Any, owner: type | None = None) -> Any:
        return self if screen is None else self._method(screen)


def _forwarded(path: str) -> Any:
    owner, _, name = path.rpartition(".")
    return property(attrgetter(path), lambda screen, value: setattr(attrgetter(owner)(screen), name, value))


class ScreenAttributes(Readable):
    """Private names begin with `_vt`, to keep clear of those that subclasses choose."""

    _vt_whole_rows = True
    saved_columns: int | None = None

    if not TYPE_CHECKING:

        @cached_property
        def _vt(self):
            """For a subclass that assigns attributes before it calls `__init__`."""
            self._vt_adapt(ScreenTerminal(self, 1, 1, "xterm-256color", 0))
            return self._vt

        @cached_property
        def _vt_modes(self):
            return ModeView(self._vt)

    @classmethod
    def _over(cls, terminal: Terminal) -> Self:
        screen = object.__new__(cls)
        screen._vt_adapt(terminal)
        return screen

    def _vt_adapt(self, terminal: Terminal) -> None:
        self._vt = terminal
        self._vt_modes = ModeView(terminal)
        self._vt_dirty: set[int] = set()
        self._vt_held = False  # the program may have kept `dirty` or `mode`
        vars(self).update(cursor=CursorView(terminal), buffer=Buffer(terminal, self._vt_whole_rows))
        self._vt_find_overrides()

    def _vt_find_overrides(self) -> None:
        self._vt_overridden = overridden(self)
        heard = "linefeed" in with_callers(self._vt_overridden)
        self._vt.editor.wrap_instead = self._vt_wrap if heard else None

    def _vt_wrap(self: Any) -> None:
        self.carriage_return()
        self.linefeed()

    def _vt_before_feed(self) -> None:
        pass

    def _vt_refresh(self) -> None:
        self._vt_take_dirty()
        self._vt_modes.refresh()

    # Our additions

    def text(self, start: int | None = None, stop: int | None = None) -> str:
        """The history and the screen, with wrapped rows joined."""
        return self._vt.reader.text(start, stop)

    def clear_history(self) -> None:
        self._vt.clear_history()

    alternate: Any = _Computed(attrgetter("_vt.alternate"))
    history_limit = _forwarded("_vt.history_limit")

    # pyte's attributes

    def _vt_set_cursor(self, cursor: Cursor) -> None:
        view = CursorView(self._vt)
        view.x, view.y, view.attrs, view.hidden = cursor.x, cursor.y, cursor.attrs, cursor.hidden

    def _vt_set_buffer(self, rows: Mapping[int, Mapping[int, Char]]) -> None:
        buffer = Buffer(self._vt, self._vt_whole_rows)
        if rows is not self.buffer:
            self.buffer.part_from_screen()
            vars(self)["buffer"] = buffer
            for y in buffer:
                buffer[y] = rows.get(y, {})

    cursor: Any = _OnAssignment(_vt_set_cursor)
    buffer: Any = _OnAssignment(_vt_set_buffer)
    lines: Any = property(attrgetter("_vt.buffers.grid.lines"), lambda self, n: self._vt.resize(n, None))
    columns: Any = property(attrgetter("_vt.buffers.grid.columns"), lambda self, n: self._vt.resize(None, n))
    title = _forwarded("_vt.title")
    icon_name = _forwarded("_vt.icon_name")

    @property
    def display(self) -> list[str]:
        return self._vt.reader.rows()

    def _vt_take_dirty(self) -> set[int]:
        dirty, grid = self._vt_dirty, self._vt.buffers.grid
        self._vt_held = True
        if rows := grid.take_dirty():
            dirty.update(rows)
            if len(dirty) > len(rows) == grid.lines:  # the screen has become shorter
                dirty.intersection_update(rows)
        return dirty

    def _vt_set_dirty(self, rows: set[int]) -> None:
        self._vt.buffers.grid.take_dirty()
        self._vt_dirty = rows

    dirty: Any = property(_vt_take_dirty, _vt_set_dirty)

    @property
    def mode(self) -> set[int]:
        self._vt_held = True
        self._vt_modes.refresh()
        return self._vt_modes

    @mode.setter
    def mode(self, keys: Iterable[int]) -> None:
        self._vt_modes.assign(keys)

    @property
    def margins(self) -> Margins | None:
        margins = self._vt.cursor.margins
        return Margins(*margins) if margins else None

    @margins.setter
    def margins(self, margins: tuple[int, int] | None) -> None:
        cursor, last = self._vt.cursor, self.lines - 1
        top, bottom = margins or (0, last)
        cursor.bottom = max(0, min(bottom, last))
        cursor.top = max(0, min(top, cursor.bottom))

    @property
    def tabstops(self) -> set[int]:
        return self._vt.cursor.tabstops

    @tabstops.setter
    def tabstops(self, stops: set[int]) -> None:
        self._vt.cursor.tabstops = set(stops)

    @property
    def charset(self) -> int:
        return self._vt.charsets.shift

    @charset.setter
    def charset(self, slot: int) -> None:
        self._vt.charsets.shift_to(slot)

    @property
    def g0_charset(self) -> str:
        return self._vt.charsets.tables[0]

    @g0_charset.setter
    def g0_charset(self, table: str) -> None:
        self._vt.charsets.designate(0, table)

    @property
    def g1_charset(self) -> str:
        return self._vt.charsets.tables[1]

    @g1_charset.setter
    def g1_charset(self, table: str) -> None:
        self._vt.charsets.designate(1, table)

    @_Computed
    def savepoints(self) -> list[Savepoint]:
        saved = self._vt.saved_cursors.current
        if not saved:
            return []
        g0, g1 = saved.charsets[:2]
        return [Savepoint(Cursor(saved.x, saved.y), g0, g1, saved.charset, saved.origin, True)]

    # Copies. The compiled parts can be copied only by way of a snapshot.

    def __getstate__(self) -> dict[str, Any]:
        terminal = self._vt
        state = {name: value for name, value in vars(self).items() if not name.startswith("_vt")}
        large = max(self.lines, self.columns) > MAX_SIZE  # too much for a snapshot
        if large:
            state |= {name: getattr(self, name) for name in ("margins", "tabstops", "title", "icon_name")}
        else:
            del state["buffer"], state["cursor"]
        return {
            "size": (self.columns, self.lines) if large else (1, 1),
            "snapshot": None if large else snapshot.dump(terminal, b""),
            "settings": (terminal.term, terminal.history_limit),
            "host": (copy.copy(terminal.policy), copy.copy(terminal.window), terminal.palette.scheme),
            "mode": self.mode.copy(),
            "attributes": state,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        terminal = ScreenTerminal(self, *state["size"], *state["settings"])
        if state["snapshot"]:
            terminal.become(snapshot.parse(state["snapshot"])[0])
            terminal.drop_events()
        terminal.policy, terminal.window, terminal.palette.scheme = state["host"]
        self._vt_adapt(terminal)
        self.mode = state["mode"]
        for name, value in state["attributes"].items():
            object.__setattr__(self, name, value)
        self._vt_find_overrides()
