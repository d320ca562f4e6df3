"""Nothing typed or pasted by accident ends a program."""

import pytest

from shelltool.layers.commands.confirmation import question_before
from shelltool.layers.detached.script import list_groups
from tests.shelltool.layers.support import SWITCH, lines_of, shl
from ttysw.vt import modes

QUESTION = "Hang up? (y/n)"
TEXT = f"old DOS file{SWITCH}\rq\ry\rend"
PASTE = f"\x1b[200~{TEXT}\x1b[201~"


@pytest.mark.parametrize(("options", "switch"), [((), "l"), (("-g", "work"), "h")])
def test_a_paste_goes_to_the_layer_as_it_asked_for_it(terminal, tmp_path, options, switch):
    script = rf"stty raw -echo; : >got; printf '\033[?2004{switch}ready'; exec cat >>got"
    if options:  # first, so that the client knows the tty's modes from the start
        assert shl(*options, "-c", f"create one {script}").returncode == 0
        assert shl(*options, "-c", "wait one ready").returncode == 0
    user = terminal(*options or ("-e", "sh", "-c", script))
    user.see("ready")
    assert modes.BRACKETED_PASTE in user.screen.mode
    user.type(PASTE)
    user.until(lambda: (tmp_path / "got").read_bytes().decode() == (PASTE if switch == "h" else TEXT))


def test_a_paste_sends_no_signal(terminal):
    user = terminal("-e", "sh", "-c", "stty -echo; echo ready; exec cat")
    user.see("ready")
    user.type("\x1b[200~a\x03b\x1ac\x1cd\r\x1b[201~")
    user.see("abcd")


def test_a_paste_at_the_prompt_is_only_text(terminal):
    user = terminal()
    user.type("\x1b[200~q\r\x04\x03q\r\x1b[201~!")
    user.at(">>> q q !")
    user.type("\x15\x04")
    assert user.exit_status() == 0
    assert modes.BRACKETED_PASTE not in user.screen.mode


def test_ending_a_program_needs_a_yes(terminal):
    user = terminal("-e", "sh", "-c", "echo ready; exec cat")
    user.see("ready")
    user.type(SWITCH)
    for keys, answer in [("q\r", "\r"), ("d 1\r", "\x03"), ("exit\r", "yesterday\r"), ("\x04", "\x04")]:
        user.at(">>>")
        user.type(keys)
        user.at(QUESTION)
        user.type(answer)
    user.at(">>>")
    user.command("delete 1")
    user.at(QUESTION)
    user.type("y\r")
    assert user.exit_status() == 0


@pytest.mark.parametrize("keys", ["\x04", "exit\r"])
def test_leaving_the_prompt_leaves_a_group_running(terminal, keys):
    user = terminal("-g", "work", "-e", "sh", "-c", "echo ready; exec cat")
    user.see("ready")
    user.type(SWITCH + keys)
    assert (user.exit_status(), user.lines[-1]) == (0, "shl: detached from work")
    assert [len(group.layers) for group in list_groups()] == [1]


def test_a_background_job_is_asked_about_and_an_idle_shell_is_not(group, until):
    layer = group.create("one")
    until(lambda: lines_of(layer)[0] and question_before("q", group.layers) is None)
    layer.channel.send(b"sleep 600 &\r")
    text = "sleep is running in layer one."
    until(lambda: (question := question_before("d one", group.layers)) and question.text == text)
    assert [question_before(line, group.layers) for line in ("d other", "q now", "detach")] == [None] * 3
    layer.channel.send(b"kill $!; wait; echo over$?\r")
    until(lambda: any("over0" in line for line in lines_of(layer)))
