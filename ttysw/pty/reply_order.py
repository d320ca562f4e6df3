"""Keeping replies in the order of their queries, while a real terminal gives some and the emulator others."""

import re
import time
from collections import deque
from collections.abc import Callable

from ttysw.loop import Loop, Timer

STATUS_QUERY, STATUS = b"\x1b[5n", b"\x1b[0n"
PATIENCE = 3.0  # seconds that the terminal may take to answer
_MOST_WAITING = 4096
_OWN_QUERY = re.compile(
    rb"\x1b(?:\[(?:\?(?:[0-9;]*u|996n|20(?:27|31|48)\$p|[0-9;]*2048[0-9;]*h)|>0*q)"
    rb"|(?:P\+q|\]99;)[^\x07\x1b]*(?:\x07|\x1b\\))"
)


def end_of_own_query(output: bytes, start: int, unfinished: bytes) -> int:
    """Where the first query that the emulator answers ends, or else where the output does."""
    if unfinished and (match := _OWN_QUERY.match(unfinished + output[start:])):
        return start + max(1, match.end() - len(unfinished))
    match = _OWN_QUERY.search(output, start)
    return match.end() if match else len(output)


class ReplyOrder:
    """In the place of a query that we answer, the terminal is asked for its status.

    It answers in order, so our reply belongs exactly where its status comes back.
    """

    def __init__(self, loop: Loop, send: Callable[[bytes], object]) -> None:
        self._loop, self._send = loop, send
        self._waiting: deque[bytes] = deque()  # for each status that is owed, what the program gets instead
        self._asked_at: float | None = None
        self._timer: Timer | None = None

    def left_to_terminal(self, reply: bytes) -> None:
        """The terminal has got the query to which the emulator would have given this reply."""
        self._asked_at = time.monotonic()
        if reply == STATUS:
            self._await_status(STATUS)

    def add_own(self, reply: bytes, ask: Callable[[bytes], object]) -> None:
        may_be_owed = self._asked_at is not None and time.monotonic() - self._asked_at < PATIENCE
        if not (may_be_owed or self._waiting):
            self._send(reply)
        elif self._await_status(reply):
            ask(STATUS_QUERY)

    def fill_in(self, typed: bytes) -> bytes:
        """Input from the terminal, with our replies in their places."""
        if not self._waiting:
            return typed
        first, *rest = typed.split(STATUS, len(self._waiting))
        return first + b"".join(self._waiting.popleft() + piece for piece in rest)

    def _await_status(self, reply: bytes) -> bool:
        if len(self._waiting) >= _MOST_WAITING:
            return False
        self._waiting.append(reply)
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(PATIENCE, self._give_up)
        return True

    def _give_up(self) -> None:
        replies, self._timer = [reply for reply in self._waiting if reply != STATUS], None
        self._waiting.clear()
        for reply in replies:
            self._send(reply)
