"""The keys that the widget keeps for itself."""

import functools
from typing import NamedTuple

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from ttysw.input.bindings import Keys
from ttysw.qt.key_events import FIRST_SPECIAL_KEY, key_of

_SHIFT = Qt.KeyboardModifier.ShiftModifier


class Shortcut(NamedTuple):
    command: str
    keys: tuple[str, ...]  # as QKeySequence writes them
    description: str


SHORTCUTS = (
    Shortcut("copy", ("Ctrl+Shift+C", "Ctrl+Ins", "Copy"), "Copy the selection"),
    Shortcut("paste", ("Ctrl+Shift+V", "Paste"), "Paste the clipboard"),
    Shortcut("paste_primary", ("Shift+Ins",), "Paste the primary selection"),
    Shortcut("select_all", ("Ctrl+Shift+A",), "Select everything"),
    Shortcut("select_output", ("Ctrl+Shift+O",), "Select a command's output"),
    Shortcut("search", ("Ctrl+Shift+F", "Find"), "Search the history"),
    Shortcut("hints", ("Ctrl+Shift+I",), "Label the URLs, paths, hashes and addresses"),
    Shortcut("copy_mode", ("Ctrl+Shift+Space",), "Move and select with the keyboard"),
    Shortcut("page_up", ("Shift+PgUp",), "Scroll back a page"),
    Shortcut("page_down", ("Shift+PgDown",), "Scroll forward a page"),
    Shortcut("scroll_to_start", ("Ctrl+Shift+Home",), "Scroll to the start of the history"),
    Shortcut("scroll_to_end", ("Ctrl+Shift+End",), "Scroll to the end"),
    Shortcut("previous_prompt", ("Ctrl+Shift+Up",), "Go to the previous prompt"),
    Shortcut("next_prompt", ("Ctrl+Shift+Down",), "Go to the next prompt"),
    Shortcut("clear_history", ("Ctrl+Shift+K",), "Clear the history"),
    Shortcut("zoom_in", ("Ctrl++", "Ctrl+="), "Larger text"),
    Shortcut("zoom_out", ("Ctrl+-",), "Smaller text"),
    Shortcut("zoom_reset", ("Ctrl+0",), "Text at its usual size"),
    Shortcut("menu", ("Menu",), "Open the Term Pane menu"),
)
SCROLLING_SHORTCUTS = (
    Shortcut("cut", ("Ctrl+Shift+X",), "Cut, in scrolling mode"),
    Shortcut("undo", ("Ctrl+Shift+Z",), "Undo, in scrolling mode"),
    Shortcut("find_selection", ("Ctrl+Shift+G",), "Find the selection, in scrolling mode"),
)
DEFAULT_KEYS: Keys = {each.command: each.keys for each in (*SHORTCUTS, *SCROLLING_SHORTCUTS)}
_SCROLLING_ONLY = frozenset(each.command for each in SCROLLING_SHORTCUTS)

# A full-screen program gets these keys.
HISTORY_COMMANDS = frozenset(
    ("page_up", "page_down", "scroll_to_start", "scroll_to_end", "previous_prompt", "next_prompt")
)


@functools.lru_cache(maxsize=8)
def _commands(chosen: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[QKeySequence, str]:
    kept = [(command, keys) for command, keys in DEFAULT_KEYS.items() if command not in dict(chosen)]
    ours = [(command, keys) for command, keys in chosen if command in DEFAULT_KEYS]
    return {QKeySequence(key): command for command, keys in kept + ours for key in keys}


def keys_of(command: str, chosen: Keys) -> tuple[str, ...]:
    return chosen.get(command, DEFAULT_KEYS[command])


def sequences_of(event: QKeyEvent) -> list[QKeySequence]:
    """The ways to write a key as a shortcut, the most exact first."""
    ignored = Qt.KeyboardModifier.KeypadModifier | Qt.KeyboardModifier.GroupSwitchModifier
    key, held = key_of(event), event.modifiers() & ~ignored
    ways = [(held, key)]
    if key == Qt.Key.Key_Backtab:
        ways += [(held | _SHIFT, Qt.Key.Key_Tab), (held & ~_SHIFT, key)]
    elif held & _SHIFT and ord(" ") < key < FIRST_SPECIAL_KEY and not chr(key).isalpha():
        ways.append((held & ~_SHIFT, key))  # on most layouts a plus needs Shift, and on some a digit does
    return [QKeySequence(QKeyCombination(modifiers, Qt.Key(number))) for modifiers, number in ways]


def command_for(event: QKeyEvent, chosen: Keys, *, scrolling: bool = False) -> str | None:
    """`chosen` has the commands whose keys are not the default ones."""
    commands = _commands(tuple((command, tuple(keys)) for command, keys in chosen.items()))
    command = next(filter(None, map(commands.get, sequences_of(event))), None)
    return None if command in _SCROLLING_ONLY and not scrolling else command
