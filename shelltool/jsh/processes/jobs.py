"""The shell's children: their states, the table of jobs, and waiting."""

from __future__ import annotations

import os

from shelltool.jsh.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from shelltool.jsh.processes.traps import Traps

RUNNING, STOPPED, DONE = range(3)
_FINISHED_JOBS_KEPT = 256  # a script that never waits must not fill the table
_FINISHED_STATUSES_KEPT = 32768
_UNKNOWN_STATUS = 127 << 8


def exit_status(wait_status: int) -> int:
    if os.WIFEXITED(wait_status):
        return os.WEXITSTATUS(wait_status)
    return 128 + (os.WSTOPSIG(wait_status) if os.WIFSTOPPED(wait_status) else os.WTERMSIG(wait_status))


class Job:
    def __init__(self, pids: list[int], text: str, directory: str, pipefail: bool) -> None:
        self.pids = pids
        self.text = text
        self.directory = directory
        self.number = 0
        self.group = 0  # 0 if it has no process group of its own
        self.state = RUNNING
        self.wait_status = 0  # of the process that speaks for the job
        self.statuses: dict[int, int] = {}  # by pid, for those that are not running
        self.unreported = False
        self.just_signalled = False
        self.awaited_states: tuple[int, ...] = ()  # where the last signal sent to it should lead
        self.terminal_modes: list[Any] | None = None
        self.continuation: Callable[[], list[int]] | None = None  # names more processes when these are done
        self._pipefail = pipefail

    @property
    def leader(self) -> int:
        return self.group or self.pids[-1]

    @property
    def status(self) -> int:
        return exit_status(self.wait_status)

    def live_pids(self) -> list[int]:
        return [pid for pid in self.pids if pid not in self.statuses or os.WIFSTOPPED(self.statuses[pid])]

    def mark_running(self) -> None:
        self.awaited_states = ()
        self.statuses = {pid: status for pid, status in self.statuses.items() if not os.WIFSTOPPED(status)}
        self.update()

    def update(self) -> None:
        statuses = [self.statuses[pid] for pid in self.pids if pid in self.statuses]
        if len(statuses) < len(self.pids):
            state = RUNNING
        elif stops := [status for status in statuses if os.WIFSTOPPED(status)]:
            state, self.wait_status = STOPPED, stops[-1]
        else:
            failures = [status for status in statuses if status and self._pipefail]
            state, self.wait_status = DONE, (failures or statuses)[-1]
            if self.continuation:
                continuation, self.continuation = self.continuation, None
                self.pids = continuation()
                self.update()
                return
        if state != self.state:
            self.state, self.unreported = state, state != RUNNING


class JobTable:
    def __init__(self) -> None:
        self.by_recency: list[Job] = []  # the current job first, then the previous one
        self.inherited: list[Job] = []  # the parent's, which a subshell can list but not wait for
        self.finished: dict[int, int] = {}  # statuses of forgotten jobs by pid, for `wait`
        self.tracks_stops = False
        self._owners: dict[int, Job] = {}

    def enter_subshell(self) -> None:
        self.inherited = self.by_recency or self.inherited
        self.by_recency, self.finished, self._owners = [], {}, {}
        self.tracks_stops = False

    def track(self, job: Job, pids: list[int]) -> None:
        for pid in pids:
            self._owners[pid] = job

    def add(self, job: Job) -> None:
        """Give a job its number and make it the current one."""
        for old in [other for other in self.by_recency if other.state == DONE][_FINISHED_JOBS_KEPT:]:
            self.forget(old)
        taken = {other.number for other in self.by_recency}
        job.number = next(number for number in range(1, len(taken) + 2) if number not in taken)
        self.by_recency.insert(0, job)
        self.inherited = []

    def promote(self, job: Job) -> None:
        self.by_recency.remove(job)
        self.by_recency.insert(0, job)

    def forget(self, job: Job) -> None:
        """Drop a finished job, but keep its status for a later `wait`."""
        self.by_recency.remove(job)
        self.finished[job.leader] = job.status
        if len(self.finished) > _FINISHED_STATUSES_KEPT:
            del self.finished[next(iter(self.finished))]

    def mark_reported(self, jobs: list[Job]) -> None:
        for job in jobs:
            job.unreported = job.just_signalled = False
            if job.state == DONE and job in self.by_recency:
                self.forget(job)

    def _collect(self, flags: int) -> bool:
        """Record one child's change of state, and return whether there was any."""
        if self.tracks_stops:
            flags |= os.WUNTRACED | os.WCONTINUED
        try:
            pid, status = os.waitpid(-1, flags)
        except ChildProcessError:
            if not self._owners:
                return False
            pid, status = next(iter(self._owners)), _UNKNOWN_STATUS
        job = self._owners.get(pid)
        if job:
            if os.WIFCONTINUED(status):
                job.statuses.pop(pid, None)
            else:
                job.statuses[pid] = status
                if not os.WIFSTOPPED(status):
                    del self._owners[pid]
            job.update()
        return pid != 0

    def poll(self) -> None:
        while self._owners and self._collect(os.WNOHANG):
            pass

    def wait(self, job: Job) -> None:
        while job.state == RUNNING and self._collect(0):
            pass

    def wait_for_process(self, pid: int) -> int:
        """The wait status of a child that is no job, once it has ended."""
        if not self._owners:
            return os.waitpid(pid, 0)[1]
        job = Job([pid], "", "", pipefail=False)
        self.track(job, job.pids)
        while job.state != DONE and self._collect(0):
            pass
        return job.wait_status

    def wait_until(self, condition: Callable[[], bool], traps: Traps, timeout: float | None = None) -> int:
        """Wait for children to bring `condition` about. Returns the signal that cut that short, or 0."""
        # Taking the signals synchronously leaves no moment at which one could be missed.
        noted = {number for number in traps.handled() if signal.getsignal(number) == traps.note}
        noted -= {signal.SIGTSTP} - traps.actions.keys()
        awaited = noted | {signal.SIGCHLD} | ({signal.SIGHUP} & traps.own.keys())
        previous = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
        try:
            while True:
                self.poll()
                if arrived := noted.intersection(traps.pending) - {signal.SIGCHLD}:
                    return min(arrived)
                if condition():
                    return 0
                info = (
                    signal.sigwaitinfo(awaited) if timeout is None else signal.sigtimedwait(awaited, timeout)
                )
                if info is None:
                    return 0
                if info.si_signo in noted:
                    traps.note(info.si_signo)
                elif info.si_signo != signal.SIGCHLD:
                    signal.raise_signal(info.si_signo)  # handled once it is unblocked
                    return info.si_signo
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)
