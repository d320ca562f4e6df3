"""Groups that outlive their clients."""

import json
import os
import signal
import socket
import stat
import subprocess
import sys

import pytest

from shelltool.layers.detached import sockets
from shelltool.layers.detached.listener import Listener
from shelltool.layers.detached.protocol import Kind, encode
from shelltool.layers.detached.script import list_groups
from shelltool.layers.group import Ended, Launch, LayerError
from shelltool.layers.opening import open_group
from tests.shelltool.layers.support import (
    PATIENCE,
    PROMPT_END,
    SHL,
    SWITCH,
    VIM,
    counter,
    eventually,
    is_running,
    lines_of,
    run,
    shl,
)
from ttysw.events import ScreenReplaced
from ttysw.loop import SelectorLoop
from ttysw.palette import SCHEMES


def size_of(layer):
    return layer.channel.screen.lines, layer.channel.screen.columns


def server_pid():
    (summary,) = list_groups()
    return summary.pid


def test_a_stream_survives_two_hundred_killed_clients(attach, tmp_path):
    group = attach("work", history=1_000_000)
    group.create("n", counter(tmp_path / "stop", pause=0.002))
    group.close()
    for turn in range(200):
        ready, tell = os.pipe()
        if (pid := os.fork()) == 0:
            try:
                loop = SelectorLoop()
                if turn % 4 == 0:  # some die in the middle of attaching
                    os.write(tell, b".")
                open_group(loop, Launch(lines=20 + turn % 7, columns=70 + turn % 2), "work")
                os.write(tell, b".")
                loop.run_until(lambda: False, PATIENCE)
            finally:
                os._exit(1)
        os.close(tell)
        assert os.read(ready, 1) == b"."
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        os.close(ready)
    group = attach("work")
    (tmp_path / "stop").touch()
    group.loop.run_until(lambda: lines_of(group.current)[-1] == "end", PATIENCE)
    *numbers, _ = lines_of(group.current)
    assert len(numbers) > 20
    assert numbers == [str(n) for n in range(1, len(numbers) + 1)]


def test_attaching_restores_everything_even_inside_a_sequence(attach, until):
    first = attach("work")
    output = r"\033]2;title\a\033[?1h\033[?2004h\033[3;9r\033[5;6H\033[1m\033[3"
    one = first.create(
        "one", ["sh", "-c", f"stty -echo; seq 100; printf '{output}'; read x; printf 1mred; cat"]
    )
    until(lambda: one.channel.emulator.unfinished == b"\x1b[3")
    snapshot = one.channel.emulator.snapshot()
    first.close()
    channel = attach("work").current.channel
    assert channel.emulator.snapshot() == snapshot
    assert (channel.screen.title, channel.screen.text().split()[:2]) == ("title", ["1", "2"])
    channel.send(b"\r")
    until(lambda: "red" in channel.screen.display[4])
    assert channel.screen.buffer[4][5][:4] == ("r", "red", "default", True)


def test_the_client_that_typed_last_sets_the_size(attach, until):
    small = attach("work", lines=10, columns=40)
    mine = small.create("one", ["cat"])
    large = attach("work", lines=30, columns=100)
    theirs = large.current
    large.resize(31, 101)
    large.refresh()
    assert size_of(theirs) == (10, 40)
    theirs.channel.send(b"x")
    until(lambda: size_of(mine) == size_of(theirs) == (31, 101))
    large.close()
    until(lambda: size_of(mine) == (10, 40))


def test_a_query_is_answered_once_however_many_are_attached(attach, until):
    groups = [attach("work"), attach("work")]
    layer = groups[0].create("one", ["sh", "-c", r"printf '\033[5n'; cat >/dev/null"])
    until(lambda: "^[[0n" in layer.channel.screen.text() and groups[1].current)
    groups[1].current.channel.send(b"end")
    until(lambda: lines_of(layer) == ["^[[0nend"])


