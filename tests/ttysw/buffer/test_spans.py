"""The loops that run without a check on each index must refuse a bad span whole."""

from array import array

import pytest

from ttysw.buffer.grid import Grid
from ttysw.buffer.history import History
from ttysw.buffer.spans import CellStore
from ttysw.qt.render.raster import Raster


@pytest.mark.parametrize(("start", "stop"), [(0, 9), (-1, 2)])
def test_a_fill_outside_the_grid_writes_nothing(start, stop):
    grid = Grid(4, 2)
    with pytest.raises(IndexError):
        grid.fill(0, start, stop, ord("x"))
    assert not any(grid.store)


@pytest.mark.parametrize(
    ("stored", "length"),
    [pytest.param(2, 3, id="past the source"), pytest.param(999, 999, id="past the page"), (2, -1)],
)
def test_a_copy_outside_either_store_adds_no_row(stored, length):
    history = History(4, 10, 0)
    with pytest.raises(IndexError):
        history.extend(CellStore(array("q", [1] * stored)), [length], [0])
    assert history.end == 0


def test_a_tile_of_the_wrong_size_is_refused():
    raster = Raster(1, 1, 8, 16)
    raster.cells[0] = ord("x")
    with pytest.raises(IndexError, match="3 bytes"):
        raster.render(lambda key: b"abc", None, False)
