"""Keys that stand for a whole command when they come straight after the switch character.

None is a letter, a digit or `?`, which start commands, and each yields to a layer whose name starts with it.
"""

import re

from shelltool.layers.driver.swtch import plain_key
from shelltool.layers.group import Group

HINT = "arrows: focus  Shift-arrows: resize  | -: split  +: zoom  !: unsplit"

# {} is the current layer's number. Without an argument, a word could also be the start of a layer's name.
_ANYWHERE = {
    **{"|": "split right", "%": "split right", "-": "split down", '"': "split down"},
    **{"+": "zoom {}", "!": "unsplit {}", "}": "swap next", "=": "resize even"},
}
_SIDES = {"Left": "left", "Right": "right", "Up": "up", "Down": "down"}
_IN_A_SPLIT = {
    **{key: f"focus {side}" for key, side in _SIDES.items()},
    **{f"Shift-{key}": f"resize {side} {2 if side in ('up', 'down') else 5}" for key, side in _SIDES.items()},
    **{f"Ctrl-{key}": f"resize {side} 1" for key, side in _SIDES.items()},
    "\t": "focus next",
}
_ARROW = re.compile(rb"\x1b\[1;([25])([A-D])")
_INCIDENTAL = re.compile(rb"\x1b\[(?:[IO]|[ -?]*[Rcnty]|[\d:]*;\d*:[23][\d:;]*.|574[45]\d[\d:;]*u)")
_ARROW_NAMES = {b"A": "Up", b"B": "Down", b"C": "Right", b"D": "Left"}


def is_incidental(key: bytes) -> bool:
    """Whether the terminal sent it without a key being typed: an answer, a release, or Shift on its own."""
    return _INCIDENTAL.fullmatch(key) is not None


def command_for(key: bytes, name: str, group: Group) -> str | None:
    """`name` is that of a function key, or else empty."""
    if arrow := _ARROW.fullmatch(key):
        name = ("Shift-" if arrow[1] == b"2" else "Ctrl-") + _ARROW_NAMES[arrow[2]]
    if not name:
        name = plain_key(key).decode("latin-1")
        if any(layer.name.startswith(name) for layer in group.layers):
            return None
    if group.current is None:
        return None
    keys = _ANYWHERE | _IN_A_SPLIT if group.layout.tree_of(group.current.number) else _ANYWHERE
    return keys[name].format(group.current.number) if name in keys else None
