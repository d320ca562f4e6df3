"""All that the `pyte` package has, over our terminal: write `from ttysw import pyte`."""

import sys

from pyte import charsets, control, dis, escape, graphics, modes

from ttysw.pyte import screens, streams
from ttysw.pyte.screens import DebugScreen, DiffScreen, HistoryScreen, Screen
from ttysw.pyte.streams import ByteStream, Stream

__all__ = [
    "ByteStream",
    "DebugScreen",
    "DiffScreen",
    "HistoryScreen",
    "Screen",
    "Stream",
    "charsets",
    "control",
    "dis",
    "escape",
    "graphics",
    "modes",
    "screens",
    "streams",
]

# These are pyte's own modules of constants, so a program's changes to them count.
for _module in (charsets, control, escape, graphics, modes):
    sys.modules[f"ttysw.{_module.__name__}"] = _module
