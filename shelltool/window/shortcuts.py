"""The window's own keys. The terminal's are in ttysw.qt.shortcuts."""

from typing import NamedTuple


class Shortcut(NamedTuple):
    command: str
    label: str
    keys: str = ""


SHORTCUTS = (
    Shortcut("create", "New Layer", "Ctrl+Shift+T"),
    Shortcut("number", "Resume Layer 1 to 7", "Alt+1 to Alt+7"),
    Shortcut("toggle", "Toggle Layers", "Ctrl+Tab"),
    Shortcut("next", "Next Layer", "Ctrl+PgDown"),
    Shortcut("previous", "Previous Layer", "Ctrl+PgUp"),
    Shortcut("rename", "Rename Layer", "Ctrl+Shift+R"),
    Shortcut("block", "Block Output When Hidden", "Ctrl+Shift+B"),
    Shortcut("delete", "Delete Layer", "Ctrl+Shift+W"),
    Shortcut("panel", "Show Layers Panel", "Ctrl+Shift+L"),
    Shortcut("list", "Go to the List of Layers", "Ctrl+Shift+J"),
    Shortcut("prompt", "Go to the >>> Line", "Ctrl+Shift+P"),
    Shortcut("detach", "Detach", "Ctrl+Shift+D"),
    Shortcut("quit", "End Group"),
    Shortcut("properties", "Properties...", "Ctrl+Shift+S"),
    Shortcut("shortcuts", "Shortcuts...", "Ctrl+Shift+H"),
    Shortcut("close", "Close Window", "Ctrl+Shift+Q"),
)

# Those that scrolling mode adds to the terminal's, for the list of shortcuts.
SCROLLING_KEYS = {"Ctrl+Shift+X": "Cut", "Ctrl+Shift+Z": "Undo", "Ctrl+Shift+G": "Find the selection"}
