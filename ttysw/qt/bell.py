"""The bell: a beep and a flash, no more often than is harmless."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QWidget

from ttysw.qt.settings import Settings
from ttysw.qt.weak_references import WidgetHelper

QUIET_SECONDS = 0.5  # two flashes a second stay under the three that can bring on a seizure
_FLASH_MS = 90


class _Flash(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setGeometry(parent.rect())
        self.show()
        timer = QTimer(self, singleShot=True)
        timer.timeout.connect(self.deleteLater)
        timer.start(_FLASH_MS)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(128, 128, 128, 90))


class BellRinger(WidgetHelper):
    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        self._quiet_until = 0.0

    def ring(self, settings: Settings) -> None:
        now = time.monotonic()
        if now < self._quiet_until or not self.widget.isVisible():
            return
        self._quiet_until = now + QUIET_SECONDS
        if settings.audible_bell:
            QApplication.beep()
        if settings.visible_bell:
            _Flash(self.widget)
