"""A far side that does not play fair. The test is the relay."""

import contextlib
import json
import socket
import zlib
from array import array

import pytest

from shelltool.layers.detached import states
from shelltool.layers.detached.protocol import MOST_FROM_CLIENT, SNAPSHOT_HEADER, Decoder, Kind, encode
from shelltool.layers.group import Ended, Launch, Layer, Notice
from shelltool.layers.remote import limits, link
from shelltool.layers.remote.client import SshGroup
from shelltool.layers.text.output.rows import RowEncoder
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.emulator import Emulator
from ttysw.events import MoveWindow
from ttysw.pty.channel import Channel
from ttysw.qt.link_opening import open_link


@pytest.fixture
def far(loop, until, monkeypatch):
    """A connected group with one layer. `say` sends it messages."""
    near, peer = socket.socketpair()
    monkeypatch.setattr(link.SshLink, "_dial", lambda self: self.connect(near))
    emulator = Emulator(term="xterm", history=10_000_000)
    state = states.pack_layer(Layer(1, "a\x1b]0;b\a", Channel(loop, emulator), directory="d" * 9999))
    state |= {"pid": 1, "foreground": {"pid": 1, "command": "\x9b", "directory": "/etc"}}
    peer.sendall(
        encode(Kind.LAYER, 1, state)
        + encode(Kind.PREVIEW, 1, SNAPSHOT_HEADER.pack(0, True, 8, 16) + emulator.snapshot())
        + encode(Kind.READY, 0, {"pid": 1})
    )
    launch = Launch(env={"SECRET": "ours", "SSH_AUTH_SOCK": "/ours"}, directory="/ours")
    group = SshGroup(loop, launch, "build:work", lambda _, condition: until(condition))
    group.connect()
    group.events, group.peer = [], peer
    group.subscribe(group.events.append)
    group.say = lambda *messages: peer.sendall(b"".join(encode(*message) for message in messages))
    with peer, contextlib.closing(group):
        yield group


def test_nothing_of_ours_is_sent(far):
    far.start_layer()
    far.execute("create", lambda _: None)
    sent = far.peer.recv(1 << 20)
    assert sent.count(b'"launch"') == 2
    assert b"ours" not in sent


def test_its_text_is_made_safe_and_its_processes_are_not_ours(far, until):
    [layer] = far.layers
    assert (layer.name, len(layer.directory)) == ("a?]0;b?", limits.LONGEST_LINE)
    assert (layer.channel.pid, layer.channel.foreground()) == (None, (0, "?", ""))
    assert layer.channel.terminal.buffers.history.limit == limits.LEAST_HISTORY
    results = []
    far.execute("layers", results.append)
    far.say((Kind.RESULT, 0, {"id": 1, "ok": True, "text": "a\tb\n\x1b[6n\x9b\r", "resumed": False}))
    until(lambda: results)
    assert results[0].text == "a\tb\n?[6n??"


def test_a_forged_snapshot_gets_no_control_to_a_text_terminal():
    forged = Emulator(term="xterm")
    terminal, tables = forged.terminal, forged.terminal.buffers.tables
    terminal.labels.texts = dict.fromkeys(terminal.labels.texts, "\a\x1b[6n")
    row = [0x1B, 0x9B, tables.code_of("a\x1b[6n"), tables.ink_bits(0, 0, 0, "\a\x1b[6n") | ord("x")]
    terminal.buffers.main.load_row(0, array("q", row), 0)
    mirror, capabilities = Emulator(term="xterm"), Capabilities("xterm")
    mirror.restore(forged.snapshot())
    shown = RowEncoder(mirror.terminal, capabilities).encode(mirror.terminal.reader.line(0).cells)
    assert shown.startswith(" ?a[6n")
    assert "\x1b[6n" not in shown + capabilities.title(mirror.terminal.title)


def test_its_paths_are_not_opened(far, until, tmp_path):
    channel, requests = far.layers[0].channel, []
    channel.window_handler = lambda request, done: requests.append(request)
    far.say(
        (Kind.WINDOW_REQUEST, 1, {"request": "SetIcon", "path": "/etc/passwd"}),
        (Kind.WINDOW_REQUEST, 1, {"request": "MoveWindow", "top": 1, "left": 2}),
    )
    until(lambda: requests)
    assert requests == [MoveWindow(1, 2)]
    assert open_link(tmp_path.as_uri(), remote=channel.remote) == "This file is on another machine"


def test_its_queries_are_not_answered(far, until):
    far.say((Kind.OUTPUT, 1, b"\x1b[6n\x1b]52;c;?\adone"))
    until(lambda: "done" in far.layers[0].channel.screen.display[0])
    decoder = Decoder(MOST_FROM_CLIENT)
    decoder.feed(far.peer.recv(1 << 20))
    assert Kind.INPUT not in [message.kind for message in iter(decoder.take, None)]


def test_a_storm_of_notices_is_cut_short(far, until, monkeypatch):
    monkeypatch.setattr(limits, "_NOTICE_TIME", 10**9)
    far.say(*[(Kind.NOTICE, 0, {"text": "hi"})] * 500, (Kind.ENDED, 0, {"reason": "quit", "why": ""}))
    until(lambda: far.ended)
    assert far.events.count(Notice("hi")) == 20


def packed(data):
    compressor = zlib.compressobj()
    return encode(Kind.PACKED, 0, compressor.compress(data) + compressor.flush(zlib.Z_SYNC_FLUSH))


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (packed(bytes(1 << 22)), "a packed message is too long"),
        (encode(Kind.PACKED, 0, b"nonsense"), "cannot be unpacked"),
        (b"\1\x47\0\0\0\1\x20\0\0\0", "too long"),
        (packed(b"\1\x47\0\0\0\1\x20\0\0\0"), "too long"),
        (encode(Kind.PREVIEW, 1, b"x"), "too short"),
        (
            encode(Kind.PREVIEW, 1, bytes(SNAPSHOT_HEADER.size) + b"\2\0\0\0" + json.dumps({}).encode()),
            "malformed",
        ),
        (encode(Kind.CAUGHT_UP, 1), "without a preview"),
        (encode(Kind.PAST_OUTPUT, 7, b"x"), "no layer 7"),
    ],
    ids=range(8),
)
def test_a_bad_message_ends_the_connection(far, until, data, problem):
    far.peer.sendall(data)
    until(lambda: far.ended)
    assert problem in far.events[-2].text
    assert far.events[-1] == Ended("lost")
