"""Commands that run in other processes: programs, pipelines, `( )`, `&` and command substitution."""

from __future__ import annotations

import os

from shelltool.jsh import descriptors, programs, tree
from shelltool.jsh.errors import Abandon, ShellError
from shelltool.jsh.execution import compile_command
from shelltool.jsh.interpreter import run_to_exit
from shelltool.jsh.jobs import Job, exit_status
from shelltool.jsh.locales import _, reason
from shelltool.jsh.redirection import PIPE_CAPACITY
from shelltool.jsh.shortcuts import compile_shortcut
from shelltool.jsh.system import decode, signal, write_all

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from shelltool.jsh.jobcontrol import Gate
    from shelltool.jsh.shell import Run, Shell
    from shelltool.jsh.shortcuts import Shortcut

NONE = -1  # in place of a descriptor


class Stage:
    """What one child is to do."""

    def __init__(self, run: Run, shortcut: Shortcut | None = None) -> None:
        self.run = run
        self.shortcut = shortcut


def compile_stage(shell: Shell, command: tree.Command) -> Stage:
    return Stage(compile_command(shell, command, last=True), compile_shortcut(shell, command))


def fork_shell(shell: Shell, ignoring: Iterable[int] = (), gate: Gate | None = None) -> int:
    """Fork, and make the child a subshell."""
    # Until the child has its own dispositions, a signal sent to it would go to our handlers.
    held = [*shell.traps.handled(), *ignoring]
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, held) if held else ()
    try:
        pid = os.fork()
        if pid == 0:
            shell.traps.enter_subshell()
            shell.jobs.enter_subshell()
            shell.in_job |= shell.control is not None
            shell.control, shell.interactive, shell.running_trap = None, False, None
            for number in ignoring:
                signal.signal(number, signal.SIG_IGN)
            if gate:
                gate.pass_through()
        return pid
    except OSError as error:
        raise ShellError(_("cannot fork: %s") % reason(error), 2) from None
    finally:
        if held:
            signal.pthread_sigmask(signal.SIG_SETMASK, previous)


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
    shell: Shell, stage: Stage, ends: tuple[int, int, int], ignoring: Iterable[int], gate: Gate | None = None
) -> int:
    """`ends` are the child's input, its output, and the far end of that output."""
    source, sink, far_end = ends
    if stage.shortcut and not ignoring and (pid := stage.shortcut.spawn(source, sink)):
        return pid
    if pid := fork_shell(shell, ignoring, gate):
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
    shell: Shell, stages: list[Stage], pids: list[int], background: bool, gate: Gate | None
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
            if stage.shortcut and sink != NONE and may_run_here and stage is stages[0]:
                printed = stage.shortcut.output()
            if printed and len(printed[0]) <= PIPE_CAPACITY:
                write_all(sink, printed[0])
            else:
                pids.append(_start(shell, stage, (source, sink, far_end), ignoring, gate))
            _close(source, sink)
            source, sink, far_end = far_end, NONE, NONE
    finally:
        _close(source, sink, far_end)


def _start_job(shell: Shell, stages: list[Stage], command: tree.Command, background: bool) -> Job:
    job = Job([], command.text, shell.directory, shell.options.pipefail)
    gate = None
    if shell.control:
        from shelltool.jsh.jobcontrol import Gate

        gate = Gate()
    try:
        _start_stages(shell, stages, job.pids, background, gate)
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
        if gate:
            gate.open()
    return job


def _outcome(shell: Shell, wait_status: int) -> int:
    if os.WIFSIGNALED(wait_status) and os.WTERMSIG(wait_status) not in (signal.SIGINT, signal.SIGPIPE):
        from shelltool.jsh.notices import describe_status

        shell.tell(describe_status(wait_status) + "\n")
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
        shell.tell(f"[{job.number}] {shell.background_pid}\n")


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
        raise Abandon  # the command must not run with half its words
    return decode(b"".join(chunks)), status


def compile_substitution(shell: Shell, body: tree.Command) -> Callable[[], str]:
    stage = compile_stage(shell, body)

    def substitute() -> str:
        printed = stage.shortcut.output() if stage.shortcut else None
        text, shell.substitution_status = printed or _read_output(shell, stage)
        return text.replace("\0", "").rstrip("\n")

    return substitute
