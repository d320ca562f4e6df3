"""The user's shortcuts file, in which a line gives a command its keys: `copy: Ctrl+Shift+C Ctrl+Ins`."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ttysw.system.files import FileError, base_directory, read_text

Keys = Mapping[str, tuple[str, ...]]  # by command

TEXT_MODE = "shl."  # starts the commands of text-mode shl
_MAX_WARNINGS = 20
_MODIFIERS = {
    "ctrl": "Ctrl",
    "control": "Ctrl",
    "alt": "Alt",
    "shift": "Shift",
    "super": "Meta",
    "meta": "Meta",
}
_NAMES = {
    **{name.lower(): name for name in ("Left", "Right", "Up", "Down", "Home", "End", "PgUp", "PgDown")},
    **{name.lower(): name for name in ("Ins", "Del", "Tab", "Return", "Esc", "Space", "Backspace", "Menu")},
    **{name.lower(): name for name in ("Pause", "Print", "Copy", "Paste", "Cut", "Find", "Undo", "Help")},
    **{f"f{n}": f"F{n}" for n in range(1, 36)},
    **{"pgdn": "PgDown", "pagedown": "PgDown", "pageup": "PgUp", "insert": "Ins", "delete": "Del"},
    **{"enter": "Return", "escape": "Esc", "plus": "+", "minus": "-", "comma": ",", "hash": "#"},
}
_TYPING = ("Space", "Return", "Tab", "Backspace")


@dataclass(frozen=True)
class Bindings:
    keys: Keys = field(default_factory=dict)  # only of the commands whose keys are not the default ones
    copy_keys: Literal["", "vi", "emacs"] = ""
    warnings: tuple[str, ...] = ()


class _LineError(Exception):
    pass


def path() -> str:
    return os.path.join(base_directory("XDG_CONFIG_HOME", "~/.config"), "shelltool/shortcuts")


def load(defaults: Keys, *, text_mode: bool = False) -> Bindings:
    """Whatever is wrong with the file becomes a warning."""
    if not os.path.lexists(name := path()):
        return Bindings()
    try:
        return parse(read_text(name), name, defaults, text_mode=text_mode)
    except FileError as error:
        return Bindings(warnings=(str(error),))


def parse(text: str, name: str, defaults: Keys, *, text_mode: bool = False) -> Bindings:
    """The window and shl each read their own lines. A bad line changes nothing."""
    chosen: dict[str, tuple[str, ...]] = {}
    set_on: dict[str, int] = {}
    warnings = []
    for number, line in enumerate(text.split("\n"), 1):
        line = re.sub(r"(^|\s)#.*|^\s*!.*", "", line).strip()
        command, colon, value = (part.strip() for part in line.partition(":"))
        command = command.lower().replace("-", "_")
        if not line or (command != "copy_keys" and command.startswith(TEXT_MODE) != text_mode):
            continue
        try:
            if not colon:
                raise _LineError("there is no colon; write a command, a colon and its keys")
            keys = _value(command, value, defaults, _text_key if text_mode else _window_key)
            if chosen.get(command, keys) != keys:
                raise _LineError(f"{command} is already set on line {set_on[command]}; keep one line")
            for other, taken in chosen.items():
                if other != command and (shared := [key for key in keys if key in taken]):
                    raise _LineError(f"{shared[0]} is already {other}'s, on line {set_on[other]}")
            chosen[command] = keys
            set_on.setdefault(command, number)
        except _LineError as error:
            warnings.append(f"{name}:{number}: {error}")
    if len(warnings) > _MAX_WARNINGS:
        warnings[_MAX_WARNINGS:] = [f"{name}: {len(warnings) - _MAX_WARNINGS} more bad lines"]
    style = chosen.pop("copy_keys", ())
    used = {key for keys in chosen.values() for key in keys}
    robbed = {
        command: tuple(key for key in keys if key not in used)
        for command, keys in defaults.items()
        if used.intersection(keys)
    }
    return Bindings(robbed | chosen, "emacs" if "emacs" in style else "vi" if style else "", tuple(warnings))


def key_text(key: str, *, ctrl: bool, alt: bool, shift: bool) -> str:
    """A key of a text terminal as the tables write it. A character already has Shift applied."""
    if len(key) == 1 and key != " ":
        key, shift = key.upper() if ctrl else key, False
    else:
        key = "Space" if key == " " else _NAMES.get(key.lower(), key)
    return "Ctrl+" * ctrl + "Alt+" * alt + "Shift+" * shift + key


def _value(command: str, value: str, defaults: Keys, read_key: Callable[[str], str]) -> tuple[str, ...]:
    if command == "copy_keys":
        if value.lower() not in ("vi", "emacs"):
            raise _LineError(f"copy_keys is {value[:30]!r}; use vi or emacs")
        return (value.lower(),)
    if command not in defaults:
        import difflib

        close = difflib.get_close_matches(command[:40], [*defaults, "copy_keys"], 1)
        advice = f"did you mean {close[0]}?" if close else "the list of shortcuts has the names"
        raise _LineError(f"unknown command {command[:30]!r}; {advice}")
    if not value:
        raise _LineError(f"no keys for {command}; write none to remove its shortcut")
    words = [] if value.lower() == "none" else re.sub(r"(?<=[^\s+]),\s", " ", value).split()
    return tuple(dict.fromkeys(map(read_key, words)))


def _parts(word: str) -> tuple[set[str], str]:
    held, key = set(), word
    while (prefix := re.match(r"(\w+)[+-](?=.)", key)) is not None:
        if prefix[1].lower() not in _MODIFIERS:
            raise _LineError(f"unknown modifier {prefix[1][:30]!r}; use Ctrl, Alt, Shift or Super")
        held.add(_MODIFIERS[prefix[1].lower()])
        key = key[prefix.end() :]
    if key.lower() not in _NAMES and not (len(key) == 1 and key.isprintable()):
        raise _LineError(f"unknown key {word[:30]!r}; write keys as in Ctrl+Shift+C, Alt+Left or F5")
    return held, _NAMES.get(key.lower(), key)


def _window_key(word: str) -> str:
    held, key = _parts(word)
    if (len(key) == 1 and held <= {"Shift"}) or (key in _TYPING and not held):
        raise _LineError(f"{word} is needed for typing; add Ctrl, Alt or Super")
    if len(key) == 1 and not key.isalpha() and "Shift" in held:
        raise _LineError(f"{word} depends on the layout; leave Shift out and write the sign, as in Ctrl+!")
    key = key.upper() if len(key.upper()) == 1 else key
    return "".join(f"{each}+" for each in ("Meta", "Ctrl", "Alt", "Shift") if each in held) + key


def _text_key(word: str) -> str:
    held, key = _parts(word)
    if "Meta" in held or (len(key) == 1 and "Shift" in held and ("Ctrl" in held or not key.isalpha())):
        raise _LineError(f"a text terminal cannot send {word}; choose another key")
    if len(key) == 1 and held:
        key = key.upper() if "Shift" in held else key.lower()
    return key_text(key, ctrl="Ctrl" in held, alt="Alt" in held, shift="Shift" in held)
