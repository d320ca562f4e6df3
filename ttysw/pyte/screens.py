"""In place of `pyte.screens`."""

from pyte.screens import (
    Char,
    Cursor,
    DebugEvent,
    DebugScreen,
    History,
    Margins,
    Savepoint,
    StaticDefaultDict,
    wcwidth,
)

from ttysw.compat.history_screen import HistoryScreen
from ttysw.compat.screen import SparseScreen as Screen

__all__ = [
    "Char",
    "Cursor",
    "DebugEvent",
    "DebugScreen",
    "DiffScreen",
    "History",
    "HistoryScreen",
    "Margins",
    "Savepoint",
    "Screen",
    "StaticDefaultDict",
    "wcwidth",
]


class DiffScreen(Screen):
    """An old name: every screen has `dirty`."""
