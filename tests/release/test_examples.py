"""The examples in the release's manual, word for word."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

EXAMPLES = Path(__file__).parent / "examples"


def names_from(example):
    path, names = EXAMPLES / f"{example}.txt", {}
    exec(compile(path.read_text(), path, "exec"), names)
    return names


@pytest.mark.parametrize("example", ["emulator", "pyte"])
def test_the_examples_own_assertions_hold(example):
    names_from(example)


def test_embedding_runs_the_shell_and_ends_with_it(tmp_path):
    shell = tmp_path / "shell"
    shell.write_text('#!/bin/sh\necho "$TERM" > ran\n')
    shell.chmod(0o755)
    done = subprocess.run(
        [sys.executable, EXAMPLES / "embedding.txt"],
        env=os.environ | {"SHELL": str(shell)},
        capture_output=True,
        text=True,
        timeout=60,
        start_new_session=True,
    )
    assert done.returncode == 0
    assert "Traceback" not in done.stderr
    assert (tmp_path / "ran").read_text() == "xterm-256color\n"


def test_a_terminal_on_a_socket(qtbot):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        terminal = names_from("socket")["terminal_on"](ours)
        theirs.sendall(b"login: ")
        qtbot.waitUntil(lambda: terminal.rows()[0] == "login:")
        qtbot.keyClicks(terminal, "me")
        assert theirs.recv(10, socket.MSG_DONTWAIT) == b"me"
        terminal.deleteLater()  # before the socket that it watches is closed
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def test_testing_less(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("LESS", "")
    names_from("pytest")["test_less_pages_and_searches"](qtbot, tmp_path)


def test_an_sxt_manager_goes_round_its_shells(terminal):
    user = terminal(str(EXAMPLES / "sxt.txt"), program=[sys.executable])
    for prompt in ("1$", "2$", "1$", "2$"):
        user.at(prompt)
        user.type("\x1a")
    assert user.exit_status() == 0
