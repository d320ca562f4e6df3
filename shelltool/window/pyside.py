"""Importing PySide without two things that it does for other users, and that slow every start."""

import builtins
import importlib
import sys
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

# Private names: if they change, the import is only slower. The rest of that package must stay whole,
# because PySide aborts if it cannot use it to explain a TypeError.
_SUPPORT = "shibokensupport.signature"
_STUB_FILE_WRITER = f"{_SUPPORT}.lib.pyi_generator"


def import_quickly() -> None:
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
