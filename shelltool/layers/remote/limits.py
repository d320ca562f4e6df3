"""Bounds on what another machine may send, and making its text safe to print."""

import re
import time

from shelltool.layers.detached.protocol import MOST_FROM_AFAR, Kind, Message, ProtocolError
from shelltool.layers.messages import printable

LONGEST_LINE = 500  # characters of a name, a notice or a reason
LEAST_HISTORY = 200_000  # lines that a layer may keep here, or more if our own setting is larger
_MOST_IN_A_BODY = {Kind.SNAPSHOT: MOST_FROM_AFAR, Kind.PREVIEW: MOST_FROM_AFAR, Kind.RESULT: 64 << 20}
_MOST_IN_OUTPUT = 4 << 20
_MOST_OTHERWISE = 256 << 10
_CONTROLS = re.compile("[\0-\b\v-\x1f\x7f-\x9f\ud800-\udfff]")
_MOST_NOTICES = 20  # in
_NOTICE_TIME = 10.0  # so many seconds


def check_size(message: Message) -> None:
    most = (
        _MOST_IN_OUTPUT if message.kind is Kind.OUTPUT else _MOST_IN_A_BODY.get(message.kind, _MOST_OTHERWISE)
    )
    if len(message.body) > most:
        raise ProtocolError(f"a message of {len(message.body)} bytes is too long")


def one_line(text: str) -> str:
    return printable(text[:LONGEST_LINE])


def without_controls(text: str) -> str:
    """But for newlines and tabs."""
    return _CONTROLS.sub("?", text)


class NoticeLimit:
    def __init__(self) -> None:
        self._count = 0
        self._since = 0.0

    def allows(self) -> bool:
        if (now := time.monotonic()) - self._since > _NOTICE_TIME:
            self._count, self._since = 0, now
        self._count += 1
        return self._count <= _MOST_NOTICES
