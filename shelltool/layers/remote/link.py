"""The link to a group on another machine: running ssh, unpacking, and noticing silence."""

import socket
import time
import zlib

from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.link import Body, Link, LinkOwner
from shelltool.layers.detached.protocol import (
    FEATURES,
    MOST_FROM_AFAR,
    MOST_IN_A_PACK,
    Decoder,
    Kind,
    Message,
    ProtocolError,
)
from shelltool.layers.detached.typed_input import clock
from shelltool.layers.group import LayerError
from shelltool.layers.remote import limits
from shelltool.layers.remote.address import split_address
from shelltool.layers.remote.failures import Failure
from shelltool.layers.remote.questions import Questions
from shelltool.layers.remote.ssh import Ssh
from ttysw.loop import Loop, Timer

# Silence is counted in ticks, so that time in which we were stopped or busy is not held against the link.
TICK = 1.0
_PING_AFTER = 2
_WARN_AFTER = 4
_REDIAL_AFTER = 10
_ABANDON_DIAL_AFTER = 30
_STAMP_INTERVAL = 0.25
_TURN = 0.02  # seconds of handling messages, before the front end gets a turn
_PAUSE_AFTER_REFUSAL = 300.0
_LEAST_PAUSE = 2.0  # seconds between the attempts that typing brings on


class SshLink(Link):
    def __init__(self, loop: Loop, name: str, owner: LinkOwner) -> None:
        super().__init__(loop, name, owner)
        self.host, self.group = split_address(name)
        self._ssh: Ssh | None = None
        self._questions: Questions | None = None
        self._ticker: Timer | None = None
        self._acknowledger: Timer | None = None
        self._silent_ticks = 0
        self._shares_connection = True
        self._dialled_at = self._stamped_at = 0.0
        self._unacknowledged = 0
        self._decompressor = zlib.decompressobj()
        self._unpacked = Decoder(MOST_FROM_AFAR)

    def start(self) -> None:
        self._dial()

    def send(self, kind: Kind, serial: int = 0, body: Body = b"") -> None:
        super().send(kind, serial, body)
        if kind is Kind.INPUT and self._retry and time.monotonic() - self._dialled_at > _LEAST_PAUSE:
            self._try_again()

    def close(self, linger: float = 0) -> None:
        if self._ssh and self.up and not self.trouble:
            self._ssh.close(gently=True)
            self._ssh = None
        super().close()

    def _offered(self) -> list[str]:
        return sorted(FEATURES)

    def _dial(self) -> None:
        self._dialled_at = time.monotonic()
        # As a master, ssh would take other sessions with it. Another master's link may be the dead one.
        options = ("-o", "ControlMaster=no" if self._shares_connection else "ControlPath=none")
        try:
            self._questions = Questions(self._loop, self._owner.report, self._remark, self._refused)
            askpass = self._questions.environment()
            self._ssh = Ssh(self._loop, self.host, self.connect, self._failed, self._remark, options, askpass)
        except (LayerError, OSError) as error:
            self._failed(Failure(str(error)))
        else:
            self._ticker = self._loop.call_later(TICK, self._tick)

    def _remark(self, text: str) -> None:
        self._set_trouble(f"Connecting to {self._name}... {text}")

    def _refused(self) -> None:
        self._owner.lost(f"{self.host}: cancelled")

    def _failed(self, failure: Failure) -> None:
        if self._identity is None:
            self._owner.lost(failure.text)
            return
        self._disconnect()
        self._retry_later(f"({failure.text})", _PAUSE_AFTER_REFUSAL if failure.lasting else 0)

    def _open(self, peer: socket.socket) -> Connection:
        if self._questions:
            self._questions.close()
        self._decompressor, self._unpacked = zlib.decompressobj(), Decoder(MOST_FROM_AFAR)
        self._unacknowledged = self._silent_ticks = 0
        self._stamped_at = 0.0
        connection = Connection(self._loop, peer, MOST_FROM_AFAR, self._unpack, self._broken)
        connection.turn, connection.on_heard = _TURN, self._heard
        connection.send(Kind.OPEN, 0, {"group": self.group, "start": self._identity is None})
        return connection

    def _transmit(self, kind: Kind, serial: int, body: Body) -> None:
        if (now := clock()) - self._stamped_at > _STAMP_INTERVAL:
            self._stamped_at = now
            super()._transmit(Kind.CLOCK, 0, {"milliseconds": round(now * 1000)})
        super()._transmit(kind, serial, body)

    def _disconnect(self, linger: float = 0) -> None:
        super()._disconnect()
        for timer in filter(None, (self._ticker, self._acknowledger)):
            timer.cancel()
        if self._ssh:
            self._ssh.close()
        if self._questions:
            self._questions.close()
        self._ticker = self._acknowledger = self._ssh = self._questions = None
        self._silent_ticks = 0

    def _unpack(self, message: Message) -> None:
        if message.kind is not Kind.PACKED:  # from the relay, or from a group of the first release
            self._receive(message)
            return
        try:
            self._unpacked.feed(self._decompressor.decompress(message.body, MOST_IN_A_PACK + 1))
        except zlib.error as error:
            raise ProtocolError("a message cannot be unpacked") from error
        if self._decompressor.unconsumed_tail or self._decompressor.eof:
            raise ProtocolError("a packed message is too long")
        self._unacknowledged += 1
        self._acknowledger = self._acknowledger or self._loop.call_later(0, self._acknowledge)
        while self._connection and (inner := self._unpacked.take()):
            self._receive(inner)

    def _receive(self, message: Message) -> None:
        limits.check_size(message)
        if message.kind is not Kind.PONG:
            super()._receive(message)

    def _acknowledge(self) -> None:
        count, self._unacknowledged, self._acknowledger = self._unacknowledged, 0, None
        self._transmit(Kind.ACK, 0, {"count": count})

    def _heard(self) -> None:
        self._silent_ticks = 0
        if self.up:
            self._set_trouble("")

    def _tick(self) -> None:
        self._ticker = self._loop.call_later(TICK, self._tick)
        self._silent_ticks = 0 if self._questions and self._questions.asking else self._silent_ticks + 1
        if self._identity is None:
            return  # the user is waiting for the first connection, and can cancel it
        if self._silent_ticks >= (_REDIAL_AFTER if self.up else _ABANDON_DIAL_AFTER):
            self._shares_connection = False
            self._broken()
        elif self.up and self._silent_ticks == _WARN_AFTER:
            self._set_trouble(f"{self._name} does not answer. Waiting...")
        elif self.up and self._silent_ticks == _PING_AFTER:
            self._ping()

    def _ping(self) -> None:
        if "pacing" in self.features:
            self._transmit(Kind.ACK, 0, {"count": 0, "ping": True})
        else:
            self._transmit(Kind.REFRESH, 0, {"id": 0})
