"""Work that is put off until the loop's next turn."""

import time

from ttysw.loop import Callback, Loop, Timer

_LONGEST_PAUSE = 0.2


class DeferredCall:
    """Runs once, however often it is scheduled, and then pauses `pause_ratio` times as long as that took."""

    def __init__(self, loop: Loop, work: Callback, pause_ratio: float = 0) -> None:
        self._loop, self._work, self._pause_ratio = loop, work, pause_ratio
        self._timer: Timer | None = None
        self._not_before = 0.0

    def schedule(self, delay: float = 0) -> None:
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
        self._not_before = now + min(self._pause_ratio * (now - began), _LONGEST_PAUSE)
