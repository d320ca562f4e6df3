"""The terminal as a Qt widget. docs/embedding.md describes its public interface, the names below."""

from ttysw.child import SpawnError
from ttysw.qt.settings import BoldStyle, Settings
from ttysw.qt.widget import TerminalWidget

__all__ = ["BoldStyle", "Settings", "SpawnError", "TerminalWidget"]
