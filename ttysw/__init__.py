"""The terminal, as a library. docs/library.md describes the names below, which are its public interface."""

import importlib
from typing import TYPE_CHECKING

from ttysw import events
from ttysw.emulator import Emulator
from ttysw.vt import parser
from ttysw.vt.host import Policy

if TYPE_CHECKING:
    from ttysw.compat.screen import Screen
    from ttysw.compat.streams import ByteStream, Stream
    from ttysw.pyte import DebugScreen, DiffScreen, HistoryScreen

__all__ = [
    "COMPILED",
    "ByteStream",
    "DebugScreen",
    "DiffScreen",
    "Emulator",
    "HistoryScreen",
    "Policy",
    "Screen",
    "Stream",
    "events",
]

COMPILED = not parser.__file__.endswith(".py")

# pyte and wcwidth are slow to import, so these are loaded at first use.
_FROM_PYTE = "DebugScreen DiffScreen HistoryScreen dis charsets control escape graphics modes screens streams"
_MODULES = {
    "Screen": "compat.screen",
    "ByteStream": "compat.streams",
    "Stream": "compat.streams",
    **dict.fromkeys(_FROM_PYTE.split(), "pyte"),
}

if not TYPE_CHECKING:  # a type checker would otherwise accept any name from here

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'ttysw' has no attribute {name!r}")
        value = globals()[name] = getattr(importlib.import_module(f"ttysw.{_MODULES[name]}"), name)
        return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
