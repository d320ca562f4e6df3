"""Merging several sources of console messages, so that a line that comes from two of them shows once."""

import re
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

COPY_SECONDS = 10.0  # the longest that syslog or the journal is expected to take in passing a line on
_MOST_REMEMBERED = 1000

# What the kernel, syslog and the journal each put before the same text.
_PREFIX = re.compile(
    r"(?:<\d+>)?"
    r"(?:(?:\w+\.? +\d+ \d\d:\d\d:\d\d|\d{4}-\d\d-\d\dT\S+) \S+ )?"
    r"(?:kernel: )?"
    r"(?:\[ *\d+\.\d+\] )?"
)


class _Shown(NamedTuple):
    when: float
    message: str
    sources: set[object]  # those that have delivered it


class RecentLines:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._shown: deque[_Shown] = deque(maxlen=_MOST_REMEMBERED)

    def is_copy(self, source: object, line: str) -> bool:
        """Whether another source has just given this line. A message that really recurs is no copy."""
        now, message = self._clock(), _PREFIX.sub("", line, count=1).strip()
        while self._shown and now - self._shown[0].when > COPY_SECONDS:
            self._shown.popleft()
        for shown in self._shown:
            if shown.message == message and source not in shown.sources:
                shown.sources.add(source)
                return True
        if message:
            self._shown.append(_Shown(now, message, {source}))
        return False

    def keep(self) -> None:
        """Reading is held up, so copies may be waiting: do not forget anything yet."""
        now = self._clock()
        self._shown = deque((shown._replace(when=now) for shown in self._shown), _MOST_REMEMBERED)
