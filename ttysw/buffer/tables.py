"""What does not fit in a cell, by number: rich inks, and clusters of code points."""

from array import array

from ttysw.buffer.cells import (
    BG_SHIFT,
    CLUSTER_BASE,
    CODE_MASK,
    FG_SHIFT,
    INK_MASK,
    INK_NUMBER_MASK,
    PALETTE_MASK,
    RGB,
    RICH,
    TAIL,
    WIDE,
)
from ttysw.buffer.inks import Inks
from ttysw.buffer.limits import MAX_CLUSTER, TABLE_BUDGET
from ttysw.buffer.spans import CellStore
from ttysw.buffer.unicode import MARK, classify, cluster_width, continues, takes_letters

# What `Tables.join` answers, besides a code and WIDE.
TAKES_LETTERS = 1 << 22
APART = 1 << 23


def nearest_in_palette(colour: int) -> int:
    """The colour itself, or for a true colour the closest in the palette's 6x6x6 cube."""
    if colour < RGB:
        return colour
    index = 0
    for shift in range(16, -1, -8):
        level = colour >> shift & 0xFF
        index = index * 6 + (0 if level < 48 else max(1, (level - 35) // 40))
    return 16 + index + 1


class Tables:
    def __init__(self, expected_inks: int = 0) -> None:
        self.ink_table = Inks(expected_inks)
        self.clusters: list[str] = []
        self.cluster_codes: dict[str, int] = {}
        self.joins: dict[int, int] = {}
        self.weight = 0  # roughly the memory in use, counted in entries

    @property
    def inks(self) -> list[tuple[int, int, int, str]]:
        return [self.ink_table.get(number) for number in range(self.ink_table.count)]

    @property
    def ink_count(self) -> int:
        return self.ink_table.count

    def pack_inks(self) -> tuple[bytes, list[str]]:
        return self.ink_table.pack()

    def unpack_inks(self, data: memoryview, links: list[str]) -> None:
        self.ink_table = Inks(len(data) // 16)
        self.ink_table.unpack(data, links)
        self.weight += self.ink_table.count + sum([len(link) >> 7 for link in links])

    def take_over(self, other: "Tables") -> None:
        self.ink_table = other.ink_table
        self.clusters, self.cluster_codes, self.joins = other.clusters, other.cluster_codes, other.joins
        self.weight = other.weight

    def ink_bits(self, fg: int, bg: int, underline: int, link: str) -> int:
        if fg < RGB and bg < RGB and not underline and not link:
            return fg << FG_SHIFT | bg << BG_SHIFT
        count = self.ink_table.count
        number = self.ink_table.number_of(fg, bg, underline, link)
        if number == count:
            self.weight += 1 + (len(link) >> 7)
        return RICH | number << FG_SHIFT

    def ink(self, cell: int) -> tuple[int, int, int, str]:
        if not cell & RICH:
            return (cell >> FG_SHIFT & PALETTE_MASK, cell >> BG_SHIFT & PALETTE_MASK, 0, "")
        return self.ink_table.get(cell >> FG_SHIFT & INK_NUMBER_MASK)

    def code_of(self, text: str) -> int:
        if len(text) == 1:
            return ord(text)
        code = self.cluster_codes.get(text, 0)
        if not code:
            code = CLUSTER_BASE + len(self.clusters)
            self.cluster_codes[text] = code
            self.clusters.append(text)
            self.weight += 1
        return code

    def text(self, cell: int) -> str:
        code = cell & CODE_MASK
        if code >= CLUSTER_BASE:
            return self.clusters[code - CLUSTER_BASE] if code - CLUSTER_BASE < len(self.clusters) else "?"
        if code >= 32:
            return chr(code)
        return "" if cell & TAIL else " "

    def join(self, code: int, addition: int) -> int:
        """The code of a cell's text with one more code point, and WIDE and TAKES_LETTERS if they hold.

        It is APART if the code point starts a cell of its own.
        """
        key = code << 21 | addition
        joined = self.joins.get(key, 0)
        if not joined:
            text = self.text(code)
            full = len(text) >= MAX_CLUSTER
            if classify(addition) != MARK and (full or not continues(text, chr(addition))):
                joined = APART
            else:
                if not full:  # otherwise the mark is dropped
                    text += chr(addition)
                joined = self.code_of(text) | (WIDE if cluster_width(text) == 2 else 0)
                if takes_letters(text):
                    joined |= TAKES_LETTERS
            self.joins[key] = joined
            self.weight += 1
        return joined


class Collector:
    """Moves the entries that cells still use into fresh tables, and renumbers those cells.

    Past the budget, colours fall back to the palette and clusters to their first character. The
    newest rows are therefore given first.
    """

    def __init__(self, old: Tables) -> None:
        self.old = old
        self.fresh = Tables(min(self.old.ink_table.count, 2 * TABLE_BUDGET))
        self.moved_inks = array("q", [-1]) * self.old.ink_table.count

    def move_span(self, store: CellStore, start: int, stop: int) -> None:
        for at in range(start, stop):
            cell = store.cells[at]
            if cell & RICH or cell & CODE_MASK >= CLUSTER_BASE:
                store.cells[at] = self.move(cell)

    def move_ink(self, number: int) -> int:
        inks = self.old.ink_table
        if number >= inks.count:  # only a forged snapshot has such a cell
            return 0
        if self.moved_inks[number] < 0:
            fg, bg = inks.fg(number), inks.bg(number)
            if self.fresh.weight >= TABLE_BUDGET:
                bits = self.fresh.ink_bits(nearest_in_palette(fg), nearest_in_palette(bg), 0, "")
            else:
                bits = self.fresh.ink_bits(fg, bg, inks.underline(number), inks.link(number))
            self.moved_inks[number] = bits
        return self.moved_inks[number]

    def move(self, cell: int) -> int:
        if cell & RICH:
            cell = cell & ~INK_MASK | self.move_ink(cell >> FG_SHIFT & INK_NUMBER_MASK)
        if cell & CODE_MASK >= CLUSTER_BASE:
            text = self.old.text(cell)
            if self.fresh.weight >= TABLE_BUDGET and text not in self.fresh.cluster_codes:
                text = text[0]
            cell = cell & ~CODE_MASK | self.fresh.code_of(text)
        return cell
