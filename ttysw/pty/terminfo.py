"""The environment that tells a program which terminal it has, even where the system has no entry for it."""

import os
import zlib
from collections.abc import Mapping
from contextlib import suppress

from ttysw.system.files import base_directory, cache_directory, resource_path
from ttysw.vt.terminal import dialect_of

_TERMCAP = r"sun-cmd:te=\E[>4h:ti=\E[>4l:tc=sun:"
# These describe the terminal that we were started from.
_INHERITED = (
    *("LINES", "COLUMNS", "WINDOWID", "TMUX", "TMUX_PANE", "STY"),
    *("TERM_PROGRAM", "TERM_PROGRAM_VERSION", "VTE_VERSION", "XTERM_VERSION", "KONSOLE_VERSION"),
)


def environment(term: str, base: Mapping[str, str], *, exact_sun: bool = False) -> dict[str, str]:
    env = {name: value for name, value in base.items() if name not in _INHERITED}
    env |= {"TERM": term, "COLORTERM": "truecolor"}
    if not env.get("TERMCAP", "").startswith("/"):
        env.pop("TERMCAP", None)
    if dialect_of(term) == "sun":
        env.setdefault("TERMCAP", _TERMCAP)
        env["WINDOW_TERMIOS"] = ""
        if directory := compiled_directory(exact_sun):
            others = _other_entries(env.get("TERMINFO_DIRS", ""), directory)
            env["TERMINFO_DIRS"] = ":".join(
                [directory, *others] if "" in others else [directory, *others, ""]
            )
        if not exact_sun:
            # Emacs reads neither COLORFGBG nor OSC 11 unless a term/NAME.el tells it to.
            directory = resource_path("emacs")
            env["EMACSLOADPATH"] = ":".join(
                [*_other_entries(env.get("EMACSLOADPATH", ""), directory), directory]
            )
    return env


def _other_entries(search_path: str, ours: str) -> list[str]:
    """An empty entry stands for the system's own directories."""
    return [entry for entry in search_path.split(":") if entry != ours]


def compiled_directory(exact_sun: bool = False) -> str | None:
    """Where our entries are, compiled by the system's tic on first use. None if that cannot be done."""
    shared = os.path.join(base_directory("TMPDIR", "/tmp"), f"shelltool-cache-{os.geteuid()}")
    source = resource_path("sun-exact.terminfo" if exact_sun else "sun.terminfo")
    for parent in (cache_directory(), shared):
        with suppress(OSError):
            if os.path.isabs(parent) and _own_directory(parent):
                with open(source, "rb") as file:
                    directory = os.path.join(parent, f"terminfo-{zlib.crc32(file.read()):08x}")
                if os.path.isdir(directory) or _compile(source, directory):
                    return directory
    return None


def _own_directory(path: str) -> bool:
    os.makedirs(path, 0o755, exist_ok=True)
    status = os.lstat(path)
    return status.st_uid == os.geteuid() and not status.st_mode & 0o022


def _compile(source: str, directory: str) -> bool:
    import shutil
    import subprocess
    import tempfile

    tic = shutil.which("tic") or shutil.which("tic", path=os.defpath) or "tic"
    # Made aside and renamed, because two windows may be starting at once.
    with tempfile.TemporaryDirectory(dir=os.path.dirname(directory)) as scratch:
        made = os.path.join(scratch, "terminfo")
        if subprocess.run([tic, "-x", "-o", made, source], capture_output=True, cwd="/").returncode == 0:
            with suppress(OSError):
                os.rename(made, directory)
    return os.path.isdir(directory)
