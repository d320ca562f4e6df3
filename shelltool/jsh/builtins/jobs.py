"""The built-ins of job control: jobs, fg, bg, kill, stop, suspend and wait."""

from __future__ import annotations

import errno
import os

from shelltool.jsh.builtins.arguments import at_most, plain_operands, read_options, usage_error
from shelltool.jsh.builtins.signals import SIGNAL_NAMES, signal_number
from shelltool.jsh.errors import BuiltinError, ShellError
from shelltool.jsh.execution.simple_command import call_function, run_utility
from shelltool.jsh.processes.job_notices import command_text, job_line
from shelltool.jsh.processes.jobs import DONE, RUNNING, STOPPED, Job
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.syntax.lexer import DESCRIPTOR, NEWLINE, REDIRECTIONS, Lexer
from shelltool.jsh.syntax.parser import Parser
from shelltool.jsh.system import signal
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import is_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.processes.job_control import JobControl
    from shelltool.jsh.state.shell import Shell

_NAMES_ON_A_LINE = 10
_REACTION_TIME = 0.25  # seconds that `jobs` allows a job to show the effect of a signal just sent
_KILL_SYNOPSIS = "kill [-s signal | -signal] id ... | kill -l [status ...]"


def _visible_jobs(shell: Shell) -> list[Job]:
    shell.jobs.poll()
    return shell.jobs.by_recency or shell.jobs.inherited


def _process_id(text: str) -> int:
    if not text.removeprefix("-").isdigit() or len(text) > 11 or abs(int(text)) >= 2**31:
        raise BuiltinError(_("%s: invalid id") % text)
    return int(text)


def _is_named(text: str, prefix: str) -> bool:
    """Whether a command begins so, as it was typed or from its first program's name."""
    if text.startswith(prefix):
        return True
    source = InputBuffer(text, "")
    lexer = Lexer(source, Parser(source, {}), {})
    try:
        while True:
            token = lexer.take()
            name, equals, _value = text[token.start : lexer.taken_end].partition("=")
            if token.kind in REDIRECTIONS:
                lexer.take()
            elif not (
                token.kind in (DESCRIPTOR, NEWLINE, "(")
                or token.plain in ("{", "!")
                or (equals and is_name(name))
            ):
                return text.startswith(prefix, token.start)
    except ShellError:  # it needed an alias to make sense
        return False


def _find_job(by_recency: list[Job], operand: str) -> Job:
    key = operand[1:]
    if not operand.startswith("%"):
        pid = _process_id(operand)
        matches = [job for job in by_recency if pid == job.group or pid in job.pids][:1]
    elif key in ("", "%", "+"):
        if not by_recency:
            raise BuiltinError(_("no current job"))
        matches = by_recency[:1]
    elif key == "-":
        matches = by_recency[1:2]
    elif key.isdigit():
        matches = [job for job in by_recency if str(job.number) == key.lstrip("0")]
    elif key.startswith("?"):
        matches = [job for job in by_recency if key[1:] in command_text(job)]
    else:
        matches = [job for job in by_recency if _is_named(command_text(job), key)]
    if len(matches) != 1:
        raise BuiltinError((_("%s: ambiguous") if matches else _("%s: no such job")) % operand)
    return matches[0]


def _run_with_groups(shell: Shell, words: list[str]) -> int:
    by_recency = _visible_jobs(shell)
    arguments = [str(_find_job(by_recency, word).leader) if word.startswith("%") else word for word in words]
    if function := shell.functions.get(arguments[0]):
        return call_function(shell, function, arguments)
    return run_utility(shell, arguments, special=False)


def jobs(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "lpx")
    if len(options) > 1 or ("x" in options and not operands):
        raise usage_error("jobs [-l | -p] [id ...] | jobs -x command [argument ...]")
    if "x" in options:
        return _run_with_groups(shell, operands)
    if signalled := [job for job in shell.jobs.by_recency if job.awaited_states]:
        shell.jobs.wait_until(
            lambda: all(job.state in job.awaited_states for job in signalled), shell.traps, _REACTION_TIME
        )
        for job in signalled:
            job.awaited_states = ()
    by_recency = _visible_jobs(shell)
    chosen = [_find_job(by_recency, operand) for operand in operands] or sorted(
        by_recency, key=lambda job: job.number
    )
    if "p" in options:
        shell.write("".join([f"{job.leader}\n" for job in chosen]))
    else:
        shell.write("".join([job_line(job, by_recency, long="l" in options) for job in chosen]))
        shell.jobs.mark_reported(chosen)
    return 0


def _resumable(shell: Shell, words: list[str]) -> tuple[JobControl, list[Job]]:
    if shell.control is None:
        raise BuiltinError(_("no job control"))
    shell.jobs.poll()
    chosen = [_find_job(shell.jobs.by_recency, operand) for operand in plain_operands(words) or ["%%"]]
    for job in chosen:
        if not job.group:
            raise BuiltinError(_("job %d was started without job control") % job.number)
    return shell.control, list(dict.fromkeys(chosen))


