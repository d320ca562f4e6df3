"""The terminal as a Qt widget. docs/embedding.md describes its public interface, the names below."""

import importlib
from typing import TYPE_CHECKING

from ttysw.qt.binding import conflict_with_pyqt

__all__ = ["BoldStyle", "Settings", "SpawnError", "TerminalWidget"]

if TYPE_CHECKING:
    from ttysw.child import SpawnError
    from ttysw.qt.settings import BoldStyle, Settings
    from ttysw.qt.widget import TerminalWidget
else:
    _HOMES = {
        "BoldStyle": "ttysw.qt.settings",
        "Settings": "ttysw.qt.settings",
        "SpawnError": "ttysw.child",
        "TerminalWidget": "ttysw.qt.widget",
    }

    def __getattr__(name: str) -> object:
        """On first use, so that a window can start its program before it loads the widget."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if conflict := conflict_with_pyqt():
            raise ImportError(conflict)
        return getattr(importlib.import_module(_HOMES[name]), name)
