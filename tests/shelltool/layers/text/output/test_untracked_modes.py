"""Modes that only the real terminal knows follow their layer, and are undone."""

import pytest

from shelltool.layers.text.output.untracked_modes import UntrackedModes
from tests.shelltool.layers.support import SWITCH


@pytest.mark.parametrize("chunk", [1, 100])
@pytest.mark.parametrize(
    ("output", "undo"),
    [
        ("\x1b[?1;7727;25;9001h", "\x1b[?7727l\x1b[?9001l"),
        ("\x1b[?7727h\x1b[?7727l\x1b[?9001l\x1b[2;9r", ""),
        ("\x1b[?8l\x1b[2h", "\x1b[?8h\x1b[2l"),
        ("\x1b[>1;2m\x1b[>4;1f\x1b[>4;2m", "\x1b[>1m\x1b[>4f"),
        ("\x1b]17;red\a\x1b]19;red\a\x1b]119\a\x1b]22;hand\a", "\x1b]117\x1b\\\x1b]22;\x1b\\"),
        ("\x1b[?7727h\x1bc\x1b G", "\x1b F"),
    ],
)
def test_modes_that_only_the_terminal_knows_can_be_undone(output, undo, chunk):
    modes = UntrackedModes()
    for start in range(0, len(output), chunk):
        modes.observe(output[start : start + chunk].encode())
    assert "".join(modes.switches.values()) == undo


def test_such_a_mode_follows_its_layer(terminal):
    def is_on():
        return user.raw.rfind(b"?7727h") > user.raw.rfind(b"?7727l")

    user = terminal("-e", "sh", "-c", r"printf '\033[22t\033[?7727h'; read line")
    user.until(is_on)
    user.type(SWITCH)
    user.at(">>>")
    assert not is_on()
    user.type("r\r")
    user.until(is_on)
    user.type("\r")
    assert (user.exit_status(), is_on()) == (0, False)
    assert user.raw.count(b"\x1b[22t") == 0
