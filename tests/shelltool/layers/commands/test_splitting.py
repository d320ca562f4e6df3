"""Splits, which must be the same in local and detached groups."""

import json

import pytest

from tests.shelltool.layers.support import PATIENCE, run, shl


def do(group, *lines):
    for line in lines:
        result = run(group, line)
        assert result.ok, (line, result.text)


def shown(group):
    """The visible layers' places. The group's answer, the client's layout and its screens must agree."""
    records = json.loads(run(group, "layers --json").text)
    places = {
        each["name"]: (each["top"], each["left"], each["lines"], each["columns"])
        for each in records
        if each["visible"]
    }
    arranged = group.arrangement().places
    assert places == {layer.name: arranged[layer.number] for layer in group.layers if layer.visible}
    for layer in group.layers:
        screen = layer.channel.terminal
        assert not layer.visible or (screen.lines, screen.columns) == places[layer.name][2:]
    return places


THREE = {"a": (1, 0, 23, 40), "x": (1, 41, 11, 39), "y": (13, 41, 11, 39)}


@pytest.fixture
def three(group):
    do(group, "create a cat", "split right x cat", "split down y cat")
    return group


def test_a_program_starts_at_the_size_of_its_split(group):
    do(group, "create a cat", "split right x stty size; cat", f"wait x '^23 39$' {PATIENCE}")
    assert shown(group) == {"a": (1, 0, 23, 40), "x": (1, 41, 23, 39)}


def test_shrinking_and_growing_keep_the_proportions(three):
    assert shown(three) == THREE
    three.resize(3, 4)
    assert shown(three) == {"y": (0, 0, 3, 4)}
    three.resize(6, 11)
    assert shown(three) == {"a": (1, 0, 5, 5), "x": (1, 6, 2, 5), "y": (4, 6, 2, 5)}
    three.resize(24, 80)
    assert shown(three) == THREE


def test_the_neighbour_gets_the_space_and_the_keyboard(three, until):
    do(three, "create other cat", "resume y", r"send y \x04")
    until(lambda: len(three.layers) == 3)
    assert shown(three) == {"a": (1, 0, 23, 40), "x": (1, 41, 23, 39)}
    assert three.current.name == "x"
    do(three, "delete a")
    assert shown(three) == {"x": (0, 0, 24, 80)}


def test_zoom_lasts_until_the_focus_moves_within_the_split(three):
    do(three, "zoom x")
    assert shown(three) == {"x": (0, 0, 24, 80)}
    do(three, "create other cat", "toggle")
    assert shown(three) == {"x": (0, 0, 24, 80)}
    do(three, "zoom")
    assert shown(three) == THREE
    do(three, "zoom", "focus left")
    assert shown(three) == THREE


def test_focus_goes_to_the_neighbour_that_had_it_last(three):
    steps = [("left", "a"), ("right", "y"), ("up", "x"), ("left", "a"), ("right", "x"), ("next", "y")]
    assert [(side, run(three, f"focus {side}").ok and three.current.name) for side, _ in steps] == steps


@pytest.mark.parametrize(
    ("line", "name", "place"),
    [
        ("resize left 10", "y", (13, 31, 11, 49)),
        ("resize a right", "a", (1, 0, 23, 41)),
        ("resize up 2", "y", (11, 41, 13, 39)),
        ("resize y columns 20", "y", (13, 60, 11, 20)),
        ("resize a columns 25%", "a", (1, 0, 23, 20)),
        ("resize x lines 5", "x", (1, 41, 5, 39)),
        ("resize a x 0", "a", (1, 0, 23, 2)),
        ("swap a", "y", THREE["a"]),
        ("swap x down", "x", THREE["y"]),
        ("unsplit a", "x", (1, 0, 11, 80)),
        ("unsplit", "y", (0, 0, 24, 80)),
        ("join -t a down x", "x", (13, 0, 11, 40)),
        ("split -t a right z cat", "z", (1, 21, 23, 19)),
    ],
)
def test_commands_that_move_layers(attach, line, name, place):
    group = attach()
    do(group, "create a cat", "split right x cat", "split down y cat", line)
    assert shown(group)[name] == place


def test_even_sizes_and_dragging(group):
    do(group, "create a cat", "split right x cat", "split right y cat", "resize even")
    assert [place[3] for place in shown(group).values()] == [26, 26, 26]
    group.move_divider(group.arrangement().dividers[1], 60)
    assert [place[3] for place in shown(group).values()] == [26, 33, 19]


def test_mistakes_change_nothing(three):
    do(three, "create alone cat", "toggle")
    mistakes = {
        "split": "usage: split right|down [NAME [COMMAND ...]]",
        "split right z no-such-program": "cannot run no-such-program: no such program",
        "join right y": "y: a layer cannot be put beside itself",
        "zoom alone": "alone is not in a split",
        "focus right": "there is no layer to the right of y",
        "resize a up": "there is no layer above or below a",
        "resize wide": "usage: resize [NAME] DIRECTION [CELLS]",
        "swap nosuch": "nosuch: no such layer",
    }
    assert {line: run(three, line).text for line in mistakes} == mistakes
    three.resize(5, 80)
    assert run(three, "split down").text == "there is no room for another split of y"
    three.resize(24, 80)
    assert shown(three) == THREE


def test_the_commands_take_no_word_from_a_layer(group):
    do(group, "create zoomer cat", "create split cat", "zoom")
    assert group.current.name == "zoomer"
    do(group, "sp")
    assert group.current.name == "split"
    do(group, "split right x cat")
    assert len(shown(group)) == 2


def test_a_visible_layer_gets_no_marks_but_is_still_blocked(three, until):
    a, x, _ = three.layers
    do(three, "block x", "send x held", r"send a \x07seen", f"wait a seen\\n.*seen {PATIENCE}")
    assert (a.new_output, a.bell) == (False, False)
    assert "held" not in run(three, "capture x").text
    do(three, "zoom", r"send a \x07\r")
    until(lambda: a.new_output and a.bell)
    do(three, "focus up", f"wait x held {PATIENCE}")
    assert (a.new_output, a.bell, x.current) == (False, False, True)


def test_a_script_makes_a_layout_with_nobody_attached(attach):
    for line in ("create a cat", "split right x cat", "split down y cat"):
        assert shl("-g", "work", "-c", line).returncode == 0
    group = attach("work")
    assert shown(group) == THREE
    group.close()
    assert shown(attach("work", lines=12, columns=41))["y"] == (7, 21, 5, 20)
