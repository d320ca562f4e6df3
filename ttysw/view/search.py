"""Stepping from one match to the next, over the screen and the history."""

import contextlib
import re
import signal
import threading
from collections.abc import Iterator

from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span

LONGEST_SEARCH = 2.0  # seconds of processor time


def nearest_match(
    screen: Terminal, pattern: re.Pattern[str], origin: Position, *, backward: bool
) -> Span | None:
    """The first match that starts before `origin` (or after it), going round at the ends."""
    earlier, later = (None, origin.line + 1), (origin.line, None)
    ahead, behind = (earlier, later) if backward else (later, earlier)
    for span in screen.reader.find(pattern, *ahead, backward=backward):
        if span.start < origin if backward else span.start > origin:
            return span
    return next(screen.reader.find(pattern, *behind, backward=backward), None)


@contextlib.contextmanager
def search_limit() -> Iterator[None]:
    """Raises TimeoutError in a pattern that backtracks for ever. Only a signal can interrupt `re`."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def expire(*_: object) -> None:
        raise TimeoutError

    handler = signal.signal(signal.SIGVTALRM, expire)
    signal.setitimer(signal.ITIMER_VIRTUAL, LONGEST_SEARCH)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler or signal.SIG_DFL)
