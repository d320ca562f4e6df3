"""The terminal, as a library. docs/library.md describes the names below, which are its public interface."""

from ttysw import events, parser, quick_pyte  # noqa: F401 (before anything that imports pyte)
from ttysw.emulator import Emulator
from ttysw.host import Policy
from ttysw.screen import Screen
from ttysw.streams import ByteStream, Stream

__all__ = ["COMPILED", "ByteStream", "Emulator", "Policy", "Screen", "Stream", "events"]

COMPILED = not parser.__file__.endswith(".py")
