"""What /proc says about the processes on a terminal."""

import os
from contextlib import suppress
from typing import NamedTuple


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
