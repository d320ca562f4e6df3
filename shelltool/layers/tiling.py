"""A tree of splits, and where its layers and dividers fall in an area of character cells.

Each layer of a split has a row for its name above it, and layers side by side have one column between them.
The tree holds only fractions, so an area that shrinks and grows again gets the same places back.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

Direction = Literal["right", "down"]  # where the second part of a split lies
Side = Literal["left", "right", "up", "down"]

_LEAST_COLUMNS = 2  # room for a wide character
_LEAST_LINES = 2  # with the row for the name


class Split(NamedTuple):
    direction: Direction
    fraction: float  # the first part's share
    first: Node
    second: Node


Node = int | Split  # a leaf is a layer's number


class Rect(NamedTuple):
    top: int
    left: int
    lines: int
    columns: int

    @property
    def size(self) -> tuple[int, int]:
        return self.lines, self.columns

    def contains(self, line: int, column: int) -> bool:
        return 0 <= line - self.top < self.lines and 0 <= column - self.left < self.columns


class Divider(NamedTuple):
    """The column between the parts of a split, or the row with the names of its lower part."""

    split: Split
    area: Rect  # of the whole split
    rect: Rect

    @property
    def position(self) -> int:
        return self.rect.left if self.split.direction == "right" else self.rect.top

    def moved_to(self, position: int) -> Split:
        """The split with this divider at that column or line, or as near as its layers allow."""
        start = self.area.left if self.split.direction == "right" else self.area.top
        room = _room(self.split, self.area)
        return self.split._replace(fraction=_clamped(self.split, room, position - start) / room)


def leaves(node: Node) -> list[int]:
    return [node] if isinstance(node, int) else leaves(node.first) + leaves(node.second)


def least_size(node: Node) -> tuple[int, int]:
    if isinstance(node, int):
        return _LEAST_LINES, _LEAST_COLUMNS
    (lines, columns), (more_lines, more_columns) = least_size(node.first), least_size(node.second)
    if node.direction == "right":
        return max(lines, more_lines), columns + 1 + more_columns
    return lines + more_lines, max(columns, more_columns)


def fits(node: Node, area: Rect) -> bool:
    lines, columns = least_size(node)
    return lines <= area.lines and columns <= area.columns


def places(root: Split, area: Rect) -> dict[int, Rect]:
    """Each layer's screen, without the row for its name. The tree must fit the area."""
    return {
        node: rect._replace(top=rect.top + 1, lines=rect.lines - 1)
        for node, rect in _walk(root, area)
        if isinstance(node, int)
    }


def dividers(root: Split, area: Rect) -> list[Divider]:
    """Outer ones come before those inside them."""
    return [
        Divider(node, rect, _divide(node, rect)[1])
        for node, rect in _walk(root, area)
        if isinstance(node, Split)
    ]


def replaced(node: Node, changes: dict[Node, Node]) -> Node:
    if node in changes:
        return changes[node]
    if isinstance(node, int):
        return node
    return node._replace(first=replaced(node.first, changes), second=replaced(node.second, changes))


def without(node: Node, number: int) -> Node:
    """The other part of the layer's split gets its space."""
    if isinstance(node, int):
        return node
    if number in (node.first, node.second):
        return node.second if node.first == number else node.first
    return node._replace(first=without(node.first, number), second=without(node.second, number))


def evened(node: Node) -> Node:
    if isinstance(node, int):
        return node
    share = _count(node.first, node.direction) / _count(node, node.direction)
    return Split(node.direction, share, evened(node.first), evened(node.second))


def touching(rects: dict[int, Rect], number: int, side: Side) -> list[int]:
    """The layers just across the border on one side of a layer."""
    own = rects[number]

    def touches(other: Rect) -> bool:
        before, after = (own, other) if side in ("right", "down") else (other, own)
        if side in ("left", "right"):
            overlap = own.top <= other.top + other.lines and other.top <= own.top + own.lines
            return overlap and before.left + before.columns + 1 == after.left
        overlap = own.left <= other.left + other.columns and other.left <= own.left + own.columns
        return overlap and before.top + before.lines + 1 == after.top

    return [each for each, rect in rects.items() if touches(rect)]


def _count(node: Node, direction: Direction) -> int:
    """How many layers lie in a row or a column, at most."""
    if isinstance(node, int):
        return 1
    counts = _count(node.first, direction), _count(node.second, direction)
    return sum(counts) if node.direction == direction else max(counts)


def _walk(node: Node, area: Rect) -> Iterator[tuple[Node, Rect]]:
    yield node, area
    if isinstance(node, Split):
        first, _, second = _divide(node, area)
        yield from _walk(node.first, first)
        yield from _walk(node.second, second)


def _divide(split: Split, area: Rect) -> tuple[Rect, Rect, Rect]:
    """The first part, the divider and the second part."""
    room = _room(split, area)
    size = _clamped(split, room, int(room * split.fraction + 0.5))
    if split.direction == "right":
        return (
            area._replace(columns=size),
            area._replace(left=area.left + size, columns=1),
            area._replace(left=area.left + size + 1, columns=room - size),
        )
    second = area._replace(top=area.top + size, lines=room - size)
    return area._replace(lines=size), second._replace(lines=1), second


def _room(split: Split, area: Rect) -> int:
    return area.columns - 1 if split.direction == "right" else area.lines


def _clamped(split: Split, room: int, size: int) -> int:
    axis = 1 if split.direction == "right" else 0
    return max(least_size(split.first)[axis], min(size, room - least_size(split.second)[axis]))
