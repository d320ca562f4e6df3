"""--install-terminfo: our sun-cmd entry for the whole system, since su and sudo drop TERMINFO_DIRS."""

import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from shelltool.window.messages import StartError
from ttysw.system.files import resource_path

# The administrator's directory: ncurses looks here first, and no package has entries in it.
SYSTEM_DIRECTORY = "/etc/terminfo"
# Not sun or sun-color, which also describe real consoles.
_NAME = "sun-cmd"


def install(directory: str | None, say: Callable[[str], object]) -> None:
    """Raises StartError. Only the copying runs as root, whose Python may not even find this package."""
    target = Path(directory or SYSTEM_DIRECTORY, _NAME[0], _NAME).absolute()
    with tempfile.TemporaryDirectory() as scratch:
        _run(["tic", "-x", "-o", scratch, resource_path("sun.terminfo")])
        # install replaces a link and does not write through it, so other terminals' entries are safe.
        command = ["install", "-D", "-m", "644", f"{scratch}/{_NAME[0]}/{_NAME}", str(target)]
        if not os.access(next(filter(os.path.exists, target.parents)), os.W_OK):
            if not shutil.which("sudo"):
                raise StartError(f"cannot write {target}, and there is no sudo; run this again as root")
            command.insert(0, "sudo")
            say(f"running {shlex.join(command)}")
        _run(command)
    say(f"installed {target}; delete that file to undo this")


def _run(command: list[str]) -> None:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise StartError(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode:
        reason = done.stderr.strip().rpartition("\n")[2] or f"{command[0]} failed"
        raise StartError(f"the entry is not installed: {reason}")
