"""Puts images beneath text that is already drawn on its background. Cython compiles this module.

A cell's commonest colour is taken for its background, and a pixel's distance from that for how much of it
the glyph covers. That works for whatever drew the text, and costs nothing when there are no images.
"""

from array import array

from ttysw.buffer.cells import CODE_MASK, CONCEAL


def distance(one: int, other: int) -> int:
    total = 0
    for shift in range(0, 24, 8):
        total += abs((one >> shift & 255) - (other >> shift & 255))
    return total


class Underlay:
    """`text` is an opaque picture of some cells. `images` is as large, with premultiplied alpha."""

    def __init__(self, text: memoryview, images: memoryview, columns: int, width: int, height: int) -> None:
        self.text, self.images = text, images
        self.columns, self.width, self.height = columns, width, height
        self.stride = columns * width

    def hide_under_colours(self, background: int) -> None:
        """Clear the images in the cells that have another background."""
        for index in range(len(self.text) // (self.width * self.height)):
            origin = self.origin(index)
            if distance(self.commonest(origin), background):
                for y in range(self.height):
                    for at in range(origin + y * self.stride, origin + y * self.stride + self.width):
                        self.images[at] = 0

    def add_text(self, cells: "array[int]") -> None:
        """Make `images` the finished picture, wherever it is not transparent."""
        for index in range(len(cells)):
            cell = cells[index]
            self.add_cell(self.origin(index), cell & CODE_MASK > 32 and not cell & CONCEAL)

    def add_cell(self, origin: int, has_glyph: bool) -> None:
        background = self.commonest(origin)
        furthest = 0
        for y in range(self.height):
            for at in range(origin + y * self.stride, origin + y * self.stride + self.width):
                if self.text[at] != background:
                    furthest = max(furthest, distance(self.text[at], background))
        if furthest or has_glyph:
            for y in range(self.height):
                for at in range(origin + y * self.stride, origin + y * self.stride + self.width):
                    # A glyph in a cell of one colour is a full block.
                    bare = 255 - 255 * distance(self.text[at], background) // furthest if furthest else 0
                    self.images[at] = self.mix(self.text[at], self.images[at], background, bare)

    def mix(self, text: int, image: int, background: int, bare: int) -> int:
        """The text's pixel, with the image in place of the background in the part that is `bare`."""
        alpha = image >> 24
        mixed = 255
        for shift in range(16, -1, -8):
            change = (image >> shift & 255) - alpha * (background >> shift & 255) // 255
            mixed = mixed << 8 | max(0, min((text >> shift & 255) + change * bare // 255, 255))
        return mixed

    def origin(self, index: int) -> int:
        return index // self.columns * self.height * self.stride + index % self.columns * self.width

    def commonest(self, origin: int) -> int:
        """By majority vote. Without a majority, as under a heavy glyph, it is the corner's colour."""
        colour, votes, count = 0, 0, 0
        for y in range(self.height):
            for at in range(origin + y * self.stride, origin + y * self.stride + self.width):
                if not votes:
                    colour = self.text[at]
                votes += 1 if self.text[at] == colour else -1
        for y in range(self.height):
            for at in range(origin + y * self.stride, origin + y * self.stride + self.width):
                count += self.text[at] == colour
        return colour if 2 * count > self.width * self.height else self.text[origin]
