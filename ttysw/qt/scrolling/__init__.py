"""cmdtool's scrolling mode: the terminal as an editable log."""

import importlib
from typing import TYPE_CHECKING

from ttysw.qt.scrolling.text_settings import TextSettings

__all__ = ["TermPane", "TextSettings"]

if TYPE_CHECKING:
    from ttysw.qt.scrolling.pane import TermPane
else:

    def __getattr__(name: str) -> object:
        """On first use, so that a window can start its program before it loads the widget."""
        if name != "TermPane":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return importlib.import_module("ttysw.qt.scrolling.pane").TermPane
