"""cmdtool's scrolling mode: the terminal as an editable log."""

from ttysw.qt.scrolling.pane import TermPane
from ttysw.qt.scrolling.text_settings import TextSettings

__all__ = ["TermPane", "TextSettings"]
