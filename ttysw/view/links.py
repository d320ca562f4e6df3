"""Finding the link under the pointer: one that a program made with OSC 8, or a plain URL."""

import re
from typing import NamedTuple

from ttysw.view.words import LINK
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position, Span


class Link(NamedTuple):
    target: str
    span: Span


def link_at(screen: Terminal, at: Position) -> Link | None:
    cells = screen.reader.line(at.line).cells
    if at.column >= len(cells):
        return None
    if target := screen.reader.ink(cells[at.column]).link:
        first, stop = at.column, at.column + 1
        while first > 0 and screen.reader.ink(cells[first - 1]).link == target:
            first -= 1
        while stop < len(cells) and screen.reader.ink(cells[stop]).link == target:
            stop += 1
        return Link(target, Span(Position(at.line, first), Position(at.line, stop)))
    for span in screen.reader.find(re.compile(LINK), at.line, at.line + 1):
        if span.start <= at < span.stop:
            return Link(screen.reader.text_between(*span), span)
    return None
