"""What `upgrade` runs first, with the group's state on standard input: all of a takeover but the ptys."""

import importlib
import os
import sys

from shelltool import __version__
from shelltool.layers.detached.discovery import SERVER_MODULE
from shelltool.layers.detached.process import ServerProcess
from shelltool.layers.detached.upgrade import TRIAL_PASSED
from ttysw.loop import SelectorLoop

if __name__ == "__main__":
    importlib.import_module(f"{SERVER_MODULE}.__main__")
    ServerProcess(SelectorLoop(), sys.argv[1]).take_over(sys.stdin.buffer, trial=True)
    print(TRIAL_PASSED, __version__, flush=True)
    os._exit(0)  # so that nothing tidies up after the real group
