"""What a client has typed lately, so that a break in the connection neither repeats a key nor delays it."""

import time
from collections import deque
from typing import NamedTuple

FRESH = 3.0  # seconds for which a key may still be sent


def clock() -> float:
    """Unlike `time.monotonic`, it runs on while a laptop sleeps."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


class Typed(NamedTuple):
    at: float
    serial: int
    data: bytes


class TypedInput:
    """Both ends count the INPUT messages, and compare their counts when the client comes back."""

    def __init__(self) -> None:
        self.sent = 0
        self._unsent = 0  # those typed while there was no connection
        self._recent: deque[Typed] = deque()

    def add(self, typed: Typed, *, sent: bool) -> None:
        self._forget_old()
        self._recent.append(typed)
        self.sent += sent
        self._unsent += not sent

    def take_missed(self, received: int) -> list[Typed] | None:
        """All that the group has missed, or None if some is too old: the rest might mean something else."""
        self._forget_old()
        missed = self.sent - received + self._unsent
        recent = list(self._recent)
        self._recent.clear()
        self.sent, self._unsent = received, 0
        return recent[len(recent) - missed :] if missed <= len(recent) else None

    def _forget_old(self) -> None:
        oldest = clock() - FRESH
        while self._recent and self._recent[0].at < oldest:
            self._recent.popleft()
