"""cmdtool's scrolling mode: the terminal as an editable log."""

from ttysw.qt.scrolling.settings import TextSettings

__all__ = ["TextSettings"]
