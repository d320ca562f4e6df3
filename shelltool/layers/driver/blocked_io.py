"""Whether processes are asleep on a terminal, and in which direction, as /proc tells it.

A reader and a writer sleep in the same kernel function, so only the system call tells them apart.
Processes that we may not inspect, such as set-uid ones, count as running.
"""

import os
import re
import select
import struct
import time
from collections.abc import Iterable, Iterator
from enum import Flag, auto


class BlockedOn(Flag):
    NONE = 0
    INPUT = auto()
    OUTPUT = auto()


_GENERIC_CALLS = {
    "read": (63, 65),
    "write": (64, 66, 71),
    "select": (72,),
    "poll": (73,),
    "epoll": (22, 441),
    "nanosleep": (101,),
    "clock_nanosleep": (115,),
}
_CALLS_BY_MACHINE = {
    "x86_64": {
        "read": (0, 19),
        "write": (1, 20, 40),
        "select": (23, 270),
        "poll": (7, 271),
        "epoll": (232, 281, 441),
        "nanosleep": (35,),
        "clock_nanosleep": (230,),
    },
    "aarch64": _GENERIC_CALLS,
    "riscv64": _GENERIC_CALLS,
    "loongarch64": _GENERIC_CALLS,
}
_CALLS = {n: kind for kind, ns in _CALLS_BY_MACHINE.get(os.uname().machine, {}).items() for n in ns}
_MOST_DESCRIPTORS = 1024
_MOST_THREADS = 64
_TIMER_ABSTIME = 1


def blocked_on(pids: Iterable[int], device: str) -> BlockedOn:
    directions = BlockedOn.NONE
    for pid in pids:
        for task in _tasks(pid):
            try:
                for fd, direction in _awaited(task):
                    if _refers_to(f"{task}/fd/{fd}", device):
                        directions |= direction
            except (OSError, ValueError, OverflowError, struct.error):
                continue  # it woke up, ended, or is not ours to look at
    return directions


def process_tree(pid: int, most: int = 64) -> list[int]:
    """A process and its descendants, found without a walk through all of /proc."""
    found = [pid]
    for member in found:
        for task in _tasks(member):
            try:
                found += map(int, _read(f"{task}/children").split())
            except OSError:
                continue
        if len(found) >= most:
            break
    return found[:most]


def sleep_counts(pids: Iterable[int]) -> dict[str, bytes] | None:
    """How often each thread has gone to sleep, or None if one is awake. It changes when any has run."""
    counts = {}
    for pid in pids:
        for task in _tasks(pid):
            try:
                status = _read(f"{task}/status")
            except OSError:
                continue
            if re.search(rb"\nState:\s[RD]", status):
                return None
            counts[task] = status.partition(b"\nvoluntary_ctxt_switches:")[2].partition(b"\n")[0]
    return counts


def sleep_time(pid: int) -> float | None:
    """The most seconds for which a process will stay in sleep(3) or its like. None if it is not in one."""
    try:
        kind, (first, second, third) = _system_call(f"/proc/{pid}")
        if kind not in ("nanosleep", "clock_nanosleep"):
            return None
        seconds, nanoseconds = struct.unpack(
            "qq", _memory(f"/proc/{pid}", first if kind == "nanosleep" else third, 16)
        )
        absolute = kind == "clock_nanosleep" and second & _TIMER_ABSTIME
        return float(seconds + nanoseconds / 1e9 - (time.clock_gettime(first) if absolute else 0))
    except (OSError, ValueError, OverflowError, struct.error):
        return None


def _tasks(pid: int) -> list[str]:
    try:
        return [f"/proc/{pid}/task/{tid}" for tid in os.listdir(f"/proc/{pid}/task")[:_MOST_THREADS]]
    except OSError:
        return []


def _system_call(task: str) -> tuple[str | None, list[int]]:
    """The kind of call in which a thread sleeps, if we know it, and its first three arguments."""
    number, *rest = _read(f"{task}/syscall").split()
    kind = _CALLS.get(int(number)) if number.isdigit() else None
    return kind, [int(word, 16) for word in rest[:3]] if kind else [0, 0, 0]


def _awaited(task: str) -> Iterator[tuple[int, BlockedOn]]:
    kind, (first, second, third) = _system_call(task)
    if kind == "read":
        yield first, BlockedOn.INPUT
    elif kind == "write":
        yield first, BlockedOn.OUTPUT
    elif kind == "select":
        count = min(first, _MOST_DESCRIPTORS)
        for address, direction in ((second, BlockedOn.INPUT), (third, BlockedOn.OUTPUT)):
            if address:
                bits = int.from_bytes(_memory(task, address, (count + 7) // 8), "little")
                yield from ((fd, direction) for fd in range(count) if bits >> fd & 1)
    elif kind == "poll":
        table = _memory(task, first, 8 * min(second, _MOST_DESCRIPTORS))
        for fd, events, _ in struct.iter_unpack("ihh", table):
            yield fd, _direction(events)
    elif kind == "epoll":
        for match in re.finditer(rb"tfd: *(\d+) events: *(\w+)", _read(f"{task}/fdinfo/{first}")):
            yield int(match[1]), _direction(int(match[2], 16))


def _direction(events: int) -> BlockedOn:
    reading = BlockedOn.INPUT if events & select.POLLIN else BlockedOn.NONE
    return reading | (BlockedOn.OUTPUT if events & select.POLLOUT else BlockedOn.NONE)


def _refers_to(link: str, device: str) -> bool:
    try:
        return os.readlink(link) in (device, "/dev/tty")
    except OSError:
        return False


def _memory(task: str, address: int, size: int) -> bytes:
    with open(f"{task}/mem", "rb", buffering=0) as file:
        return os.pread(file.fileno(), size, address)


def _read(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return file.read(1 << 16)
