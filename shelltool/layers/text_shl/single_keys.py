"""Keys that stand for a whole command when they come straight after the switch character.

No default is a letter, a digit or `?`, which start commands. A key yields to a layer whose name it starts.
"""

import re

from shelltool.layers.group import Group
from ttysw.input import bindings
from ttysw.input.keys import KeyPress

MODE_COMMANDS = ("copy_mode", "hints", "paste")  # the session's own, which the group does not know
_SIDES = ("left", "right", "up", "down")
# Each name has its line and its keys. {} is the current layer's number: without an argument, a word could
# also be the start of a layer's name.
_ANYWHERE = {
    "split_right": ("split right", "| %"),
    "split_down": ("split down", '- "'),
    "zoom": ("zoom {}", "+"),
    "unsplit": ("unsplit {}", "!"),
    "swap": ("swap next", "}"),
    "even": ("resize even", "="),
    "copy_mode": ("copy_mode", "["),
    "paste": ("paste", "]"),
    "hints": ("hints", "@"),
    "pager": ("pager {}", "<"),
    "pager_output": ("pager -o", ">"),
}
_IN_A_SPLIT = {
    **{f"focus_{side}": (f"focus {side}", side.title()) for side in _SIDES},
    "focus_next": ("focus next", "Tab"),
    **{
        f"resize_{side}": (f"resize {side} {cells}", f"Shift+{side.title()}")
        for side, cells in zip(_SIDES, (5, 5, 2, 2), strict=True)
    },
    **{f"nudge_{side}": (f"resize {side} 1", f"Ctrl+{side.title()}") for side in _SIDES},
}
_COMMANDS = _ANYWHERE | _IN_A_SPLIT
DEFAULT_KEYS = {bindings.TEXT_MODE + name: tuple(keys.split()) for name, (_, keys) in _COMMANDS.items()}
_HINTED = {
    "focus": [f"focus_{side}" for side in _SIDES],
    "resize": [f"resize_{side}" for side in _SIDES],
    "split": ["split_right", "split_down"],
    "zoom": ["zoom"],
    "unsplit": ["unsplit"],
}
_INCIDENTAL = re.compile(rb"\x1b\[(?:[IO]|[ -?]*[Rcnty]|[\d:]*;\d*:[23][\d:;]*.|574[45]\d[\d:;]*u)")


def is_incidental(key: bytes) -> bool:
    """Whether the terminal sent it without a key being typed: an answer, a release, or Shift on its own."""
    return _INCIDENTAL.fullmatch(key) is not None


class SingleKeys:
    def __init__(self) -> None:
        self.bindings = bindings.load(DEFAULT_KEYS, text_mode=True)
        keys = {**DEFAULT_KEYS, **self.bindings.keys}
        self._keys = {name.removeprefix(bindings.TEXT_MODE): each for name, each in keys.items()}

    @property
    def hint(self) -> str:
        parts = []
        for label, names in _HINTED.items():
            keys = " ".join(key for name in names for key in self._keys[name][:1])
            keys = re.sub(r"^(\S*)Left \1Right \1Up \1Down$", r"\1arrows", keys).replace("+arrows", "-arrows")
            parts += [f"{keys}: {label}"] if keys else []
        return "  ".join(parts)

    @property
    def listing(self) -> str:
        """For the help."""
        items = [f"{' '.join(keys):12} {name:13}" for name, keys in self._keys.items() if keys]
        rows = ("".join(items[first : first + 3]).rstrip() for first in range(0, len(items), 3))
        return "\n".join(("Straight after the switch character, these keys are commands:", *rows))

    def command_for(self, press: KeyPress, group: Group) -> str | None:
        key = bindings.key_text(press.name or press.text, ctrl=press.ctrl, alt=press.meta, shift=press.shift)
        if group.current is None or (len(key) == 1 and any(each.name[0] == key for each in group.layers)):
            return None
        commands = _COMMANDS if group.layout.tree_of(group.current.number) else _ANYWHERE
        lines = (line for name, (line, _) in commands.items() if key in self._keys[name])
        return next(lines, "").format(group.current.number) or None
