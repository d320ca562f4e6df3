"""The text that goes with a row's images: blanks beneath them, or a labelled box in their place."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ttysw.buffer.cells import CODE_MASK, IMAGE_CELL, IMAGE_CELL_MASK, IMAGE_ROW_MASK, TAIL, WIDE
from ttysw.images import placeholders
from ttysw.images.image import Placement, Strip
from ttysw.images.store import ImageStore
from ttysw.view.images import strips_in_row

Row = tuple["array[int]", int]  # cells and flags
_SPACE = 32


def separate(store: ImageStore, row: Row, columns: int, alternate: bool) -> tuple["array[int]", list[Strip]]:
    """The row without the cells that stand for images, and its strips from the bottom of the pile up."""
    cells, flags = row
    if not (flags & IMAGE_ROW_MASK or store.had_virtual):
        return cells, []
    strips = [
        strip._replace(stop=min(strip.stop, columns))
        for strip in strips_in_row(store, cells, flags, alternate)
        if strip.start < columns
    ]
    text = array("q", [_SPACE if cell & IMAGE_CELL_MASK == IMAGE_CELL else cell for cell in cells])
    if store.had_virtual:
        for start, stop in placeholders.columns_of_placeholders(store.buffers.tables, cells):
            text[start:stop] = array("q", [_SPACE]) * (stop - start)
    return text, sorted(strips, key=lambda strip: strip.placement.order)


def around_text(strips: Iterable[Strip], cells: "array[int]") -> Iterator[Strip]:
    """For what cannot lie beneath text: a strip that should is cut where the cells have any."""

    def is_blank(x: int) -> bool:
        return x >= len(cells) or (cells[x] & CODE_MASK <= _SPACE and not cells[x] & TAIL)

    for strip in strips:
        if strip.placement.z >= 0:
            yield strip
            continue
        for blank, run in groupby(range(strip.start, strip.stop), is_blank):
            if blank:
                columns = list(run)
                yield strip._replace(start=columns[0], stop=columns[-1] + 1)


def with_boxes(cells: "array[int]", strips: Sequence[Strip]) -> "array[int]":
    if not strips:
        return cells
    boxed = cells + array("q", [_SPACE]) * (max(strip.stop for strip in strips) - len(cells))
    for placement, row, origin, start, stop in around_text(strips, cells):
        if boxed[start] & TAIL and start:
            boxed[start - 1] = _SPACE
        if boxed[stop - 1] & WIDE and stop < len(boxed):
            boxed[stop] = _SPACE
        boxed[start:stop] = array("q", map(ord, _box_row(placement, row)[start - origin : stop - origin]))
    return boxed


def boxed_rows(store: ImageStore, rows: Sequence[Row], columns: int) -> list[Row]:
    """For rows of the main screen."""
    return [(with_boxes(*separate(store, row, columns, alternate=False)), row[1]) for row in rows]


def _box_row(placement: Placement, row: int) -> str:
    inside, image = placement.columns - 2, placement.image
    if inside < 0:
        return "▒"
    labels = (f" image {image.width}x{image.height} ", "image", "img", "")
    label = next(each for each in labels if len(each) <= inside)
    if placement.rows == 1:
        return f"[{label:{inside}}]" if inside else "[]"
    if row == 0:
        return f"┌{label.ljust(inside, '─')}┐"
    return f"└{'─' * inside}┘" if row == placement.rows - 1 else f"│{' ' * inside}│"
