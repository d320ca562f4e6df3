"""Which parts of which images some lines show, for any front end. It is loaded once a terminal has images."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from ttysw.images import placeholders
from ttysw.images.image import Placement, Strip
from ttysw.images.store import ImageStore, intact_parts
from ttysw.vt.terminal import Terminal


class Piece(NamedTuple):
    """A rectangle of cells that shows part of a placement."""

    placement: Placement
    line: int  # of its top row
    column: int
    rows: int
    columns: int
    first_row: int  # which of the placement's rows and columns is in its corner
    first_column: int


def has_images(terminal: Terminal) -> bool:
    """Whether the screen shows an image, or one is on its way."""
    store = terminal.images
    if store is None:
        return False
    lines = range(terminal.top_line, terminal.top_line + terminal.lines)
    arriving = store.incoming.protocol or store.incoming.transfer
    return bool(arriving) or any(any(_strips(terminal, store, line)) for line in lines)


def visible_pieces(terminal: Terminal, first: int, count: int) -> list[Piece]:
    """Those in `count` lines from line `first` on, in the order in which to draw them."""
    store = terminal.images
    if store is None:
        return []
    pieces: list[Piece] = []
    latest: dict[tuple[Placement, int, int, int, int], int] = {}  # the piece that a strip may lengthen
    for line in range(first, first + count):
        for placement, row, origin, start, stop in _strips(terminal, store, line):
            stop = min(stop, terminal.columns)
            if start < stop:
                key = placement, line - row, origin, start, stop
                index = latest.get(key)
                if index is not None and pieces[index].line + pieces[index].rows == line:
                    pieces[index] = pieces[index]._replace(rows=pieces[index].rows + 1)
                else:
                    latest[key] = len(pieces)
                    pieces.append(Piece(placement, line, start, 1, stop - start, row, start - origin))
    return sorted(pieces, key=lambda piece: piece.placement.order)


def _strips(terminal: Terminal, store: ImageStore, line: int) -> Iterator[Strip]:
    cells, flags = terminal.reader.line(line)
    return strips_in_row(store, cells, flags, terminal.alternate and line >= terminal.top_line)


def strips_in_row(store: ImageStore, cells: "array[int]", flags: int, alternate: bool) -> Iterator[Strip]:
    for strip in store.strips(flags):
        if strip.placement.in_cells:
            yield from intact_parts(strip, memoryview(cells))
        else:
            yield strip
    if store.had_virtual:
        yield from placeholders.strips_in(store, cells, alternate)
