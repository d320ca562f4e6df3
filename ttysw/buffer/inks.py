"""The inks that do not fit in a cell, numbered in the order in which they came.

A picture in half blocks has a new ink in every cell, so an ink is two integers in an array, and no object.
"""

from array import array

COLOUR_BITS = 25
COLOUR_MASK = (1 << COLOUR_BITS) - 1
SMALLEST = 16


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

    def make_index(self) -> None:
        """A hash table of the inks' numbers plus one, which is never more than half full."""
        self.index = array("i", [0]) * len(self.entries)
        for number in range(self.count):
            self.index[self.place_of(self.entries[2 * number], self.entries[2 * number + 1])] = number + 1

    def place_of(self, colours: int, rest: int) -> int:
        """Where the index has the ink, or would have it."""
        mask = len(self.index) - 1
        # No product overflows 63 bits, so compiled and interpreted code agree.
        mixed = (colours & COLOUR_MASK) * 0x61C88647 + (colours >> COLOUR_BITS) * 0x2C1B3C6D
        mixed += (rest & COLOUR_MASK) * 0x297A2D39 + (rest >> COLOUR_BITS) * 0x45D9F3B5
        place = ((mixed ^ mixed >> 29) & 0x7FFFFFFF) * 0x61C88647 >> 24 & mask
        while found := self.index[place]:
            if self.entries[2 * found - 2] == colours and self.entries[2 * found - 1] == rest:
                break
            place = (place + 1) & mask
        return place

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
        if not self.index[place]:
            if 2 * self.count == len(self.entries):
                self.entries = self.entry_store = self.entry_store * 2
                self.make_index()
                place = self.place_of(colours, rest)
            self.entries[2 * self.count] = colours
            self.entries[2 * self.count + 1] = rest
            self.count += 1
            self.index[place] = self.count
        return self.index[place] - 1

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
