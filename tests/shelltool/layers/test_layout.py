"""The layout as a value: its geometry and its stored form."""

import json
import random

import pytest

from shelltool.layers import tiling
from shelltool.layers.layout import Layout
from shelltool.layers.tiling import Rect


def split(first=1, second=2, **changes):
    return {"direction": "right", "fraction": 0.5, "first": first, "second": second, **changes}


@pytest.mark.parametrize("seed", range(20))
def test_layers_names_and_dividers_cover_each_cell_once(seed):
    chance, layout = random.Random(seed), Layout()
    for number in range(2, 9):
        layout = layout.joined(number, chance.randrange(1, number), chance.choice(["right", "down"]))
    area = Rect(0, 0, *(least + chance.randrange(12) for least in tiling.least_size(layout.trees[0].root)))
    divider = chance.choice(layout.arrangement(1, area).dividers)
    layout = layout.replaced({divider.split: divider.moved_to(chance.randrange(-5, 40))})
    places, dividers = layout.arrangement(1, area)
    rects = [place._replace(top=place.top - 1, lines=place.lines + 1) for place in places.values()]
    rects += [each.rect for each in dividers if each.split.direction == "right"]
    cells = [(line, column) for line in range(area.lines) for column in range(area.columns)]
    assert {sum(rect.contains(*cell) for rect in rects) for cell in cells} == {1}
    assert all(place.lines >= 1 and place.columns >= 2 for place in places.values())
    assert Layout.from_data(json.loads(json.dumps(layout.to_data()))) == layout


def test_the_stored_form():
    layout = Layout().joined(2, 1, "right").joined(3, 2, "down").zoomed(3, True)
    assert layout.to_data() == [{"root": split(1, split(2, 3, direction="down")), "zoomed": 3}]
    assert layout.restricted({1, 2}).to_data() == [{"root": split(), "zoomed": None}]


@pytest.mark.parametrize(
    "data",
    [
        None,
        [None],
        [{"root": 1}],
        [{"root": split(1, 1)}],
        [{"root": split()}, {"root": split(2, 3)}],
        [{"root": split(True)}],
        [{"root": split(direction=[])}],
        [{"root": split(fraction=float("nan"))}],
        [{"root": split(), "zoomed": 3}],
    ],
)
def test_an_unsound_layout_is_refused(data):
    with pytest.raises(ValueError, match="must"):
        Layout.from_data(data)


def test_a_deep_layout_is_refused():
    root = 1
    for _ in range(5000):
        root = split(root)
    with pytest.raises(ValueError, match="too deep"):
        Layout.from_data([{"root": root}])