def test_a_stopped_client_holds_up_nobody_and_catches_up(attach, until):
    stopped = open_group(SelectorLoop(), Launch(lines=24), "work")  # nobody runs its loop
    group = attach("work")
    flood = r"read x; printf '\033[5t\033[5t'; yes 'a flood of text' | head -c 3000000; echo; seq 50; cat"
    layer = group.create("one", ["sh", "-c", flood])
    stopped.refresh()
    events = []
    stopped.current.channel.subscribe(events.append)
    stopped.current.channel.send(b"\r")
    until(lambda: layer.channel.screen.display[-2].startswith("50"))
    stopped.loop.run_until(lambda: stopped.current.channel.screen.display[-2].startswith("50"), PATIENCE)
    assert ScreenReplaced() in events
    assert lines_of(stopped.current) == lines_of(layer)
    stopped.close()


def test_vim_survives_window_to_terminal_to_window(attach, until, terminal, tmp_path):
    def in_window(keys, row):
        group = attach("work", term="sun-cmd", lines=35)
        layer = group.current or group.create("vi", [*VIM.split(), "text"])
        until(lambda: layer.channel.screen.display[30].startswith("~"))
        layer.channel.send(keys)
        until(lambda: not group.layers or row in lines_of(layer))
        group.close()

    in_window(b"ione\rtwo", "two")
    user = terminal("-g", "work", lines=20, columns=60)
    user.until(lambda: user.rows[:3] == ["one", "two", "~"] and "INSERT" in user.rows[19])
    user.type("\x1b[A!")
    user.see("one!")
    user.app.send_signal(signal.SIGKILL)
    user.exit_status()
    in_window(b"?\x1b:wq\r", "never")
    assert (tmp_path / "text").read_text() == "one!?\ntwo\n"


def test_detach_and_attach_on_text_terminals(terminal):
    user = terminal("-g", "work")
    user.at(">>>")
    user.create("one")
    user.type(f"seq 3000; {' '.join(SHL)} -g work\r")
    user.until(
        lambda: "this is one of that group's layers" in user.screen.text(user.emulator.terminal.top_line)
    )
    user.command("det")
    assert (user.exit_status(), user.lines[-1]) == (0, "shl: detached from work")

    user = terminal("-g", "work", term="vt100", lines=30)
    user.in_layer("one")
    assert [line for line in user.lines if line.isdigit()] == [str(n) for n in range(1, 3001)]
    user.type(f"{SWITCH}wait one never\r")
    user.see(">>> wait one never")
    user.type("\x03")
    user.see("shl: interrupted")
    user.command("quit")
    assert (user.exit_status(), user.lines[-1]) == (0, ">>> quit")
    eventually(lambda: not list_groups())


def test_a_group_answers_with_the_terminals_colours(terminal):
    user = terminal("-g", "work")
    user.emulator.terminal.palette.scheme = SCHEMES["openlook"]
    user.at(">>>")
    user.create("one")
    user.type(r"printf '\033]11;?\a'; cat" + "\r")
    user.until(lambda: "rgb:cccc/cccc/cccc" in user.screen.text())


def test_a_flood_out_of_sight_is_caught_up_with_when_it_slows(attach, until):
    group = attach("work")
    flood = group.create("flood", ["sh", "-c", "read x; seq 100000; cat"])
    group.create("other", ["cat"])
    flood.channel.send(b"\r")
    until(lambda: flood.channel.screen.display[-2].startswith("100000"))
    assert lines_of(flood)[-10_000:] == [str(n) for n in range(90_001, 100_001)]


def test_a_script_loads_no_emulator():
    command = [sys.executable, "-X", "importtime", *SHL[1:], "-g", "job", "-c", "layers"]
    imports = subprocess.run(command, capture_output=True, text=True).stderr
    assert "no such group" in imports
    assert "ttysw" not in imports


def test_a_script_drives_a_group():
    def command(line):
        result = shl("-g", "job", "-c", line)
        return result.returncode, result.stdout + result.stderr

    assert command("layers") == (1, "shl: job: no such group\n")
    assert command("c one") == (0, "")
    assert command("wait one ^one") == (0, "")
    assert command("send one echo $((6*7)) $SHL_GROUP") == (0, "")
    assert command(r"wait one '42 job\none' 30") == (0, "")
    assert command("capture one") == (
        0,
        f"one{PROMPT_END} echo $((6*7)) $SHL_GROUP\n42 job\none{PROMPT_END}\n",
    )
    assert command("d two") == (1, "shl: two: no such layer\n")
    assert shl("--groups").stdout == f"job  detached    pid {server_pid()}  one\n"
    assert command("quit") == (0, "")
    eventually(lambda: not list_groups())


