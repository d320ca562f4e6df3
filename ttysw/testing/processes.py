"""The processes that a program under test has started: whether they are busy, and ending them all."""

import os
import signal
from contextlib import suppress

from ttysw.system.processes import all_pids, read_stat, read_strings, session_members

_TICKS_PER_SECOND = os.sysconf("SC_CLK_TCK")
_STATE, _USER_TIME, _SYSTEM_TIME, _START_TIME = 0, 11, 12, 19


def _stat_fields(directory: str) -> list[bytes]:
    try:
        with open(f"{directory}/stat", "rb") as file:
            return file.read().rpartition(b")")[2].split()
    except OSError:
        return []


def _start_time(pid: int) -> int:
    fields = _stat_fields(f"/proc/{pid}")
    return int(fields[_START_TIME]) if fields else -1


class ProcessTree:
    """`marker` is a variable in the program's environment. It gives away daemons, which leave the session."""

    def __init__(self, leader: int, marker: str | None) -> None:
        self._leader, self._marker = leader, marker
        self._started = _start_time(leader)
        self._session: int | None = leader
        self._known: dict[int, int] = {}  # start times, since a number may be given out again

    def activity(self) -> tuple[bool, float]:
        """Whether any thread in the session wants to run, and the CPU seconds that they have used."""
        busy, ticks = False, 0
        for pid in session_members(self._leader):
            try:
                threads = os.listdir(f"/proc/{pid}/task")
            except OSError:
                busy = True  # it has just ended, which may have woken its parent
                continue
            for thread in threads:
                if fields := _stat_fields(f"/proc/{pid}/task/{thread}"):
                    busy |= fields[_STATE] in b"RD"
                    ticks += int(fields[_USER_TIME]) + int(fields[_SYSTEM_TIME])
        return busy, ticks / _TICKS_PER_SECOND

    def leader_reaped(self) -> None:
        """From now on, the session's number is ours only while a member is left."""
        if not session_members(self._leader):
            self._session = None

    def remaining(self) -> list[int]:
        """Those that still run, and the program itself until it has been reaped."""
        if _start_time(self._leader) not in (-1, self._started):
            self._session = None
        starts = {pid: start for pid in all_pids() if (start := _start_time(pid)) >= max(0, self._started)}
        stats = {pid: stat for pid in starts if (stat := read_stat(pid))}
        ours = {
            pid
            for pid, stat in stats.items()
            if stat.session == self._session or self._known.get(pid) == starts[pid]
        }
        if self._marker:
            # A process that was there before the program, as we were, cannot be its descendant.
            ours |= {pid for pid in stats.keys() - ours if self._marker in read_strings(pid, "environ")}
            while children := {pid for pid, stat in stats.items() if stat.parent in ours} - ours:
                ours |= children
        self._known = {pid: starts[pid] for pid in ours}
        return [pid for pid in ours if stats[pid].state != "Z" or pid == self._leader]

    def terminate_others(self) -> None:
        """The program itself gets only the hang-up, as in a window."""
        for pid in self.remaining():
            if pid != self._leader:
                with suppress(OSError):
                    os.kill(pid, signal.SIGTERM)

    def kill(self) -> bool:
        """Returns whether there was anything left that we may kill."""
        killed = False
        for pid in self.remaining():
            with suppress(OSError):
                os.kill(pid, signal.SIGKILL)
                killed = True
        return killed
