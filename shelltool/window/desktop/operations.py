"""The window operations that programs ask for."""

import time
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt

from ttysw.events import (
    MoveWindow,
    ResizeText,
    ResizeWindow,
    SetIcon,
    WindowAction,
    WindowCommand,
    WindowRequest,
)
from ttysw.loop import Callback

if TYPE_CHECKING:
    from shelltool.window.desktop.interactive_drag import PointerDrag
    from shelltool.window.window import Window

# Output waits for each operation, so a flood of them could hold it up for hours. Once the allowance of
# seconds is spent, only the latest request of each kind is carried out, now and then, and nothing waits.
ALLOWANCE = 3.0
ALLOWANCE_PER_SECOND = 0.2
LEAST_COST = 0.002
CATCH_UP_SECONDS = 0.25
# A drag takes the mouse and the keyboard, so the user gets them back for this long before the next.
REST_AFTER_DRAG = 1.0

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


class Operations:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self._frame = window.frame
        self._allowance = ALLOWANCE
        self._reckoned = time.monotonic()
        self._postponed: dict[object, WindowRequest] = {}
        self._drag: PointerDrag | None = None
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
        started = time.monotonic()
        self._allowance = min(ALLOWANCE, self._allowance + (started - self._reckoned) * ALLOWANCE_PER_SECOND)
        self._reckoned = started
        if self._postponed or self._allowance <= 0:
            self._postpone(request)
            done()
            return

        def finish() -> None:
            self._allowance -= max(LEAST_COST, time.monotonic() - started)
            self._window.publish_state()
            done()

        self._carry_out(request, finish)

    def _postpone(self, request: WindowRequest) -> None:
        if not self._postponed:
            self._window.group.loop.call_later(CATCH_UP_SECONDS, self._catch_up)
        command = request.action if isinstance(request, WindowCommand) else None
        kind = _OPPOSITES.get(command, command) if command else type(request)
        self._postponed.pop(kind, None)
        self._postponed[kind] = request

    def _catch_up(self) -> None:
        requests, self._postponed = self._postponed, {}
        for request in requests.values():
            if self._window.status is None and self._window.panes.current:
                self._carry_out(request, self._window.publish_state)

    def _carry_out(self, request: WindowRequest, then: Callback) -> None:
        real = self._frame.real
        match request:
            case MoveWindow(top, left):
                now = real.position()
                self._frame.move(QPoint(_given(left, now.x()), _given(top, now.y())), then)
            case ResizeWindow(height, width):
                size = real.size()
                self._frame.resize(QSize(_given(width, size.width()), _given(height, size.height())), then)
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
                self._window.labels.load_icon(path, self._window.current_directory())
                then()
            case _:
                then()

    def _resize_text(self, lines: int | None, columns: int | None, then: Callback) -> None:
        window, scale = self._window, self._frame.real.scale
        now_lines, now_columns = window.grid_for(window.size())
        most_lines, most_columns = window.grid_for(self._frame.largest_size() / scale)
        size = window.size_for(min(lines or now_lines, most_lines), min(columns or now_columns, most_columns))
        self._frame.resize(size * scale, then)

    def _command(self, action: WindowAction) -> None:
        match action:
            case WindowAction.RAISE:
                self._window.raise_()
            case WindowAction.LOWER:
                self._window.lower()
            case WindowAction.REFRESH:
                self._window.update()
            case WindowAction.INTERACTIVE_MOVE | WindowAction.INTERACTIVE_RESIZE:
                self._start_drag(stretch=action == WindowAction.INTERACTIVE_RESIZE)

    def _start_drag(self, stretch: bool) -> None:
        from shelltool.window.desktop.interactive_drag import PointerDrag

        if self._drag is None:
            self._drag = PointerDrag(self._window, self._frame, self._window.grid_for)
        if time.monotonic() > self._drag.ended + REST_AFTER_DRAG and not self._frame.real.is_iconic():
            self._drag.begin(stretch)


def _given(value: int | None, present: int) -> int:
    return present if value is None else min(value, 1 << 20)
