"""What every front end does with notifications: limiting their rate, and telling the program their fate."""

import time
from collections import deque
from collections.abc import Callable

from ttysw.events import Notification

_MOST_OF_ONE = 5  # from one layer, and
_MOST_OF_ALL = 15  # from all, within
_PERIOD = 10.0  # so many seconds


class NotificationLimit:
    """A layer that floods does not silence the others."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._recent: deque[tuple[float, tuple[int, bool]]] = deque()

    def allows(self, sender: object, notification: Notification) -> bool:
        now = self._clock()
        while self._recent and now - self._recent[0][0] > _PERIOD:
            self._recent.popleft()
        withdraws = notification.withdraws  # counted apart, so that what was shown can be taken back
        key = id(sender), withdraws
        alike = [each for _, each in self._recent if each[1] == withdraws]
        allowed = len(alike) < _MOST_OF_ALL and alike.count(key) < _MOST_OF_ONE
        if allowed:
            self._recent.append((now, key))
        return allowed


def click_report(notification: Notification) -> bytes:
    return f"\x1b]99;i={notification.id or 0};\x1b\\".encode() if notification.report_click else b""


def close_report(notification: Notification) -> bytes:
    return f"\x1b]99;i={notification.id or 0}:p=close;\x1b\\".encode() if notification.report_close else b""


def is_wanted(notification: Notification, *, focused: bool, visible: bool) -> bool:
    return not {"unfocused": focused, "invisible": visible}.get(notification.when, False)
