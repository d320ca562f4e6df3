"""Interactive move and stretch. Window managers offer theirs only while a button is down, and none is."""

import math
import time
from collections.abc import Callable

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QCursor, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

from shelltool.window.desktop.frame import Frame

IDLE_SECONDS = 10
KEY_STEP = 10

_STEPS: dict[int, QPoint] = {
    Qt.Key.Key_Left: QPoint(-KEY_STEP, 0),
    Qt.Key.Key_Right: QPoint(KEY_STEP, 0),
    Qt.Key.Key_Up: QPoint(0, -KEY_STEP),
    Qt.Key.Key_Down: QPoint(0, KEY_STEP),
}


class InteractiveDrag(QLabel):
    """A label over the terminal, which grabs the mouse and keyboard while the window follows them."""

    def __init__(self, window: QWidget, frame: Frame, grid_for: Callable[[QSize], tuple[int, int]]) -> None:
        super().__init__(window)
        self.ended = -math.inf
        self._frame = frame
        self._grid_for = grid_for
        self._stretch = False
        self._position, self._size = QPoint(), QSize()
        self._pointer, self._travel = QPoint(), QPoint()
        self._idle = QTimer(self, singleShot=True, interval=IDLE_SECONDS * 1000)
        self._idle.timeout.connect(self._end)
        self.setFrameShape(QLabel.Shape.Box)
        self.setAutoFillBackground(True)
        self.setMargin(8)
        self.setMouseTracking(True)
        self.hide()

    def begin(self, stretch: bool) -> None:
        if self.isVisible():
            return
        native = self._frame.native
        self._stretch = stretch
        self._position, self._size = native.position(), native.size()
        self._pointer, self._travel = QCursor.pos(), QPoint()
        self._describe()
        self.show()
        self.raise_()
        self.grabMouse(Qt.CursorShape.SizeFDiagCursor if stretch else Qt.CursorShape.SizeAllCursor)
        self.grabKeyboard()
        self._idle.start()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._frame.native.can_move:
            pointer = event.globalPosition().toPoint()
            self._follow((pointer - self._pointer) * self._frame.native.scale)
            self._pointer = pointer

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._frame.native.can_move:  # Wayland: the compositor takes over, now that a button is down
            self._end()
            handle = self.window().windowHandle()
            if self._stretch:
                handle.startSystemResize(Qt.Edge.RightEdge | Qt.Edge.BottomEdge)
            else:
                handle.startSystemMove()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._end()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            self._follow(_STEPS[event.key()])
        elif event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_C):
            self._follow(-self._travel)
            self._end()
        elif event.text():
            self._end()

    def _follow(self, step: QPoint) -> None:
        self._travel = self._travel + step
        if self._stretch:
            self._frame.resize(self._size + QSize(self._travel.x(), self._travel.y()), self._describe)
        else:
            self._frame.move(self._position + self._travel, self._describe)
        self._idle.start()

    def _describe(self) -> None:
        native = self._frame.native
        if self._stretch:
            lines, columns = self._grid_for(self.window().size())
            state = f"Stretch: {columns} x {lines}"
        else:
            state = f"Move: {native.position().x()}, {native.position().y()}"
        how = "Click or Return ends it" if native.can_move else "Drag in the window"
        self.setText(f"{state}\n{how}; Escape cancels.")
        self.adjustSize()
        self.move(self.window().rect().center() - self.rect().center())

    def _end(self) -> None:
        self.ended = time.monotonic()
        self._idle.stop()
        self.releaseKeyboard()
        self.releaseMouse()
        self.hide()
