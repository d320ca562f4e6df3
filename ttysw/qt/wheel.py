"""From the motion of a wheel or a touchpad to whole steps."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QWheelEvent

_NOTCH = 120  # in Qt's eighths of a degree


class Notches:
    """A touchpad sends fractions of a notch, which add up."""

    def __init__(self) -> None:
        self._left_over = 0

    def add(self, eighths: int) -> int:
        total = self._left_over + eighths
        steps = int(total / _NOTCH)
        self._left_over = total - steps * _NOTCH
        return steps


def wheel_motion(event: QWheelEvent) -> QPoint:
    """While Alt is held, Qt on some platforms passes an upright wheel off as a sideways one."""
    delta = event.angleDelta()
    return QPoint(0, delta.x() + delta.y()) if event.modifiers() & Qt.KeyboardModifier.AltModifier else delta
