"""What /proc says about the processes on a terminal."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

_SHELLS = {"sh", "ash", "bash", "csh", "dash", "fish", "jsh", "ksh", "mksh", "nu", "tcsh", "yash", "zsh"}


class Process(NamedTuple):
    pid: int
    command: str
    directory: str  # empty if it may not be read


def describe(pid: int) -> Process | None:
    try:
        with open(f"/proc/{pid}/comm", "rb") as file:
            command = file.read().decode(errors="replace").removesuffix("\n")
    except OSError:
        return None
    try:
        return Process(pid, command, os.readlink(f"/proc/{pid}/cwd"))
    except OSError:
        return Process(pid, command, "")


def session_members(session: int) -> list[int]:
    members = []
    with suppress(OSError):
        for pid in map(int, filter(str.isdecimal, os.listdir("/proc"))):
            with suppress(OSError):
                if os.getsid(pid) == session:
                    members.append(pid)
    return members


def is_shell(program: str, env: Mapping[str, str]) -> bool:
    name = os.path.basename(program).lstrip("-")
    return name in _SHELLS or name == os.path.basename(env.get("SHELL", ""))


def is_interactive_shell(argv: Sequence[str], env: Mapping[str, str]) -> bool:
    only_options = all(word.startswith("-") for word in argv[1:])
    return is_shell(argv[0], env) and only_options


def runs_interactive_shell(process: Process) -> bool:
    if not is_shell(process.command, os.environ):
        return False
    try:
        with open(f"/proc/{process.pid}/cmdline", "rb") as file:
            argv = os.fsdecode(file.read()).split("\0")[:-1]
    except OSError:
        return False
    # A shell that is itself a script, as jsh is, comes after its interpreter.
    return any(is_interactive_shell(words, os.environ) for words in (argv, argv[1:]) if words)
