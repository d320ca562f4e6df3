import termios

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu, QMessageBox, QPushButton

from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel, TtyModes
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane, TextSettings
from ttysw.qt.scrolling.edit_view import EditView

CHARACTERS = {
    termios.VINTR: 0x03,
    termios.VEOF: 0x04,
    termios.VSTART: 0x11,
    termios.VSTOP: 0x13,
    termios.VKILL: 0x15,
    termios.VWERASE: 0x17,
    termios.VSUSP: 0x1A,
    termios.VERASE: 0x7F,
}


class MockTty(Channel):
    """A tty whose modes the test sets, and which keeps what it is sent."""

    def __init__(self, emulator):
        self.sent = bytearray()
        self.canonical = self.echo = True
        super().__init__(QtLoop.shared(), emulator, self.sent.extend)

    def tty_modes(self):
        return TtyModes(self.canonical, self.echo, True, tuple(CHARACTERS.get(n, 0) for n in range(32)))


class User:
    """Works a pane through its keys and its menus."""

    def __init__(self, qtbot, pane):
        self.qtbot, self.pane, self.channel = qtbot, pane, pane.channel

    @property
    def view(self):
        return self.pane.focusWidget() if isinstance(self.pane.focusWidget(), EditView) else self.views[0]

    @property
    def views(self):
        shown = [view for view in self.pane.findChildren(EditView) if view.isVisible()]
        return sorted(shown, key=lambda view: view.mapToGlobal(view.rect().topLeft()).y())

    @property
    def text(self):
        self.view.text.complete()
        return self.view.text.export()

    @property
    def notice(self):
        return self.view.parent().parent().notice.text

    def show(self, output):
        self.channel.receive(output.replace("\n", "\r\n").encode())
        if self.pane.scrolling:
            self.views[0].text.complete()

    def type(self, text):
        for character in text:
            if character < " " and character not in "\n\t\b":
                self.press("Ctrl+" + chr(ord(character) + 64))
            else:
                special = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab, "\b": Qt.Key.Key_Backspace}
                self._send(
                    special.get(character, ord(character.upper())), Qt.KeyboardModifier.NoModifier, character
                )

    def press(self, *chords):
        for chord in chords:
            combination = QKeySequence(chord)[0]
            self._send(combination.key(), combination.keyboardModifiers(), "")

    def select(self, wanted):
        self.view.text.complete()
        found = self.view.document().find(wanted)
        assert not found.isNull()
        self.view.clicked.emit()
        self.view.setTextCursor(found)

    def item(self, path, menu=None):
        above, _, label = path.rpartition("/")
        menu = self.submenu(above, menu) if above else menu or self.pane.menu()
        (action,) = [action for action in menu.actions() if action.text() == label]
        return action

    def submenu(self, path, menu=None):
        action = self.item(path, menu)
        # Not `action.menu()`, after which older PySides take the menu for deleted.
        (found,) = [each for each in self.pane.findChildren(QMenu) if each.menuAction() is action]
        return found

    def choose(self, path, menu=None):
        action = self.item(path, menu)
        assert action.isEnabled()
        action.trigger()

    def dialog(self, kind):
        (dialog,) = [dialog for dialog in self.pane.findChildren(kind) if dialog.isVisible()]
        return dialog

    def click(self, dialog, label):
        (button,) = [button for button in dialog.findChildren(QPushButton) if button.text() == label]
        button.click()

    def pick_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.setDirectory(str(path.parent))
        dialog.focusWidget().setText(path.name)
        dialog.accept()

    def warning(self):
        box = self.dialog(QMessageBox)
        box.hide()
        return box.text()

    def wait_for(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()))

    def _send(self, key, modifiers, text):
        QApplication.sendEvent(
            self.pane.focusWidget(), QKeyEvent(QKeyEvent.Type.KeyPress, key, modifiers, text)
        )


@pytest.fixture
def open_pane(qtbot, monkeypatch):
    monkeypatch.delenv("EXTRASMENU", raising=False)
    panes = []

    def open_pane(term="sun-cmd", history=1000, scrolling=True, channel=None, settings=None, **text):
        channel = channel or MockTty(Emulator(40, 12, term=term, history=history))
        channel.set_option(4, scrolling)
        pane = TermPane(channel, settings, TextSettings(**text))
        panes.append(pane)
        qtbot.addWidget(pane)
        pane.show()
        pane.setFocus()
        return User(qtbot, pane)

    yield open_pane
    for pane in panes:
        pane.channel.close()


@pytest.fixture
def user(open_pane):
    return open_pane()


@pytest.fixture
def editor(open_pane):
    """A log that may be edited."""
    return open_pane(read_only=False)
