"""Hints and copy mode in the widget."""

import pytest
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ttysw.qt.driving import Driven
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane


def test_copy_mode_copies_and_sends_the_program_nothing(qtbot):
    terminal = Driven(qtbot, "one two\n")
    terminal.press_keys("Ctrl+Shift+Space", "K", "W", "V", "E")
    assert terminal.selected_text() == "two"
    terminal.grab()
    terminal.press_keys("Y", "X")
    assert (QApplication.clipboard().text(), terminal.take_sent()) == ("two", b"x")


@pytest.mark.parametrize(
    ("remote", "mode", "opens"), [(False, 0o644, True), (True, 0o644, False), (False, 0o755, False)]
)
def test_a_hint_opens_only_a_document_on_this_machine(qtbot, monkeypatch, tmp_path, remote, mode, opens):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    (tmp_path / "a%20b").touch()
    (tmp_path / "a%20b").chmod(mode)
    terminal = Driven(qtbot, "./a%20b:3")
    terminal.channel.terminal.directory, terminal.channel.remote = str(tmp_path), remote
    terminal.press_keys("Ctrl+Shift+I")
    terminal.grab()
    terminal.press_keys("A")
    assert opened == [str(tmp_path / "a%20b")] * opens


def test_rebound_keys_work_and_the_old_ones_go_to_the_program(qtbot):
    terminal = Driven(qtbot, "061cf26", shortcuts={"hints": ("F5",), "zoom_out": (), "copy": ("F6",)})
    terminal.press_keys("F5", "Alt+A", "Ctrl+-")
    assert terminal.take_sent().startswith(b"061cf26")
    assert terminal.zoom == 0
    keys = {action.text(): action.shortcut().toString() for action in terminal.create_menu().actions()}
    assert keys["Copy"] == "F6"


def test_copy_mode_in_scrolling_mode_gives_the_log_its_keyboard_back(qtbot):
    pane = TermPane(Channel(QtLoop.shared(), Emulator(20, 5)))
    qtbot.addWidget(pane)
    pane.set_scrolling(True)
    pane.show()
    pane.activateWindow()
    pane.setFocus()
    qtbot.waitUntil(lambda: pane.isAncestorOf(QApplication.focusWidget()), timeout=30_000)
    log = QApplication.focusWidget()
    pane.channel.receive(b"logged\r\n")
    for chord in ("Ctrl+Shift+Space", "K", "Y"):
        key = QKeySequence(chord)[0]
        QTest.keyClick(QApplication.focusWidget(), key.key(), key.keyboardModifiers())
    assert (QApplication.clipboard().text(), QApplication.focusWidget()) == ("logged", log)
    assert log is not pane.terminal
