"""kitty's keyboard protocol in the widget."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from tests.ttysw.qt.driving import CTRL, PLAIN, SHIFT, Driven

DOWN, UP = QEvent.Type.KeyPress, QEvent.Type.KeyRelease


def key(widget, kind, number, held=PLAIN, code=0, text="", repeat=False, time=0):
    event = QKeyEvent(kind, number, held, code, 0, 0, text, repeat)
    event.setTimestamp(time)
    QApplication.sendEvent(widget, event)


@pytest.mark.parametrize(("term", "exact"), [("xterm", False), ("sun-cmd", False), ("sun-cmd", True)])
def test_ambiguous_keys_are_told_apart(qtbot, term, exact):
    terminal = Driven(qtbot, "\x1b[>1u", term=term, exact_sun=exact)
    terminal.press_keys("Shift+Return", "Return", "Ctrl+I", "Tab", "Esc", "A", "Home")
    assert terminal.take_sent() == b"\x1b[13;2u\r\x1b[105;5u\t\x1b[27ua\x1b[H"


@pytest.mark.parametrize("qt_notices", [True, False])
def test_a_held_key_repeats_and_is_released_once(qtbot, qt_notices):
    terminal = Driven(qtbot, "\x1b[>3u")
    for kind, time in ((DOWN, 1), (UP, 500), (DOWN, 500), (UP, 520)):
        key(terminal, kind, Qt.Key.Key_Up, code=111, repeat=qt_notices and time == 500, time=time)
    qtbot.waitUntil(lambda: terminal.sent == b"\x1b[A\x1b[1;1:2A\x1b[1;1:3A")


def test_shifted_and_base_layout_keys(qtbot):
    terminal = Driven(qtbot, "\x1b[>5u")
    key(terminal, DOWN, 0x421, CTRL, code=54)
    key(terminal, DOWN, Qt.Key.Key_NumberSign, CTRL | SHIFT, code=12)
    assert terminal.take_sent() == b"\x1b[1089::99;5u\x1b[51:35;6u"


def test_a_shortcut_has_no_release_and_losing_the_focus_releases_the_rest(qtbot):
    terminal = Driven(qtbot, "\x1b[>31u")
    key(terminal, DOWN, Qt.Key.Key_Control)
    key(terminal, DOWN, Qt.Key.Key_0, CTRL)
    key(terminal, UP, Qt.Key.Key_0, CTRL)
    terminal.clearFocus()
    assert terminal.take_sent() == b"\x1b[57442;5u\x1b[57442;1:3u"


def test_shift_alone_leaves_the_view_in_the_history(qtbot):
    terminal = Driven(qtbot, "".join(f"{n}\n" for n in range(30)) + "\x1b[>31u")
    terminal.press_keys("Shift+PgUp")
    top = terminal.top_row()
    terminal.press_keys("Shift+PgUp")
    assert int(terminal.top_row()) < int(top) < 26


def test_composed_text_has_no_key(qtbot):
    terminal = Driven(qtbot, "\x1b[>24u")
    commit = QInputMethodEvent()
    commit.setCommitString("é")
    QApplication.sendEvent(terminal, commit)
    assert terminal.take_sent() == b"\x1b[0;;233u"
