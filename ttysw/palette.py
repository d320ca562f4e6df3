"""Colour schemes, and the colours that programs set on top of them. A colour here is 0xRRGGBB."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Final

FOREGROUND: Final = 256
BACKGROUND: Final = 257
CURSOR: Final = 258
# For bold, underline and so on. Like xterm as it comes, we keep and report them, and do not draw them.
ATTRIBUTE_COLOURS: Final = range(259, 264)


@dataclass(frozen=True)
class Scheme:
    foreground: int
    background: int
    cursor: int
    ansi: tuple[int, ...]  # the first sixteen of the palette


def _colours(text: str) -> tuple[int, ...]:
    return tuple(int(word, 16) for word in text.split())


# Dark enough to read on white, and light enough to carry the black text that status bars put on them.
_ON_LIGHT = _colours(
    "000000 c4221f 1a8a1f 9a7400 1f55d0 a630b4 0b8a9a bfbfbf "
    "666666 e0352f 1f9c28 ad8200 3570f0 c543d2 0f9aac ffffff"
)
_ON_DARK = _colours(
    "1c1c1c e5534b 57ab5a d6a531 539bf5 c678dd 39b5c4 d0d0d0 "
    "767676 ff7b72 7ee787 f2cc60 79c0ff e2a8ff 66dbe8 ffffff"
)
_ON_GREY = _colours(
    "000000 a3110f 0b6410 6f5200 123fae 85188f 05626f 9e9e9e "
    "555555 c21f1b 10781a 846200 1f55d0 a12aad 087685 ffffff"
)
SCHEMES: Final = {
    "light": Scheme(0x000000, 0xFFFFFF, 0x000000, _ON_LIGHT),
    "dark": Scheme(0xDDDDDD, 0x161616, 0xDDDDDD, _ON_DARK),
    "openlook": Scheme(0x000000, 0xCCCCCC, 0x000000, _ON_GREY),
}

_LEVELS = (0, 95, 135, 175, 215, 255)
_CUBE_AND_GREYS = (
    *(red << 16 | green << 8 | blue for red in _LEVELS for green in _LEVELS for blue in _LEVELS),
    *(0x010101 * level for level in range(8, 248, 10)),
)


class Palette:
    def __init__(self) -> None:
        self._scheme = SCHEMES["light"]
        self.overrides: dict[int, int] = {}
        self._table: tuple[int, ...] = ()

    @property
    def scheme(self) -> Scheme:
        return self._scheme

    @scheme.setter
    def scheme(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._table = ()

    @property
    def table(self) -> tuple[int, ...]:
        """The 256 colours, then FOREGROUND, BACKGROUND and CURSOR. A new object after any change."""
        if not self._table:
            scheme = self._scheme
            base = (*scheme.ansi, *_CUBE_AND_GREYS, scheme.foreground, scheme.background, scheme.cursor)
            self._table = tuple(self.overrides.get(index, colour) for index, colour in enumerate(base))
        return self._table

    def colour(self, index: int) -> int:
        return self.overrides.get(index, self.table[FOREGROUND if index in ATTRIBUTE_COLOURS else index])

    def override(self, index: int, colour: int | None) -> None:
        """None goes back to the scheme's colour."""
        if colour is None:
            self.overrides.pop(index, None)
        else:
            self.overrides[index] = colour
        self._table = ()

    def reset(self) -> None:
        self.overrides.clear()
        self._table = ()


def is_dark(colour: int) -> bool:
    return 299 * (colour >> 16) + 587 * (colour >> 8 & 255) + 114 * (colour & 255) < 128_000


def parse_colour(text: str) -> int | None:
    """An X colour: a name, `#rgb` or `rgb:r/g/b` with one to four digits each, or `rgbi:r/g/b`."""
    text = text.strip().lower()
    if re.fullmatch("#(?:[0-9a-f]{3}){1,4}", text):
        size = len(text) // 3
        levels = [int((text[at : at + size] + "0")[:2], 16) for at in range(1, len(text), size)]
    elif re.fullmatch("rgb:[0-9a-f]{1,4}(?:/[0-9a-f]{1,4}){2}", text):
        levels = [int(part, 16) * 0xFFFF // (16 ** len(part) - 1) >> 8 for part in text[4:].split("/")]
    elif match := re.fullmatch("rgbi:" + "/".join([r"(1(?:\.0*)?|0?\.[0-9]+|0)"] * 3), text):
        levels = [round(255 * float(part)) for part in match.groups()]
    else:
        return _named_colours().get(text.replace(" ", ""))
    return int.from_bytes(levels)


@cache
def _named_colours() -> dict[str, int]:
    """X's list where the machine has it, and the commonest names in any case."""
    names = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white", "gray", "grey")
    values = _colours("000000 ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff bebebe bebebe")
    colours = dict(zip(names, values, strict=True))
    try:
        with open("/usr/share/X11/rgb.txt", encoding="latin-1") as file:
            listing = file.read()
    except OSError:
        return colours
    for red, green, blue, name in re.findall(r"(?m)^\s*(\d+)\s+(\d+)\s+(\d+)\s+(.+)$", listing):
        colours[name.replace(" ", "").lower()] = int(red) << 16 | int(green) << 8 | int(blue)
    return colours
