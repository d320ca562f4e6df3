"""Job control. Only this module sets process groups and hands over the terminal."""

from __future__ import annotations

import errno
import os
import termios
from contextlib import suppress

from shelltool.jsh.errors import Exit, KeyboardAbort, Suspended
from shelltool.jsh.processes.job_notices import describe_status, job_line
from shelltool.jsh.processes.jobs import DONE, STOPPED, Job, JobTable, exit_status
from shelltool.jsh.system import signal
from shelltool.jsh.system.descriptors import PrivateDescriptor, make_pipe
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from shelltool.jsh.processes.traps import Traps
    from shelltool.jsh.syntax.tree import Command

STOP_SIGNALS = (signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU)
_KEYBOARD_SIGNALS = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP)
_FOREGROUND_ATTEMPTS = 100  # an orphaned group is never stopped, so it would try for ever


def _was_interrupted(wait_status: int) -> bool:
    return os.WIFSIGNALED(wait_status) and os.WTERMSIG(wait_status) == signal.SIGINT


def _private_pipe() -> tuple[PrivateDescriptor, PrivateDescriptor]:
    reader, writer = make_pipe()
    try:
        return PrivateDescriptor(reader), PrivateDescriptor(writer)
    finally:
        os.close(reader)
        os.close(writer)


class StartBarrier:
    """Holds a job's processes until all are in their group and the terminal is theirs."""

    def __init__(self) -> None:
        self._reader, self._writer = _private_pipe()

    def wait(self) -> None:
        self._writer.close()
        os.read(self._reader.number, 1)

    def release(self) -> None:
        self._reader.close()
        self._writer.close()


