"""Fuzz the messages of detached groups, in both directions, and the commands that they carry.

No layer here has a program: starting one is replaced by doing nothing.
"""

import contextlib
import json
import socket
import sys
import zlib
from unittest import mock

if __name__ == "__main__":
    import atheris

    importing = atheris.instrument_imports(include=["shelltool"])
else:
    importing = contextlib.nullcontext()

with importing:
    from shelltool.layers.commands import interpreter
    from shelltool.layers.detached import client_session, states
    from shelltool.layers.detached.client import RemoteGroup
    from shelltool.layers.detached.protocol import FEATURES, SNAPSHOT_HEADER, Kind, encode
    from shelltool.layers.detached.script import pack_launch
    from shelltool.layers.detached.server import Server
    from shelltool.layers.group import Launch, Layer
    from shelltool.layers.layout import node_data
    from shelltool.layers.remote.client import SshGroup
    from shelltool.layers.tiling import Split
    from ttysw.emulator import Emulator, Policy
    from ttysw.events import Notification
    from ttysw.loop import SelectorLoop
    from ttysw.pty.channel import Channel
    from ttysw.pty_channel import PtyChannel

LAUNCH = Launch(
    term="xterm", columns=10, lines=3, history=5, policy=Policy(), env={"HOME": "/"}, directory="/"
)
EMULATOR = Emulator(10, 3, term="xterm")
WORDS = ["create", "block", "unblock", "delete", "layers", "resume", "toggle", "name", "send", "capture"]
WORDS += [
    "wait",
    "detach",
    "quit",
    "?",
    "one",
    "1",
    "(2)",
    "-l",
    "-a",
    "-n",
    "--json",
    "-",
    "0.5",
    "'",
    "\\x",
]
ODD_VALUES = [
    None,
    True,
    -1,
    0,
    2,
    2**31,
    2**70,
    1.5,
    "",
    "\0",
    "\udcff",
    "\ud800",
    "sun",
    [],
    [""],
    [300],
    {},
]

# Well-formed bodies, which the input then damages: raw bytes would seldom get past the JSON.
REQUEST = {"id": 1, "line": "", "name": "two", "argv": ["program"], "launch": pack_launch(LAUNCH)}
LAYER = states.pack_layer(Layer(1, "one", Channel(SelectorLoop(), EMULATOR)))
LAYER["modes"] = {"canonical": True, "echo": True, "signals": True, "cc": [0] * 32}
LAYER["foreground"] = {"pid": 1, "command": "", "directory": ""}
SIZE = {"lines": 4, "columns": 9}
RESIZE = {**SIZE, "cell": [8, 16], "own": {"1": [2, 3]}}
FAR_HELLO = {
    "viewer": True,
    "features": sorted(FEATURES),
    "client": "token",
    "typed": 0,
    "returning": False,
    "known": {"1": {"live": 0, "past": 0}},
    **SIZE,
}
BODIES = {
    **dict.fromkeys((Kind.EXECUTE, Kind.CREATE, Kind.REFRESH, Kind.CANCEL), REQUEST),
    **dict.fromkeys((Kind.RESIZE, Kind.RESIZED, Kind.PAST_RESIZED), RESIZE),
    Kind.OPEN: {"group": "fuzz", "start": False},
    Kind.CLOCK: {"milliseconds": 0},
    Kind.ACK: {"count": 1, "ping": True},
    Kind.LAYOUT: {"layout": [{"root": node_data(Split("right", 0.5, 1, 2)), "zoomed": 1}]},
    Kind.NOTIFICATION: vars(Notification("title", "body")),
    Kind.HELLO: FAR_HELLO,
    Kind.SET_OPTION: {"option": 1, "on": True},
    Kind.CONTINUE: {"spare_lines": 0},
    Kind.WINDOW: states.pack_window_info(EMULATOR),
    Kind.READY: {"pid": 1, "boot": "", "features": ["reconnect"], "typed": 0},
    Kind.RESULT: {"id": 1, "ok": True, "text": "", "resumed": False},
    Kind.NOTICE: {"text": ""},
    Kind.ENDED: {"reason": "quit", "why": ""},
    Kind.LAYER: LAYER,
    Kind.REMOVED: {"status": 0},
    Kind.WINDOW_REQUEST: {"request": "MoveWindow", "top": 1, "action": "raise"},
}


def places(body):
    for key, value in body.items():
        yield body, key
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, dict):
                yield from places(inner)


