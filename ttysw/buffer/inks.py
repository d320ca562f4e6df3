"""The inks that do not fit in a cell, numbered in the order in which they came.

A picture in half blocks has a new ink in every cell, so an ink is two integers in an array, and no object.
"""

import os
from array import array

COLOUR_BITS = 25
COLOUR_MASK = (1 << COLOUR_BITS) - 1
SMALLEST = 16
# The hash's multipliers are random, so that output cannot choose colours that all collide.
FOR_FG, FOR_BG, FOR_UNDERLINE, FOR_LINK = [int.from_bytes(os.urandom(4)) | 1 for _ in range(4)]


def is_colour(value: int) -> bool:
    return value <= 256 or value >> (COLOUR_BITS - 1) == 1


class Inks:
    def __init__(self, expected: int) -> None:
        self.count = 0
        self.links = [""]
        self.link_numbers = {"": 0}
        capacity = SMALLEST
        while capacity < expected:
            capacity *= 2
        self.entries = self.entry_store = array("q", [0]) * (2 * capacity)
        self.make_index()

    def pack(self) -> tuple[bytes, list[str]]:
        """Two 64-bit integers for each ink, and the links that they refer to."""
        return self.entry_store[: 2 * self.count].tobytes(), self.links

    def unpack(self, data: memoryview, links: list[str]) -> None:
        """Fill a new table that has room for them. The data is untrusted."""
        memoryview(self.entry_store).cast("B")[: len(data)] = data
        self.count = len(data) // 16
        self.links = ["", *links[1:]]
        self.link_numbers = dict(zip(self.links, range(len(self.links)), strict=True))
        for number in range(self.count):
            link = self.entries[2 * number + 1] >> COLOUR_BITS
            if self.entries[2 * number] < 0 or not 0 <= link < len(self.links):
                raise ValueError("the snapshot has a bad ink")
            fg, bg, underline = self.fg(number), self.bg(number), self.underline(number)
            if not (is_colour(fg) and is_colour(bg) and is_colour(underline)):
                raise ValueError("the snapshot has a bad colour")
        self.make_index()

    def make_index(self) -> None:
        """A hash table that is never more than half full.

        An item is an ink's number plus one, above eight bits of its hash. With those, looking for a new ink
        seldom reads `entries`, which would miss the processor's cache.
        """
        self.index = array("i", [0]) * len(self.entries)
        for number in range(self.count):
            place = self.place_of(self.entries[2 * number], self.entries[2 * number + 1])
            self.index[place >> 8] = (number + 1) << 8 | place & 255

    def place_of(self, colours: int, rest: int) -> int:
        """Where the index has the ink, or would have it, above those eight bits."""
        mask = len(self.index) - 1
        # No product overflows 63 bits, so compiled and interpreted code agree.
        mixed = (colours & COLOUR_MASK) * FOR_FG + (colours >> COLOUR_BITS) * FOR_BG
        mixed += (rest & COLOUR_MASK) * FOR_UNDERLINE + (rest >> COLOUR_BITS) * FOR_LINK
        mixed = ((mixed ^ mixed >> 29) & 0x7FFFFFFF) * 0x61C88647 >> 16
        place = mixed >> 8 & mask
        while found := self.index[place]:
            if found & 255 == mixed & 255:
                found >>= 8
                if self.entries[2 * found - 2] == colours and self.entries[2 * found - 1] == rest:
                    break
            place = (place + 1) & mask
        return place << 8 | mixed & 255

    def number_of(self, fg: int, bg: int, underline: int, link: str) -> int:
        """The ink is added if it is new."""
        colours = bg << COLOUR_BITS | fg
        rest = underline
        if link:
            link_number = self.link_numbers.setdefault(link, len(self.links))
            if link_number == len(self.links):
                self.links.append(link)
            rest |= link_number << COLOUR_BITS
        place = self.place_of(colours, rest)
        if not self.index[place >> 8]:
            if 2 * self.count == len(self.entries):
                self.entries = self.entry_store = self.entry_store * 2
                self.make_index()
                place = self.place_of(colours, rest)
            self.entries[2 * self.count] = colours
            self.entries[2 * self.count + 1] = rest
            self.count += 1
            self.index[place >> 8] = self.count << 8 | place & 255
        return (self.index[place >> 8] >> 8) - 1

    def fg(self, number: int) -> int:
        return self.entries[2 * number] & COLOUR_MASK

    def bg(self, number: int) -> int:
        return self.entries[2 * number] >> COLOUR_BITS

    def underline(self, number: int) -> int:
        return self.entries[2 * number + 1] & COLOUR_MASK

    def link(self, number: int) -> str:
        return self.links[self.entries[2 * number + 1] >> COLOUR_BITS]

    def get(self, number: int) -> tuple[int, int, int, str]:
        if number >= self.count:
            return (0, 0, 0, "")
        return (self.fg(number), self.bg(number), self.underline(number), self.link(number))
