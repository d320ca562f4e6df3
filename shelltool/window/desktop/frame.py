"""Changing the window's place, size and state, and waiting until the window system has answered."""

import time
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QWidget

from shelltool.window.config.values import Geometry, Offset
from shelltool.window.desktop.native_window import native_window
from ttysw.loop import Callback, Loop

# A refusal is silent. This is a little less than a channel waits for its window.
REPLY_TIMEOUT_SECONDS = 0.8
# So much of a window stays on the desktop, whatever position is asked for.
MIN_VISIBLE_PIXELS = 32
# The user may ask for more than the desktop, but beyond this it would only make a vast frame buffer.
MAX_STARTING_SIZE = QSize(4096, 4096)

_State = Qt.WindowState


def _nothing() -> None:
    pass


def starting_size(for_characters: QSize, geometry: Geometry) -> QSize:
    return QSize(geometry.width or for_characters.width(), geometry.height or for_characters.height())


def _gap(one: QSize, other: QSize) -> int:
    return max(abs(one.width() - other.width()), abs(one.height() - other.height()))


class Frame:
    """Each operation calls `then` once, when it has taken effect or been refused. Pixels are the device's."""

    def __init__(self, widget: QWidget, loop: Loop) -> None:
        self.native = native_window(widget)
        self._widget = widget
        self._loop = loop
        self.closed = False

    def close(self) -> None:
        self.closed = True

    def show(self, size: QSize, geometry: Geometry, iconic: bool, then: Callback) -> None:
        """The window manager's placement stands, unless the user gave a position."""
        widget, scale = self._widget, self.native.scale
        size = size.boundedTo(MAX_STARTING_SIZE.expandedTo(self.native.desktop().size()))
        widget.resize(size / scale)
        if geometry.x or geometry.y:
            widget.move(self._position_for(geometry) / scale)
            widget.windowHandle().setFramePosition(widget.pos())
        if iconic and self.native.has_manager():
            widget.showMinimized()
        else:
            widget.show()

        def undo_rounding() -> None:
            self.resize(size if _gap(size, self.native.size()) < 2 * scale else self.native.size(), position)

        def position() -> None:
            if geometry.x or geometry.y:  # only now is the size of the decorations known
                self._place(self._position_for(geometry), then)
            else:
                then()

        self._wait(lambda: self.native.is_placed() and self._qt_has_size(), undo_rounding)

    def move(self, position: QPoint, then: Callback = _nothing) -> None:
        desktop = self.native.desktop()
        target = QPoint(
            max(desktop.left(), min(position.x(), desktop.right() - MIN_VISIBLE_PIXELS)),
            max(desktop.top(), min(position.y(), desktop.bottom() - MIN_VISIBLE_PIXELS)),
        )
        self._place(target, then)

    def _place(self, target: QPoint, then: Callback) -> None:
        before = self.native.position()
        if target == before or not self.native.can_move:
            then()
            return
        self.native.move(target)
        self._wait(lambda: self.native.position() != before, then)

    def _position_for(self, geometry: Geometry) -> QPoint:
        x, y = geometry.x or Offset(0), geometry.y or Offset(0)
        room = self.native.desktop().size() - self.native.outer_size()
        return QPoint(
            room.width() - x.pixels if x.from_far_edge else x.pixels,
            room.height() - y.pixels if y.from_far_edge else y.pixels,
        )

    def largest_size(self) -> QSize:
        return self.native.desktop().size().expandedTo(self.native.size())

    def resize(self, size: QSize, then: Callback = _nothing) -> None:
        before = self.native.size()
        target = size.boundedTo(self.largest_size()).expandedTo(
            self._widget.minimumSize() * self.native.scale
        )
        if target == before:
            then()
            return
        self.native.resize(target)
        self._wait(lambda: self.native.size() != before and self._qt_has_size(), then)

    def refit(self, size: QSize, then: Callback) -> None:
        """Resize for the sake of the contents, sliding left if the window would grow over the edge."""
        if self._widget.isMaximized() or self._widget.isFullScreen():
            then()
            return
        position, edge = self.native.position(), self.native.desktop().right() + 1
        if position.x() + self.native.size().width() <= edge < position.x() + size.width():
            self.move(QPoint(edge - size.width(), position.y()), lambda: self.resize(size, then))
        else:
            self.resize(size, then)

    def set_iconic(self, iconic: bool, then: Callback) -> None:
        if iconic == self.native.is_iconic() or not self.native.has_manager():
            then()
            return
        opened = self._widget.windowState() & ~_State.WindowMinimized
        # Qt skips a request for the state that it believes the window to be in.
        if self._widget.isMinimized() == iconic:
            self._widget.setWindowState(opened if iconic else opened | _State.WindowMinimized)
        self._widget.setWindowState(opened | _State.WindowMinimized if iconic else opened)
        self._wait(lambda: self.native.is_iconic() == iconic, then)

    def set_state(self, state: Qt.WindowState, then: Callback) -> None:
        """Maximized, full screen or neither."""
        present = self._widget.windowState() & (_State.WindowMaximized | _State.WindowFullScreen)
        if state == present or not self.native.has_manager():
            then()
            return
        before = self.native.size()
        self._widget.setWindowState(state)
        self._wait(lambda: self.native.size() != before and self._qt_has_size(), then)

    def _qt_has_size(self) -> bool:
        """Whether Qt has heard of the window's size, and so has laid the terminal out."""
        return _gap(self._widget.size() * self.native.scale, self.native.size()) < self.native.scale

    def _wait(self, answered: Callable[[], bool], then: Callback) -> None:
        started = time.monotonic()

        def poll() -> None:
            waited = time.monotonic() - started
            if self.closed:
                return
            if answered() or waited > REPLY_TIMEOUT_SECONDS:
                then()
            else:
                self._loop.call_later(max(0.001, waited / 8), poll)

        poll()
