"""The window's own keys. The terminal's are in ttysw.qt.shortcuts."""

from typing import NamedTuple

from ttysw.input import bindings
from ttysw.qt.shortcuts import DEFAULT_KEYS


class Shortcut(NamedTuple):
    command: str
    label: str
    keys: str = ""


SHORTCUTS = (
    Shortcut("new_window", "New Window", "Ctrl+Shift+N"),
    Shortcut("create", "New Layer", "Ctrl+Shift+T"),
    *(Shortcut(f"layer_{n}", f"Resume Layer {n}", f"Alt+{n}") for n in range(1, 8)),
    Shortcut("toggle", "Toggle Layers", "Ctrl+Tab"),
    Shortcut("next", "Next Layer", "Ctrl+PgDown"),
    Shortcut("previous", "Previous Layer", "Ctrl+PgUp"),
    Shortcut("split_right", "Split Right", "Ctrl+Shift+E"),
    Shortcut("split_down", "Split Down", "Ctrl+Shift+Y"),
    Shortcut("zoom", "Zoom or Unzoom the Split", "Ctrl+Shift+M"),
    Shortcut("focus_left", "Go to the Left Split", "Alt+Left"),
    Shortcut("focus_right", "Go to the Right Split", "Alt+Right"),
    Shortcut("focus_up", "Go to the Split Above", "Alt+Up"),
    Shortcut("focus_down", "Go to the Split Below", "Alt+Down"),
    Shortcut("resize_left", "Move the Divider Left", "Ctrl+Shift+Left"),
    Shortcut("resize_right", "Move the Divider Right", "Ctrl+Shift+Right"),
    Shortcut("resize_up", "Move the Divider Up", "Ctrl+Shift+PgUp"),
    Shortcut("resize_down", "Move the Divider Down", "Ctrl+Shift+PgDown"),
    Shortcut("even", "Make the Splits Even"),
    Shortcut("swap", "Swap with the Next Split"),
    Shortcut("unsplit", "Take Out of the Split"),
    Shortcut("rename", "Rename Layer", "Ctrl+Shift+R"),
    Shortcut("block", "Block Output When Not Current", "Ctrl+Shift+B"),
    Shortcut("delete", "Delete Layer", "Ctrl+Shift+W"),
    Shortcut("panel", "Show Layers Panel", "Ctrl+Shift+L"),
    Shortcut("list", "Go to the List of Layers", "Ctrl+Shift+J"),
    Shortcut("filter", "Filter the List of Layers"),
    Shortcut("prompt", "Go to the >>> Line", "Ctrl+Shift+P"),
    Shortcut("pager", "Show the History in the Pager", "Ctrl+<"),
    Shortcut("pager_output", "Show the Last Output in the Pager", "Ctrl+>"),
    Shortcut("detach", "Detach", "Ctrl+Shift+D"),
    Shortcut("quit", "End Group"),
    Shortcut("properties", "Properties...", "Ctrl+Shift+S"),
    Shortcut("shortcuts", "Shortcuts...", "Ctrl+Shift+H"),
    Shortcut("close", "Close Window", "Ctrl+Shift+Q"),
)


def default_keys() -> bindings.Keys:
    """The terminal's and the window's, by command."""
    return {**DEFAULT_KEYS, **{each.command: (each.keys,) if each.keys else () for each in SHORTCUTS}}
