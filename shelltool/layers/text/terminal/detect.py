"""Choosing the capabilities that go with a terminal's name."""

import os
import re

from shelltool.layers.text.terminal.capabilities import Capabilities

_XTERM_LIKE = re.compile(r"xterm|tmux|alacritty|contour|foot|ghostty|gnome|kitty|konsole|st\b|vte|wezterm")


def detect_capabilities() -> Capabilities:
    term = os.environ.get("TERM", "")
    if _XTERM_LIKE.match(term):
        return Capabilities(term)
    from shelltool.layers.text.terminal.terminfo import Terminfo  # most users never need curses

    return Terminfo(term)
