"""Hints and copy mode in the widget: a transparent child that takes the keys and draws over the text."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from ttysw.qt.key_events import key_press
from ttysw.qt.render.canvas import is_double_width
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.shortcuts import command_for
from ttysw.view.keyboard_mode import KeyboardMode, Outcome, key_name
from ttysw.view.row_order import row_order

_HIGHLIGHT = QColor(255, 200, 0, 80)
_LABEL = QColor(255, 215, 0)
_CURSOR = QColor(255, 110, 0, 170)
_STATUS = QColor(255, 255, 224)
_WHEEL_NOTCH_PER_LINE = 40
_SAME_AS = {"copy": "Return", "page_up": "PgUp", "page_down": "PgDn", "search": "Ctrl+r"}


class ModeOverlay(QWidget):
    def __init__(
        self, terminal: QWidget, view: ScreenView, mode: KeyboardMode, done: Callable[[Outcome], object]
    ) -> None:
        super().__init__(terminal)
        self.mode = mode
        self._view = view
        self._done: Callable[[Outcome], object] | None = done
        self.setAccessibleName(mode.status)
        self.setGeometry(terminal.rect())
        terminal.installEventFilter(self)
        self.show()
        self.setFocus()
        view.changed()

    def finish(self, outcome: Outcome) -> None:
        done, self._done = self._done, None
        if done:
            self.mode.close()
            self._view.changed()
            if self.hasFocus() and (terminal := self.parentWidget()):
                terminal.setFocus()
            self.hide()
            self.deleteLater()
            done(outcome)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:  # which rewraps the lines
            self.finish(Outcome("cancel"))
        return False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            press = key_press(event)
            event.setAccepted(not (press.ctrl and press.shift))  # the window's keys still work
            return True
        return super().event(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        return False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self.finish(Outcome("cancel"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        press = key_press(event)
        key = key_name(press.name or press.text, ctrl=press.ctrl, alt=press.meta)
        key = _SAME_AS.get(command_for(event, self._view.settings.shortcuts) or "", key)
        if (press.name or press.text) and (outcome := self.mode.press(key)):
            self.finish(outcome)
        else:
            self._view.changed()
            self.update()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        event.accept()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.finish(Outcome("cancel"))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.mode.scroll(-round(event.angleDelta().y() / _WHEEL_NOTCH_PER_LINE))
        self._view.changed()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        mode, view = self.mode, self._view
        with QPainter(self) as painter:
            for line, first, stop in mode.highlights():
                painter.fillRect(self._cells(line, first, stop - first), _HIGHLIGHT)
            painter.setPen(Qt.GlobalColor.black)
            self._paint_status(painter)
            if cursor := mode.cursor:
                painter.fillRect(self._cells(*cursor, 1), _CURSOR)
            font = view.font()
            font.setBold(True)
            painter.setFont(font)
            for at, label in mode.labels():
                box = self._cells(*at, len(label))
                painter.fillRect(box, _LABEL)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)

    def _paint_status(self, painter: QPainter) -> None:
        """In the bottom right corner, or in the top one while the cursor is near the bottom."""
        mode, metrics = self.mode, painter.fontMetrics()
        text = metrics.elidedText(mode.status[:1000], Qt.TextElideMode.ElideRight, self.width() - 12)
        box = QRect(0, 0, metrics.horizontalAdvance(text) + 10, metrics.height() + 2)
        box.moveRight(self.width() - 1)
        if not (mode.cursor and mode.cursor.line in mode.lines[-2:]):
            box.moveBottom(self.height() - 1)
        painter.fillRect(box, _STATUS)
        painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _cells(self, line: int, column: int, count: int) -> QRect:
        screen, geometry = self._view.screen, self._view.geometry
        if order := row_order(screen.buffers, line):
            column = order.place_of(min(column, screen.columns - 1), 1)
        width = geometry.cell_width * (2 if is_double_width(screen, line) else 1)
        top = (line - self._view.viewport.top) * geometry.cell_height
        return geometry.in_widget(QRect(column * width, top, count * width, geometry.cell_height))
