"""A connection to the D-Bus session bus, on which the window does not wait for answers.

QtDBus cannot be used: PySide has no way to give it the unsigned 32-bit number that Notify takes.
"""

import itertools
import os
import select
import time
from collections.abc import Callable
from typing import Any

from jeepney import DBusAddress, HeaderFields, MatchRule, MessageType, Parser, message_bus, new_method_call
from jeepney.bus import get_bus
from jeepney.io.blocking import prep_socket

from ttysw.loop import Loop
from ttysw.pty.write_queue import WriteQueue

Answered = Callable[[tuple[Any, ...] | None], object]  # None stands for an error

_CONNECT_TIME = 1.0  # seconds
_MOST_CALLS = 100  # that have had no answer


class SessionBus:
    """Talks to one interface of one service. Raises OSError if there is no bus."""

    def __init__(self, loop: Loop, service: str, path: str, interface: str) -> None:
        runtime = os.environ.get("XDG_RUNTIME_DIR") or f"/run/user/{os.getuid()}"
        address = os.environ.get("DBUS_SESSION_BUS_ADDRESS") or f"unix:path={runtime}/bus"
        try:
            self._socket = prep_socket(get_bus(address), timeout=_CONNECT_TIME)
        except (ValueError, RuntimeError) as error:
            raise OSError(f"cannot use the session bus at {address}: {error}") from error
        self._socket.setblocking(False)
        self.closed = False
        self.on_signal: Callable[[str, tuple[Any, ...]], object] = lambda _name, _arguments: None
        self._loop = loop
        self._target = DBusAddress(path, service, interface)
        self._parser = Parser()
        self._serials = itertools.count(1)
        self._calls: dict[int, Answered] = {}
        self._queue = WriteQueue(loop, self._socket.fileno(), self._socket.send, lambda: None, self._lose)
        loop.add_reader(self._socket.fileno(), self._read)
        self._send(message_bus.Hello())
        self._send(message_bus.AddMatch(MatchRule(type="signal", sender=service, interface=interface)))

    def call(self, method: str, signature: str, arguments: tuple[object, ...], answered: Answered) -> None:
        if self.closed or len(self._calls) >= _MOST_CALLS:
            answered(None)
        else:
            self._calls[self._send(new_method_call(self._target, method, signature, arguments))] = answered

    def wait(self, seconds: float) -> None:
        """Until every call has its answer, but no longer than that."""
        deadline = time.monotonic() + seconds
        while self._calls and not self.closed and (left := deadline - time.monotonic()) > 0:
            if select.select([self._socket], [], [], left)[0]:
                self._read()

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self._loop.remove_reader(self._socket.fileno())
            self._loop.remove_writer(self._socket.fileno())
            self._socket.close()

    def _send(self, message: Any) -> int:
        serial = next(self._serials)
        if not self.closed:
            self._queue.send(message.serialise(serial=serial))
        return serial

    def _lose(self) -> None:
        self.close()
        while self._calls:
            self._calls.popitem()[1](None)

    def _read(self) -> None:
        try:
            data = self._socket.recv(1 << 16)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if not data:
            self._lose()
        for message in self._parser.feed(data):
            kind, fields = message.header.message_type, message.header.fields
            if kind is MessageType.signal:
                if fields.get(HeaderFields.interface) == self._target.interface:
                    self.on_signal(fields[HeaderFields.member], message.body)
            elif answered := self._calls.pop(fields.get(HeaderFields.reply_serial), None):
                answered(message.body if kind is MessageType.method_return else None)
