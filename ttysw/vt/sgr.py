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


def encode_sgr(style: int, ink: Ink, *, colons: bool = False) -> str:
    """The parameters that lead from any rendition to this one. More terminals take them without `colons`."""
    parts = ["0", *(number for bit, number in _SGR_NUMBERS.items() if style & bit)]
    if underline := (style & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT:
        parts.append("4" if underline == 1 else f"4:{underline}")
    colours = ((ink.fg, 30), (ink.bg, 40), (ink.underline, 50))
    return ";".join(parts + [_colour(colour, base, colons) for colour, base in colours if colour])


def _colour(colour: int, base: int, colons: bool) -> str:
    index = colour - 1
    colons |= base == 50  # a terminal without underline colours would take the fields for attributes
    fields: tuple[object, ...]
    if colour & cells.RGB:
        space = ("",) if colons else ()  # the standard's form has a field for a colour space
        fields = (base + 8, 2, *space, *(colour & 0xFFFFFF).to_bytes(3))
    elif index < 16 and base != 50:
        fields = (base + index if index < 8 else base + 52 + index,)
    else:
        fields = (base + 8, 5, index)
    return (":" if colons else ";").join(map(str, fields))
