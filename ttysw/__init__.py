"""The terminal, as a library. docs/library.md describes the names below, which are its public interface."""

from ttysw import events
from ttysw.compat import quick_pyte  # noqa: F401 (before anything that imports pyte)
from ttysw.vt import parser
from ttysw.vt.emulator import Emulator
from ttysw.vt.host import Policy
from ttysw.vt.screen import Screen
from ttysw.vt.streams import ByteStream, Stream

__all__ = ["COMPILED", "ByteStream", "Emulator", "Policy", "Screen", "Stream", "events"]

COMPILED = not parser.__file__.endswith(".py")
