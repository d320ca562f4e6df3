import os
import shutil
import signal

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from ttysw import ttyswrc
from ttysw.emulator import Emulator
from ttysw.pty_channel import PtyChannel
from ttysw.qt.loop import QtLoop
from ttysw.qt.settings import Settings


@pytest.mark.parametrize(
    ("typed", "command", "sent"),
    [
        ("lx\bs é😀\b", "ls é", b""),
        ("one two  \x17", "one ", b""),
        ("one two\x15x", "x", b""),
        ("bc\x01a\x05e\x02d\x06f", "abcdef", b""),
        ("abc\x02\x02\x0b", "a", b""),
        ("ls\x01\b\b", "ls", b""),
        ("ls\x02\npw", "pw", b"ls\n"),
        ("ls\x03", "", b"\x03"),
        ("ls\x1a", "", b"\x1a"),
        ("ls\x04\x04", "", b"ls\x04\x04"),
        ("ls\x13\x11", "ls", b"\x13\x11"),
    ],
)
def test_the_command_is_edited_locally(user, typed, command, sent):
    user.show("$ ")
    user.type(typed)
    assert (user.text, user.channel.sent) == ("$ " + command, sent)


def test_output_goes_in_above_the_command(user):
    user.type("ec")
    user.show("news\n$ ")
    user.type("o")
    user.press("Left")
    user.show("\n" * 20)
    user.type("h")
    assert user.text == "news\n$ " + "\n" * 20 + "echo"


def test_typing_in_a_read_only_log_goes_to_the_command(user):
    user.show("old\n$ ")
    user.select("old")
    user.type("new")
    assert user.text == "old\n$ new"


@pytest.mark.parametrize("mode", ["canonical", "echo"])
def test_in_other_modes_keys_go_straight_through(user, mode):
    user.type("ahead ")
    setattr(user.channel, mode, False)
    user.type("secret\x17\n")
    user.press("Up")
    assert (user.text, user.channel.sent) == ("", b"ahead secret\x17\r\x1b[A")
    setattr(user.channel, mode, True)
    user.choose("Edit/Undo/Undo All Edits")
    assert user.text == ""
    user.choose("Edit/Again")
    assert "secret" not in user.text


def test_the_keyboard_resources(open_pane):
    user = open_pane(delete_char="#", delete_word="\x14", delete_line="@")
    user.type("no@ls -x#l word\x14")
    assert user.text == "ls -l "


def test_pasting_lines_asks_and_leaves_the_rest_to_edit(user):
    QApplication.clipboard().setText("one\r\ntwo\x03\nthree")
    user.press("Ctrl+Shift+V")
    assert user.channel.sent == b""
    user.click(user.dialog(QMessageBox), "Paste")
    assert (user.channel.sent, user.text) == (b"one\ntwo\n", "three")


def test_pasting_into_a_line_editor_is_bracketed(user):
    user.channel.canonical = False
    user.show("\x1b[?2004h")
    QApplication.clipboard().setText("a\nb")
    user.choose("Edit/Paste")
    assert user.channel.sent == b"\x1b[200~a\rb\x1b[201~"


def test_mapped_keys_and_input_methods(open_pane):
    user = open_pane(settings=Settings(ttyswrc=ttyswrc.parse("mapi F1 ls\nmapo F2 $\\s\nmapi F3 -l\\n")))
    user.press("F1", "F2")
    event = QInputMethodEvent()
    event.setCommitString("字")
    QApplication.sendEvent(user.view, event)
    assert user.text == "$ ls字"
    user.press("F3")
    assert user.channel.sent == "ls字-l\n".encode()


def test_an_input_method_replaces_part_of_the_command(user):
    user.type("viet")
    event = QInputMethodEvent()
    event.setCommitString("ệ", -2, 1)
    QApplication.sendEvent(user.view, event)
    user.type("\n")
    assert user.channel.sent == "việt\n".encode()


def test_again_repeats_the_last_command(user):
    user.type("first\ndatx\be\n")
    user.choose("Edit/Again")
    assert user.channel.sent == b"first\ndate\ndate\n"


@pytest.fixture
def run(open_pane, tmp_path):
    def run(*argv, term="sun-cmd"):
        channel = PtyChannel(QtLoop.shared(), Emulator(60, 12, term=term))
        user = open_pane(channel=channel)
        channel.start(argv, env={**os.environ, "PS1": "$ "}, cwd=tmp_path)
        return user

    return run


def test_a_real_password_prompt(run):
    user = run(
        "sh", "-c", 'read a; stty -echo; printf "Password:"; read b; stty echo; echo "$a ${#b}"; read c'
    )
    user.type("name\n")
    user.wait_for(lambda: "Password:" in user.text)
    user.type("hunter2")
    assert user.text == "name\nPassword:"
    user.type("\n")
    user.wait_for(lambda: user.text == "name\nPassword:name 7\n")


def test_a_line_longer_than_the_ttys_limit_arrives_whole(run):
    user = run("wc", "-c")
    user.view.paste_text("x" * 10_000)
    user.type("\n\x04")
    user.wait_for(lambda: user.text.endswith("10001\n"))


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize("term", ["sun-cmd", "xterm-256color"])
def test_readline_edits_its_own_line(run, term):
    user = run("bash", "--norc", term=term)
    user.wait_for(lambda: user.text == "$ ")
    long = "x" * 70
    user.type(f"cho {long}\x01e\n")
    # For a Sun terminal readline breaks a long command itself.
    user.wait_for(lambda: user.text.replace("\n", "") == f"$ echo {long}{long}$ ")
    user.press("Up", "Left")
    user.wait_for(
        lambda: user.text.count("$ echo") == 2 and user.view.caret().position() == len(user.text) - 1
    )


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGSTOP])
def test_the_log_returns_when_a_program_cannot_say_so(run, ending):
    user = run("bash", "--norc")
    user.wait_for(lambda: user.text == "$ ")
    user.type(r"""sh -c 'printf "\033[>4l"; read a'""" + "\n")
    user.wait_for(lambda: not user.pane.scrolling and user.pane._mode.restorer._confirmed)
    os.kill(user.channel.foreground().pid, ending)
    user.wait_for(lambda: user.pane.scrolling and user.text.endswith("read a'\n$ "))


def test_a_key_that_goes_to_the_program_has_its_release_reported(user):
    user.channel.canonical = user.channel.echo = False
    user.show("\x1b[>3u")
    user.press("Esc")
    QApplication.sendEvent(
        user.view, QKeyEvent(QEvent.Type.KeyRelease, Qt.Key.Key_Escape, Qt.KeyboardModifier.NoModifier)
    )
    assert user.channel.sent == b"\x1b[27u\x1b[27;1:3u"
