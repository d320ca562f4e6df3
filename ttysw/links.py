"""Finding the link under the pointer: one that a program made with OSC 8, or a plain URL."""

import re
from typing import NamedTuple

from ttysw.screen import Screen
from ttysw.text import Position, Span

_INSIDE = r"""[^\s<>"`()\[\]{}|\\^\u2500-\u259f\u3000-\u303f\uff01-\uff0f\u2018-\u201f]"""
# Brackets belong to a URL only in pairs, and punctuation at its end belongs to the sentence.
_URL = rf"\b(?:(?:https?|ftp|file)://|mailto:)(?:{_INSIDE}|\({_INSIDE}*\)|\[{_INSIDE}*\])+(?<![.,;:!?'*])"


class Link(NamedTuple):
    target: str
    span: Span


def link_at(screen: Screen, at: Position) -> Link | None:
    cells = screen.line(at.line).cells
    if at.column >= len(cells):
        return None
    if target := screen.ink(cells[at.column]).link:
        first, stop = at.column, at.column + 1
        while first > 0 and screen.ink(cells[first - 1]).link == target:
            first -= 1
        while stop < len(cells) and screen.ink(cells[stop]).link == target:
            stop += 1
        return Link(target, Span(Position(at.line, first), Position(at.line, stop)))
    for span in screen.find(re.compile(_URL), at.line, at.line + 1):
        if span.start <= at < span.stop:
            return Link(screen.text_between(*span), span)
    return None
