"""Finding what has changed in a row since it was drawn, for front ends that keep the rows that they show."""

from __future__ import annotations

from array import array

from ttysw.buffer.cells import CLUSTER_BASE, CODE_MASK, RICH, TAIL

UNKNOWN = -1  # a cell that equals no real one
_CELL_BITS = 64


def changed_columns(old: array[int], new: array[int]) -> range:
    """From the first cell that differs to the last, in whole characters. Missing cells count as empty."""
    # As two long integers, the rows are compared without a loop in Python.
    difference = int.from_bytes(old, "little") ^ int.from_bytes(new, "little")
    if not difference:
        return range(0)
    start = ((difference & -difference).bit_length() - 1) // _CELL_BITS
    stop = (difference.bit_length() - 1) // _CELL_BITS + 1
    if 0 < start < len(new) and new[start] & TAIL:
        start -= 1
    if stop < len(new) and new[stop] & TAIL:
        stop += 1
    return range(start, stop)


def without_numbered(row: array[int]) -> array[int]:
    """The row with UNKNOWN for its inks and clusters, whose numbers mean others in a new generation."""
    return array("q", [UNKNOWN if cell & RICH or cell & CODE_MASK >= CLUSTER_BASE else cell for cell in row])