def test_a_command_that_ends_unseen_keeps_its_output(attach, until):
    assert shl("-g", "job", "-c", "create make echo built; exit 2").returncode == 0
    assert shl("-g", "job", "-c", "wait make never").stderr == "shl: make: ended without showing never\n"
    group = attach("job")
    assert (lines_of(group.current), group.current.exit_status) == (["built"], 2)
    pid = server_pid()
    group.current.channel.send(b" ")
    until(lambda: not group.layers)
    group.close()
    eventually(lambda: not is_running(pid))


def test_clients_that_start_a_group_at_once_get_one():
    clients = [subprocess.Popen([*SHL, "-g", "job", "-c", f"create l{n} cat"]) for n in range(4)]
    assert [client.wait() for client in clients] == [0] * 4
    layers = json.loads(shl("-g", "job", "-c", "layers --json").stdout)
    assert sorted(layer["name"] for layer in layers) == ["l0", "l1", "l2", "l3"]


def test_a_killed_group_is_reported_and_its_socket_cleared(attach, until):
    group = attach("work")
    events = []
    group.subscribe(events.append)
    pid = server_pid()
    os.kill(pid, signal.SIGKILL)
    until(lambda: Ended("lost") in events)
    assert not run(group, "layers").ok
    eventually(lambda: not is_running(pid))
    assert attach("work").layers == []


def test_a_malformed_message_drops_that_client_alone(attach, until):
    layer = attach("work").create("one", ["cat"])
    hello = encode(Kind.HELLO, 0, {"viewer": True, "lines": 24, "columns": 80})
    for data, reason in [
        (hello + b"\x01\x07\0\0\0\1\xff\xff\xff\xff", b"too long"),
        (hello + encode(Kind.RESIZE, 1, b"[" * 100_000), b"not JSON"),
        (hello + encode(Kind.RESIZE, 1, {"lines": "many"}), b"lines must be of type int"),
        (encode(Kind.INPUT, 1, b"x"), b"hello first"),
    ]:
        with sockets.connect("work", start=False) as peer, peer.makefile("rb") as answers:
            peer.sendall(data)
            assert reason in answers.read()
    layer.channel.send(b"alive")
    until(lambda: lines_of(layer) == ["alive"])


@pytest.mark.parametrize(
    "name", ["", ".", "..", "../up", "a/b", "/abs", ".hidden", "-x", "a\n", "a\0", "é" * 33]
)
def test_a_name_cannot_leave_the_directory(name):
    with pytest.raises(LayerError, match="a group's name is"):
        sockets.connect(name, start=True)


def test_the_directory_must_be_private(tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_RUNTIME_DIR")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    directory = tmp_path / f"shelltool-{os.geteuid()}"
    assert list_groups() == []
    assert stat.S_IMODE(directory.stat().st_mode) == 0o700
    directory.chmod(0o750)
    with pytest.raises(LayerError, match="not private"):
        list_groups()
    directory.rmdir()
    directory.symlink_to(tmp_path / "run")
    with pytest.raises(LayerError, match="cannot keep groups here"):
        list_groups()
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    with pytest.raises(LayerError, match="must be yours"):
        sockets.Directory(str(tmp_path / "run"))


def test_both_ends_check_the_peers_uid(loop, monkeypatch):
    admitted = []
    with sockets.Directory() as directory:
        listener = Listener(loop, "work", directory.listen("work"), admitted.append)
        with monkeypatch.context() as patch, socket.socket(socket.AF_UNIX) as peer:
            patch.setattr(os, "geteuid", lambda: os.getuid() + 1)
            peer.connect(directory._address("work"))
            loop.run_once(PATIENCE)
            assert (peer.recv(1), admitted) == (b"", [])
            with pytest.raises(LayerError, match="another user"):
                directory.connect("work")
    listener.close()


def test_a_socket_that_was_removed_is_made_again(loop):
    admitted = []
    with sockets.Directory() as directory:
        listener = Listener(loop, "work", directory.listen("work"), admitted.append)
        directory.remove("work")
        os.rmdir(directory.path)
    listener.check()
    with sockets.connect("work", start=False):
        loop.run_until(lambda: admitted, PATIENCE)
    admitted[0].close()
    listener.close()
    assert list_groups() == []
