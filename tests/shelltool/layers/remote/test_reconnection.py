"""Links that break, go silent or are too slow."""

import base64
import os
import random
import signal
import socket
from pathlib import Path

import pytest

from shelltool.layers.detached.protocol import RELAY_MARKER
from shelltool.layers.group import ConnectionChanged, Ended, Notice
from shelltool.layers.remote import link, relay
from tests.shelltool.layers.support import after, counter, lines_of, run, shl


class ForkedRelay:
    """In place of `Ssh`: the real relay, without the time that ssh and Python take to start."""

    latest = None

    def __init__(self, loop, host, connected, *_):
        near, far = socket.socketpair()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.dup2(far.fileno(), 0)
                os.dup2(far.fileno(), 1)
                near.close()
                relay.serve(None, None)
            finally:
                os._exit(0)
        far.close()
        assert near.recv(len(RELAY_MARKER), socket.MSG_WAITALL) == RELAY_MARKER
        loop.call_later(0, lambda: connected(near) if self.pid else near.close())
        ForkedRelay.latest = self

    def kill(self):
        if self.pid:
            os.kill(self.pid, signal.SIGKILL)

    def close(self, gently=False):
        if self.pid:
            self.kill()
            os.waitpid(self.pid, 0)
            self.pid = None


def troubles(group):
    return [event.trouble for event in group.events if isinstance(event, ConnectionChanged)]


def numbers(count):
    return [str(number) for number in range(1, count + 1)]


def check_a_stream_through_kills(group, until, directory, kills, kill):
    keys = group.create("keys", ["sh", "-c", f"cat >{directory}/keys"])
    stream = group.create("stream", counter(directory / "stop", pause=0.003))
    chance = random.Random(1)
    for turn in range(1, kills + 1):
        until(lambda: group._connection.up or chance.random() < 0.02)  # some die in the middle of attaching
        keys.channel.send(b"%d\r" % turn)
        for _ in range(chance.randrange(4)):
            group.loop.run_once(0.002)
        before = group._connection._ssh
        kill(group)
        until(lambda: group._connection._ssh not in (before, None))  # noqa: B023
    (directory / "stop").touch()
    keys.channel.send(b"%d\r" % (kills + 1))
    until(lambda: lines_of(stream)[-1] == "end" and stream.channel.has_history)
    *shown, _ = lines_of(stream)
    assert shown == numbers(len(shown))
    until(lambda: Path(directory, "keys").read_text().split()[-1:] == [str(kills + 1)])
    assert Path(directory, "keys").read_text().split() == numbers(kills + 1)


def kill_ssh(group):
    if ssh := group._connection._ssh:
        ssh._process.kill()


@pytest.fixture
def no_pauses(monkeypatch):
    monkeypatch.setattr("shelltool.layers.detached.link._LONGEST_PAUSE", 0)


def test_a_stream_survives_two_hundred_kills(attach, connect, until, tmp_path, monkeypatch, no_pauses):
    monkeypatch.setattr(link, "Ssh", ForkedRelay)
    attach("work").create("first", ["cat"])
    group = connect(history=1_000_000)
    check_a_stream_through_kills(group, until, tmp_path, 200, lambda _: ForkedRelay.latest.kill())


def test_a_stream_survives_kills_of_real_ssh(sshd, connect, until, tmp_path, no_pauses):
    check_a_stream_through_kills(connect(history=1_000_000), until, tmp_path, 4, kill_ssh)


def test_a_long_history_follows_the_screen(fake_ssh, attach, connect, until):
    near = attach("work", history=50_000).create("one", ["sh", "-c", "seq 30000; cat"])
    until(lambda: near.channel.screen.display[-2].startswith("30000"))
    layer = connect().current
    assert layer.channel.screen.display[-2].startswith("30000")
    until(lambda: layer.channel.has_history)
    assert lines_of(layer) == numbers(30000)


