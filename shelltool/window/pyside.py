"""Importing PySide without two things that it does for other users, and that slow every start."""

import builtins
import importlib
import re
import sys
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

# PySide aborts if its support package fails to load, so any other release is imported in the plain way.
# To add one, check that shibokensupport/signature/loader.py takes no name from pyi_generator.
KNOWN_RELEASES = ((6, 7), (6, 12))  # the first and the last

# The rest of this package must stay whole: PySide needs it to explain a TypeError.
_SUPPORT = "shibokensupport.signature"
_STUB_FILE_WRITER = f"{_SUPPORT}.lib.pyi_generator"


def import_quickly() -> None:
    if not KNOWN_RELEASES[0] <= _release() <= KNOWN_RELEASES[1]:
        return
    plain_import = builtins.__import__

    def sparing_import(name: str, *arguments: Any, **options: Any) -> ModuleType:
        if name == _SUPPORT:  # not sooner, since PySide first clears out any modules of that name
            sys.modules.setdefault(_STUB_FILE_WRITER, module_from_spec(ModuleSpec(_STUB_FILE_WRITER, None)))
        return plain_import(name, *arguments, **options)

    builtins.__import__ = sparing_import
    try:
        importlib.import_module("PySide6.QtCore")
    finally:
        # This also drops PySide's hook, which reads every later module's source for `from __feature__`.
        builtins.__import__ = plain_import


def _release() -> tuple[int, ...]:
    """Or () if unknown. Importing it would load the support package, and importlib.metadata is slow."""
    spec = find_spec("shiboken6")
    try:
        with open((spec and spec.origin) or "", "rb") as source:
            found = re.search(rb'__version__ = "(\d+)\.(\d+)', source.read())
    except OSError:
        return ()
    return tuple(map(int, found.groups())) if found else ()
