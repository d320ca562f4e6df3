"""More than seven layers, and what a client of the first release gets of them and of splits."""

from shelltool.layers.detached import link
from shelltool.layers.group import Notice
from tests.shelltool.layers.support import run


def test_a_named_group_holds_a_hundred_layers(attach):
    group = attach("work")
    group.create("42", ["cat"])  # the release allowed this name, so no layer gets it as its number
    for _ in range(99):
        group.create(argv=["cat"])
    assert [layer.number for layer in attach("work").layers] == [*range(1, 42), *range(43, 102)]
    assert run(group, "resume 42").ok and group.current.number == 1
    assert run(group, "name 43").text == "43: another layer has that number"


def test_a_client_without_the_feature_gets_seven_whole_layers(attach, until, monkeypatch):
    monkeypatch.setattr(link, "FEATURES", frozenset())
    group, events, counts = attach("work"), [], []
    group.subscribe(events.append)
    group.subscribe(lambda _: counts.append(len(group.layers)))
    for number in range(1, 10):
        assert group.create(argv=["cat"]).number == number
    for line in ("resume 1", "split right beside cat", "send 2 unseen", "resume 2", "delete 9"):
        assert run(group, line).ok
    until(lambda: "unseen" in group.current.channel.screen.text())
    assert (max(counts), len(group.layers), group.current.number) == (7, 7, 2)
    assert {(each.channel.terminal.lines, each.channel.terminal.columns) for each in group.layers} == {
        (24, 80)
    }
    assert [event.text for event in events if isinstance(event, Notice)] == [
        "this older shelltool shows only seven layers at once; resume reaches the others",
        "this group has splits, but this older shelltool shows one layer at a time",
    ]


def test_a_client_without_the_feature_is_told_of_splits_once_it_has_attached(attach, until, monkeypatch):
    first = attach("work")
    for line in ("create a cat", "split right x cat"):
        assert run(first, line).ok
    monkeypatch.setattr(link, "FEATURES", frozenset())
    older, events = attach("work"), []
    older.subscribe(events.append)
    older.window_changed()
    until(lambda: any(isinstance(event, Notice) and "has splits" in event.text for event in events))