@pytest.mark.parametrize("count", [60_000, 400_000], ids=["from the journal", "from a snapshot"])
def test_a_flood_leaves_no_gap_in_the_history(fake_ssh, connect, until, tmp_path, count):
    group = connect(history=100_000)
    layer = group.create("one", ["sh", "-c", f"{after(tmp_path / 'go')}; seq {count}; echo end; cat"])
    group.create("two", ["cat"])
    (tmp_path / "go").touch()
    assert shl("-g", "work", "-c", "wait one ^end 60").returncode == 0  # while we read nothing
    group.resize(30, 70)
    screen = layer.channel.screen
    until(lambda: screen.lines == 30 and screen.display[-2].startswith("end") and layer.channel.has_history)
    assert lines_of(layer)[-60_001:] == [*numbers(count)[-60_000:], "end"]


def test_images_arrive_whole(fake_ssh, attach, connect, until, tmp_path):
    pixels = base64.b64encode(random.Random(1).randbytes(200 * 200 * 3))
    (tmp_path / "image").write_bytes(b"\x1b_Ga=T,q=2,f=24,s=200,v=200;%s\x1b\\\ndone\n" % pixels)
    near = attach("work", cell=(5, 10)).create(
        "one", ["sh", "-c", f"while cat {tmp_path}/image; do read x; done"]
    )
    until(lambda: "done" in lines_of(near))
    far = connect().current
    for count in (1, 2):  # after a preview, then as output
        until(lambda: lines_of(near).count("done") == count == lines_of(far).count("done"))  # noqa: B023
        until(
            lambda: (
                far.channel.has_history
                and far.channel.emulator.snapshot() == near.channel.emulator.snapshot()
            )
        )
        assert len(far.channel.terminal.images.images) == count
        far.channel.send(b"\r")


def test_a_silent_link_is_reported_and_replaced(fake_ssh, connect, until, monkeypatch):
    group = connect()
    layer = group.create("one", ["sh", "-c", "cat >/dev/null"])
    os.kill(fake_ssh(), signal.SIGSTOP)
    layer.channel.send(b"once")
    monkeypatch.setattr(link, "TICK", 0.01)
    until(lambda: "build:work does not answer. Waiting..." in troubles(group))
    until(lambda: not group._connection.up)
    monkeypatch.setattr(link, "TICK", 10)
    until(lambda: lines_of(layer) == ["once"] and troubles(group)[-1] == "")


def test_nothing_waits_while_the_host_is_away_and_the_user_can_give_up(fake_ssh, connect, until, tmp_path):
    group = connect()
    layer = group.create("one", ["sh", "-c", "echo kept; cat"])
    until(lambda: lines_of(layer) == ["kept"])
    (tmp_path / "offline").touch()
    os.kill(fake_ssh(), signal.SIGKILL)
    until(lambda: any("Reconnecting... (build: unknown host" in text for text in troubles(group)))
    group.refresh()
    group.start_layer()
    assert group.events[-1] == Notice("build:work is out of reach; wait for it, or give up with detach")
    assert lines_of(layer) == ["kept"]
    assert run(group, "detach").ok
    assert group.events[-1] == Ended("detached")


def test_a_group_that_ended_meanwhile_is_not_started_again(fake_ssh, connect, until):
    group = connect()
    group.create("one", ["cat"])
    os.kill(fake_ssh(), signal.SIGSTOP)
    assert shl("-g", "work", "-c", "quit").returncode == 0
    os.kill(fake_ssh(), signal.SIGKILL)
    until(lambda: group.ended)
    assert group.events[-2:] == [Notice("build:work: no such group"), Ended("lost")]


def test_a_key_that_was_held_up_on_the_way_is_not_delivered(fake_ssh, connect, until, monkeypatch):
    group = connect()
    layer = group.create("one", ["sh", "-c", "cat >/dev/null"])
    monkeypatch.setattr("shelltool.layers.detached.typed_input.FRESH", 30)
    with monkeypatch.context() as patch:  # as if it had been typed a minute ago
        past = link.clock() - 60
        patch.setattr(link, "clock", lambda: past)
        patch.setattr("shelltool.layers.detached.link.clock", lambda: past)
        group._connection._stamped_at = past - 1
        layer.channel.send(b"late")
    until(lambda: any(isinstance(event, Notice) and "was dropped" in event.text for event in group.events))
    layer.channel.send(b"fresh")
    until(lambda: lines_of(layer) == ["fresh"])


def test_a_long_paste_is_not_taken_for_late():
    lateness = relay.Lateness()
    lateness.stamp(100, 1000)
    assert not any(lateness.is_late(1 << 16, 1000 + second) for second in range(60))
