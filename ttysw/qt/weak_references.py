"""Holding a widget and its methods weakly, so that its helpers do not keep it alive."""

import weakref
from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget


class WidgetHelper:
    """It holds its widget weakly, so that a widget which nobody wants goes at once, with its program."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = weakref.ref(widget)

    @property
    def widget(self) -> QWidget:
        widget = self._widget()
        assert widget is not None
        return widget

    def _timer(self, method: Callable[[], object]) -> QTimer:
        """A one-shot timer that ends with the widget."""
        timer = QTimer(self.widget, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(weakly(method))
        return timer


def weakly(method: Callable[..., object]) -> Callable[..., None]:
    """A function that calls a method for as long as its object lives."""
    reference = weakref.WeakMethod(method)

    def call(*arguments: object) -> None:
        if alive := reference():
            alive(*arguments)

    return call
