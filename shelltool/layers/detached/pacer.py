"""Compressing what goes to a client on another machine, and measuring how much its link can take.

ssh and TCP would buffer megabytes, and the effect of Ctrl-C would wait behind them. So the client
acknowledges each PACKED message, and we keep no more in flight than the link carries in a round trip and a
little over.
"""

import math
import time
import zlib
from collections import deque

from shelltool.layers.detached.protocol import MOST_IN_A_PACK, Kind, ProtocolError, encode

LEVEL = 3  # of compression
_QUEUEING = 0.12  # seconds that a message may spend behind others


class _Window:
    def __init__(self, least: int, most: int) -> None:
        self._least, self._most = least, most
        self._size = float(least)
        self._sent = self._delivered = 0
        self._flights: deque[tuple[int, int]] = deque()  # the two counts as each message left

    def has_room(self, urgent: bool) -> bool:
        return self._sent - self._delivered < self._size + urgent * self._least / 2

    def send(self, size: int) -> None:
        self._sent += size
        self._flights.append((self._sent, self._delivered))

    def deliver(self, took: float, round_trip: float) -> None:
        self._delivered, before = self._flights.popleft()
        rate = (self._delivered - before) / took
        self._size = min(max(rate * (round_trip + _QUEUEING), self._least), self._most)


class Pacer:
    def __init__(self) -> None:
        self._compressor = zlib.compressobj(LEVEL)
        # The link is limited in compressed bytes, and the client's processor in plain ones.
        self._compressed = _Window(12 << 10, 2 << 20)
        self._plain = _Window(256 << 10, 8 << 20)
        self._sent_at: deque[float] = deque()
        self._round_trip = math.inf  # the shortest so far

    def has_room(self, *, urgent: bool = False) -> bool:
        return self._compressed.has_room(urgent) and self._plain.has_room(urgent)

    def pack(self, message: bytes) -> bytes:
        packs = []
        for start in range(0, len(message), MOST_IN_A_PACK):
            piece = message[start : start + MOST_IN_A_PACK]
            body = self._compressor.compress(piece) + self._compressor.flush(zlib.Z_SYNC_FLUSH)
            packs.append(encode(Kind.PACKED, 0, body))
            self._compressed.send(len(packs[-1]))
            self._plain.send(len(piece))
            self._sent_at.append(time.monotonic())
        return b"".join(packs)

    def acknowledge(self, count: int) -> None:
        if count > len(self._sent_at):
            raise ProtocolError("more was acknowledged than was sent")
        for _ in range(count):
            took = max(time.monotonic() - self._sent_at.popleft(), 1e-6)
            self._round_trip = min(self._round_trip, took)
            self._compressed.deliver(took, self._round_trip)
            self._plain.deliver(took, self._round_trip)
