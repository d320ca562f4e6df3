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
from ttysw.buffer.limits import MAX_CLUSTER, TABLE_BUDGET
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
    def __init__(self) -> None:
        self.inks: list[tuple[int, int, int, str]] = []
        self.clusters: list[str] = []
        self.ink_numbers: dict[tuple[int, int, int, str], int] = {}
        self.cluster_codes: dict[str, int] = {}
        self.joins: dict[int, int] = {}
        self.weight = 0  # roughly the memory in use, counted in entries

    def take_over(self, other: "Tables") -> None:
        self.inks, self.ink_numbers = other.inks, other.ink_numbers
        self.clusters, self.cluster_codes, self.joins = other.clusters, other.cluster_codes, other.joins
        self.weight = other.weight

    def ink_bits(self, fg: int, bg: int, underline: int, link: str) -> int:
        if fg < RGB and bg < RGB and not underline and not link:
            return fg << FG_SHIFT | bg << BG_SHIFT
        ink = (fg, bg, underline, link)
        number = self.ink_numbers.get(ink, -1)
        if number < 0:
            number = len(self.inks)
            self.ink_numbers[ink] = number
            self.inks.append(ink)
            self.weight += 1 + (len(link) >> 7)
        return RICH | number << FG_SHIFT

    def ink(self, cell: int) -> tuple[int, int, int, str]:
        if not cell & RICH:
            return (cell >> FG_SHIFT & PALETTE_MASK, cell >> BG_SHIFT & PALETTE_MASK, 0, "")
        number = cell >> FG_SHIFT & INK_NUMBER_MASK
        return self.inks[number] if number < len(self.inks) else (0, 0, 0, "")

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
        self.fresh = Tables()
        self.moved_inks = array("q", [-1]) * (len(old.inks) + 1)

    def move(self, cell: int) -> int:
        if cell & RICH:
            number = min(cell >> FG_SHIFT & INK_NUMBER_MASK, len(self.moved_inks) - 1)
            if self.moved_inks[number] < 0:
                fg, bg, underline, link = self.old.ink(cell)
                if self.fresh.weight >= TABLE_BUDGET:
                    fg, bg, underline, link = nearest_in_palette(fg), nearest_in_palette(bg), 0, ""
                self.moved_inks[number] = self.fresh.ink_bits(fg, bg, underline, link)
            cell = cell & ~INK_MASK | self.moved_inks[number]
        if cell & CODE_MASK >= CLUSTER_BASE:
            text = self.old.text(cell)
            if self.fresh.weight >= TABLE_BUDGET and text not in self.fresh.cluster_codes:
                text = text[0]
            cell = cell & ~CODE_MASK | self.fresh.code_of(text)
        return cell
