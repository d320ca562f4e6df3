"""What /proc says about the processes on a terminal."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Literal, NamedTuple

_SHELLS = {"sh", "ash", "bash", "csh", "dash", "fish", "jsh", "ksh", "mksh", "nu", "tcsh", "yash", "zsh"}


class Process(NamedTuple):
    pid: int
    command: str
    directory: str  # empty if it may not be read


class Stat(NamedTuple):
    """The fields of /proc/PID/stat that we use."""

    command: str
    state: str  # a letter, as ps shows it: R runs, S and D sleep, T is stopped, Z has ended
    parent: int
    process_group: int
    session: int
    terminal: int  # a device number, or 0
    foreground_group: int  # of that terminal
    cpu_seconds: int


def read_stat(pid: int) -> Stat | None:
    """None if the process has gone, or is hidden from us."""
    try:
        with open(f"/proc/{pid}/stat", "rb") as file:
            head, _, tail = file.read().rpartition(b")")  # the command may have parentheses of its own
        state, *fields = tail.split()
        parent, group, session, terminal, foreground = map(int, fields[:5])
    except (OSError, ValueError):
        return None
    command = head.partition(b"(")[2].decode(errors="replace")
    seconds = (int(fields[10]) + int(fields[11])) // os.sysconf("SC_CLK_TCK")
    return Stat(command, state.decode(), parent, group, session, terminal, foreground, seconds)


def read_strings(pid: int, name: Literal["cmdline", "environ"]) -> list[str]:
    """Empty if the process has gone, or is hidden from us."""
    try:
        with open(f"/proc/{pid}/{name}", "rb") as file:
            text = os.fsdecode(file.read())
    except OSError:
        return []
    return text.removesuffix("\0").split("\0") if text else []


def all_pids() -> list[int]:
    try:
        return [int(name) for name in os.listdir("/proc") if name.isdecimal()]
    except OSError:
        return []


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
    for pid in all_pids():
        with suppress(OSError):
            if os.getsid(pid) == session:
                members.append(pid)
    return members


def is_shell(program: str, env: Mapping[str, str]) -> bool:
    name = os.path.basename(program).lstrip("-")
    return name in _SHELLS or name == os.path.basename(env.get("SHELL", ""))


def is_interactive_shell(argv: Sequence[str], env: Mapping[str, str]) -> bool:
    only_options = all(word.startswith("-") or before == "--rcfile" for before, word in pairwise(argv))
    return is_shell(argv[0], env) and only_options


def runs_interactive_shell(process: Process) -> bool:
    if not is_shell(process.command, os.environ):
        return False
    if not process.pid:  # it is on another machine
        return True
    argv = read_strings(process.pid, "cmdline")
    # A shell that is itself a script, as jsh is, comes after its interpreter.
    return any(is_interactive_shell(words, os.environ) for words in (argv, argv[1:]) if words)
