"""One terminal's images, and the rows that show them.

A row that shows images has a number in its flags, under which its strips are kept here. Flags travel with
their row, so scrolling, the history and rewrapping need not know of images. Nothing tells us when a row
goes: `collect` looks for what is no longer used.
"""

from collections.abc import Iterator

from ttysw.buffer.buffers import Buffers
from ttysw.buffer.cells import IMAGE_CELL, IMAGE_CELL_MASK, IMAGE_ROW_MASK, IMAGE_ROW_SHIFT, INK_MASK
from ttysw.buffer.grid import Grid
from ttysw.images.image import Image, Placement, Strip
from ttysw.images.limits import MAX_DEPTH, MAX_IMAGES, MAX_PLACEMENTS, MAX_STRIPS, QUOTA
from ttysw.images.transfer import Incoming

LAST_ROW_NUMBER = IMAGE_ROW_MASK >> IMAGE_ROW_SHIFT
_GARBAGE = 8 << 20  # so many new bytes start a collection, which keeps a film from filling the quota


def row_number(flags: int) -> int:
    return (flags & IMAGE_ROW_MASK) >> IMAGE_ROW_SHIFT


def intact_parts(strip: Strip, cells: "list[int] | memoryview") -> Iterator[Strip]:
    """The parts of a sixel's strip that no text or erasure has replaced."""
    start = -1
    stop = min(strip.stop, len(cells))
    for x, cell in enumerate(cells[strip.start : stop], strip.start):
        if cell & IMAGE_CELL_MASK == IMAGE_CELL:
            if start < 0:
                start = x
        elif start >= 0:
            yield strip._replace(start=start, stop=x)
            start = -1
    if start >= 0:
        yield strip._replace(start=start, stop=stop)


