"""The character sets that G0 to G3 can hold, each a table indexed by code, as in pyte."""

from typing import Final

ASCII: Final = "".join(map(chr, range(256)))
ALL_ASCII: Final = (ASCII,) * 4


def _replacing(codes: str, characters: str) -> str:
    return ASCII.translate(str.maketrans(codes, characters))


LINE_DRAWING: Final = _replacing(ASCII[0x5F:0x7F], " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·")
UPPER_LATIN_1: Final = _replacing(ASCII[0x21:0x80], ASCII[0xA1:])

# By the final byte of the sequence that designates them.
CHARSETS: Final = {
    "B": ASCII,
    "0": LINE_DRAWING,
    "A": _replacing("#", "£"),
    "1": ASCII,
    "2": LINE_DRAWING,
}


class Charsets:
    """G0 to G3, and which of them is in use."""

    def __init__(self) -> None:
        self.single_shift = ""  # a character set for the next character alone
        self.use(ALL_ASCII, 0)

    def use(self, tables: tuple[str, ...], shift: int) -> None:
        self.tables = tables
        self.shift = shift
        self.translation = "" if tables[shift] == ASCII else tables[shift]

    def designate(self, slot: int, table: str) -> None:
        if self.tables[slot] is not table:
            tables = list(self.tables)
            tables[slot] = table
            self.use(tuple(tables), self.shift)

    def shift_to(self, slot: int) -> None:
        self.use(self.tables, slot)
