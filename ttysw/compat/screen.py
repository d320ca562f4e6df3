"""pyte's `Screen`."""

from ttysw.vt.screen import Screen

__all__ = ["Screen"]
