"""Which layers of a group share the screen. A layout is a value: each change gives a new one."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from shelltool.layers import tiling
from shelltool.layers.tiling import Direction, Divider, Node, Rect, Split

MOST_IN_A_TREE = 64  # which also bounds the depth of recursion


class Tree(NamedTuple):
    root: Split
    zoomed: int | None = None  # the layer that has the whole area for now


class Arrangement(NamedTuple):
    """What is on the screen. With several layers, each has its name on the row above its place."""

    places: dict[int, Rect]  # by layer number
    dividers: list[Divider]


class Layout(NamedTuple):
    """A layer that is in none of the trees has the whole area to itself."""

    trees: tuple[Tree, ...] = ()

    def tree_of(self, number: int) -> Tree | None:
        return next((tree for tree in self.trees if number in tiling.leaves(tree.root)), None)

    def together(self, number: int) -> list[int]:
        """The layers of this one's tree, from the top left."""
        tree = self.tree_of(number)
        return tiling.leaves(tree.root) if tree else [number]

    def places(self, area: Rect) -> dict[int, Rect]:
        """Of the layers that have less than the whole area. Those behind a zoomed one keep their places."""
        return {
            number: rect
            for tree in self.trees
            if tiling.fits(tree.root, area)
            for number, rect in tiling.places(tree.root, area).items()
            if number != tree.zoomed
        }

    def arrangement(self, current: int, area: Rect) -> Arrangement:
        """In an area too small for its tree, the current layer shows alone."""
        tree = self.tree_of(current)
        if tree is None or tree.zoomed or not tiling.fits(tree.root, area):
            return Arrangement({current: area}, [])
        return Arrangement(tiling.places(tree.root, area), tiling.dividers(tree.root, area))

    def joined(self, number: int, target: int, direction: Direction) -> Layout:
        """With a layer in the right or lower half of the target's space."""
        layout = self.without(number)
        split = Split(direction, 0.5, target, number)
        if layout.tree_of(target) is None:
            return Layout((*layout.trees, Tree(split)))
        return layout.zoomed(target, False).replaced({target: split})

    def without(self, number: int) -> Layout:
        tree = self.tree_of(number)
        if tree is None:
            return self
        root = tiling.without(tree.root, number)
        zoomed = None if tree.zoomed == number else tree.zoomed
        return self._with(tree, Tree(root, zoomed) if isinstance(root, Split) else None)

    def restricted(self, numbers: Collection[int]) -> Layout:
        """Without the layers that are not among these."""
        layout = self
        for tree in self.trees:
            for number in tiling.leaves(tree.root):
                if number not in numbers:
                    layout = layout.without(number)
        return layout

    def zoomed(self, number: int, on: bool) -> Layout:
        tree = self.tree_of(number)
        return self._with(tree, Tree(tree.root, number if on else None)) if tree else self

    def replaced(self, changes: dict[Node, Node]) -> Layout:
        """With layers or splits replaced, all at once, so that this can also swap or renumber layers."""
        trees = []
        for tree in self.trees:
            root = tiling.replaced(tree.root, changes)
            zoomed = changes.get(tree.zoomed, tree.zoomed) if tree.zoomed else None
            assert isinstance(root, Split)
            trees.append(Tree(root, zoomed if isinstance(zoomed, int) else None))
        return Layout(tuple(trees))

    def to_data(self) -> list[object]:
        """Lists, dictionaries, numbers and strings, for JSON. docs/architecture.md has the format."""
        return [{"root": node_data(tree.root), "zoomed": tree.zoomed} for tree in self.trees]

    @staticmethod
    def from_data(data: object) -> Layout:
        """Raises ValueError unless it is a sound layout. `restricted` then drops layers that are gone."""
        if not isinstance(data, list):
            raise ValueError("a layout must be a list")
        seen: set[int] = set()
        trees = []
        for item in data:
            root = _read_node(item.get("root"), seen, 1) if isinstance(item, dict) else None
            if not isinstance(root, Split) or len(tiling.leaves(root)) > MOST_IN_A_TREE:
                raise ValueError(f"each tree of a layout must have 2 to {MOST_IN_A_TREE} layers")
            zoomed = item.get("zoomed")
            if zoomed is not None and (type(zoomed) is not int or zoomed not in tiling.leaves(root)):
                raise ValueError("a zoomed layer must be in its tree")
            trees.append(Tree(root, zoomed))
        return Layout(tuple(trees))

    def _with(self, old: Tree, new: Tree | None) -> Layout:
        return Layout(tuple(filter(None, (new if tree is old else tree for tree in self.trees))))


def node_data(node: Node) -> object:
    if isinstance(node, int):
        return node
    return node._asdict() | {"first": node_data(node.first), "second": node_data(node.second)}


def _read_node(data: object, seen: set[int], depth: int) -> Node:
    if type(data) is int:
        if not 0 < data < 1000 or data in seen:
            raise ValueError("a layout must name each layer once, by a number from 1 to 999")
        seen.add(data)
        return data
    if not isinstance(data, dict) or depth >= MOST_IN_A_TREE:
        raise ValueError("a part of a layout must be a layer's number or a split, and not too deep")
    direction, fraction = data.get("direction"), data.get("fraction")
    if direction not in ("right", "down") or type(fraction) is not float or not 0 < fraction < 1:
        raise ValueError("a split must have the direction right or down, and a fraction between 0 and 1")
    first, second = (_read_node(data.get(part), seen, depth + 1) for part in ("first", "second"))
    return Split("right" if direction == "right" else "down", fraction, first, second)
