"""The shortcuts file."""

import pytest

from ttysw.input.bindings import parse

DEFAULTS = {"copy": ("Ctrl+Shift+C", "Ctrl+Ins"), "paste": ("Ctrl+Shift+V",)}


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("copy: shift-control-y, F5  # mine", {"copy": ("Ctrl+Shift+Y", "F5")}),
        ("Copy : Ctrl++ Ctrl+, super+PageDown", {"copy": ("Ctrl++", "Ctrl+,", "Meta+PgDown")}),
        ("copy: none\nshl.hints: x", {"copy": ()}),
        ("paste: ctrl+insert", {"copy": ("Ctrl+Shift+C",), "paste": ("Ctrl+Ins",)}),
    ],
)
def test_lines(text, keys):
    bindings = parse(text, "f", DEFAULTS)
    assert (bindings.keys, bindings.warnings) == (keys, ())


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("cpy: F1", "unknown command 'cpy'; did you mean copy?"),
        ("copy F1", "there is no colon"),
        ("copy:", "no keys for copy"),
        ("copy: Crtl+C", "unknown modifier 'Crtl'"),
        ("copy: Ctrl+", "unknown key 'Ctrl+'"),
        ("copy: Shift+C", "Shift+C is needed for typing"),
        ("copy: F2", "F2 is already paste's, on line 1"),
        ("paste: F3", "paste is already set on line 1"),
        ("copy_keys: nano", "copy_keys is 'nano'"),
    ],
)
def test_a_mistake_is_reported_and_changes_nothing(line, warning):
    bindings = parse(f"paste: F2\n\n{line}", "f", DEFAULTS)
    assert bindings.keys == {"paste": ("F2",)}
    assert [each.startswith(f"f:3: {warning}") for each in bindings.warnings] == [True]
