"""A group on another machine in a window and on a text terminal."""

import os
import signal

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog, QFrame, QLabel, QLineEdit, QPushButton

from shelltool.window.messages import StartError
from tests.shelltool.layers.remote.hosts import make_key, write_program
from tests.shelltool.layers.support import shl
from tests.shelltool.window.conftest import configure, open_tool, warnings  # noqa: F401
from tests.shelltool.window.helpers import enter, see, until
from tests.ttysw.qt.conftest import qtbot  # noqa: F401

# ruff: noqa: F811


@pytest.fixture
def locked_key(sshd):
    (sshd.directory / "key").unlink()
    (sshd.directory / "authorized_keys").write_text(make_key(sshd.directory / "key", "sesame"))


@pytest.fixture
def on_dialog(qtbot):
    """Acts on each dialog of that name when it shows."""
    timer = QTimer()

    def watch(name, act):
        def look():
            for widget in QApplication.topLevelWidgets():
                if isinstance(widget, QDialog) and widget.objectName() == name and widget.isVisible():
                    act(widget)

        timer.timeout.connect(look)
        timer.start(10)

    yield watch
    timer.stop()


def test_a_window_asks_for_the_passphrase(locked_key, on_dialog, open_tool, qtbot):
    def answer(dialog):
        field = dialog.findChild(QLineEdit)
        assert field.echoMode() == QLineEdit.EchoMode.Password
        field.setText("sesame")
        dialog.accept()

    on_dialog("question", answer)
    window = open_tool("-group", "build:work", "sh", "-c", "echo there; cat")
    see(qtbot, window.group.current, "there")


def test_connecting_can_be_cancelled(on_dialog, open_tool, tmp_path, monkeypatch):
    monkeypatch.setenv("SHL_SSH", str(write_program(tmp_path / "ssh", "exec sleep 100")))
    on_dialog("connecting", QDialog.reject)
    with pytest.raises(StartError, match="build:work: cancelled"):
        open_tool("-group", "build:work")


def test_a_window_shows_a_break_and_can_give_up(fake_ssh, patient_keys, open_tool, qtbot, tmp_path):
    def go_offline():
        (tmp_path / "offline").touch()
        os.kill(fake_ssh(), signal.SIGKILL)
        until(qtbot, lambda: (bar := window.findChild(QFrame, "trouble")) and bar.isVisible())
        return window.findChild(QFrame, "trouble")

    window = open_tool("-group", "build:work", "cat")
    until(qtbot, lambda: window.panes.current.terminal.hasFocus())
    bar = go_offline()
    assert "Lost the connection to build:work" in bar.findChild(QLabel).text()
    enter("meanwhile")
    (tmp_path / "offline").unlink()
    see(qtbot, window.group.current, "meanwhile")
    assert not bar.isVisible()
    go_offline().findChild(QPushButton).click()
    assert window.status == 0


def test_a_text_terminal_asks_its_questions_again_after_a_break(sshd, locked_key, terminal):
    def asked(times):
        user.until(lambda: user.screen.text().count("Enter passphrase") == times)

    (sshd.directory / "known_hosts").write_text("")
    user = terminal("-g", "build:work", "-e", "sh", "-c", "echo there; cat", columns=300)
    user.until(lambda: "(yes/no" in user.screen.text())
    user.type("yes\r")
    asked(1)
    user.type("sesame\r")
    user.see("there")
    sshd.cut()
    asked(2)
    assert shl("-g", "work", "-c", "send 1 meanwhile").returncode == 0
    user.type("sesame\r")
    user.see("meanwhile")
    assert b"sesame" not in user.raw


def test_a_text_terminal_keeps_a_full_screen_and_can_give_up(fake_ssh, terminal, tmp_path):
    user = terminal("-g", "build:work", "-e", "sh", "-c", r"printf '\033[?1049h\033[5Hfull'; cat")
    user.until(lambda: user.rows[4] == "full")
    (tmp_path / "offline").touch()
    os.kill(fake_ssh(), signal.SIGKILL)
    user.until(lambda: user.rows[0].startswith("shl: Lost the connection") and user.rows[4] == "full")
    user.type("\x1adetach\r")
    assert (user.exit_status(), user.lines[-1]) == (0, "shl: detached from build:work")
