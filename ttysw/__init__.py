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

__all__ = ["COMPILED", "ByteStream", "Emulator", "Policy", "Screen", "Stream", "events"]

COMPILED = not parser.__file__.endswith(".py")

# pyte and wcwidth are slow to import, so these are loaded at first use.
_IN_COMPAT = {"Screen": "screen", "ByteStream": "streams", "Stream": "streams"}

if not TYPE_CHECKING:  # a type checker would otherwise accept any name from here

    def __getattr__(name: str) -> object:
        if name not in _IN_COMPAT:
            raise AttributeError(f"module 'ttysw' has no attribute {name!r}")
        return getattr(importlib.import_module(f"ttysw.compat.{_IN_COMPAT[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
