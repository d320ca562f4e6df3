"""A top-level window as the window system has it, in device pixels.

Qt reports the geometry that it asked for, even if the window manager refused it.
"""

from typing import cast

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtGui import QGuiApplication, QNativeInterface
from PySide6.QtWidgets import QWidget

from ttysw.emulator import WindowState


class NativeWindow:
    """Through Qt alone: off screen, and on Wayland, where a window cannot know or choose its place."""

    def __init__(self, widget: QWidget) -> None:
        self.widget = widget
        self._id = int(widget.winId())
        self._platform = QGuiApplication.platformName()

    @property
    def scale(self) -> float:
        return self.widget.devicePixelRatioF()

    @property
    def can_move(self) -> bool:
        return not self._platform.startswith("wayland")

    def has_manager(self) -> bool:
        return True

    def is_placed(self) -> bool:
        """Whether a window that was shown has reached the desktop."""
        return self.widget.isMinimized() or self.widget.windowHandle().isExposed()

    def desktop(self) -> QRect:
        if self._platform == "offscreen":  # whose made-up screen is narrower than 80 columns
            return QRect(0, 0, WindowState.desktop_width, WindowState.desktop_height)
        area = self.widget.screen().virtualGeometry()
        return QRect(area.topLeft(), area.size() * self.scale)

    def position(self) -> QPoint:
        return self.widget.pos() * self.scale if self.can_move else QPoint()

    def size(self) -> QSize:
        return self.widget.size() * self.scale

    def outer_size(self) -> QSize:
        return self.widget.frameSize() * self.scale

    def is_iconic(self) -> bool:
        return self.widget.isMinimized()

    def move(self, position: QPoint) -> None:
        self.widget.move(position / self.scale)

    def resize(self, size: QSize) -> None:
        # A Wayland client sets its own size, except when the compositor has it fill something.
        if not (self.widget.isMaximized() or self.widget.isFullScreen()):
            self.widget.resize(size / self.scale)

    def set_title(self, title: str) -> None:
        self.widget.setWindowTitle(title.replace("[*]", "[*][*]"))  # a single one is Qt's "modified" mark

    def place_icon(self, x: int, y: int) -> None:
        """Only X has icons with a position."""


class X11Window(NativeWindow):
    def __init__(self, widget: QWidget, application: QGuiApplication) -> None:
        from shelltool.window.desktop.x11 import Connection

        super().__init__(widget)
        # Qt's own connection, so that our requests and Qt's stay in order.
        native = cast("QNativeInterface.QX11Application", application.nativeInterface())
        self._server = Connection(native.connection())

    def has_manager(self) -> bool:
        return self._server.has_window_manager(self._id)

    def is_placed(self) -> bool:
        return self._server.is_managed(self._id) or not self.has_manager()

    def desktop(self) -> QRect:
        # Qt scales the size of each monitor but not its place, so its sum of them is too large.
        return QRect(0, 0, *self._server.desktop_size(self._id))

    def position(self) -> QPoint:
        return QPoint(*self._server.position(self._id))

    def size(self) -> QSize:
        return QSize(*self._server.size(self._id))

    def outer_size(self) -> QSize:
        return QSize(*self._server.outer_size(self._id))

    def is_iconic(self) -> bool:
        return self._server.is_iconic(self._id)

    def move(self, position: QPoint) -> None:
        self._server.move(self._id, position.x(), position.y())

    def resize(self, size: QSize) -> None:
        self._server.resize(self._id, size.width(), size.height())

    def set_title(self, title: str) -> None:
        super().set_title(title)
        if not title:  # for which Qt shows the application's name
            self._server.clear_title(self._id)

    def place_icon(self, x: int, y: int) -> None:
        self._server.place_icon(self._id, x, y)


def native_window(widget: QWidget) -> NativeWindow:
    application = QGuiApplication.instance()
    if isinstance(application, QGuiApplication) and application.platformName() == "xcb":
        return X11Window(widget, application)
    return NativeWindow(widget)
