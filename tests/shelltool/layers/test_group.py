"""The Group interface, which must be the same for local and detached groups."""

import os
import termios

import pytest

from shelltool.layers.group import CurrentChanged, Ended, LayerAdded, LayerError, LayerRemoved, Notice
from tests.shelltool.layers.support import PROMPT_END, is_running, lines_of, run
from ttysw.events import OptionChanged, ResizeText
from ttysw.vt import modes


def names(group):
    return [layer.name for layer in group.layers]


def heard(source):
    events = []
    source.subscribe(events.append)
    return events


def test_names_prompts_and_the_eighth_layer(attach, until):
    group = attach()
    for line in ("create", "c muchtoolong", "cre `id`", *["create"] * 4):
        assert run(group, line).resumed
    assert names(group) == ["(1)", "muchtool", "`id`", "(4)", "(5)", "(6)", "(7)"]
    until(lambda: all(lines_of(layer) == [layer.name + PROMPT_END] for layer in group.layers))
    assert run(group, "create").text == "there are 7 layers already, which is the most; delete one first"
    assert run(group, "delete muchtoolate 5 (6)").ok
    assert group.create().name == "(2)"


def test_events(group, until):
    events = heard(group)
    one, two = group.create("one", ["cat"]), group.create("two", ["sh", "-c", "read x; exit 3"])
    two.channel.send(b"\r")
    until(lambda: group.current is one)
    group.quit()
    assert [event for event in events if type(event).__name__ != "LayerChanged"] == [
        *(LayerAdded(one), CurrentChanged(one), LayerAdded(two), CurrentChanged(two)),
        *(LayerRemoved(two, 3), CurrentChanged(one), Ended("quit")),
    ]


@pytest.mark.parametrize("line", ["delete one", "quit"])
def test_processes_are_hung_up(group, until, tmp_path, line):
    layer = group.create("one")
    run(group, "send one sh -c 'trap \"echo >hup; exit\" HUP; echo re$((1))dy; while :; do sleep 1; done' &")
    assert run(group, "wait one re1dy").ok
    assert run(group, line).ok
    until(lambda: (tmp_path / "hup").exists() and not is_running(layer.channel.pid))


def test_status_fields(group, until, tmp_path):
    (tmp_path / "below").mkdir()
    one = group.create("one")
    until(lambda: one.waiting)
    assert (one.busy, one.command, one.directory, one.new_output) == (False, "sh", str(tmp_path), False)
    group.create("two", ["cat"])
    one.channel.send(b"cd below; printf '\\a'; sleep 600\r")
    until(lambda: one.command == "sleep" and one.bell and not one.waiting)
    assert (one.busy, one.new_output, one.directory) == (True, True, str(tmp_path / "below"))
    group.resume(one)
    assert (one.current, one.new_output, one.bell) == (True, False, False)
    group.launch.follow_directory = True
    assert group.create().directory == str(tmp_path / "below")


def test_block_is_stty_loblk(group, until):
    one = group.create("one")
    group.block(one)
    assert one.blocked
    one.channel.send(b"stty -loblk\r")
    until(lambda: not one.blocked)
    one.channel.send(b"stty loblk\r")
    until(lambda: one.blocked)
    group.unblock(one)
    assert not one.blocked


def test_a_layers_channel(group, until):
    group.launch.control_characters = {termios.VERASE: 8}
    channel = group.create("one").channel
    events = heard(channel)
    channel.resize(10, 50)
    channel.set_option(modes.PAGE_MODE, True)
    until(lambda: OptionChanged(modes.PAGE_MODE, True) in events)
    channel.send(b"stty swtch ^X size; seq 12\r")
    until(lambda: channel.page_stopped)
    assert "10 50" in channel.screen.text()
    assert (channel.tty_modes().cc[termios.VSWTC], channel.tty_modes().cc[termios.VERASE]) == (0x18, 8)
    channel.continue_output()
    channel.receive(b"printed\r\n")
    until(lambda: "printed" in channel.screen.text() and "12\n" in channel.screen.text(1))
    channel.clear_history()
    until(lambda: channel.terminal.first_line == channel.terminal.top_line)


def test_a_report_sees_the_window_request_before_it(group, until):
    layer = group.create("one", ["sh", "-c", r"read x; printf '\033[8;11;44t\033[18t\033[13t'; cat"])
    requests = []

    def carry_out(request, done):
        requests.append(request)
        layer.channel.emulator.window.top = 17
        layer.channel.resize(request.lines, request.columns)
        done()

    layer.channel.window_handler = carry_out
    layer.channel.send(b"\r")
    until(lambda: "^[[8;11;44t^[[3;" in layer.channel.screen.text())
    assert requests == [ResizeText(11, 44)]
    assert lines_of(layer)[-1].count("17") == 1


def test_a_poor_environment_is_made_good(group, until, tmp_path):
    events = heard(group)
    group.launch.env = {"PATH": os.defpath}
    group.launch.directory = str(tmp_path / "gone")
    layer = group.create("one")
    until(lambda: layer.waiting)
    home = layer.directory
    notices = [event.text for event in events if isinstance(event, Notice)]
    assert notices[0].startswith("HOME is not set; using /")
    assert notices[1:] == [
        "SHELL is not set; using /bin/sh",
        f"{tmp_path}/gone is gone or cannot be entered; starting in {home}",
    ]


def test_a_layer_that_has_gone_is_refused(group):
    gone, _ = group.create("gone", ["cat"]), group.create("kept", ["cat"])
    assert run(group, "delete gone gone").ok
    for method in (group.resume, group.block, group.unblock, group.delete):
        with pytest.raises(LayerError, match="no such layer"):
            method(gone)
    assert [layer.name for layer in group.layers] == ["kept"]


def test_methods_raise_what_commands_say(group):
    layer = group.create("one", ["cat"])
    with pytest.raises(LayerError, match="one word"):
        group.rename(layer, "two words")
    with pytest.raises(LayerError, match="no other layer"):
        group.toggle()
    with pytest.raises(LayerError, match="no such program"):
        group.create(argv=["no-such-program"])
