from array import array

import pytest

from ttysw.buffer.cells import BOLD, CLUSTER_BASE, RICH, TAIL, WIDE
from ttysw.view.changed_cells import UNKNOWN, changed_columns, without_numbered


@pytest.mark.parametrize(
    ("old", "new", "columns"),
    [
        pytest.param([1, 2], [1, 2, 0], [], id="the same"),
        pytest.param([1, 2, 3, 4, 5], [1, 9, 3, 9, 5], [1, 2, 3], id="the middle"),
        pytest.param([1, 2, 3], [1], [1, 2], id="shorter"),
        pytest.param([], [0, 0, 3], [2], id="longer"),
        pytest.param([1, 2], [1, 2 | BOLD], [1], id="an attribute"),
        pytest.param([1, UNKNOWN, 3], [1, 2, 3], [1], id="unknown"),
        pytest.param([7 | WIDE, TAIL], [8 | WIDE, TAIL], [0, 1], id="a left half"),
        pytest.param([7 | WIDE, UNKNOWN], [7 | WIDE, TAIL], [0, 1], id="a right half"),
    ],
)
def test_changed_columns(old, new, columns):
    assert list(changed_columns(array("q", old), array("q", new))) == columns


def test_inks_and_clusters_are_forgotten():
    assert list(without_numbered(array("q", [65, 65 | RICH, CLUSTER_BASE]))) == [65, UNKNOWN, UNKNOWN]
