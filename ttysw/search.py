"""Stepping from one match to the next, over the screen and the history."""

import re

from ttysw.screen import Screen
from ttysw.text import Position, Span


def nearest_match(
    screen: Screen, pattern: re.Pattern[str], origin: Position, *, backward: bool
) -> Span | None:
    """The first match that starts before `origin` (or after it), going round at the ends."""
    earlier, later = (None, origin.line + 1), (origin.line, None)
    ahead, behind = (earlier, later) if backward else (later, earlier)
    for span in screen.find(pattern, *ahead, backward=backward):
        if span.start < origin if backward else span.start > origin:
            return span
    return next(screen.find(pattern, *behind, backward=backward), None)
