"""Work that is put off until the loop's next turn."""

import time

from ttysw.loop import Callback, Loop, Timer

_LONGEST_REST = 0.2


class Chore:
    """Something to do soon, and once however often it is asked for. Then it rests `rest` times as long."""

    def __init__(self, loop: Loop, work: Callback, rest: float) -> None:
        self._loop, self._work, self._rest = loop, work, rest
        self._timer: Timer | None = None
        self._not_before = 0.0

    def ask(self, delay: float = 0) -> None:
        if self._timer is None:
            self._timer = self._loop.call_later(max(delay, self._not_before - time.monotonic()), self._run)

    def cancel(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _run(self) -> None:
        self._timer = None
        began = time.monotonic()
        self._work()
        now = time.monotonic()
        self._not_before = now + min(self._rest * (now - began), _LONGEST_REST)
