"""The line above the panel's rows that narrows them down."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from shelltool.layers.group import Layer
from shelltool.window.panel.layer_list import LayerList


class Filter(QLineEdit):
    """Up and Down choose among the rows that are left, and Return resumes the chosen one."""

    def __init__(self, rows: LayerList, resume: Callable[[Layer], object]) -> None:
        super().__init__()
        self._rows = rows
        self._resume = resume
        self.setAccessibleName("Filter the layers")
        self.setPlaceholderText("Filter by name, command or directory")
        self.setClearButtonEnabled(True)
        self.textChanged.connect(rows.set_filter)
        rows.typed.connect(self._take_over)

    def _take_over(self, text: str) -> None:
        self.setFocus()
        self.end(False)
        self.insert(text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._rows.keyPressEvent(event)
            event.accept()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif layer := self._rows.selected:
            self.clear()
            self._resume(layer)
