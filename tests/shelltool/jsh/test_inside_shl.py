"""jsh in a layer of text-mode shl, whose switch character is Ctrl-Z until `stty swtch` moves it."""

import sys

from tests.shelltool.jsh.conftest import JSH

CTRL_X, CTRL_Z = "\x18", "\x1a"
SLEEPER = "sh -c 'echo ready$((1+1)); exec sleep 99'"


def test_the_switch_character_and_ctrl_z_both_work_after_stty_swtch(start):
    shl = start(sys.executable, "-m", "shelltool.layers", prompt=">>> ", SHELL=JSH, TERM="xterm-256color")

    def step(keys, expected):
        shl.child.send(keys)
        return shl.until(expected)

    def at_layers_prompt():
        shl.child.expect(r"one#? ")

    shl.child.send("create one\r")
    at_layers_prompt()
    step("echo waiting$((1+1)); head -n 1; stty swtch ^X; " + SLEEPER + "\r", "waiting2")
    assert "Stopped" not in step(CTRL_Z, ">>> ")
    step("resume one\r", "\n")
    step("a line for head\r", "ready2")
    step(CTRL_Z, "[1] + Stopped (user)")
    at_layers_prompt()
    step(CTRL_X, ">>> ")
    step("resume one\r", "\n")
    step("kill %1; wait %1; echo status $?\r", "status 143")
    step("exit\r", ">>> ")
    shl.child.send("quit\r")
    assert shl.status_at_exit() == 0
