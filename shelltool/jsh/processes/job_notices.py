"""How jobs are shown, in the formats of System V's jsh."""

from __future__ import annotations

import os

from shelltool.jsh.processes.jobs import RUNNING, Job, JobTable
from shelltool.jsh.system import signal
from shelltool.jsh.system.locales import _, to_characters
from shelltool.jsh.system.strings import from_os

_STATE_WIDTH = 28


def _signal_words(number: int) -> str:
    words: dict[int, str] = {
        signal.SIGHUP: _("Hangup"),
        signal.SIGINT: _("Interrupt"),
        signal.SIGQUIT: _("Quit"),
        signal.SIGILL: _("Illegal Instruction"),
        signal.SIGTRAP: _("Trace/Breakpoint Trap"),
        signal.SIGABRT: _("Abort"),
        signal.SIGBUS: _("Bus Error"),
        signal.SIGFPE: _("Arithmetic Exception"),
        signal.SIGKILL: _("Killed"),
        signal.SIGUSR1: _("User Signal 1"),
        signal.SIGSEGV: _("Segmentation Fault"),
        signal.SIGUSR2: _("User Signal 2"),
        signal.SIGPIPE: _("Broken Pipe"),
        signal.SIGALRM: _("Alarm Clock"),
        signal.SIGTERM: _("Terminated"),
        signal.SIGSTOP: _("Stopped (signal)"),
        signal.SIGTSTP: _("Stopped (user)"),
        signal.SIGTTIN: _("Stopped (tty input)"),
        signal.SIGTTOU: _("Stopped (tty output)"),
        signal.SIGXCPU: _("Cpu Limit Exceeded"),
        signal.SIGXFSZ: _("File Size Limit Exceeded"),
    }
    return words.get(number) or from_os(signal.strsignal(number) or str(number))


def describe_status(wait_status: int) -> str:
    if os.WIFEXITED(wait_status):
        return _("Done(%d)") % os.WEXITSTATUS(wait_status)
    if os.WIFSTOPPED(wait_status):
        return _signal_words(os.WSTOPSIG(wait_status))
    words = _signal_words(os.WTERMSIG(wait_status))
    return _("%s - core dumped") % words if os.WCOREDUMP(wait_status) else words


def command_text(job: Job) -> str:
    """The command as it was typed, with one space for each run of unquoted blanks."""
    result: list[str] = []
    quote, after_blank = "", True
    chars = iter(job.text)
    for char in chars:
        if char == "\\" and quote != "'":
            char += next(chars, "")
            if char == "\\\n":
                continue
        elif char in "'\"" and quote in ("", char):
            quote = "" if quote else char
        blank = not quote and char in " \t"
        if not (blank and after_blank):
            result.append(" " if blank else char)
        after_blank = blank
    return "".join(result)


def job_line(job: Job, by_recency: list[Job], *, long: bool = False) -> str:
    mark = "+" if job is by_recency[0] else "-" if job is by_recency[1] else " "
    state = _("Running") if job.state == RUNNING else describe_status(job.wait_status)
    state += " " * max(_STATE_WIDTH - len(to_characters(state)), 1)
    if long:
        return f"[{job.number}] {mark} {job.leader} {state}{command_text(job)} (wd: {job.directory})\n"
    return f"[{job.number}] {mark} {state}{command_text(job)}\n"


def pending_notices(jobs: JobTable) -> str:
    """The lines for jobs that have stopped or ended since they were last shown.

    A job that the last command signalled is held over once, so that `kill %1` and then `jobs` shows
    the outcome every time, and not only when the job is slow to react.
    """
    jobs.poll()
    by_recency = jobs.by_recency
    due = sorted(
        (job for job in by_recency if job.unreported and not job.just_signalled), key=lambda job: job.number
    )
    text = "".join([job_line(job, by_recency) for job in due])
    for job in by_recency:
        job.just_signalled = False
    jobs.mark_reported(due)
    return text
