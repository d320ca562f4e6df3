"""The parameters of a control sequence, and the rendition that SGR makes of them."""

from array import array

from ttysw.buffer.cells import (
    BG_SHIFT,
    BLINK,
    BOLD,
    CONCEAL,
    DIM,
    FG_SHIFT,
    GUARDED,
    ITALIC,
    OVERLINE,
    PROTECTED,
    REVERSE,
    RGB,
    STRIKE,
    UNDERLINE,
    UNDERLINE_MASK,
)
from ttysw.buffer.limits import MAX_PARAMETER, MAX_PARAMETERS
from ttysw.buffer.tables import Tables

OMITTED = -1
UNKNOWN = -1

# For each SGR number: the attributes that it clears, then those that it sets.
_RENDITIONS = {
    1: (0, BOLD),
    2: (0, DIM),
    3: (0, ITALIC),
    4: (UNDERLINE_MASK, UNDERLINE),
    5: (0, BLINK),
    6: (0, BLINK),
    7: (0, REVERSE),
    8: (0, CONCEAL),
    9: (0, STRIKE),
    21: (UNDERLINE_MASK, 2 * UNDERLINE),
    22: (BOLD | DIM, 0),
    23: (ITALIC, 0),
    24: (UNDERLINE_MASK, 0),
    25: (BLINK, 0),
    27: (REVERSE, 0),
    28: (CONCEAL, 0),
    29: (STRIKE, 0),
    53: (0, OVERLINE),
    55: (OVERLINE, 0),
}
CLEARS = array("q", [_RENDITIONS.get(number, (0, 0))[0] for number in range(56)])
SETS = array("q", [_RENDITIONS.get(number, (0, 0))[1] for number in range(56)])


class Parameters:
    def __init__(self) -> None:
        self.values = array("i", [0] * MAX_PARAMETERS)
        self.after_colon = array("i", [0] * MAX_PARAMETERS)
        self.count = 0

    def get(self, index: int) -> int:
        """The value, or 0 for one that was left out."""
        return max(0, self.values[index]) if index < self.count else 0

    def as_list(self) -> list[int]:
        return [self.values[index] for index in range(self.count)]

    def load(self, values: tuple[int, ...]) -> None:
        self.count = min(len(values), MAX_PARAMETERS)
        for index in range(self.count):
            self.values[index] = max(0, min(values[index], MAX_PARAMETER))
            self.after_colon[index] = 0


class Pen:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.fg = 0
        self.bg = 0
        self.underline = 0
        self.link = ""
        self.attributes = 0
        self.known_style = 0

    def mix(self) -> None:
        """Call after any change."""
        self.known_style = UNKNOWN

    def style_bits(self) -> int:
        """The rendition as the bits of a cell. An ink takes room in the tables only once it is used."""
        if self.known_style == UNKNOWN:
            if (self.fg | self.bg) < RGB and not self.underline and not self.link:
                ink = self.bg << BG_SHIFT | self.fg << FG_SHIFT
            else:
                ink = self.tables.ink_bits(self.fg, self.bg, self.underline, self.link)
            self.known_style = self.attributes | ink
        return self.known_style

    def blank_bits(self) -> int:
        """What an erased cell gets: the background colour alone."""
        return self.bg << BG_SHIFT if self.bg < RGB else self.tables.ink_bits(0, self.bg, 0, "")

    @property
    def style(self) -> int:
        return self.style_bits()

    @property
    def blank(self) -> int:
        return self.blank_bits()

    def save(self) -> tuple[int, int, int, int]:
        return (self.fg, self.bg, self.underline, self.attributes)

    def load(self, fg: int, bg: int, underline: int, attributes: int) -> None:
        self.fg = fg
        self.bg = bg
        self.underline = underline
        self.attributes = attributes
        self.mix()

    def select(self, parameters: Parameters) -> None:
        index = 0
        while index < max(1, parameters.count):
            number = parameters.get(index)
            stop = index + 1
            while stop < parameters.count and parameters.after_colon[stop]:
                stop += 1
            if number == 0:
                self.fg = self.bg = self.underline = 0
                self.attributes &= PROTECTED | GUARDED
            elif 30 <= number <= 37:
                self.fg = number - 29
            elif 40 <= number <= 47:
                self.bg = number - 39
            elif number in (38, 48, 58):
                stop = self.select_colour(parameters, index, stop)
            elif number == 39:
                self.fg = 0
            elif number == 49:
                self.bg = 0
            elif number == 4 and stop > index + 1:
                if parameters.get(index + 1) <= 5:
                    self.attributes &= ~UNDERLINE_MASK
                    self.attributes |= parameters.get(index + 1) * UNDERLINE
            elif number < len(SETS):
                self.attributes = self.attributes & ~CLEARS[number] | SETS[number]
            elif number == 59:
                self.underline = 0
            elif 90 <= number <= 97:
                self.fg = number - 81
            elif 100 <= number <= 107:
                self.bg = number - 91
            index = stop
        self.mix()

    def select_colour(self, parameters: Parameters, index: int, stop: int) -> int:
        """Take `38;5;n`, `38;2;r;g;b` or their forms with colons, and return the index after them."""
        model = parameters.get(index + 1)
        length = 3 if model == 5 else 5 if model == 2 else 2
        first = index + 2
        if stop == index + 1:
            stop = min(index + length, parameters.count)
        elif model == 2 and stop - index > 5:
            first += 1  # the standard's form has a colour space first
        if stop - index < length or length == 2:
            return stop
        colour = 0
        for at in range(first, first + length - 2):
            if parameters.get(at) > 255:
                return stop
            colour = colour << 8 | parameters.get(at)
        colour = colour + 1 if model == 5 else colour | RGB
        target = parameters.get(index)
        if target == 38:
            self.fg = colour
        elif target == 48:
            self.bg = colour
        else:
            self.underline = colour
        return stop
