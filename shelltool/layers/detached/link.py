"""A front end's connection to its group, which is made again whenever it breaks."""

import os
import socket
import time
from collections.abc import Mapping
from typing import Protocol

from shelltool.layers.detached import sockets
from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.protocol import (
    FEATURES,
    MOST_FROM_GROUP,
    Fields,
    Kind,
    Message,
    ProtocolError,
)
from shelltool.layers.detached.typed_input import Typed, TypedInput, clock
from shelltool.layers.group import ConnectionChanged, GroupEvent, LayerError, Notice
from ttysw.loop import Loop, Timer

Body = bytes | Mapping[str, object]

# Messages that describe the client. The last of each, for each layer, is said again on a new connection.
_SETTINGS = (Kind.RESIZE, Kind.WINDOW, Kind.SUSPEND)
_FIRST_PAUSE = 0.1  # seconds between attempts, which double
_LONGEST_PAUSE = 5.0
_STEADY = 2.0  # seconds that a connection must last for the pauses to start afresh


class LinkOwner(Protocol):
    def greeting(self) -> dict[str, object]:
        """The fields of the HELLO that starts a connection."""

    def handle(self, message: Message) -> None: ...

    def interrupted(self) -> None:
        """The connection has broken, and another will be tried."""

    def lost(self, problem: str) -> None:
        """There will be no other connection."""

    def report(self, event: GroupEvent) -> None: ...


class Link:
    """To a group on this machine. It sends as a Connection does, but survives one."""

    def __init__(self, loop: Loop, name: str, owner: LinkOwner) -> None:
        self.up = False  # the group has said READY on this connection
        self.features: frozenset[str] = frozenset()  # that both ends understand
        self.trouble = ""  # as last told to the user
        self._loop = loop
        self._name = name
        self._owner = owner
        self._connection: Connection | None = None
        self._token = os.urandom(16).hex()  # by which the group knows us again
        self._identity: tuple[int, str] | None = None  # of the group's process, once we have met it
        self._typed = TypedInput()
        self._settings: dict[tuple[Kind, int], Body] = {}
        self._retry: Timer | None = None
        self._pause = 0.0
        self._up_since = 0.0
        self._closed = False

    def connect(self, peer: socket.socket) -> None:
        self._connection = self._open(peer)
        hello = {"features": self._offered(), "client": self._token, "typed": self._typed.sent}
        self._transmit(Kind.HELLO, 0, {**self._owner.greeting(), **hello})

    def send(self, kind: Kind, serial: int = 0, body: Body = b"") -> None:
        """Without a connection, keys and settings wait for the next one, and the rest is dropped."""
        if kind is Kind.INPUT and isinstance(body, bytes):
            self._typed.add(Typed(clock(), serial, body), sent=self.up)
        elif kind in _SETTINGS:
            self._settings.pop((kind, serial), None)  # their order matters
            self._settings[kind, serial] = body
        if self.up:
            self._transmit(kind, serial, body)

    def forget(self, serial: int, kind: Kind | None = None) -> None:
        """A setting, or all those of a layer, no longer holds."""
        for each in [kind] if kind else _SETTINGS:
            self._settings.pop((each, serial), None)

    def pump(self, seconds: float) -> bool:
        """Wait for the group without running the loop. False if nothing happened in that time."""
        deadline = time.monotonic() + seconds
        while not (self._connection or self._closed):
            if time.monotonic() > deadline:
                return False
            time.sleep(_FIRST_PAUSE)
            self._try_again()
        return not self._connection or self._connection.pump(seconds)

    def close(self, linger: float = 0) -> None:
        self._closed = True
        self._disconnect(linger)

    def _offered(self) -> list[str]:
        return sorted(FEATURES - {"pacing"})

    def _open(self, peer: socket.socket) -> Connection:
        return Connection(self._loop, peer, MOST_FROM_GROUP, self._receive, self._broken)

    def _transmit(self, kind: Kind, serial: int, body: Body) -> None:
        if self._connection:
            self._connection.send(kind, serial, body)

    def _dial(self) -> None:
        """Make one attempt. It ends in `connect`, `_retry_later` or the owner's `lost`."""
        try:
            peer = sockets.reconnect(self._name)
        except LayerError:
            self._owner.lost("")
            return
        if peer:
            self.connect(peer)
        else:
            self._retry_later("")

    def _receive(self, message: Message) -> None:
        if message.kind is Kind.READY:
            self._welcome(message.fields())
        self._owner.handle(message)

    def _welcome(self, fields: Fields) -> None:
        identity = fields.number("pid"), fields.text("boot") if fields.has("boot") else ""
        if self._identity not in (None, identity):
            raise ProtocolError("the group has ended, and a new one has its name")
        returning = self._identity is not None
        self._identity, self._up_since, self.up = identity, time.monotonic(), True
        self.features = fields.features()
        for (kind, serial), body in self._settings.items() if returning else ():
            self._transmit(kind, serial, body)
        sent = self._typed.sent
        missed = self._typed.take_missed(fields.number("typed", 0, sent) if fields.has("typed") else sent)
        for typed in missed or ():
            self._typed.add(typed, sent=True)
            self._transmit(Kind.INPUT, typed.serial, typed.data)
        self._set_trouble("")
        if missed is None:
            self._owner.report(Notice(f"{self._name}: what you typed while it was out of reach was dropped"))

    def _broken(self, error: ProtocolError | None = None) -> None:
        if error or self._identity is None:
            self._owner.lost(str(error or ""))
            return
        if self.up and time.monotonic() - self._up_since > _STEADY:
            self._pause = 0.0
        self._disconnect()
        self._retry_later("")
        self._owner.interrupted()

    def _retry_later(self, reason: str, pause: float = 0.0) -> None:
        self._retry = self._loop.call_later(max(pause, self._pause), self._try_again)
        if reason or self._pause > 4 * _FIRST_PAUSE:  # a moment's break, as for an upgrade, is no news
            self._set_trouble(f"Lost the connection to {self._name}. Reconnecting... {reason}".strip())
        self._pause = min(2 * self._pause or _FIRST_PAUSE, _LONGEST_PAUSE)

    def _try_again(self) -> None:
        self._disconnect()
        self._dial()

    def _disconnect(self, linger: float = 0) -> None:
        self.up = False
        if self._retry:
            self._retry.cancel()
        if self._connection:
            self._connection.close(linger)
        self._connection = self._retry = None

    def _set_trouble(self, text: str) -> None:
        if text != self.trouble:
            self.trouble = text
            self._owner.report(ConnectionChanged(text))
