"""Everyday full-screen programs in the widget, in both dialects."""

import os
import subprocess

import pytest
from PySide6.QtCore import Qt

from ttysw.qt import TerminalWidget


@pytest.fixture(params=["sun-cmd", "xterm-256color"])
def terminal(request, qtbot, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list").write_text("".join(f"item {number} {'é' * (number % 90)}\n" for number in range(500)))
    terminal = TerminalWidget(term=request.param, columns=80, lines=20)
    qtbot.addWidget(terminal)
    return terminal


@pytest.fixture
def until(qtbot, terminal):
    def check(condition):
        assert condition(terminal.rows()), "\n".join(terminal.rows())

    return lambda condition: qtbot.waitUntil(lambda: check(condition))


def leave(qtbot, terminal, keys):
    with qtbot.waitSignal(terminal.exited) as exited:
        terminal.send(keys)
    assert exited.args == [0]


def items(first, count):
    return [f"item {number} {'é' * (number % 90)}".rstrip() for number in range(first, first + count)]


def test_vim(qtbot, terminal, until, tmp_path):
    terminal.start(["vim", "-N", "-u", "NONE", "-i", "NONE", "-n", "list"])
    until(lambda rows: rows[:19] == items(0, 19))
    terminal.send("\x05" * 5)
    until(lambda rows: rows[:19] == items(5, 19))
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_Right, Qt.Key.Key_Delete):
        qtbot.keyClick(terminal, key)
    leave(qtbot, terminal, ":wq\r")
    assert "iem 6 " in (tmp_path / "list").read_text()


def test_less(qtbot, terminal, until):
    terminal.start(["less", "list"], env={"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8"})
    # Until it has shown its prompt, less may swallow a key.
    until(lambda rows: rows == [*items(0, 19), "list"])
    qtbot.keyClick(terminal, Qt.Key.Key_PageDown)
    until(lambda rows: rows == [*items(19, 19), ":"])
    qtbot.keyClick(terminal, Qt.Key.Key_Up)
    until(lambda rows: rows == [*items(18, 19), ":"])
    leave(qtbot, terminal, "q")


def test_htop(qtbot, terminal, until):
    terminal.start(["htop"])
    until(lambda rows: rows[-1].startswith("F1Help"))
    qtbot.keyClick(terminal, Qt.Key.Key_F3)
    until(lambda rows: "Search:" in rows[-1])
    terminal.send("\r")
    until(lambda rows: rows[-1].startswith("F1Help"))
    leave(qtbot, terminal, "q")


def test_tmux(qtbot, terminal, until):
    settings = ["set", "destroy-unattached", "on", ";", "set", "status-right", "the corner"]
    panes = ["new", "head -30 list; cat", ";", *settings, ";", "split-window", "echo below; cat"]
    terminal.start(["tmux", "-S", "socket", "-f", "/dev/null", *panes])
    until(lambda rows: items(29, 1)[0] in rows[:9] and rows[10] == "below" and rows[9] == "─" * 80)
    # This redraws the status line, which ends in the bottom right cell.
    subprocess.run(["tmux", "-S", "socket", "rename-window", "renamed"], check=True)
    until(lambda rows: "renamed*" in rows[-1] and rows[-1].endswith("the corner") and rows[10] == "below")
    leave(qtbot, terminal, "\x02d")
