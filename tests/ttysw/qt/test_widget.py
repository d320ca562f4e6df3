"""The widget as a library, with real programs."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import weakref
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QAccessible, QAccessibleTextInsertEvent
from PySide6.QtWidgets import QApplication, QWidget

from tests.ttysw.qt.driving import Driven
from ttysw import Emulator, events, ttyswrc
from ttysw.pty.channel import Channel
from ttysw.qt import Settings, SpawnError, TerminalWidget
from ttysw.qt.loop import QtLoop

EXAMPLES = re.findall(
    r"```python\n(.*?)```", (Path(__file__).parents[3] / "docs/embedding.md").read_text(), re.S
)


def is_gone(pid):
    return not Path(f"/proc/{pid}").exists()


def test_a_program_is_typed_at_resized_and_ends(qtbot, tmp_path):
    terminal = Driven(qtbot, columns=60)
    terminal.start(["sh", "-c", 'read line; echo "$line $TERM $(stty size)"; exit 3'], cwd=tmp_path)
    with qtbot.waitSignal(terminal.resized) as resized:
        terminal.resize(terminal.size_for(7, 50))
    with qtbot.waitSignal(terminal.exited) as exited:
        qtbot.keyClicks(terminal, "hi\r")
    assert (resized.args, exited.args) == ([7, 50], [3])
    assert terminal.rows()[:2] == ["hi", "hi xterm-256color 7 50"]


def test_signals(qtbot):
    terminal = Driven(qtbot)
    heard = []
    for name in ("title_changed", "directory_changed", "window_requested"):
        getattr(terminal, name).connect(heard.append)
    terminal.bell.connect(lambda: heard.append("bell"))
    terminal.print("\x1b]2;<b>title\a\x1b]7;file:///tmp\a\a\x1b[8;9;30t")
    assert heard == ["<b>title", "/tmp", "bell", events.ResizeText(9, 30)]


def test_a_report_sees_what_the_host_did_about_a_request(qtbot):
    terminal = Driven(qtbot)
    terminal.window_requested.connect(
        lambda wish: terminal.resize(terminal.size_for(wish.lines, wish.columns))
    )
    terminal.print("\x1b[8;9;30t\x1b[18t")
    qtbot.waitUntil(lambda: terminal.sent == b"\x1b[8;9;30t")


def test_mistakes_are_named(qtbot):
    terminal = Driven(qtbot)
    with pytest.raises(SpawnError, match="no-such-program"):
        terminal.start(["no-such-program"])
    with pytest.raises(TypeError, match="list of words"):
        terminal.start("ls -l")
    with pytest.raises(ValueError, match="vt52"):
        TerminalWidget(term="vt52")
    with pytest.raises(ValueError, match="cursor_shape is 'beam'"):
        Settings(cursor_shape="beam")
    with pytest.raises(TypeError, match="use a BoldStyle"):
        Settings(bold_style=1)


def test_several_terminals_keep_apart(qtbot, tmp_path):
    terminals = [Driven(qtbot) for _ in range(3)]
    for number, terminal in enumerate(terminals):
        terminal.start(["cat"], cwd=tmp_path)
        terminal.send(f"{number}\r")
    qtbot.waitUntil(lambda: [each.rows()[:2] for each in terminals] == [[str(n)] * 2 for n in range(3)])


def test_a_view_leaves_its_channel_alone(qtbot):
    channel = Channel(QtLoop.shared(), Emulator(20, 5))
    views = [TerminalWidget(channel=channel) for _ in range(2)]
    views.pop().close()
    channel.receive(b"both")
    assert views[0].rows()[0] == "both"


def test_set_pagemode_in_ttyswrc(qtbot):
    terminal = Driven(qtbot, "line\n" * 20, ttyswrc=ttyswrc.parse("set pagemode"))
    assert terminal.channel.page_stopped


def test_a_huge_paste_into_a_deaf_program_blocks_nothing_and_can_be_interrupted(qtbot, tmp_path):
    terminal = Driven(qtbot, confirm_paste=False)
    terminal.start(["sh", "-c", "stty -icanon -echo; echo ready; exec sleep 100"], cwd=tmp_path)
    qtbot.waitUntil(lambda: "ready" in terminal.rows())
    terminal.paste("123456789\n" * 5_000_000)
    assert terminal.channel.unsent > 49_000_000
    with qtbot.waitSignal(terminal.exited) as exited:
        terminal.press_keys("Ctrl+C")
    assert exited.args == [128 + signal.SIGINT]


@pytest.mark.parametrize("ending", ["stop", "close", "deleteLater", "dropped", "parent deleted"])
def test_the_program_ends_with_the_widget(qtbot, tmp_path, ending):
    parent = QWidget() if ending == "parent deleted" else None
    terminal = TerminalWidget(parent)
    terminal.start(["sleep", "100"], cwd=tmp_path)
    pid = terminal.channel.pid
    if ending == "dropped":
        reference = weakref.ref(terminal)
        del terminal
        assert reference() is None
    else:
        (parent.deleteLater if parent else getattr(terminal, ending))()
    qtbot.waitUntil(lambda: is_gone(pid))


def test_two_hundred_terminals_leak_nothing():
    # In a process of its own: once any test has painted a large image, Qt has a pool of threads, each
    # with an eventfd that it closes after 30 idle seconds.
    command = [sys.executable, "-m", "tests.ttysw.qt.count_leaks"]
    before, after = json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[3]))
    assert after[:2] == before[:2]
    # A terminal is some thousand blocks. PySide never frees the dozen of its interface for screen readers.
    assert after[2] - before[2] < 200 * 25


def test_a_screen_reader_gets_the_visible_text_and_the_cursor(qtbot):
    terminal = Driven(qtbot, "one 😀\n$ ", lines=3)
    interface = QAccessible.queryAccessibleInterface(terminal)
    assert (interface.role(), interface.text(QAccessible.Text.Name)) == (
        QAccessible.Role.Terminal,
        "Terminal",
    )
    assert interface.valueInterface() is interface.tableCellInterface() is None
    text = interface.textInterface()
    assert text.text(0, text.characterCount()) == "one 😀\n$ \n"
    assert (text.cursorPosition(), interface.childCount()) == (9, 0)


def test_a_screen_reader_that_is_already_listening_finds_a_terminal(qtbot, monkeypatch):
    def name_and_tell_the_reader(widget, name):
        QWidget.setAccessibleName(widget, name)
        QAccessible.queryAccessibleInterface(widget)

    monkeypatch.setattr(TerminalWidget, "setAccessibleName", name_and_tell_the_reader)
    assert QAccessible.queryAccessibleInterface(Driven(qtbot)).role() == QAccessible.Role.Terminal


def test_a_screen_reader_hears_only_what_is_new(qtbot, monkeypatch):
    heard = []

    def listen(event):
        if isinstance(event, QAccessibleTextInsertEvent):
            heard.append(event.textInserted())

    terminal = Driven(qtbot, lines=3)
    monkeypatch.setattr(QAccessible, "isActive", lambda: True)
    monkeypatch.setattr(QAccessible, "updateAccessibility", listen)
    for output in ("a\nb\nc", "\nnew"):
        with qtbot.waitSignal(terminal.screen_changed):
            terminal.print(output)
    assert heard == ["a\nb\nc", "\nnew"]


def run_example(tmp_path, example, *command, **environment):
    (tmp_path / "test_example.py").write_text(example)
    command = [sys.executable, *command, "test_example.py"]
    options = {"cwd": tmp_path, "env": os.environ | environment, "start_new_session": True}
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


def test_the_five_line_example(tmp_path):
    shell = tmp_path / "shell"
    shell.write_text('#!/bin/sh\necho "$TERM" > ran\n')
    shell.chmod(0o755)
    done = run_example(tmp_path, EXAMPLES[0], SHELL=str(shell))
    assert done.returncode == 0
    assert "Traceback" not in done.stderr
    assert (tmp_path / "ran").read_text() == "xterm-256color\n"


def test_the_socket_example(qtbot):
    names = {}
    exec(EXAMPLES[1], names)
    ours, theirs = socket.socketpair()
    with ours, theirs:
        terminal = names["terminal_on"](ours)
        qtbot.addWidget(terminal)
        theirs.sendall(b"login: ")
        qtbot.waitUntil(lambda: terminal.rows()[0] == "login:")
        qtbot.keyClicks(terminal, "me")
        assert theirs.recv(10) == b"me"
        terminal.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_the_pytest_example(tmp_path):
    done = run_example(tmp_path, EXAMPLES[2], "-m", "pytest", "-q", LESS="")
    assert "1 passed" in done.stdout, done.stdout
