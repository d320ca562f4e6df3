"""kitty's Unicode placeholders: cells of ordinary text, each of which stands for one tile of an image."""

from collections.abc import Iterator, Sequence

from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, RGB
from ttysw.buffer.tables import Tables
from ttysw.images.image import Placement, Strip
from ttysw.images.store import ImageStore

PLACEHOLDER = "\U0010eeee"
_MARK_RANGES = """
305 30D-30E 310 312 33D-33F 346 34A-34C 350-352 357 35B 363-36F 483-487 592-595 597-599 59C-5A1 5A8-5A9
5AB-5AC 5AF 5C4 610-617 657-65B 65D-65E 6D6-6DC 6DF-6E2 6E4 6E7-6E8 6EB-6EC 730 732-733 735-736 73A 73D
73F-741 743 745 747 749-74A 7EB-7F1 7F3 816-819 81B-823 825-827 829-82D 951 953-954 F82-F83 F86-F87 135D-135F
17DD 193A 1A17 1A75-1A7C 1B6B 1B6D-1B73 1CD0-1CD2 1CDA-1CDB 1CE0 1DC0-1DC1 1DC3-1DC9 1DCB-1DCC 1DD1-1DE6 1DFE
20D0-20D1 20D4-20D7 20DB-20DC 20E1 20E7 20E9 20F0 2CEF-2CF1 2DE0-2DFF A66F A67C-A67D A6F0-A6F1 A8E0-A8F1 AAB0
AAB2-AAB3 AAB7-AAB8 AABE-AABF AAC1 FE20-FE26 10A0F 10A38 1D185-1D189 1D1AA-1D1AD 1D242-1D244
"""
# The combining marks that stand for the numbers from 0 on.
MARKS = "".join(
    chr(code)
    for span in _MARK_RANGES.split()
    for code in range(int(span.split("-")[0], 16), int(span.split("-")[-1], 16) + 1)
)
_VALUES = {mark: value for value, mark in enumerate(MARKS)}
_CODE = ord(PLACEHOLDER)


def _number(colour: int) -> int:
    return colour & 0xFFFFFF if colour & RGB else max(0, colour - 1)


def _runs(tables: Tables, cells: Sequence[int]) -> Iterator[list[int]]:
    """For each run of tiles: start, stop, the two colours, row, first column and the id's top byte."""
    run: list[int] = []
    for x, cell in enumerate(cells):
        code = cell & CODE_MASK
        if (code != _CODE and code < CLUSTER_BASE) or (text := tables.text(cell))[0] != PLACEHOLDER:
            continue
        marks = [_VALUES.get(mark, 0) for mark in text[1:4]]
        fg, _, underline, _ = tables.ink(cell)
        if (
            run
            and run[1:4] == [x, fg, underline]
            and marks == [run[4], run[5] + x - run[0], run[6]][: len(marks)]
        ):
            run[1] += 1
        else:
            if run:
                yield run
            run = [x, x + 1, fg, underline, *[*marks, 0, 0, 0][:3]]
    if run:
        yield run


def columns_of_placeholders(tables: Tables, cells: Sequence[int]) -> Iterator[tuple[int, int]]:
    return ((run[0], run[1]) for run in _runs(tables, cells))


def _virtual(store: ImageStore, alternate: bool, image_id: int, key: int) -> Placement | None:
    image = store.named.get((alternate, image_id))
    if image is None:
        return None
    candidates = filter(None, [image.placements.get(key)]) if key else image.placements.values()
    return next((each for each in candidates if each.virtual), None)


def strips_in(store: ImageStore, cells: Sequence[int], alternate: bool) -> Iterator[Strip]:
    for start, stop, fg, underline, row, column, top_byte in _runs(store.buffers.tables, cells):
        placement = _virtual(store, alternate, top_byte << 24 | _number(fg), _number(underline))
        if placement and row < placement.rows and column < placement.columns:
            yield Strip(placement, row, start - column, start, min(stop, start - column + placement.columns))
