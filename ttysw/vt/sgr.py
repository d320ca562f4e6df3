"""Writing a rendition as SGR parameters. `Pen.select` reads them."""

from ttysw.buffer import cells
from ttysw.buffer.cells import Ink

_SGR_NUMBERS = {
    cells.BOLD: "1",
    cells.DIM: "2",
    cells.ITALIC: "3",
    cells.BLINK: "5",
    cells.REVERSE: "7",
    cells.CONCEAL: "8",
    cells.STRIKE: "9",
    cells.OVERLINE: "53",
}
_ANY_NUMBERED = sum(_SGR_NUMBERS)


def encode_sgr(style: int, ink: Ink, *, colons: bool = False) -> str:
    """The parameters that lead from any rendition to this one. More terminals take them without `colons`."""
    parts = ["0"]
    if style & _ANY_NUMBERED:
        parts += [number for bit, number in _SGR_NUMBERS.items() if style & bit]
    if underline := (style & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT:
        parts.append("4" if underline == 1 else f"4:{underline}")
    for colour, base in ((ink.fg, 30), (ink.bg, 40), (ink.underline, 50)):
        if colour:
            parts.append(_colour(colour, base, colons))
    return ";".join(parts)


def _colour(colour: int, base: int, colons: bool) -> str:
    colons |= base == 50  # a terminal without underline colours would take the fields for attributes
    if colour & cells.RGB:
        red, green, blue = colour >> 16 & 255, colour >> 8 & 255, colour & 255
        # The standard's form has an empty field for a colour space.
        return f"{base + 8}:2::{red}:{green}:{blue}" if colons else f"{base + 8};2;{red};{green};{blue}"
    index = colour - 1
    if index < 16 and base != 50:
        return str(base + index if index < 8 else base + 52 + index)
    return f"{base + 8}:5:{index}" if colons else f"{base + 8};5;{index}"
