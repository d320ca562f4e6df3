"""Readers for the values of resources. Each raises ValueError with a description of what it wanted."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from shelltool.window.config.resources import expand_home
from ttysw.palette import parse_colour
from ttysw.vt.terminal import dialect_of

T = TypeVar("T")

MAX_PIXELS = 32767

BOLD_STYLES = (
    "None",
    "Offset_X",
    "Offset_Y",
    "Offset_X_and_Y",
    "Offset_XY",
    "Offset_X_and_XY",
    "Offset_Y_and_XY",
    "Offset_X_and_Y_and_XY",
    "Invert",
    "Font",
)


class Offset(NamedTuple):
    pixels: int
    from_far_edge: bool = False


class Geometry(NamedTuple):
    width: int | None = None
    height: int | None = None
    x: Offset | None = None
    y: Offset | None = None


def _folded(word: str) -> str:
    return re.sub("[-_ ]", "", word.lower())


def choice(meanings: Mapping[str, T]) -> Callable[[str], T]:
    def read(value: str) -> T:
        for word, meaning in meanings.items():
            if _folded(word) == _folded(value):
                return meaning
        raise ValueError("one of " + ", ".join(meanings))

    return read


def one_of(*words: T) -> Callable[[str], T]:
    return choice({str(word): word for word in words})


def number(low: int, high: int) -> Callable[[str], int]:
    def read(value: str) -> int:
        if not (re.fullmatch(r"\s*[-+]?[0-9]{1,12}\s*", value) and low <= int(value) <= high):
            raise ValueError(f"a whole number from {low} to {high}")
        return int(value)

    return read


def boolean(value: str) -> bool:
    word = value.lower()
    if word in ("true", "yes", "on", "enabled", "set", "activated", "1"):
        return True
    if word in ("false", "no", "off", "disabled", "reset", "cleared", "deactivated", "0"):
        return False
    raise ValueError("True or False")


def bold_style(value: str) -> int:
    """The style's place in BOLD_STYLES."""
    for place, name in enumerate(BOLD_STYLES):
        if _folded(value) == _folded(name) or (value == str(place) and name != "Font"):
            return place
    raise ValueError(f"a number from 0 to 8, or one of {', '.join(BOLD_STYLES)}")


def colour(value: str) -> int:
    if levels := re.fullmatch(r"(\d{1,3})[\s,]+(\d{1,3})[\s,]+(\d{1,3})", value):
        red, green, blue = map(int, levels.groups())
        if max(red, green, blue) <= 255:
            return red << 16 | green << 8 | blue
    elif (parsed := parse_colour(value)) is not None:
        return parsed
    raise ValueError("a colour name, #rrggbb, or three numbers from 0 to 255")


def terminal_name(value: str) -> str:
    try:
        dialect_of(value if re.fullmatch(r"[\w.+-]+", value) else "")
    except ValueError:
        raise ValueError("sun-cmd, sun, sun-color, xterm-256color or another xterm name") from None
    return value


def file_name(value: str) -> str:
    if "\0" in value:
        raise ValueError("a file name")
    return expand_home(value)


def geometry(value: str) -> Geometry:
    size, offset = r"([1-9]\d{0,3})", r"([-+])(-?\d{1,4})"
    parts = re.fullmatch(rf"=?{size}?(?:[xX]{size})?(?:{offset}{offset})?", value)
    if not parts or not value:
        raise ValueError("WIDTHxHEIGHT+X+Y in pixels, such as 640x480+0+0, or either half of it")
    width, height = (int(side) if side else None for side in parts.group(1, 2))
    x, y = (Offset(int(parts[at + 1]), parts[at] == "-") if parts[at] else None for at in (3, 5))
    return Geometry(width, height, x, y)


def character(value: str) -> str:
    if len(value) == 2 and value[0] == "^":
        return "\x7f" if value[1] == "?" else chr(ord(value[1]) & 31)
    if len(value) != 1:
        raise ValueError(r"one character, such as ^W or \027")
    return value


def modifiers(value: str) -> frozenset[str]:
    words = frozenset(value.lower().replace(",", " ").split()) - {"none"}
    if not words <= {"meta", "alt"}:
        raise ValueError("Meta, Alt, both or none")
    return words


def names(value: str) -> tuple[str, ...]:
    """A list with commas between its items, any of which may be quoted."""
    return tuple(filter(None, (" ".join(name.split()).strip("\"'") for name in value.split(","))))


def delimiters(value: str) -> str:
    """OpenWindows read this value a second time, as a C string."""
    escapes = {"t": "\t", "n": "\n", "b": "\b", "f": "\f", "r": "\r", "v": "\v"}
    return re.sub(r"\\([tnbfrv\"'])", lambda match: escapes.get(match[1], match[1]), value)
