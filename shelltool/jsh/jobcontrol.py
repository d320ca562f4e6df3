"""Job control. Only this module sets process groups and hands over the terminal."""

from __future__ import annotations

import errno
import os
import termios
from contextlib import suppress

from shelltool.jsh.descriptors import PrivateDescriptor, make_pipe
from shelltool.jsh.errors import Abandon, Exit, Suspended
from shelltool.jsh.jobs import DONE, STOPPED, Job, exit_status
from shelltool.jsh.locales import _
from shelltool.jsh.notices import describe_status, job_line, mark_reported
from shelltool.jsh.subshells import fork_shell
from shelltool.jsh.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from shelltool.jsh.shell import Shell
    from shelltool.jsh.tree import Command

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


class Gate:
    """Holds a job's processes until all are in their group and the terminal is theirs."""

    def __init__(self) -> None:
        self._reader, self._writer = _private_pipe()

    def pass_through(self) -> None:
        self._writer.close()
        os.read(self._reader.number, 1)

    def open(self) -> None:
        self._reader.close()
        self._writer.close()


class JobControl:
    def __init__(self, shell: Shell) -> None:
        self.typed: Command | None = None  # the command from the prompt that is being run
        self._shell = shell
        self._original_group = self._group = os.getpgrp()
        self._modes: list[Any] | None = None
        self._warned_of_stopped_jobs = False
        self._terminal = self._claim_terminal()
        if shell.interactive:
            # A terminal started with `&` passes these on ignored, which would leave the keys dead.
            shell.traps.ignored_on_entry.difference_update(STOP_SIGNALS, _KEYBOARD_SIGNALS)
            shell.traps.set_own(signal.SIGTSTP, shell.traps.note)
            shell.traps.set_own(signal.SIGTTIN, signal.SIG_IGN)
            shell.traps.set_own(signal.SIGTTOU, signal.SIG_IGN)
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
                if self._shell.interactive:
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
            if number in self._shell.traps.own:
                self._shell.traps.set_own(number, None)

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
        """Put a job whose processes wait at the gate into a group, led by the last of them."""
        job.group = job.pids[-1]
        for pid in reversed(job.pids):
            with suppress(OSError):  # it was killed at the gate
                os.setpgid(pid, job.group)
        if foreground:
            self._modes = self._get_modes()
            self._give_terminal(job.group)

    def resume(self, job: Job, foreground: bool) -> None:
        self._shell.jobs.promote(job)
        if foreground:
            self._modes = self._get_modes()
            self._set_modes(job.terminal_modes)
            self._give_terminal(job.group)
        with suppress(ProcessLookupError):
            os.killpg(job.group, signal.SIGCONT)
        job.mark_running()

    def wait_in_foreground(self, job: Job, command: Command | None) -> int:
        """`command` is what started the job, or None if it has been resumed."""
        shell = self._shell
        shell.jobs.wait(job)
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
                line = job_line(job, shell.jobs.ranked)
                shell.tell(line if shell.interactive else describe_status(job.wait_status) + "\n")
        shell.jobs.ranked.remove(job)
        if shell.interactive and _was_interrupted(job.wait_status):
            shell.traps.note(signal.SIGINT)  # Ctrl-C went only to the job, but is meant for us too
            if signal.SIGINT not in shell.traps.actions:
                raise Abandon
        return job.status

    def _announce_stop(self, job: Job) -> None:
        self._warned_of_stopped_jobs = False
        if not self._shell.interactive:
            return
        after_echo = "\n" if job.status == 128 + signal.SIGTSTP else ""
        self._shell.tell(after_echo + job_line(job, self._shell.jobs.ranked))
        mark_reported(self._shell, [job])

    def _suspend_with(self, job: Job, typed: Command) -> int:
        """A program stopped inside a compound command: make the rest of that command part of its job.

        A copy of the shell joins the job and carries on from here. The program is not its child, so we
        pass it the program's status through a pipe.
        """
        shell = self._shell
        reader, writer = _private_pipe()  # we keep both ends, so that writing cannot raise SIGPIPE
        pid = fork_shell(shell)
        if pid == 0:
            writer.close()
            return self._await_status(reader)
        os.setpgid(pid, job.group)

        def hand_over() -> list[int]:
            os.write(writer.number, b"%d" % job.wait_status)
            reader.close()
            writer.close()
            return [pid]

        job.text, job.sequel = typed.text, hand_over
        shell.jobs.track(job, [pid])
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

    def suspend_typed_command(self) -> None:
        """Ctrl-Z reached the shell itself in a compound command: a stopped copy of it takes that over."""
        shell, typed = self._shell, self.typed
        if typed is None or shell.command is typed:
            return
        gate = Gate()
        pid = fork_shell(shell)
        if pid == 0:
            gate.pass_through()
            gate.open()
            signal.raise_signal(signal.SIGTSTP)
            return
        job = Job([pid], typed.text, shell.directory, pipefail=False)
        shell.jobs.track(job, job.pids)
        shell.jobs.add(job)
        self.place(job, foreground=False)
        gate.open()
        shell.jobs.wait(job)
        self._announce_stop(job)
        raise Suspended(job.status)

    def suspend_shell(self) -> None:
        self._return_terminal()
        # A parent without job control shares the group, and could not resume us if it ran on.
        os.killpg(os.getpgrp(), signal.SIGSTOP)
        if self._terminal:
            self._terminal.close()
        self._shell.control = JobControl(self._shell)

    def may_exit(self) -> bool:
        """Warn of stopped jobs, once."""
        self._shell.jobs.poll()
        if self._warned_of_stopped_jobs or all(job.state != STOPPED for job in self._shell.jobs.ranked):
            return True
        self._warned_of_stopped_jobs = True
        self._shell.tell(_("there are stopped jobs") + "\n")
        return False

    def hang_up(self, *, stopped_only: bool) -> None:
        for job in self._shell.jobs.ranked:
            if job.group and job.state != DONE and (job.state == STOPPED or not stopped_only):
                with suppress(OSError):
                    os.killpg(job.group, signal.SIGHUP)
                    os.killpg(job.group, signal.SIGCONT)
