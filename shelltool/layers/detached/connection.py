"""Messages over a socket, on an event loop, without ever blocking on a write."""

import math
import select
import socket
import time
from collections.abc import Callable, Mapping

from shelltool.layers.detached.protocol import Decoder, Kind, Message, ProtocolError, encode
from ttysw.loop import Callback, Loop
from ttysw.pty.write_queue import WriteQueue

_READ_SIZE = 1 << 18


class Connection:
    def __init__(
        self,
        loop: Loop,
        peer: socket.socket,
        limit: int,
        on_message: Callable[[Message], object],
        on_lost: Callable[[ProtocolError | None], object],
    ) -> None:
        self.on_drained: Callback = lambda: None
        self.on_heard: Callback = lambda: None  # some bytes have come, if not a whole message
        self.pack: Callable[[bytes], bytes] = lambda message: message
        self.turn = math.inf  # seconds of handling messages, after which the loop gets a turn
        self.open = True
        self._loop = loop
        self._socket = peer
        self._decoder = Decoder(limit)
        self._on_message = on_message
        self._on_lost = on_lost
        # A write fails if the peer has gone, which the reader will find once it has read the rest.
        self._queue = WriteQueue(
            loop, peer.fileno(), lambda data: peer.send(data, socket.MSG_NOSIGNAL), lambda: self.on_drained()
        )
        peer.setblocking(False)
        loop.add_reader(peer.fileno(), self._read)

    @property
    def queued(self) -> int:
        return self._queue.queued

    def send(self, kind: Kind, serial: int = 0, body: bytes | Mapping[str, object] = b"") -> None:
        if self.open:
            self._queue.send(self.pack(encode(kind, serial, body)))

    def pump(self, seconds: float) -> bool:
        """Wait for the peer without running the loop. False if nothing happened in that time."""
        if self._dispatch() or not self.open:
            return True
        poll = select.poll()
        poll.register(self._socket, select.POLLIN | (select.POLLOUT if self.queued else 0))
        if not poll.poll(seconds * 1000):
            return False
        self._queue.drain()
        self._read()
        return True

    def close(self, linger: float = 0) -> None:
        """Spend at most `linger` seconds on sending what is queued."""
        if not self.open:
            return
        self.open = False
        self._loop.remove_reader(self._socket.fileno())
        self._queue.flush(linger, linger)
        self._socket.close()

    def _read(self) -> None:
        if not self.open:
            return
        try:
            data = self._socket.recv(_READ_SIZE)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            self.on_heard()
            self._decoder.feed(data)
            self._dispatch()
        else:
            self._lose(None)

    def _dispatch(self) -> bool:
        handled = False
        deadline = time.monotonic() + self.turn
        try:
            while self.open and (message := self._decoder.take()):
                handled = True
                self._on_message(message)
                if self.open and time.monotonic() > deadline:
                    self._loop.remove_reader(self._socket.fileno())
                    self._loop.call_later(0, self._continue)
                    break
        except ProtocolError as error:
            self._lose(error)
        except Exception:
            self._loop.call_later(0, self._dispatch)  # no read may come to deliver the messages behind it
            raise
        return handled

    def _continue(self) -> None:
        if self.open:
            self._loop.add_reader(self._socket.fileno(), self._read)
            self._dispatch()

    def _lose(self, error: ProtocolError | None) -> None:
        if self.open:
            try:
                self._on_lost(error)
            finally:
                self.close()
