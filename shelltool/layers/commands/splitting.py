"""The commands that change which layers share the screen, and how."""

import re
from dataclasses import replace

from shelltool.layers import tiling
from shelltool.layers.commands.call import Call
from shelltool.layers.environment import command_words
from shelltool.layers.group import Layer, LayerError, OwningGroup, Result
from shelltool.layers.names import find_layer
from shelltool.layers.tiling import Direction, Divider, Side, Split

_SIDES: dict[str, Side] = {"left": "left", "right": "right", "up": "up", "down": "down"}
_DIRECTIONS: dict[str, Direction] = {"right": "right", "down": "down"}
_AXES: dict[str, Direction] = {
    **dict.fromkeys(("left", "right", "columns", "x"), "right"),
    **dict.fromkeys(("up", "down", "lines", "y"), "down"),
}
_WHERE = {"left": "to the left of", "right": "to the right of", "up": "above", "down": "below"}


def split(call: Call) -> Result:
    target = call.take_layer() if call.take_option("-t") else None
    direction = _take_direction(call)
    target = target or _layer_or_current(call, [])
    name = call.take_word()
    launch = replace(call.launch, login=True) if name.startswith("-") else call.launch
    command = call.text.strip()
    argv = command_words(command, launch) if command else ()
    call.group.add_layer(launch, name.removeprefix("-"), argv, beside=(target, direction))
    return Result(resumed=True)


def join(call: Call) -> Result:
    target = call.take_layer() if call.take_option("-t") else None
    direction = _take_direction(call)
    layer = _layer_or_current(call, call.words(1, 1))
    target = target or _layer_or_current(call, [])
    if layer is target:
        raise LayerError(f"{layer.name}: a layer cannot be put beside itself")
    call.group.set_layout(call.group.layout_with(layer.number, target, direction))
    return Result(resumed=True)


def unsplit(call: Call) -> Result:
    layer = _layer_or_current(call, call.words(most=1))
    _root(call.group, layer)
    call.group.set_layout(call.group.layout.without(layer.number))
    return Result(resumed=True)


def zoom(call: Call) -> Result:
    group, layer = call.group, _layer_or_current(call, call.words(most=1))
    _root(group, layer)
    on = not any(tree.zoomed == layer.number for tree in group.layout.trees)
    group.resume(layer)
    group.set_layout(group.layout.zoomed(layer.number, on))
    return Result(resumed=True)


def focus(call: Call) -> Result:
    [word] = call.words(1, 1)
    if word not in (*_SIDES, "next"):
        raise call.misuse()
    call.group.resume(_neighbour(call.group, _layer_or_current(call, []), word))
    return Result(resumed=True)


def swap(call: Call) -> Result:
    *name, word = call.words(1, 2)
    group, layer = call.group, _layer_or_current(call, name)
    other = _neighbour(group, layer, word) if word in (*_SIDES, "next") else find_layer(word, group.layers)
    if not group.layout.tree_of(other.number):
        _root(group, layer)
    layout = group.layout.zoomed(layer.number, False).zoomed(other.number, False)
    group.set_layout(layout.replaced({layer.number: other.number, other.number: layer.number}))
    return Result(resumed=True)


def resize(call: Call) -> Result:
    match = re.fullmatch(
        r"(?:(\S+) )??(?:(left|right|up|down)(?: ([0-9]{1,4}))?"
        r"|(lines|columns|x|y) ([0-9]{1,4})(%?)|(even))",
        " ".join(call.words()),
    )
    if not match:
        raise call.misuse()
    name, side, step, measure, amount, percent, even = match.groups()
    group, layer = call.group, _layer_or_current(call, [name] if name else [])
    root = _root(group, layer)
    if even:
        old, new = root, tiling.evened(root)
    else:
        divider = _divider(group, layer, _AXES[side or measure])
        if side:
            position = divider.position + int(step or 1) * (-1 if side in ("left", "up") else 1)
        else:
            whole = group.area.columns if _AXES[measure] == "right" else group.area.lines
            position = round(whole * int(amount) / 100) if percent else int(amount)
            if measure in ("lines", "columns"):
                position = _position_for_size(divider, layer, position)
        old, new = divider.split, divider.moved_to(position)
    group.set_layout(group.layout.zoomed(layer.number, False).replaced({old: new}))
    return Result(resumed=True)


def _take_direction(call: Call) -> Direction:
    if direction := _DIRECTIONS.get(call.take_word()):
        return direction
    raise call.misuse()


def _layer_or_current(call: Call, names: list[str]) -> Layer:
    layer = find_layer(names[0], call.group.layers) if names else call.group.current
    if layer is None:
        raise LayerError("there is no layer; create one")
    return layer


def _root(group: OwningGroup, layer: Layer) -> Split:
    tree = group.layout.tree_of(layer.number)
    if tree is None:
        raise LayerError(f"{layer.name} is not in a split")
    return tree.root


def _neighbour(group: OwningGroup, layer: Layer, word: str) -> Layer:
    """Of several on one side, it is the one that was current last."""
    root = _root(group, layer)
    if word == "next":
        order = tiling.leaves(root)
        numbers = [order[(order.index(layer.number) + 1) % len(order)]]
    else:
        lines, columns = map(max, tiling.least_size(root), group.area.size)
        rects = tiling.places(root, tiling.Rect(0, 0, lines, columns))
        numbers = tiling.touching(rects, layer.number, _SIDES[word])
    for other in reversed(group.recent):
        if other.number in numbers:
            return other
    raise LayerError(f"there is no layer {_WHERE[word]} {layer.name}")


def _divider(group: OwningGroup, layer: Layer, direction: Direction) -> Divider:
    """The one on the layer's right or below it, or else the one on its other side."""
    root = _root(group, layer)
    if not tiling.fits(root, group.area):
        raise LayerError("the screen is too small to show these splits")
    around = [each for each in tiling.dividers(root, group.area) if each.split.direction == direction]
    after = [each for each in around if layer.number in tiling.leaves(each.split.first)]
    before = [each for each in around if layer.number in tiling.leaves(each.split.second)]
    if not after and not before:
        where = "beside" if direction == "right" else "above or below"
        raise LayerError(f"there is no layer {where} {layer.name}")
    return (after or before)[-1]


def _position_for_size(divider: Divider, layer: Layer, wanted: int) -> int:
    """Splits inside the two parts keep their proportions, so we search for the position."""
    area, sideways = divider.area, divider.split.direction == "right"
    start, length = (area.left, area.columns) if sideways else (area.top, area.lines)

    def error(position: int) -> int:
        return abs(tiling.places(divider.moved_to(position), area)[layer.number].size[sideways] - wanted)

    return min(range(start, start + length), key=error)
