"""Changing the window's place, size and state, and waiting until the window system has answered."""

import time
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import QWidget

from shelltool.window.config.values import Geometry, Offset
from shelltool.window.desktop.native_window import desktop_window
from ttysw.loop import Callback, Loop

# A refusal is silent. This is a little less than a channel waits for its window.
PATIENCE = 0.8
# So much of a window stays on the desktop, whatever position is asked for.
HANDHOLD = 32
# The user may ask for more than the desktop, but beyond this it would only make a vast frame buffer.
LARGEST_START = QSize(4096, 4096)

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
        self.real = desktop_window(widget)
        self._widget = widget
        self._loop = loop
        self._closed = False

    def close(self) -> None:
        self._closed = True

    def show(self, size: QSize, geometry: Geometry, iconic: bool, then: Callback) -> None:
        """A window manager may know better, and it is argued with only over a position that the user gave."""
        widget, scale = self._widget, self.real.scale
        size = size.boundedTo(LARGEST_START.expandedTo(self.real.desktop().size()))
        widget.resize(size / scale)
        if geometry.x or geometry.y:
            widget.move(self._position_for(geometry) / scale)
            widget.windowHandle().setFramePosition(widget.pos())
        if iconic and self.real.has_manager():
            widget.showMinimized()
        else:
            widget.show()

        def undo_rounding() -> None:
            self.resize(size if _gap(size, self.real.size()) < 2 * scale else self.real.size(), position)

        def position() -> None:
            if geometry.x or geometry.y:  # only now is the size of the decorations known
                self._place(self._position_for(geometry), then)
            else:
                then()

        self._wait(lambda: self.real.is_placed() and self._caught_up(), undo_rounding)

    def move(self, position: QPoint, then: Callback = _nothing) -> None:
        desktop = self.real.desktop()
        target = QPoint(
            max(desktop.left(), min(position.x(), desktop.right() - HANDHOLD)),
            max(desktop.top(), min(position.y(), desktop.bottom() - HANDHOLD)),
        )
        self._place(target, then)

    def _place(self, target: QPoint, then: Callback) -> None:
        before = self.real.position()
        if target == before or not self.real.can_move:
            then()
            return
        self.real.move(target)
        self._wait(lambda: self.real.position() != before, then)

    def _position_for(self, geometry: Geometry) -> QPoint:
        x, y = geometry.x or Offset(0), geometry.y or Offset(0)
        room = self.real.desktop().size() - self.real.outer_size()
        return QPoint(
            room.width() - x.pixels if x.from_far_edge else x.pixels,
            room.height() - y.pixels if y.from_far_edge else y.pixels,
        )

    def largest_size(self) -> QSize:
        return self.real.desktop().size().expandedTo(self.real.size())

    def resize(self, size: QSize, then: Callback = _nothing) -> None:
        before = self.real.size()
        target = size.boundedTo(self.largest_size()).expandedTo(self._widget.minimumSize() * self.real.scale)
        if target == before:
            then()
            return
        self.real.resize(target)
        self._wait(lambda: self.real.size() != before and self._caught_up(), then)

    def refit(self, size: QSize, then: Callback) -> None:
        """Resize for the sake of the contents, sliding left if the window would grow over the edge."""
        if self._widget.isMaximized() or self._widget.isFullScreen():
            then()
            return
        position, edge = self.real.position(), self.real.desktop().right() + 1
        if position.x() + self.real.size().width() <= edge < position.x() + size.width():
            self.move(QPoint(edge - size.width(), position.y()), lambda: self.resize(size, then))
        else:
            self.resize(size, then)

    def set_iconic(self, iconic: bool, then: Callback) -> None:
        if iconic == self.real.is_iconic() or not self.real.has_manager():
            then()
            return
        opened = self._widget.windowState() & ~_State.WindowMinimized
        # Qt skips a request for the state that it believes the window to be in.
        if self._widget.isMinimized() == iconic:
            self._widget.setWindowState(opened if iconic else opened | _State.WindowMinimized)
        self._widget.setWindowState(opened | _State.WindowMinimized if iconic else opened)
        self._wait(lambda: self.real.is_iconic() == iconic, then)

    def set_state(self, state: Qt.WindowState, then: Callback) -> None:
        """Maximized, full screen or neither."""
        present = self._widget.windowState() & (_State.WindowMaximized | _State.WindowFullScreen)
        if state == present or not self.real.has_manager():
            then()
            return
        before = self.real.size()
        self._widget.setWindowState(state)
        self._wait(lambda: self.real.size() != before and self._caught_up(), then)

    def _caught_up(self) -> bool:
        """Whether Qt has heard of the window's size, and so has laid the terminal out."""
        return _gap(self._widget.size() * self.real.scale, self.real.size()) < self.real.scale

    def _wait(self, answered: Callable[[], bool], then: Callback) -> None:
        started = time.monotonic()

        def look() -> None:
            waited = time.monotonic() - started
            if self._closed:
                return
            if answered() or waited > PATIENCE:
                then()
            else:
                self._loop.call_later(max(0.001, waited / 8), look)

        look()
