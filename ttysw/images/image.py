"""An image, and the placements that show it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ttysw.images.limits import MAX_ANCESTORS

Encoding = Literal["rgba", "rgb", "file"]
UNDER_BACKGROUNDS = -(1 << 30)  # a lower z is beneath coloured cell backgrounds too


class Rectangle(NamedTuple):
    x: int
    y: int
    width: int
    height: int


@dataclass(eq=False)
class Image:
    """Its pixels never change, so a view may cache by the object. A file is decoded only when it is shown."""

    width: int
    height: int
    encoding: Encoding
    data: bytes = field(repr=False)
    opaque: bool = False  # False if that is not known
    id: int = 0  # these three name it in kitty's protocol, in which each screen has its own images
    number: int = 0
    alternate: bool = False
    # By placement id. Those without one have negative keys.
    placements: dict[int, "Placement"] = field(default_factory=dict, repr=False)

    @property
    def cost(self) -> int:
        return 4 * self.width * self.height + (len(self.data) if self.encoding == "file" else 0)

    def rgba(self) -> bytes:
        """Four bytes a pixel, row by row, not premultiplied. The result is not cached."""
        if self.encoding == "rgba":
            return self.data
        if self.encoding == "file":
            from ttysw.images import files

            return files.decode(self.data, self.width, self.height)
        pixels = bytearray(b"\xff") * (4 * self.width * self.height)
        for channel in range(3):
            pixels[channel::4] = self.data[channel::3]
        return bytes(pixels)


@dataclass(eq=False)
class Placement:
    """The `source` part of an image, stretched over `box`, in a block of cells.

    `box` counts from the block's corner, in pixels of a time when a cell had the size `cell`.
    """

    image: Image
    source: Rectangle
    box: Rectangle
    cell: tuple[int, int]  # width and height
    columns: int
    rows: int
    z: int = 0  # below 0 it is under the text
    in_cells: bool = False  # as a sixel is: text and erasures replace it, cell by cell
    overlay: bool = False  # such a one that lets others of its kind show through
    virtual: bool = False  # shown only by Unicode placeholders
    key: int = 0  # in `image.placements`
    serial: int = 0  # later placements have higher ones
    parent: "Placement | None" = field(default=None, repr=False)
    offset: tuple[int, int] = (0, 0)  # columns and rows from the parent
    has_children: bool = False

    @property
    def depth(self) -> int:
        """How many ancestors it has, counted no further than one too many."""
        count, ancestor = 0, self.parent
        while ancestor and count <= MAX_ANCESTORS:
            count, ancestor = count + 1, ancestor.parent
        return count

    @property
    def alive(self) -> bool:
        return self.image.placements.get(self.key) is self and (self.parent is None or self.parent.alive)

    @property
    def order(self) -> tuple[int, int, int]:
        """Sorts from the bottom of the pile to the top."""
        return self.z, self.image.id, self.serial

    def box_for(self, cell_width: int, cell_height: int) -> Rectangle:
        """The box when cells have another size."""
        x, y, width, height = self.box
        across, down = cell_width / self.cell[0], cell_height / self.cell[1]
        return Rectangle(
            round(x * across), round(y * down), max(1, round(width * across)), max(1, round(height * down))
        )


class Strip(NamedTuple):
    """The columns `start` to `stop` of a row show part of a placement's row."""

    placement: Placement
    row: int
    origin: int  # the column of the placement's left edge
    start: int
    stop: int
