"""The documented import paths and signatures."""

import inspect
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

LINES = (Path(__file__).parent / "interface.txt").read_text().splitlines()
ENTRIES = [line for line in LINES if line and not line.startswith("#")]
MODULES = sorted({entry.partition(":")[0] for entry in ENTRIES})


@pytest.mark.parametrize("entry", ENTRIES)
def test_a_name_takes_every_call_that_it_took(entry):
    name, bracket, parameters = entry.partition("(")
    found = pkgutil.resolve_name(name)
    if not bracket:
        return
    released = inspect.signature(eval(f"lambda {parameters[:-1]}: None")).parameters
    today = inspect.signature(found).parameters
    for place, old in enumerate(released.values()):
        new = today[old.name]
        if old.kind is old.POSITIONAL_OR_KEYWORD:
            assert (list(today).index(old.name), new.kind) == (place, old.kind)
        if old.default is not old.empty:
            assert new.default == old.default
    added = [new for name, new in today.items() if name not in released]
    assert [new for new in added if new.default is new.empty and "VAR" not in new.kind.name] == []


@pytest.mark.parametrize("module", MODULES)
def test_a_module_can_be_the_first_import_and_loads_qt_only_for_the_widget(module):
    program = f"from {module} import *; import sys; print('PySide6' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=60)
    assert done.stdout == f"{module.startswith('ttysw.qt')}\n", done.stderr