def messages(data, kinds):
    for piece in data.split(b"\xfe")[:12]:
        kind, serial, place, value = piece[:4].ljust(4, b"\0")
        kind, rest = kinds[kind % len(kinds)], piece[4:]
        if serial >= 250:
            yield rest
        elif kind in (Kind.SNAPSHOT, Kind.PREVIEW, Kind.PAST_SNAPSHOT):
            header = b"" if kind is Kind.SNAPSHOT else SNAPSHOT_HEADER.pack(0, serial & 4, 8, 16)
            snapshot = header + EMULATOR.snapshot()
            at = (place << 8 | value) % len(snapshot)
            yield encode(kind, serial % 3, snapshot[:at] + rest + snapshot[at + len(rest) :])
        elif kind not in BODIES or serial >= 240:
            yield encode(kind, serial % 3, rest)
        else:
            body = json.loads(json.dumps(BODIES[kind]))
            if kind is Kind.EXECUTE:
                body["line"] = "".join(chr(n) if n < 128 else WORDS[n % len(WORDS)] + " " for n in rest)
            if place < len(targets := list(places(body))):
                holder, key = targets[place]
                holder[key] = ODD_VALUES[value] if value < len(ODD_VALUES) else rest.decode("latin-1")
            yield encode(kind, serial % 3, body)


def deliver(loop, peer, stream):
    peer.setblocking(False)
    for data in stream:
        with contextlib.suppress(ConnectionError, BlockingIOError):
            peer.send(data, socket.MSG_NOSIGNAL)
        loop.run_once(0)


def fail(fault):
    raise AssertionError("a fault was caught that should not have happened") from fault


def to_group(data):
    loop = SelectorLoop()
    server = Server(loop, "fuzz")
    server.group._fault = lambda _, fault: fail(fault)
    server.group.add_layer(LAUNCH, "one", ["program"])
    (near, far), (bystander, other) = socket.socketpair(), socket.socketpair()
    with far, other:
        server.accept(bystander)
        server.accept(near)
        first = server.clients[0]
        hello = [encode(Kind.HELLO, 0, {"viewer": True, **SIZE})]
        deliver(loop, other, hello)
        if len(data) % 2:
            hello = [encode(Kind.HELLO, 0, FAR_HELLO)]
        deliver(
            loop, far, [*hello * (len(data) % 8 > 0), *messages(data, [k for k in Kind if k <= Kind.READY])]
        )
        assert first in server.clients
        server.close()


def to_client(data):
    loop = SelectorLoop()
    near, far = socket.socketpair()
    with far:
        group = RemoteGroup(loop, LAUNCH, "fuzz", near)
        greeting = encode(Kind.LAYER, 1, LAYER) + encode(Kind.SNAPSHOT, 1, EMULATOR.snapshot())
        deliver(loop, far, [greeting + encode(Kind.READY, 0, BODIES[Kind.READY])])
        group.execute("layers", lambda _: None)
        deliver(loop, far, messages(data, [kind for kind in Kind if kind >= Kind.WINDOW_DONE]))
        group.close()


def packed(stream):
    """As a group on another machine sends them. A message that is PACKED already goes as it is."""
    compressor = zlib.compressobj()
    for data in stream:
        if data[1:2] != bytes([Kind.PACKED]):
            data = encode(Kind.PACKED, 0, compressor.compress(data) + compressor.flush(zlib.Z_SYNC_FLUSH))
        yield data


def to_far_client(data):
    """No ssh is run: the link gets one end of a pair of sockets."""
    loop = SelectorLoop()
    near, far = socket.socketpair()
    with far, mock.patch("shelltool.layers.remote.link.SshLink._dial"):
        group = SshGroup(loop, LAUNCH, "host:fuzz", lambda *_: None)
        group._link.connect(near)
        greeting = [
            encode(Kind.LAYER, 1, LAYER),
            encode(Kind.PREVIEW, 1, SNAPSHOT_HEADER.pack(0, len(data) % 2, 8, 16) + EMULATOR.snapshot()),
            encode(Kind.READY, 0, BODIES[Kind.READY] | {"features": sorted(FEATURES)}),
        ]
        stream = packed([*greeting, *messages(data, [kind for kind in Kind if kind >= Kind.READY])])
        deliver(loop, far, [next(stream) for _ in greeting])
        assert group.layers
        group.execute("layers", lambda _: None)
        deliver(loop, far, stream)
        group.close()


def check(data):
    with (
        mock.patch.object(PtyChannel, "start", lambda *_, **__: None),
        mock.patch.object(client_session, "describe", fail),
        mock.patch.object(interpreter, "describe", fail),
    ):
        (to_client if data[:1] > b"\xbf" else to_far_client if data[:1] > b"\x7f" else to_group)(data[1:])


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
