"""Imports pyte, but leaves wcwidth until a width is needed: it is slow to load, and ASCII needs none."""

import importlib
import sys
from types import ModuleType


def _wcwidth_on_demand(char: str) -> object:
    return importlib.import_module("wcwidth").wcwidth(char)


if "wcwidth" not in sys.modules:
    # That one function is all that pyte takes from it.
    sys.modules["wcwidth"] = ModuleType("wcwidth")
    vars(sys.modules["wcwidth"])["wcwidth"] = _wcwidth_on_demand
    try:
        importlib.import_module("pyte")
    finally:
        del sys.modules["wcwidth"]
