"""The terminal, as the rest of the project uses it."""

from ttysw.vt.screen import Screen as Terminal
from ttysw.vt.screen import dialect_of

__all__ = ["Terminal", "dialect_of"]
