"""A terminal widget, driven as a user would."""

import warnings

from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import (
    QAccessible,
    QDragEnterEvent,
    QDropEvent,
    QImage,
    QKeySequence,
    QMouseEvent,
    QWheelEvent,
)
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from ttysw.qt import Settings, TerminalWidget

LEFT, MIDDLE, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton, Qt.MouseButton.RightButton
NO_BUTTON, PLAIN = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
ALT = Qt.KeyboardModifier.AltModifier
BLACK, WHITE = 0x000000, 0xFFFFFF


def turn_wheel(widget, delta, held):
    point, phase = QPointF(3, 3), Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(widget, QWheelEvent(point, point, QPoint(), delta, NO_BUTTON, held, phase, False))


def drop(widget, data, actions=Qt.DropAction.CopyAction | Qt.DropAction.MoveAction):
    """With Shift, which asks for a move. Returns the action that the widget took, if any."""
    details = actions, data, LEFT, SHIFT
    with warnings.catch_warnings(action="ignore"):  # new Qt prefers a QPointF, which old Qt does not take
        QApplication.sendEvent(widget, QDragEnterEvent(QPoint(5, 5), *details))
    QApplication.sendEvent(widget, event := QDropEvent(QPointF(5, 5), *details))
    return event.dropAction() if event.isAccepted() else None


class Driven(TerminalWidget):
    def __init__(
        self, qtbot, output="", *, term="xterm-256color", columns=20, lines=5, parent=None, **settings
    ):
        super().__init__(parent, term=term, columns=columns, lines=lines, settings=Settings(**settings))
        self.sent = bytearray()
        self.data_sent.connect(self.sent.extend)
        qtbot.addWidget(self.window())
        self.window().show()
        self.activateWindow()
        self.setFocus()
        qtbot.waitUntil(self.hasFocus)
        self.print(output)

    def print(self, output):
        self.feed(output.replace("\n", "\r\n").encode())

    def take_sent(self):
        data = bytes(self.sent)
        self.sent.clear()
        return data

    def press_keys(self, *chords):
        for chord in chords:
            combination = QKeySequence(chord)[0]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())

    def point(self, row, column):
        """In the left part of a cell."""
        cell, margin = self.cell_size, self.settings.margin
        return QPointF(margin + (column + 0.2) * cell.width(), margin + (row + 0.5) * cell.height())

    def mouse(self, kind, row, column, button=LEFT, held=PLAIN):
        kinds = QMouseEvent.Type
        kind = {
            "press": kinds.MouseButtonPress,
            "release": kinds.MouseButtonRelease,
            "move": kinds.MouseMove,
        }[kind]
        point = self.point(row, column)
        down = NO_BUTTON if kind == kinds.MouseButtonRelease else button
        changed = NO_BUTTON if kind == kinds.MouseMove else button
        QApplication.sendEvent(self, QMouseEvent(kind, point, self.mapToGlobal(point), changed, down, held))

    def click(self, row, column, button=LEFT, held=PLAIN, times=1):
        for _ in range(times):
            self.mouse("press", row, column, button, held)
            self.mouse("release", row, column, button, held)

    def drag(self, start, end, held=PLAIN):
        self.mouse("press", *start, held=held)
        self.mouse("move", *end, held=held)
        self.mouse("release", *end, held=held)

    def turn_wheel(self, eighths, held=PLAIN, sideways=0):
        turn_wheel(self, QPoint(sideways, eighths), held)

    def top_row(self):
        """The first row in view, as a screen reader is told it."""
        return QAccessible.queryAccessibleInterface(self).text(QAccessible.Text.Value).split("\n")[0]

    def notice(self, name="notice"):
        label = self.findChild(QLabel, name)
        return label.text() if label and label.isVisible() else ""

    def picture(self, row=0, column=0, rows=1, columns=1):
        ratio, margin = self.devicePixelRatioF(), self.settings.margin
        width, height = round(self.cell_size.width() * ratio), round(self.cell_size.height() * ratio)
        area = QRect(column * width, row * height, columns * width, rows * height)
        area.translate((QPointF(margin, margin) * ratio).toPoint())
        return self.grab().toImage().convertToFormat(QImage.Format.Format_RGB32).copy(area)

    def pixels(self, *cells):
        """The rows of pixels of some cells, each pixel as 0xRRGGBB."""
        image = self.picture(*cells)
        return [[image.pixel(x, y) & 0xFFFFFF for x in range(image.width())] for y in range(image.height())]

    def colours(self, *cells):
        return {pixel for row in self.pixels(*cells) for pixel in row}
