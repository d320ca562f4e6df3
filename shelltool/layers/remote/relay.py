"""`shl --relay`, which ssh runs on the group's machine: it joins standard input and output to a group.

The group's messages pass through unread, so the group may be of any release. The client's lack an environment
and a directory, and get ours. Each direction has a thread, since this process does nothing else.
"""

import contextlib
import json
import math
import os
import select
import socket
import threading
from collections.abc import Callable, Iterator

from shelltool.layers.detached import sockets
from shelltool.layers.detached.protocol import (
    MOST_FROM_CLIENT,
    RELAY_MARKER,
    Decoder,
    Kind,
    Message,
    ProtocolError,
    encode,
)
from shelltool.layers.detached.typed_input import clock
from shelltool.layers.group import LayerError, Result

LATEST = 5.0  # seconds by which a key or a command may be late
_SLOWEST_UPLOAD = 8000  # bytes a second: a long paste is late through no fault of the link
_DRIFT = 0.001  # the most by which two clocks' rates differ
_SILENCE = 120.0  # seconds, after which a front end has gone

Script = Callable[[str, str, Callable[[str], object]], Result]


class Lateness:
    """How long messages were under way, beyond the quickest. The client stamps them with its own clock."""

    def __init__(self) -> None:
        self._offset = math.inf  # of our clock from the client's
        self._stamp = 0.0
        self._uploaded = 0  # bytes since a stamp last came in good time

    def stamp(self, theirs: float, now: float) -> None:
        self._offset = min(now - theirs, self._offset + _DRIFT * abs(theirs - self._stamp))
        self._stamp = theirs
        if now - theirs - self._offset < 1:
            self._uploaded = 0

    def is_late(self, size: int, now: float) -> bool:
        self._uploaded += size
        return now - self._stamp - self._offset > LATEST + self._uploaded / _SLOWEST_UPLOAD


def serve(run_command: Script, list_groups: Callable[[], str]) -> None:
    if os.isatty(0):
        raise LayerError("--relay is what ssh runs for HOST:NAME; use shl -g HOST:NAME")
    _write(RELAY_MARKER)
    messages = _messages()
    try:
        if not (first := next(messages, None)):
            return
        request = first.fields()
        if not request.has("group"):
            result = Result(text=list_groups())
        elif request.has("line"):
            sockets.check_name(request.text("group"))
            threading.Thread(target=_end_with_input, daemon=True).start()
            result = run_command(
                request.text("group"), request.text("line"), lambda text: _say(Kind.NOTICE, text=text)
            )
        else:
            _relay(sockets.connect(request.text("group"), start=request.flag("start")), messages)
            return
        _say(Kind.RESULT, id=1, **vars(result))
    except (LayerError, ProtocolError) as error:
        _say(Kind.ENDED, reason="lost", why=str(error))


def _relay(group: socket.socket, messages: Iterator[Message]) -> None:
    group.settimeout(None)
    threading.Thread(target=_pass_output, args=(group,), daemon=True).start()
    lateness = Lateness()
    with contextlib.suppress(OSError):
        for message in messages:
            if message.kind is Kind.CLOCK:
                lateness.stamp(message.fields().number("milliseconds", -(2**62), 2**62) / 1000, clock())
                continue
            # Hanging up drops all that follows too. The client comes back, and learns what arrived.
            if lateness.is_late(len(message.body), clock()) and message.kind is not Kind.ACK:
                return
            group.sendall(_localised(message), socket.MSG_NOSIGNAL)
        group.shutdown(socket.SHUT_WR)
    threading.Event().wait(1)  # for the group's last words, after which the other thread ends us


def _localised(message: Message) -> bytes:
    if message.kind not in (Kind.HELLO, Kind.EXECUTE, Kind.CREATE):
        return encode(*message)
    try:
        fields = json.loads(message.body)
        if message.kind is Kind.HELLO:
            fields["agent"] = os.environ.get("SSH_AUTH_SOCK")
        else:
            fields["launch"] |= {"env": dict(os.environ), "directory": os.path.expanduser("~")}
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise ProtocolError("a request is malformed") from error
    return encode(message.kind, message.serial, fields)


def _messages() -> Iterator[Message]:
    decoder = Decoder(MOST_FROM_CLIENT)
    while select.select([0], [], [], _SILENCE)[0] and (data := os.read(0, 1 << 16)):
        decoder.feed(data)
        yield from iter(decoder.take, None)


def _pass_output(group: socket.socket) -> None:
    with contextlib.suppress(OSError):
        while data := group.recv(1 << 16):
            _write(data)
    os._exit(0)


def _end_with_input() -> None:
    """Or a `wait` would outlive its script."""
    with contextlib.suppress(OSError):
        while os.read(0, 1 << 16):
            pass
    os._exit(0)


def _say(kind: Kind, **fields: object) -> None:
    _write(encode(kind, 0, fields))


def _write(data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(1, rest) :]
