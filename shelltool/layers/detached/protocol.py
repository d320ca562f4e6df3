"""The messages between a group and its clients.

A message is a header (version, kind, the layer's serial number or 0, length) and a body, which is raw bytes
or a JSON object. Nothing in one is trusted: every field is read through `Fields`, which checks it.

Nobody is refused for a version. The header keeps its form and its 1 for good, since the first release takes
no other. Each side lists its FEATURES in HELLO or READY, and uses those in both lists. Unknown fields and
kinds are skipped, but the first release hangs up on an unknown kind, so a new kind needs a new feature.

msgspec could do the checking, but it refuses the lone surrogates with which version 1 carries environments
and directories that are not UTF-8.
"""

import json
import struct
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple, TypeVar

from shelltool.layers.layout import Layout

VERSION = 1
FEATURES = frozenset({"images", "notifications", "pacing", "reconnect", "splits"})
MOST_FROM_CLIENT = 4 << 20  # bytes in a body: room for any environment
MOST_FROM_GROUP = 1 << 30  # a snapshot holds a layer's whole history
MOST_FROM_AFAR = 1 << 28  # from a group on another machine
MOST_IN_A_PACK = 1 << 16  # bytes, before compression
LAST_POSITION = 2**64 - 1  # in a journal
# Of a PREVIEW or PAST_SNAPSHOT: its position, whether that is all, and a cell's width and height.
SNAPSHOT_HEADER = struct.Struct("!Q?II")
RELAY_MARKER = b"\0shl relay\0"  # what start-up files print comes before it
UPGRADED = "upgraded"  # the reason in an ENDED that tells a script to ask again
CONTROL_CHARACTERS = 32  # in a Launch
_HEADER = struct.Struct("!BBII")
_T = TypeVar("_T")


class ProtocolError(Exception):
    pass


class Kind(IntEnum):
    # From a client.
    HELLO = 1
    EXECUTE = 2
    CREATE = 3
    REFRESH = 4
    CANCEL = 5
    SUSPEND = 6
    INPUT = 7
    PRINT = 8
    RESIZE = 9
    SET_OPTION = 10
    CLEAR_HISTORY = 11
    CONTINUE = 12
    WINDOW = 13
    WINDOW_DONE = 14
    OPEN = 32  # for the relay: which group
    CLOCK = 33  # for the relay: when the next messages were sent
    ACK = 34  # with "pacing"
    # From the group.
    READY = 64
    RESULT = 65
    NOTICE = 66
    ENDED = 67
    LAYER = 68
    REMOVED = 69
    CURRENT = 70
    SNAPSHOT = 71
    OUTPUT = 72
    RESIZED = 73
    WINDOW_REQUEST = 74
    LAYOUT = 75  # with the feature `splits`
    NOTIFICATION = 80  # with the feature `notifications`
    # With "pacing"; see paced_stream.py.
    PACKED = 96
    PONG = 97
    PREVIEW = 98
    PAST_SNAPSHOT = 99
    PAST_OUTPUT = 100
    PAST_RESIZED = 101
    CAUGHT_UP = 102


_KINDS = {kind.value: kind for kind in Kind}


class Fields:
    def __init__(self, values: object) -> None:
        if not isinstance(values, dict):
            raise ProtocolError("an object was expected")
        self._values: dict[str, object] = values

    def has(self, name: str) -> bool:
        return self._values.get(name) is not None

    def text(self, name: str) -> str:
        return _typed(self._values.get(name), str, name)

    def flag(self, name: str) -> bool:
        return _typed(self._values.get(name), bool, name)

    def number(self, name: str, least: int = 0, most: int = 2**31) -> int:
        return _ranged(self._values.get(name), name, least, most)

    def maybe_number(self, name: str, least: int = 0) -> int | None:
        return self.number(name, least) if self.has(name) else None

    def texts(self, name: str) -> list[str]:
        return [_typed(item, str, name) for item in _typed(self._values.get(name), list, name)]

    def numbers(self, name: str, most: int, count: int | None = None) -> list[int]:
        items = [_ranged(item, name, 0, most) for item in _typed(self._values.get(name), list, name)]
        if count is not None and len(items) != count:
            raise ProtocolError(f"{name} must have {count} items")
        return items

    def layout(self, name: str) -> Layout:
        try:
            return Layout.from_data(self._values.get(name))
        except ValueError as error:
            raise ProtocolError(str(error)) from error

    def part(self, name: str) -> "Fields":
        return Fields(self._values.get(name))

    def names(self) -> list[str]:
        return list(self._values)

    def features(self) -> frozenset[str]:
        """Those that both we and the sender of a HELLO or READY understand."""
        return FEATURES.intersection(self.texts("features") if self.has("features") else ())


class Message(NamedTuple):
    kind: Kind
    serial: int
    body: bytes

    def fields(self) -> Fields:
        try:
            return Fields(json.loads(self.body))
        except (ValueError, RecursionError) as error:
            raise ProtocolError("the body is not JSON") from error


def encode(kind: Kind, serial: int = 0, body: bytes | Mapping[str, object] = b"") -> bytes:
    data = body if isinstance(body, bytes) else json.dumps(body).encode()
    if len(data) > (MOST_FROM_GROUP if kind >= Kind.READY else MOST_FROM_CLIENT):
        raise ProtocolError(f"{len(data)} bytes are too many for one message")
    return _HEADER.pack(VERSION, kind, serial, len(data)) + data


class Decoder:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._buffer = bytearray()

    def feed(self, data: bytes) -> None:
        self._buffer += data

    def take(self) -> Message | None:
        """The next message, if the whole of it has come."""
        while len(self._buffer) >= _HEADER.size:
            _, code, serial, length = _HEADER.unpack_from(self._buffer)
            if length > self._limit:
                raise ProtocolError(f"a message of {length} bytes is too long")
            end = _HEADER.size + length
            if len(self._buffer) < end:
                break
            with memoryview(self._buffer) as view:
                body = bytes(view[_HEADER.size : end])
            del self._buffer[:end]
            if code in _KINDS:
                return Message(_KINDS[code], serial, body)
        return None


def _typed(value: object, kind: type[_T], name: str) -> _T:
    if type(value) is not kind:
        raise ProtocolError(f"{name} must be of type {kind.__name__}")
    return value


def _ranged(value: object, name: str, least: int, most: int) -> int:
    number = _typed(value, int, name)
    if not least <= number <= most:
        raise ProtocolError(f"{name} must be from {least} to {most}")
    return number
