"""Agreeing on features, and coming back after a break."""

import os
import signal
import socket

import pytest

from shelltool.layers.detached import sockets, typed_input
from shelltool.layers.detached.protocol import FEATURES, MOST_FROM_GROUP, Decoder, Kind, encode
from shelltool.layers.detached.script import list_groups
from shelltool.layers.group import Ended, LayerRemoved, Notice
from tests.shelltool.layers.support import eventually, is_running, lines_of, shl


@pytest.fixture
def now(monkeypatch):
    """The clock by which keys grow old stands still, unless the test moves it."""
    now = [0.0]
    for module in ("typed_input", "link"):
        monkeypatch.setattr(f"shelltool.layers.detached.{module}.clock", lambda: now[0])
    return now


def cut(group):
    group._connection._connection._socket.shutdown(socket.SHUT_RDWR)


def test_a_later_release_is_not_refused(attach):
    attach("work").create("one", ["cat"])
    hello = encode(Kind.HELLO, 0, {"viewer": False, "features": ["telepathy"], "mood": 1})
    decoder = Decoder(MOST_FROM_GROUP)
    with sockets.connect("work", start=False) as peer:
        peer.sendall(b"\x09\x3f\0\0\0\0\0\0\0\1x" + b"\x09" + hello[1:])
        while not (ready := decoder.take()):
            decoder.feed(peer.recv(4096))
    assert (ready.kind, ready.fields().features()) == (Kind.READY, FEATURES)


def test_each_key_arrives_once_however_often_the_connection_breaks(attach, until, now, monkeypatch):
    monkeypatch.setattr("shelltool.layers.detached.link._STEADY", 0)
    group = attach("work")
    layer = group.create("one", ["sh", "-c", "cat >/dev/null"])
    for number in range(0, 40, 2):
        layer.channel.send(b"%d\r" % number)
        cut(group)
        layer.channel.send(b"%d\r" % (number + 1))
        until(lambda: lines_of(layer)[-1] == str(number + 1))  # noqa: B023
    assert (group.layers, lines_of(layer)) == ([layer], [str(number) for number in range(40)])
    assert list_groups()[0].attached == 1


def test_old_keys_are_dropped_and_the_user_is_told(attach, until, now):
    group = attach("work")
    layer = group.create("one", ["cat"])
    events = []
    group.subscribe(events.append)
    cut(group)
    layer.channel.send(b"old")
    now[0] += typed_input.FRESH + 1
    layer.channel.send(b"rest")
    until(lambda: any(isinstance(event, Notice) and "was dropped" in event.text for event in events))
    layer.channel.send(b"new")
    until(lambda: lines_of(layer) == ["new"])


def test_what_changed_during_a_break_is_caught_up_with(attach, until):
    group = attach("work")
    one, two = group.create("one", ["cat"]), group.create("two", ["cat"])
    events = []
    group.subscribe(events.append)
    cut(group)
    group.resize(10, 50)
    for line in ("delete two", "create three cat"):
        assert shl("-g", "work", "-c", line).returncode == 0
    until(lambda: [each.name for each in group.layers] == ["one", "three"] and one.channel.screen.lines == 10)
    assert group.layers[0] is one
    assert LayerRemoved(two, None) in events


def test_a_new_group_of_the_same_name_is_not_taken_for_ours(attach, until):
    group = attach("work")
    events = []
    group.subscribe(events.append)
    pid = list_groups()[0].pid
    os.kill(pid, signal.SIGKILL)
    eventually(lambda: not is_running(pid))
    assert shl("-g", "work", "-c", "create other cat").returncode == 0
    until(lambda: Ended("lost") in events)
    assert Notice("work: the group has ended, and a new one has its name") in events
