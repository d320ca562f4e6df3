"""Commands that run in other processes: programs, pipelines, `( )`, `&` and command substitution."""

from __future__ import annotations

import os

from shelltool.jsh.errors import KeyboardAbort, ShellError
from shelltool.jsh.execution import programs
from shelltool.jsh.execution.forkless import compile_forkless
from shelltool.jsh.execution.interpreter import run_to_exit
from shelltool.jsh.execution.redirection import PIPE_CAPACITY
from shelltool.jsh.processes.jobs import Job, exit_status
from shelltool.jsh.syntax import tree
from shelltool.jsh.system import descriptors, signal
from shelltool.jsh.system.descriptors import write_all
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from shelltool.jsh.execution.forkless import ForklessCommand
    from shelltool.jsh.processes.job_control import StartBarrier
    from shelltool.jsh.state.shell import Run, Shell

NONE = -1  # in place of a descriptor


class Stage:
    """What one child is to do."""

    def __init__(self, run: Run, forkless: ForklessCommand | None = None) -> None:
        self.run = run
        self.forkless = forkless


def compile_stage(shell: Shell, command: tree.Command) -> Stage:
    return Stage(shell.hooks.compile_command(shell, command, True), compile_forkless(shell, command))


def _make_pipe() -> tuple[int, int]:
    try:
        return descriptors.make_pipe()
    except OSError as error:
        raise ShellError(_("cannot make a pipe: %s") % reason(error), 2) from None


def _close(*numbers: int) -> None:
    for number in numbers:
        if number != NONE:
            os.close(number)


def _start(
    shell: Shell,
    stage: Stage,
    ends: tuple[int, int, int],
    ignoring: Iterable[int],
    barrier: StartBarrier | None = None,
) -> int:
    """`ends` are the child's input, its output, and the far end of that output."""
    source, sink, far_end = ends
    if stage.forkless and not ignoring and (pid := stage.forkless.spawn(source, sink)):
        return pid
    if pid := shell.fork(ignoring, barrier):
        return pid

    def run() -> int:
        descriptors.close_private()
        _close(far_end)
        for number, target in ((source, 0), (sink, 1)):
            if number != NONE:
                descriptors.move(number, target)
        shell.loop_depth = 0
        return stage.run()

    run_to_exit(shell, run)


def _start_stages(
    shell: Shell, stages: list[Stage], pids: list[int], background: bool, barrier: StartBarrier | None
) -> None:
    detached = background and not shell.control
    ignoring = (signal.SIGINT, signal.SIGQUIT) if detached else ()
    may_run_here = not (background or shell.control or shell.options.pipefail)
    source = sink = far_end = NONE
    try:
        if detached:
            source = os.open(os.devnull, os.O_RDONLY)
        for stage in stages:
            if stage is not stages[-1]:
                far_end, sink = _make_pipe()
            printed = None
            if stage.forkless and sink != NONE and may_run_here and stage is stages[0]:
                printed = stage.forkless.output()
            if printed and len(printed[0]) <= PIPE_CAPACITY:
                write_all(sink, printed[0])
            else:
                pids.append(_start(shell, stage, (source, sink, far_end), ignoring, barrier))
            _close(source, sink)
            source, sink, far_end = far_end, NONE, NONE
    finally:
        _close(source, sink, far_end)


def _start_job(shell: Shell, stages: list[Stage], command: tree.Command, background: bool) -> Job:
    job = Job([], command.text, shell.directory, shell.options.pipefail)
    barrier = None
    if shell.control:
        from shelltool.jsh.processes.job_control import StartBarrier

        barrier = StartBarrier()
    try:
        _start_stages(shell, stages, job.pids, background, barrier)
    except (ShellError, OSError):
        for pid in job.pids:  # half a pipeline is of no use
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
        raise
    else:
        shell.jobs.track(job, job.pids)
        if shell.control:
            shell.control.place(job, foreground=not background)
        if shell.control or background:
            shell.jobs.add(job)
    finally:
        if barrier:
            barrier.release()
    return job


def _outcome(shell: Shell, wait_status: int) -> int:
    if os.WIFSIGNALED(wait_status) and os.WTERMSIG(wait_status) not in (signal.SIGINT, signal.SIGPIPE):
        from shelltool.jsh.processes.job_notices import describe_status

        shell.write_error(describe_status(wait_status) + "\n")
    return exit_status(wait_status)


def run_in_foreground(shell: Shell, stages: list[Stage], command: tree.Command) -> int:
    job = _start_job(shell, stages, command, background=False)
    if shell.control:
        return shell.control.wait_in_foreground(job, command)
    shell.jobs.wait(job)
    return _outcome(shell, job.wait_status)


def run_in_background(shell: Shell, stages: list[Stage], command: tree.Command) -> None:
    shell.jobs.poll()
    job = _start_job(shell, stages, command, background=True)
    shell.background_pid = job.pids[-1]
    if shell.interactive:
        shell.write_error(f"[{job.number}] {shell.background_pid}\n")


def run_program(shell: Shell, arguments: list[str], last: bool, search_path: str | None = None) -> int:
    """With `last`, the shell has nothing more to do, and may become the program."""
    try:
        path = programs.locate(shell, arguments[0], search_path)
        if last and not shell.traps.has_commands() and not shell.control:
            programs.replace_shell(shell, path, arguments)
    except ShellError as error:
        shell.report(error)
        return error.status
    if pid := programs.try_spawn(shell, path, arguments):
        return _outcome(shell, shell.jobs.wait_for_process(pid))
    return run_in_foreground(
        shell, [Stage(lambda: programs.replace_shell(shell, path, arguments))], shell.command
    )


def _read_output(shell: Shell, stage: Stage) -> tuple[str, int]:
    # The child shares the shell's process group, so nothing could resume it if it stopped.
    ignoring = (signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU) if shell.control and shell.interactive else ()
    reader, writer = _make_pipe()
    try:
        try:
            pid = _start(shell, stage, (NONE, writer, reader), ignoring)
        finally:
            os.close(writer)
        chunks = []
        while chunk := os.read(reader, 65536):
            chunks.append(chunk)
    finally:
        os.close(reader)
    status = exit_status(shell.jobs.wait_for_process(pid))
    if (
        shell.interactive
        and signal.SIGINT in shell.traps.pending
        and signal.SIGINT not in shell.traps.actions
    ):
        raise KeyboardAbort  # the command must not run with half its words
    return decode(b"".join(chunks)), status


def compile_substitution(shell: Shell, body: tree.Command) -> Callable[[], str]:
    stage = compile_stage(shell, body)

    def substitute() -> str:
        printed = stage.forkless.output() if stage.forkless else None
        text, shell.substitution_status = printed or _read_output(shell, stage)
        return text.replace("\0", "").rstrip("\n")

    return substitute
