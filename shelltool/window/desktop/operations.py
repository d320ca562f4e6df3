"""The window operations that programs ask for."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import QPoint, QSize, Qt

from shelltool.window.desktop.frame import Frame
from ttysw.events import (
    MoveWindow,
    ResizeText,
    ResizeWindow,
    SetIcon,
    WindowAction,
    WindowCommand,
    WindowRequest,
)
from ttysw.loop import Callback, Loop

if TYPE_CHECKING:
    from shelltool.window.desktop.interactive_drag import InteractiveDrag

# Output waits for each operation, so a flood of them could hold it up for hours. Once the budget of
# seconds is spent, only the latest request of each kind is carried out, now and then, and nothing waits.
BUDGET_SECONDS = 3.0
REFILL_PER_SECOND = 0.2
MIN_COST_SECONDS = 0.002
CATCH_UP_SECONDS = 0.25
# A drag takes the mouse and the keyboard, so the user gets them back for this long before the next.
SECONDS_BETWEEN_DRAGS = 1.0

_STATES = {
    WindowAction.MAXIMIZE: Qt.WindowState.WindowMaximized,
    WindowAction.FULL_SCREEN: Qt.WindowState.WindowFullScreen,
    WindowAction.RESTORE: Qt.WindowState.WindowNoState,
}
_OPPOSITES = {
    WindowAction.ICONIFY: WindowAction.OPEN,
    WindowAction.LOWER: WindowAction.RAISE,
    WindowAction.MAXIMIZE: WindowAction.RESTORE,
    WindowAction.FULL_SCREEN: WindowAction.RESTORE,
}


class TextArea(Protocol):
    """Converts between a window's size, in Qt's logical pixels, and its lines and columns."""

    def size_for(self, lines: int, columns: int) -> QSize: ...

    def grid_for(self, size: QSize) -> tuple[int, int]: ...


class Operations:
    def __init__(
        self,
        frame: Frame,
        loop: Loop,
        text_area: TextArea,
        set_icon: Callable[[str], object],
        changed: Callback,
    ) -> None:
        """`changed` is called after each operation, before the program that asked for it goes on."""
        self._frame = frame
        self._widget = frame.native.widget
        self._loop = loop
        self._text_area = text_area
        self._set_icon = set_icon
        self._changed = changed
        self._budget = BUDGET_SECONDS
        self._last_refill = time.monotonic()
        self._postponed: dict[object, WindowRequest] = {}
        self._unanswered = 0
        self._drag: InteractiveDrag | None = None
        self._early: list[tuple[WindowRequest, Callback]] | None = []

    def begin(self) -> None:
        """The window is in its place. A detached group's programs may have been asking before it was."""
        early, self._early = self._early or [], None
        for request, done in early:
            self.handle(request, done)

    def handle(self, request: WindowRequest, done: Callback) -> None:
        if self._early is not None:
            self._early.append((request, done))
            return
        if not (self._postponed or self._unanswered) and self._changes_nothing(request):
            done()  # at no cost, or a program that often resets its window would use up the budget
            return
        started = time.monotonic()
        self._budget = min(BUDGET_SECONDS, self._budget + (started - self._last_refill) * REFILL_PER_SECOND)
        self._last_refill = started
        if self._postponed or self._budget <= 0:
            self._postpone(request)
            done()
            return

        def finish() -> None:
            self._budget -= max(MIN_COST_SECONDS, time.monotonic() - started)
            self._changed()
            done()

        self._carry_out(request, finish)

    def _changes_nothing(self, request: WindowRequest) -> bool:
        """Whether that is certain from what Qt knows, without asking the window system."""
        widget = self._widget
        match request:
            case ResizeText(int(lines), int(columns)):
                size = widget.size()
                same_grid = self._text_area.grid_for(size) == (lines, columns)
                return same_grid and self._text_area.size_for(lines, columns) == size
            case WindowCommand(WindowAction.OPEN):
                return widget.windowHandle().isExposed() and not widget.isMinimized()
        return False

    def _postpone(self, request: WindowRequest) -> None:
        if not self._postponed:
            self._loop.call_later(CATCH_UP_SECONDS, self._catch_up)
        command = request.action if isinstance(request, WindowCommand) else None
        kind = _OPPOSITES.get(command, command) if command else type(request)
        self._postponed.pop(kind, None)
        self._postponed[kind] = request

    def _catch_up(self) -> None:
        requests, self._postponed = self._postponed, {}
        for request in requests.values():
            if not self._frame.closed:
                self._carry_out(request, self._changed)

    def _carry_out(self, request: WindowRequest, answered: Callback) -> None:
        def then() -> None:
            self._unanswered -= 1
            answered()

        self._unanswered += 1
        native = self._frame.native
        match request:
            case MoveWindow(top, left):
                now = native.position()
                self._frame.move(QPoint(_value_or(left, now.x()), _value_or(top, now.y())), then)
            case ResizeWindow(height, width):
                size = native.size()
                self._frame.resize(
                    QSize(_value_or(width, size.width()), _value_or(height, size.height())), then
                )
            case ResizeText(lines, columns):
                self._resize_text(lines, columns, then)
            case WindowCommand(WindowAction.OPEN | WindowAction.ICONIFY as action):
                self._frame.set_iconic(action == WindowAction.ICONIFY, then)
            case WindowCommand(action) if action in _STATES:
                self._frame.set_state(_STATES[action], then)
            case WindowCommand(action):
                self._command(action)
                then()
            case SetIcon(path):
                self._set_icon(path)
                then()
            case _:
                then()

    def _resize_text(self, lines: int | None, columns: int | None, then: Callback) -> None:
        area, scale = self._text_area, self._frame.native.scale
        now_lines, now_columns = area.grid_for(self._widget.size())
        most_lines, most_columns = area.grid_for(self._frame.largest_size() / scale)
        size = area.size_for(min(lines or now_lines, most_lines), min(columns or now_columns, most_columns))
        self._frame.resize(size * scale, then)

    def _command(self, action: WindowAction) -> None:
        match action:
            case WindowAction.RAISE:
                self._widget.raise_()
            case WindowAction.LOWER:
                self._widget.lower()
            case WindowAction.REFRESH:
                self._widget.update()
            case WindowAction.INTERACTIVE_MOVE | WindowAction.INTERACTIVE_RESIZE:
                self._start_drag(stretch=action == WindowAction.INTERACTIVE_RESIZE)

    def _start_drag(self, stretch: bool) -> None:
        from shelltool.window.desktop.interactive_drag import InteractiveDrag

        if self._drag is None:
            self._drag = InteractiveDrag(self._widget, self._frame, self._text_area.grid_for)
        if time.monotonic() > self._drag.ended + SECONDS_BETWEEN_DRAGS and not self._frame.native.is_iconic():
            self._drag.begin(stretch)


def _value_or(value: int | None, present: int) -> int:
    return present if value is None else min(value, 1 << 20)
