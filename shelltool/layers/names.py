"""Layers' names: which are allowed, and which layer a word means."""

import re
from collections.abc import Sequence

from shelltool.layers.group import MAX_LAYERS, NAME_LENGTH, Layer, LayerError


def check_one_word(name: str) -> None:
    if name.split() != [name]:
        raise LayerError("a name is one word, without blanks")


def checked_name(word: str, others: Sequence[Layer], capacity: int) -> str:
    """The significant part of a name that the user has chosen."""
    name = word[:NAME_LENGTH]
    if not name or not name.isprintable() or " " in name:
        raise LayerError(f"{name!r}: a name is one word of printable characters")
    if name.startswith("-"):
        raise LayerError(f"{name}: a name cannot start with -")
    # Higher numbers stay usable as names, as they were when seven layers were the most.
    reserved = min(capacity, MAX_LAYERS)
    if 1 <= _number(name) <= reserved:
        raise LayerError(f"{name}: the names (1) to ({reserved}) and their digits are reserved")
    if any(layer.name == name for layer in others):
        raise LayerError(f"{name}: there is a layer of that name already")
    if _number(name) and exact_layer(str(_number(name)), others):
        raise LayerError(f"{name}: another layer has that number")
    return name


def exact_layer(word: str, layers: Sequence[Layer]) -> Layer | None:
    """The layer with that name or number."""
    name = word[:NAME_LENGTH]
    number = _number(name)
    return next((layer for layer in layers if layer.name == name or layer.number == number), None)


def find_layer(word: str, layers: Sequence[Layer], *, prefix: bool = False) -> Layer:
    if layer := exact_layer(word, layers):
        return layer
    matches = [layer for layer in layers if prefix and layer.name.startswith(word)]
    if len(matches) > 1:
        raise LayerError(f"{word}: ambiguous; it could be {' or '.join(layer.name for layer in matches)}")
    if not matches:
        raise LayerError(f"{word}: no such layer")
    return matches[0]


def _number(name: str) -> int:
    match = re.fullmatch(r"([1-9][0-9]*)|\(([1-9][0-9]*)\)", name)
    return int(match[1] or match[2]) if match else 0
