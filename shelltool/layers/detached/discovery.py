"""Our groups and the shl commands attached to them, as /proc shows them.

This needs no socket and no help from the processes, so it also finds those of earlier releases.
It does without ttysw.system, because importing ttysw would make every `shl -c` load the emulator.
"""

import contextlib
import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shelltool.layers.detached.paths import shares_our_groups

SERVER_MODULE = "shelltool.layers.detached"


class GroupProcess(NamedTuple):
    pid: int
    group: str
    env: dict[str, str]


def servers() -> list[GroupProcess]:
    return list(_scan(_served_group))


def text_clients() -> list[GroupProcess]:
    return list(_scan(_attached_group))


def _served_group(argv: list[str]) -> str | None:
    return argv[3] if len(argv) > 3 and argv[1:3] == ["-m", SERVER_MODULE] else None


def _attached_group(argv: list[str]) -> str | None:
    if not argv or not os.path.basename(argv[0]).startswith("python"):
        return None  # such as `timeout 9 shl -g NAME`, whose child we find instead
    words = argv[: argv.index("-e")] if "-e" in argv else argv
    if "-c" in words or "-g" not in words[:-1]:
        return None
    option = words.index("-g")
    is_shl = any(os.path.basename(word) in ("shl", "shelltool.layers") for word in words[:option])
    return words[option + 1] if is_shl else None


def _scan(group_of: Callable[[list[str]], str | None]) -> Iterator[GroupProcess]:
    for pid in map(int, filter(str.isdecimal, os.listdir("/proc"))):
        with contextlib.suppress(OSError):  # it has just ended
            if os.stat(f"/proc/{pid}").st_uid != os.geteuid():
                continue
            group = group_of(_read_list(pid, "cmdline"))
            if group and os.path.samefile(f"/proc/{pid}/root", "/"):  # not in a container
                env = dict(entry.partition("=")[::2] for entry in _read_list(pid, "environ"))
                if shares_our_groups(env):
                    yield GroupProcess(pid, group, env)


def _read_list(pid: int, name: str) -> list[str]:
    with open(f"/proc/{pid}/{name}", "rb") as file:
        return os.fsdecode(file.read()).split("\0")[:-1]
