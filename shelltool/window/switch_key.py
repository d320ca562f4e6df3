"""The switch character that a user may give a layer with `stty swtch`."""

import termios
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QWidget

from shelltool.layers.group import Group
from shelltool.window.panes import Panes

_KEY_PRESS = QEvent.Type.KeyPress


class SwitchKey(QObject):
    """Takes that key from whichever part of the current pane has the keyboard."""

    def __init__(self, panes: Panes, group: Group, pressed: Callable[[], object]) -> None:
        super().__init__(panes)
        self._panes = panes
        self._group = group
        self._pressed = pressed
        application = QApplication.instance()
        if isinstance(application, QApplication):
            application.focusChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != _KEY_PRESS or not isinstance(event, QKeyEvent):
            return False
        layer = self._group.current
        modes = layer.channel.tty_modes() if layer else None
        if not modes or not modes.cc[termios.VSWTC] or _character(event) != chr(modes.cc[termios.VSWTC]):
            return False
        self._pressed()
        return True

    def _watch(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused and self._panes.isAncestorOf(focused):
            focused.installEventFilter(self)


def _character(event: QKeyEvent) -> str:
    if event.modifiers() == Qt.KeyboardModifier.ControlModifier and ord("@") <= event.key() <= ord("_"):
        return chr(event.key() & 31)
    return "" if event.modifiers() & Qt.KeyboardModifier.AltModifier else event.text()
