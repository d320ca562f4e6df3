"""kitty's keyboard protocol through shl, and what a killed program leaves behind."""

import os
import signal

import pytest

from tests.shelltool.layers.support import lines_of

SHOW_KEYS = r"stty raw -echo; printf '\033[?1049h\033[>%su\033[?uready\r\n' $0; exec cat -vu"
CTRL_Z = "\x1b[122;5u\x1b[122;5:3u"


def protocols(user):
    screen = user.emulator.terminal
    return screen.key_flags.stacks, screen.modes.modify_other_keys


@pytest.mark.parametrize("options", [(), ("-g", "work")])
def test_the_terminal_has_the_flags_only_while_the_layer_has_the_keyboard(terminal, options):
    user = terminal(*options, "-e", "sh", "-c", SHOW_KEYS, "3")
    user.until(lambda: user.rows[:2] == ["ready", "^[[?3u"] and protocols(user) == (([], [7]), 2))
    user.type("\x1b[13;2u\x1b[27;5;105~\x1b[97;1:3u")
    user.see("^[[?3u^[[13;2u^[[105;5u^[[97;1:3u")
    user.type(CTRL_Z)
    user.until(lambda: user.cursor_row == ">>>" and protocols(user) == (([], []), 0))
    user.type("resume\r")
    user.until(lambda: protocols(user) == (([], [7]), 2))
    user.close()
    assert protocols(user) == (([], []), 0)


def test_a_terminal_without_a_protocol_is_asked_for_none(terminal):
    user = terminal("-e", "sh", "-c", SHOW_KEYS, "1", term="vt100")
    user.see("^[[?1u")
    user.type("\x01\x1b")
    user.see("^[[?1u^[[97;5u^[[27u")
    assert b"\x1b[>" not in user.raw


def test_a_later_client_has_the_flags(attach, until):
    layer = attach("work").create(argv=["sh", "-c", SHOW_KEYS, "5"])
    until(lambda: "ready" in lines_of(layer))
    later = attach("work")
    until(lambda: later.layers and later.layers[0].channel.terminal.modes.key_flags == 5)


def test_the_shell_is_usable_after_a_program_is_killed(group, until, tmp_path):
    (tmp_path / "program").write_text(
        r"echo $$ >pid; printf '\033[>1u\033[?1049h\033[>31u\033[>4;2m'; exec sleep 600"
    )
    layer = group.create()
    modes = lambda: layer.channel.terminal.modes  # noqa: E731
    layer.channel.send(b"sh program\r")
    until(lambda: (modes().key_flags, modes().modify_other_keys) == (31, 2))
    os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
    # The first key is enough, if the shell was back before the group looked at who had asked.
    until(lambda: "Killed" in layer.channel.screen.text())
    layer.channel.send(b"printf '\\033[?1049l'; echo o$((1))k\r")
    until(lambda: any(line.endswith("o1k") for line in lines_of(layer)))
    until(lambda: (modes().key_flags, modes().modify_other_keys) == (0, 0))


def test_the_first_key_after_a_program_has_gone_is_translated(attach, until):
    layer = attach().create(argv=["sh", "-i"])
    layer.channel.send(b"printf '\\033[>8u'\r")
    until(lambda: layer.channel.terminal.modes.key_flags == 8)
    layer.channel.send(b"echo o$((1))\x1b[107u\x1b[13u")
    until(lambda: any(line.endswith("o1k") for line in lines_of(layer)))
    assert layer.channel.terminal.modes.key_flags == 0
