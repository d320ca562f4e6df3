"""The user's shortcuts file in the window."""

from PySide6.QtWidgets import QDialog, QLabel, QTreeWidget

from shelltool.window.shortcuts import default_keys
from tests.shelltool.window.helpers import press
from ttysw.input import bindings


def test_the_defaults_are_written_as_the_file_is_read():
    """Otherwise a key that the user gives to another command would not be taken from them."""
    defaults = default_keys()
    text = "\n".join(f"{name}: {' '.join(keys) or 'none'}" for name, keys in defaults.items())
    assert bindings.parse(text, "f", defaults) == bindings.Bindings(defaults)


def test_keys_and_the_list_follow_the_file(open_tool, qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "shelltool").mkdir(exist_ok=True)
    (tmp_path / "shelltool/shortcuts").write_text("create: Ctrl+T\nshortcuts: Ctrl+Shift+C\ncpy: F1\n")
    window = open_tool("cat")
    press("Ctrl+Shift+T")
    assert len(window.group.layers) == 1
    press("Ctrl+T")
    assert len(window.group.layers) == 2
    press("Ctrl+Shift+C")
    dialog = window.findChild(QDialog, "shortcuts")
    table = dialog.findChild(QTreeWidget)
    keys = {row.text(2): row.text(0) for row in map(table.topLevelItem, range(table.topLevelItemCount()))}
    assert (keys["create"], keys["copy"]) == ("Ctrl+T", "Ctrl+Ins, Copy")
    assert "shortcuts:3: unknown command" in dialog.findChild(QLabel).text()
