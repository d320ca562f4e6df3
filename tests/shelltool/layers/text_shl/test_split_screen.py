"""Splits in shl on a real pty, as its user sees them."""

import pytest

from tests.shelltool.layers.support import SWITCH, after, shl
from ttysw.vt import modes

BOTH = pytest.mark.parametrize("options", [(), ("-g", "work")], ids=["local", "detached"])


def two_cats(terminal, *options, **settings):
    user = terminal(*options, **settings)
    user.at(">>>")
    user.type(f"create one cat\r{SWITCH}split right two cat\r")
    user.until(lambda: " one" in user.rows[0] and " two" in user.rows[0] and cursor(user) == (1, 41))
    return user


def cursor(user):
    return user.screen.cursor.y, user.screen.cursor.x


def halves(user, y, at=40):
    return user.rows[y][:at].rstrip(), user.rows[y][at + 1 :]


@pytest.mark.parametrize("term", ["xterm-256color", "sun-cmd", "vt100"])
def test_single_keys_move_the_focus(terminal, term):
    user = two_cats(terminal, term=term)
    # The second arrow fails, and the keyboard must go back to the layer even so.
    user.type(f"right{SWITCH}\x1b[D{SWITCH}\x1b[Dleft{SWITCH}\t!")
    user.until(lambda: halves(user, 1) == ("left", "right!"))


@BOTH
def test_the_mouse_focuses_and_drags(terminal, options):
    user = two_cats(terminal, *options)
    user.type("two\x1b[<0;3;5M\x1b[<0;3;5mone")
    user.until(lambda: halves(user, 1) == ("one", "two"))
    user.type("\x1b[<0;41;5M\x1b[<32;21;5M\x1b[<0;21;5m")
    user.until(lambda: user.rows[1] == f"{'one':20}│two")


@BOTH
def test_zoom_and_the_end_of_a_neighbour_give_the_terminal_back(terminal, options):
    user = two_cats(terminal, *options)
    on = user.emulator.terminal.modes
    user.type(f"{SWITCH}+zoomed\r")
    user.until(lambda: user.lines[-2:] == ["zoomed"] * 2 and modes.MOUSE_DRAG not in on)
    user.type(f"{SWITCH}+")
    user.until(lambda: halves(user, 2) == ("", "zoomed") and modes.MOUSE_DRAG in on)
    user.type("\x04")
    user.until(lambda: not user.emulator.terminal.alternate and modes.MOUSE_DRAG not in on)
    user.type("alone\r")
    user.until(lambda: user.lines[-2:] == ["alone"] * 2)


def test_a_layer_that_is_alone_again_passes_its_bytes_through(terminal):
    user = two_cats(terminal)
    user.type(f"{SWITCH}!\x1b[01;031mred\r")
    user.until(lambda: b"\x1b[01;031mred" in user.raw)


def test_commands_answer_over_the_splits_and_hidden_layers_wait(terminal, tmp_path):
    user = two_cats(terminal)
    user.type(f"{SWITCH}create bg {after('go')}; echo news; : >done; cat\r{SWITCH}t\r{SWITCH}frob\r")
    user.until(lambda: " two" in user.rows[0] and user.rows[-1] == ">>>" and "frob: no such" in user.rows[-2])
    (tmp_path / "go").touch()
    user.until((tmp_path / "done").exists)
    user.type("r\rtyped")
    user.until(lambda: halves(user, 1) == ("", "typed") and halves(user, 23) == ("", ""))
    assert b"news" not in user.raw
    user.type(f"{SWITCH}help\r")
    user.until(lambda: "[bg] news" in user.lines and any("join right" in line for line in user.lines))


def test_a_single_key_yields_to_a_layers_name_and_needs_the_switch_character(terminal):
    user = terminal()
    user.type(f"create %x cat\r{SWITCH}create two cat\r{SWITCH}%\r{SWITCH}\r|\r")
    user.see("shl: |: no such command or layer; type help for a list")
    user.type("layers %x\r")
    user.until(lambda: any(line.startswith("%x ") and "current" in line for line in user.lines))


def test_splits_made_by_a_script_are_live_and_follow_the_terminals_size(terminal):
    for line in ("create one cat", "split down two cat"):
        assert shl("-g", "work", "-c", line).returncode == 0
    user = terminal("-g", "work")
    user.until(lambda: " two" in user.rows[12])
    shl("-g", "work", "-c", "send one live")
    user.until(lambda: user.rows[1:3] == ["live"] * 2)
    user.resize(12, 40)
    user.until(lambda: " two" in user.rows[6] and user.rows[1:3] == ["live"] * 2)
    user.type(f"{SWITCH}detach\r")
    assert user.exit_status() == 0
    assert not user.emulator.terminal.alternate
    assert modes.MOUSE_DRAG not in user.emulator.terminal.modes


def test_a_program_that_asks_is_told_of_the_focus(terminal):
    user = terminal()
    user.type(f"create one printf '\\033[?1004hready'; cat\r{SWITCH}split right two cat\r")
    user.until(lambda: " two" in user.rows[0] and "ready" in user.rows[1])
    user.type(f"{SWITCH}\t{SWITCH}\t")
    user.until(lambda: halves(user, 1)[0].endswith("^[[I^[[O"))


def test_a_single_key_works_from_the_prompt_and_is_not_taken_for_a_name(terminal):
    user = two_cats(terminal)
    user.type(f"{SWITCH}name one zoomer\r{SWITCH}+whole\r")
    user.until(lambda: user.lines[-2:] == ["whole"] * 2 and not user.emulator.terminal.alternate)
