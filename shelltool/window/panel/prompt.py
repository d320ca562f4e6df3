"""The panel's line for shl commands."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

_CONTROL_D = (Qt.KeyboardModifier.ControlModifier, Qt.Key.Key_D)


class Prompt(QLineEdit):
    """Up and Down recall earlier lines."""

    entered = Signal(str)
    cancelled = Signal()  # by Ctrl-D on an empty line
    lost_focus = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("shl command")
        self.setPlaceholderText("shl command, or help")
        self._history: list[str] = []
        self._index = 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or event.text() == "\n":
            line = self.text()
            self.clear()
            self._history += [line] if line.strip() else []
            self._index = len(self._history)
            self.entered.emit(line)
        elif not self.text() and (event.modifiers(), event.key()) == _CONTROL_D:
            self.cancelled.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            step = -1 if event.key() == Qt.Key.Key_Up else 1
            self._index = max(0, min(self._index + step, len(self._history)))
            self.setText([*self._history, ""][self._index])
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.lost_focus.emit()