class ImageStore:
    def __init__(self, buffers: Buffers) -> None:
        self.buffers = buffers
        self.incoming = Incoming()
        self.images: dict[Image, None] = {}  # the oldest first
        self.named: dict[tuple[bool, int], Image] = {}  # by screen and id
        self.rows: dict[int, list[Strip]] = {}
        self.last_row = 0
        self.serial = 0
        self.had_virtual = False  # whether placeholders are worth looking for
        # These three also count what has gone since the last collection.
        self.size = self.placement_count = self.strip_count = 0
        self._collect_at = _GARBAGE

    @property
    def weight(self) -> int:
        """Roughly the bytes that it holds, with those of an image that is arriving."""
        transfer, sixel = self.incoming.transfer, self.incoming.sixel
        return self.size + (len(transfer.data) if transfer else 0) + (4 * len(sixel.store) if sixel else 0)

    def add(self, image: Image) -> None:
        if old := self.named.get((image.alternate, image.id)):
            self.remove(old)
        self.make_room(image.cost)
        self.keep(image)

    def keep(self, image: Image) -> None:
        self.images[image] = None
        self.size += image.cost
        if image.id:
            self.named[image.alternate, image.id] = image

    def remove(self, image: Image) -> None:
        if image in self.images:
            del self.images[image]
            self.named.pop((image.alternate, image.id), None)
            image.placements.clear()

    def reset(self) -> None:
        """As the terminal is reset. The history keeps what it shows."""
        self.incoming = Incoming()
        for image in [image for image in self.named.values() if image.alternate or not image.placements]:
            self.remove(image)

    def add_placement(self, placement: Placement) -> None:
        """It replaces the image's placement with the same key, unless that is 0."""
        self.serial += 1
        placement.serial = self.serial
        placement.key = placement.key or -self.serial
        placement.image.placements[placement.key] = placement
        self.placement_count += 1
        self.had_virtual |= placement.virtual

    def remove_placement(self, placement: Placement) -> None:
        if placement.image.placements.get(placement.key) is placement:
            del placement.image.placements[placement.key]

    def strips(self, flags: int) -> list[Strip]:
        """Those of the row with these flags."""
        return [strip for strip in self.rows.get(row_number(flags), ()) if strip.placement.alive]

    def attach(self, grid: Grid, y: int, strip: Strip) -> None:
        flags = grid.row_flags(y)
        number = row_number(flags)
        strips = []
        if number in self.rows:
            strips = self._left_by(strip, self.rows[number], grid, y)
            self.strip_count -= len(self.rows[number])
        else:
            number = self._new_row_number()
        strips.append(strip)
        self.rows[number] = strips
        self.strip_count += len(strips)
        grid.set_row_flags(y, flags & ~IMAGE_ROW_MASK | number << IMAGE_ROW_SHIFT)
        if strip.placement.in_cells:
            stop = min(strip.stop, grid.columns)
            grid.split(y, strip.start)
            grid.split(y, stop)
            grid.restyle(y, strip.start, stop, ~INK_MASK, IMAGE_CELL)

    def _left_by(self, new: Strip, old: list[Strip], grid: Grid, y: int) -> list[Strip]:
        """What remains of a row's strips once a new one lies over them."""
        top, start, stop = new.placement, new.start, new.stop
        kept: list[Strip] = []
        for strip in old:
            below = strip.placement
            if strip.stop <= start or strip.start >= stop:
                kept.append(strip)
            elif top.in_cells and below.in_cells:
                if not top.overlay:
                    parts = [strip._replace(stop=start), strip._replace(start=stop)]
                    kept += [part for part in parts if part.start < part.stop]
                else:  # marking the cells again must not bring back what was erased
                    kept += intact_parts(strip, memoryview(grid.row(y)))
            elif below.alive and not (strip[1:] == new[1:] and _is_next_frame(top, below)):
                kept.append(strip)
        excess = sum([min(strip.stop - strip.start, grid.columns) for strip in kept])
        excess -= (MAX_DEPTH - 1) * grid.columns
        while excess > 0 or len(kept) > grid.columns + MAX_DEPTH:
            oldest = kept.pop(0)
            excess -= min(oldest.stop - oldest.start, grid.columns)
        return kept

    def _new_row_number(self) -> int:
        while True:
            self.last_row = self.last_row % LAST_ROW_NUMBER + 1
            if self.last_row not in self.rows:
                return self.last_row

    def rows_in_use(self) -> dict[int, list[Strip]]:
        flags = self.buffers.history.all_flags()
        for grid in filter(None, (self.buffers.main, self.buffers.alternate)):
            flags.update(map(grid.row_flags, range(grid.lines)))
        return {row_number(each): strips for each in sorted(flags) if (strips := self.strips(each))}

    def collect(self) -> None:
        """Forget the rows that have gone, then the placements and the nameless images that no row shows."""
        self.rows = self.rows_in_use()
        shown = {strip.placement for strips in self.rows.values() for strip in strips}
        for image in list(self.images):
            image.placements = {
                key: each for key, each in image.placements.items() if each.virtual or each in shown
            }
            if not image.placements and not image.id:
                self.remove(image)
        self.count()

    def count(self) -> None:
        placements = [each for image in self.images for each in image.placements.values()]
        self.size = sum(image.cost for image in self.images)
        self.placement_count = len(placements)
        self.strip_count = sum(map(len, self.rows.values()))
        self.had_virtual |= any(each.virtual for each in placements)
        self._collect_at = self.size + _GARBAGE

    def make_room(self, cost: int = 0) -> None:
        """For a new image or placement. It frees a quarter more than it must, so that it is seldom needed."""
        full = self._fullness(cost) >= 1
        if full or self.size + cost > self._collect_at:
            self.collect()
        if not full or self._fullness(cost) <= 0.75:
            return
        if self.size + cost > 0.75 * QUOTA or len(self.images) > 0.75 * MAX_IMAGES:
            for image in sorted(self.images, key=lambda image: bool(image.placements)):
                if self.size + cost <= 0.75 * QUOTA and len(self.images) <= 0.75 * MAX_IMAGES:
                    break
                self.remove(image)
                self.size -= image.cost
        placements = [each for image in self.images for each in image.placements.values()]
        rows = 0
        for count, placement in enumerate(sorted(placements, key=lambda each: -each.serial)):
            rows += 0 if placement.virtual else placement.rows
            if count > 0.75 * MAX_PLACEMENTS or rows > 0.75 * MAX_STRIPS:
                self.remove_placement(placement)
        self.collect()
        while self.strip_count > 0.75 * MAX_STRIPS:  # strips that were cut into many parts
            self.strip_count -= len(self.rows.pop(next(iter(self.rows))))

    def _fullness(self, cost: int) -> float:
        return max(
            (self.size + cost) / QUOTA,
            len(self.images) / MAX_IMAGES,
            self.placement_count / MAX_PLACEMENTS,
            self.strip_count / MAX_STRIPS,
        )


def _is_next_frame(top: Placement, below: Placement) -> bool:
    """Whether one hides the other for good: with no ids, they can only be deleted together."""
    nameless = not (top.image.id or below.image.id or top.in_cells or below.in_cells)
    return nameless and top.image.opaque and (top.z, top.box, top.cell) == (below.z, below.box, below.cell)