class JobControl:
    def __init__(
        self,
        jobs: JobTable,
        traps: Traps,
        interactive: bool,
        write_error: Callable[[str], None],
        fork: Callable[[], int],
    ) -> None:
        self.typed: Command | None = None  # the command from the prompt that is being run
        self._jobs = jobs
        self._traps = traps
        self._interactive = interactive
        self._write_error = write_error
        self._fork = fork
        self._start()

    def _start(self) -> None:
        """Take the terminal, and a process group of our own if the shell is interactive."""
        self._original_group = self._group = os.getpgrp()
        self._modes: list[Any] | None = None
        self._warned_of_stopped_jobs = False
        self._terminal = self._claim_terminal()
        if self._interactive:
            # A terminal started with `&` passes these on ignored, which would leave the keys dead.
            self._traps.ignored_on_entry.difference_update(STOP_SIGNALS, _KEYBOARD_SIGNALS)
            self._traps.set_own(signal.SIGTSTP, self._traps.note)
            self._traps.set_own(signal.SIGTTIN, signal.SIG_IGN)
            self._traps.set_own(signal.SIGTTOU, signal.SIG_IGN)
            if self._terminal and self._group != os.getpid():
                os.setpgid(0, 0)
                self._group = os.getpid()
                self._give_terminal(self._group)

    def _claim_terminal(self) -> PrivateDescriptor | None:
        """The controlling terminal, once the shell is in its foreground."""
        try:
            terminal = PrivateDescriptor.adopt(os.open("/dev/tty", os.O_RDWR))
        except OSError:
            return None
        with suppress(OSError):
            for _attempt in range(_FOREGROUND_ATTEMPTS):
                if os.tcgetpgrp(terminal.number) == self._group:
                    return terminal
                if self._interactive:
                    signal.signal(signal.SIGTTIN, signal.SIG_DFL)
                    os.killpg(self._group, signal.SIGTTIN)
        terminal.close()
        return None

    def _return_terminal(self) -> None:
        if self._group != self._original_group:
            self._give_terminal(self._original_group)
            with suppress(OSError):
                os.setpgid(0, self._original_group)

    def close(self) -> None:
        self._return_terminal()
        if self._terminal:
            self._terminal.close()
        for number in STOP_SIGNALS:
            if number in self._traps.own:
                self._traps.set_own(number, None)

    def _give_terminal(self, group: int) -> None:
        if self._terminal:
            previous = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTTOU])
            with suppress(OSError):  # the group or the terminal has gone
                os.tcsetpgrp(self._terminal.number, group)
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)

    def _get_modes(self) -> list[Any] | None:
        with suppress(termios.error):
            return termios.tcgetattr(self._terminal.number) if self._terminal else None
        return None

    def _set_modes(self, modes: list[Any] | None) -> None:
        while self._terminal and modes:
            try:
                return termios.tcsetattr(self._terminal.number, termios.TCSADRAIN, modes)
            except termios.error as error:
                if error.args[0] != errno.EINTR:  # unlike os, termios does not try again after a signal
                    return

    def place(self, job: Job, foreground: bool) -> None:
        """Put a job whose processes wait at the barrier into a group, led by the last of them."""
        job.group = job.pids[-1]
        for pid in reversed(job.pids):
            with suppress(OSError):  # it was killed at the barrier
                os.setpgid(pid, job.group)
        if foreground:
            self._modes = self._get_modes()
            self._give_terminal(job.group)

    def resume(self, job: Job, foreground: bool) -> None:
        self._jobs.promote(job)
        if foreground:
            self._modes = self._get_modes()
            self._set_modes(job.terminal_modes)
            self._give_terminal(job.group)
        with suppress(ProcessLookupError):
            os.killpg(job.group, signal.SIGCONT)
        job.mark_running()

    def wait_in_foreground(self, job: Job, command: Command | None) -> int:
        """`command` is what started the job, or None if it has been resumed."""
        self._jobs.wait(job)
        self._give_terminal(self._group)
        if job.state == STOPPED:
            job.terminal_modes = self._get_modes()
            self._set_modes(self._modes)
            if self.typed and command and command is not self.typed:
                return self._suspend_with(job, self.typed)
            self._announce_stop(job)
            return job.status
        if os.WIFSIGNALED(job.wait_status):
            self._set_modes(self._modes)  # it had no chance to tidy up
            if os.WTERMSIG(job.wait_status) not in (signal.SIGINT, signal.SIGPIPE):
                line = job_line(job, self._jobs.by_recency)
                self._write_error(line if self._interactive else describe_status(job.wait_status) + "\n")
        self._jobs.by_recency.remove(job)
        if self._interactive and _was_interrupted(job.wait_status):
            self._traps.note(signal.SIGINT)  # Ctrl-C went only to the job, but is meant for us too
            if signal.SIGINT not in self._traps.actions:
                raise KeyboardAbort
        return job.status

    def _announce_stop(self, job: Job) -> None:
        self._warned_of_stopped_jobs = False
        if not self._interactive:
            return
        after_echo = "\n" if job.status == 128 + signal.SIGTSTP else ""
        self._write_error(after_echo + job_line(job, self._jobs.by_recency))
        self._jobs.mark_reported([job])

    def _suspend_with(self, job: Job, typed: Command) -> int:
        """A program stopped inside a compound command: make the rest of that command part of its job.

        A copy of the shell joins the job and carries on from here. The program is not its child, so we
        pass it the program's status through a pipe.
        """
        reader, writer = _private_pipe()  # we keep both ends, so that writing cannot raise SIGPIPE
        pid = self._fork()
        if pid == 0:
            writer.close()
            return self._await_status(reader)
        os.setpgid(pid, job.group)

        def hand_over() -> list[int]:
            os.write(writer.number, b"%d" % job.wait_status)
            reader.close()
            writer.close()
            return [pid]

        job.text, job.continuation = typed.text, hand_over
        self._jobs.track(job, [pid])
        self._announce_stop(job)
        raise Suspended(job.status)

    @staticmethod
    def _await_status(reader: PrivateDescriptor) -> int:
        # What these keys do is for the program to decide.
        previous = {number: signal.signal(number, signal.SIG_IGN) for number in _KEYBOARD_SIGNALS}
        message = os.read(reader.number, 32)
        for number, disposition in previous.items():
            signal.signal(number, disposition)
        reader.close()
        if not message:
            raise Exit(128 + signal.SIGHUP)
        if _was_interrupted(int(message)):
            signal.raise_signal(signal.SIGINT)
        return exit_status(int(message))

    def suspend_typed_command(self, running: Command, directory: str) -> None:
        """Ctrl-Z reached the shell itself in a compound command: a stopped copy of it takes that over."""
        typed = self.typed
        if typed is None or running is typed:
            return
        barrier = StartBarrier()
        pid = self._fork()
        if pid == 0:
            barrier.wait()
            barrier.release()
            signal.raise_signal(signal.SIGTSTP)
            return
        job = Job([pid], typed.text, directory, pipefail=False)
        self._jobs.track(job, job.pids)
        self._jobs.add(job)
        self.place(job, foreground=False)
        barrier.release()
        self._jobs.wait(job)
        self._announce_stop(job)
        raise Suspended(job.status)

    def suspend_shell(self) -> None:
        self._return_terminal()
        # A parent without job control shares the group, and could not resume us if it ran on.
        os.killpg(os.getpgrp(), signal.SIGSTOP)
        if self._terminal:
            self._terminal.close()
        self.typed = None
        self._start()

    def may_exit(self) -> bool:
        """Warn of stopped jobs, once."""
        self._jobs.poll()
        if self._warned_of_stopped_jobs or all(job.state != STOPPED for job in self._jobs.by_recency):
            return True
        self._warned_of_stopped_jobs = True
        self._write_error(_("there are stopped jobs") + "\n")
        return False

    def hang_up(self, *, stopped_only: bool) -> None:
        for job in self._jobs.by_recency:
            if job.group and job.state != DONE and (job.state == STOPPED or not stopped_only):
                with suppress(OSError):
                    os.killpg(job.group, signal.SIGHUP)
                    os.killpg(job.group, signal.SIGCONT)
