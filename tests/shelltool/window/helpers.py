"""Acting as the user of a window in this process."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

TIMEOUT_MS = 30_000


def text_of(layer):
    return layer.channel.screen.text()


def grid_of(layer):
    return layer.channel.screen.lines, layer.channel.screen.columns


def until(qtbot, condition):
    qtbot.waitUntil(lambda: bool(condition()), timeout=TIMEOUT_MS)


def see(qtbot, layer, text):
    until(qtbot, lambda: text in text_of(layer))


def press(keys):
    combination = QKeySequence(keys)[0]
    QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())


def enter(line):
    QTest.keyClicks(QApplication.focusWidget(), line)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