def fg(shell: Shell, words: list[str]) -> int:
    control, chosen = _resumable(shell, words)
    status = 0
    for job in chosen:
        shell.write_error(f"[{job.number}] {command_text(job)}\n", 1)
        control.resume(job, foreground=True)
        status = control.wait_in_foreground(job, None)
    return status


def bg(shell: Shell, words: list[str]) -> int:
    control, chosen = _resumable(shell, words)
    for job in chosen:
        control.resume(job, foreground=False)
        shell.background_pid = job.leader
        shell.write(f"[{job.number}] {command_text(job)} &\n")
    return 0


def _signal_job(job: Job, number: int) -> None:
    if job.state == DONE:
        raise OSError(errno.ESRCH, job.text)
    ends_it = number in (signal.SIGTERM, signal.SIGHUP, signal.SIGKILL)
    wakes_it = ends_it and (job.state == STOPPED or STOPPED in job.awaited_states)
    for target in [-job.group] if job.group else job.live_pids():
        os.kill(target, number)
        if wakes_it:
            os.kill(target, signal.SIGCONT)  # a stopped process would not act on the signal
    if wakes_it or number == signal.SIGCONT:
        job.mark_running()
    if ends_it or number in (signal.SIGSTOP, signal.SIGTSTP):
        job.just_signalled = True
        job.awaited_states = (DONE,) if ends_it else (STOPPED, DONE)


def _send(shell: Shell, name: str, number: int, operands: list[str]) -> int:
    by_recency = _visible_jobs(shell)
    status = 0
    for operand in operands:
        try:
            if operand.startswith("%"):
                _signal_job(_find_job(by_recency, operand), number)
            else:
                os.kill(_process_id(operand), number)
        except (BuiltinError, OSError) as error:
            problem = f"{operand}: {reason(error)}" if isinstance(error, OSError) else error.message
            shell.report(f"{name}: {problem}")
            status = 1
    return status


def _list_signals(shell: Shell, operands: list[str]) -> None:
    if not operands:
        names = [name for number, name in SIGNAL_NAMES.items() if number]
        rows = [names[start : start + _NAMES_ON_A_LINE] for start in range(0, len(names), _NAMES_ON_A_LINE)]
        shell.write("".join(["\t".join(row) + "\n" for row in rows]))
    for operand in operands:
        is_status = operand.isdigit() and len(operand) == 3 and int(operand) > 128
        number = _signal(str(int(operand) - 128) if is_status else operand)
        shell.write(f"{SIGNAL_NAMES[number] if operand.isdigit() else number}\n")


def _signal(text: str) -> int:
    number = signal_number(text)
    if number is None:
        raise BuiltinError(_("%s: bad signal") % text)
    return number


def kill(shell: Shell, words: list[str]) -> int:
    first = words[1] if len(words) > 1 else ""
    if first == "-l":
        _list_signals(shell, plain_operands(words[1:]))
        return 0
    number: int = signal.SIGTERM
    if first == "-s" and len(words) > 2:
        number, words = _signal(words[2]), words[2:]
    elif first.startswith("-") and first != "--":
        attached = first.startswith("-s") and signal_number(first[1:]) is None
        number, words = _signal(first[2:] if attached else first[1:]), words[1:]
    if not (operands := plain_operands(words)):
        raise usage_error(_KILL_SYNOPSIS)
    return _send(shell, "kill", number, operands)


def stop(shell: Shell, words: list[str]) -> int:
    if not (operands := plain_operands(words)):
        raise usage_error("stop id ...")
    return _send(shell, "stop", signal.SIGSTOP, operands)


def suspend(shell: Shell, words: list[str]) -> int:
    at_most(0, plain_operands(words))
    if shell.options.login or os.getsid(0) == os.getpid():  # nobody would be there to resume it
        raise BuiltinError(_("cannot stop login shell"))
    if shell.control:
        shell.control.suspend_shell()
    else:
        os.kill(os.getpid(), signal.SIGSTOP)
    return 0


def _wait_for(shell: Shell, operand: str) -> tuple[int, int]:
    """The operand's status, and the signal that cut the wait short, if any."""
    table = shell.jobs
    if not operand.startswith("%"):
        pid = _process_id(operand)
        if not any(pid == job.group or pid in job.pids for job in table.by_recency):
            return table.finished.pop(pid, 127), 0
    try:
        job = _find_job(table.by_recency, operand)
    except BuiltinError as error:
        shell.report(f"wait: {error.message}")
        return 127, 0
    interruption = table.wait_until(lambda: job.state != RUNNING, shell.traps)
    if job.state == DONE and not interruption:
        table.by_recency.remove(job)
    return job.status, interruption


def wait(shell: Shell, words: list[str]) -> int:
    table = shell.jobs
    status = interruption = 0
    operands = plain_operands(words)
    if not operands:
        interruption = table.wait_until(
            lambda: all(job.state != RUNNING for job in table.by_recency), shell.traps
        )
        if not interruption and not shell.interactive:
            table.by_recency = [job for job in table.by_recency if job.state != DONE]
            table.finished.clear()
    for operand in operands:
        status, interruption = _wait_for(shell, operand)
        if interruption:
            break
    return 128 + interruption if interruption else status
