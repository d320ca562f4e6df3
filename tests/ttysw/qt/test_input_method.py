"""Input methods that replace text, and Ctrl on layouts other than the US one."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from ttysw.qt import TerminalWidget

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def terminal(qtbot):
    terminal = TerminalWidget(term="xterm-256color")
    qtbot.addWidget(terminal)
    return terminal


def sent_by(terminal, event):
    sent = []
    terminal.data_sent.connect(sent.append)
    QApplication.sendEvent(terminal, event)
    return b"".join(sent).decode()


def commit(*arguments):
    event = QInputMethodEvent()
    event.setCommitString(*arguments)
    return event


@pytest.mark.parametrize(
    ("typed", "replacement", "sent"),
    [
        pytest.param("a", ("â", -1, 1), "\x7fâ", id="the last letter"),
        pytest.param("viet", ("ệ", -2, 1), "\x7f\x7fệt", id="an earlier letter"),
        pytest.param("ab", ("", -2, 2), "\x7f\x7f", id="deletion"),
        pytest.param("a😀", ("b", -2, 2), "\x7fb", id="a surrogate pair is one character"),
        pytest.param("", ("b", -1, 1), "\x7fb", id="text that we did not see typed"),
        pytest.param("", ("b", -3, 1), "b", id="unknown text is not erased in passing"),
        pytest.param("a", ("b", 0, 1), "b", id="after the cursor"),
    ],
)
def test_an_input_method_replaces_text(terminal, typed, replacement, sent):
    terminal.send(typed)
    assert sent_by(terminal, commit(*replacement)) == sent


@pytest.mark.parametrize(
    ("key", "scan_code", "held", "sent"),
    [
        pytest.param("'", 25, CTRL, "\x17", id="Hebrew W"),
        pytest.param("/", 24, CTRL, "\x11", id="Hebrew Q"),
        pytest.param(";", 24, CTRL, "\x11", id="Greek Q"),
        pytest.param("{", 55, CTRL | SHIFT, "pasted", id="Arabic Shift+V"),
        pytest.param("Ü", 34, CTRL, "\x1b", id="German ["),
        pytest.param("Ž", 15, CTRL | SHIFT, "\x1e", id="Lithuanian ^"),
        pytest.param("Ğ", 26, CTRL, "\x05", id="Turkish F E"),
        pytest.param("A", 24, CTRL, "\x01", id="AZERTY keeps its A"),
        pytest.param(",", 25, CTRL, ",", id="Dvorak keeps its comma"),
        pytest.param("?", 58, CTRL | SHIFT, "\x7f", id="AZERTY keeps its question mark"),
    ],
)
def test_ctrl_on_other_layouts(terminal, key, scan_code, held, sent):
    QApplication.clipboard().setText("pasted")
    assert sent_by(terminal, QKeyEvent(QEvent.Type.KeyPress, ord(key), held, scan_code, 0, 0, key)) == sent


def test_ctrl_with_a_key_that_compose_takes(terminal, monkeypatch):
    monkeypatch.setattr(QGuiApplication, "queryKeyboardModifiers", lambda: Qt.KeyboardModifier.NoModifier)
    assert sent_by(terminal, commit("لا")) == "لا"
    monkeypatch.setattr(QGuiApplication, "queryKeyboardModifiers", lambda: CTRL)
    assert sent_by(terminal, commit("لا")) == "\x02"
