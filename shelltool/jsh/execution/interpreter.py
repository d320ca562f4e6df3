"""Runs shell text: scripts, `eval`, traps and prompts. It also decides how a shell process ends."""

from __future__ import annotations

import errno
import os

from shelltool.jsh.errors import Exit, Jump, KeyboardAbort, Return, ShellError
from shelltool.jsh.expansion.words import compile_text
from shelltool.jsh.processes.traps import EXIT, RunningTrap
from shelltool.jsh.state.shell import MAX_CALL_DEPTH
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.syntax.parser import Parser
from shelltool.jsh.syntax.script_encoding import ScriptDecoder
from shelltool.jsh.syntax.tree import Literal, Sequence
from shelltool.jsh.system import signal
from shelltool.jsh.system.descriptors import PrivateDescriptor
from shelltool.jsh.system.line_reading import read_script_lines
from shelltool.jsh.system.locales import _, reason
from shelltool.jsh.system.strings import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from shelltool.jsh.state.shell import Run, Shell

_CACHED_LINES = 200
_LONGEST_CACHED_LINE = 500


def echo_if_verbose(shell: Shell, source: InputBuffer) -> InputBuffer:
    source.echo = lambda text: shell.write_error(text) if shell.options.verbose else None
    return source


def run_source(shell: Shell, source: InputBuffer, *, last: bool = False) -> int:
    """Run a line at a time, since each may define aliases for the next. `last`: the shell ends after."""
    parser = Parser(source, shell.aliases)
    status = 0
    while (commands := parser.next_line()) is not None:
        for command in commands:
            if shell.options.noexec and not shell.interactive:
                break
            final = last and command is commands[-1] and not source.text[source.position :].strip()
            status = shell.hooks.compile_command(shell, command, final)()
    return status


def _run_nested(shell: Shell, run: Run) -> int:
    if shell.call_depth >= MAX_CALL_DEPTH:
        raise shell.too_deep()
    shell.call_depth += 1
    try:
        return run()
    finally:
        shell.call_depth -= 1


def _compile_line(shell: Shell, source: InputBuffer) -> Run:
    commands = Parser(source, shell.aliases).next_line() or []
    return shell.hooks.compile_command(shell, commands[0] if len(commands) == 1 else Sequence(commands))


def run_text(shell: Shell, text: str) -> int:
    """Run the text of `eval` or a trap. In a loop it is often the same one line, which is compiled once."""
    key = (text, shell.command.origin, shell.command.line)
    if shell.aliases or "\n" in text or len(text) > _LONGEST_CACHED_LINE:
        return _run_nested(shell, lambda: run_source(shell, InputBuffer(*key)))
    if key not in shell.compiled_lines:
        if len(shell.compiled_lines) >= _CACHED_LINES:
            shell.compiled_lines.clear()
        shell.compiled_lines[key] = _compile_line(shell, InputBuffer(*key))
    return _run_nested(shell, shell.compiled_lines[key])


def open_script(path: str) -> PrivateDescriptor:
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, path)
    return PrivateDescriptor.adopt(os.open(path, os.O_RDONLY))


def file_source(shell: Shell, origin: str, read_lines: Callable[[], str]) -> InputBuffer:
    source = InputBuffer("", origin, fetch=ScriptDecoder(origin, read_lines).fetch)
    source.warn = shell.report
    return echo_if_verbose(shell, source)


def script_source(shell: Shell, path: str, script: PrivateDescriptor) -> InputBuffer:
    return file_source(shell, path, lambda: read_script_lines(script))


def run_dot_script(shell: Shell, path: str, script: PrivateDescriptor) -> int:
    try:
        return _run_nested(shell, lambda: run_source(shell, script_source(shell, path, script)))
    except Return as leaving:
        return leaving.status
    finally:
        script.close()


def expand_text(shell: Shell, text: str) -> str:
    """Expand a variable's value as if it were a here-document."""
    if "$" not in text and "`" not in text:
        return text
    return compile_text(shell, Parser(InputBuffer(text, ""), shell.aliases).expandable_text())()


def _expand_numbered(shell: Shell, text: str, number: int) -> str:
    """`!` is the number and `!!` is `!`, but not inside an expansion or in what one yields."""
    word = Parser(InputBuffer(text, ""), shell.aliases).expandable_text()
    for part in word:
        if isinstance(part, Literal):
            part.text = "!".join([piece.replace("!", str(number)) for piece in part.text.split("!!")])
    return compile_text(shell, word)()


def expand_prompt(shell: Shell, name: str) -> str:
    text = shell.variables.values.get(name, "")
    before = shell.options.xtrace, shell.substitution_status
    shell.options.xtrace = False
    try:
        if name == "PS1" and "!" in text and shell.history:
            return _expand_numbered(shell, text, shell.history.next_number)
        return expand_text(shell, text)
    except ShellError as error:
        shell.report(f"{name}: {error.message}")
        return text
    except (OSError, RecursionError) as error:
        report_failure(shell, error)
        return text
    finally:
        shell.options.xtrace, shell.substitution_status = before


def _run_trap(shell: Shell, action: str) -> None:
    status, outer = shell.status, (shell.running_trap, shell.condition_depth, shell.command)
    shell.running_trap, shell.condition_depth = RunningTrap(status, shell.call_depth + 1), 0
    try:
        run_text(shell, action)
    finally:
        shell.running_trap, shell.condition_depth, shell.command = outer
    shell.status = status


def run_pending_traps(shell: Shell) -> None:
    traps = shell.traps
    while traps.pending:
        number = traps.pending.pop(0)
        if number in traps.actions:
            _run_trap(shell, traps.actions[number])
        elif number == signal.SIGINT and shell.interactive:
            raise KeyboardAbort
        elif number == signal.SIGHUP and shell.interactive:
            raise Exit(128 + number)
        elif number == signal.SIGTSTP and shell.control:
            shell.control.suspend_typed_command(shell.command, shell.directory)


def finish_command(shell: Shell, status: int) -> int:
    """What follows every command: its status is recorded, traps run, and `set -e` applies."""
    shell.status = status
    if shell.traps.pending:
        run_pending_traps(shell)
    if status and shell.options.errexit and not shell.condition_depth:
        raise Exit(status)
    return status


def report_failure(shell: Shell, error: Exception) -> int:
    """Put any exception into a shell's words, and give the status that goes with it."""
    if isinstance(error, ShellError):
        shell.report(error)
        return error.status
    if isinstance(error, OSError):
        shell.report(reason(error))
    elif isinstance(error, RecursionError):
        shell.report(_("commands nested too deeply"))
    elif isinstance(error, MemoryError):
        shell.report(_("out of memory"))
    else:
        shell.report(_("internal error: %s") % decode(repr(error).encode("ascii", "backslashreplace")))
    return 2


def _final_status(shell: Shell, run: Run) -> int:
    try:
        return run()
    except (Exit, Return) as leaving:
        return leaving.status
    except KeyboardAbort:
        return 128 + signal.SIGINT
    except Jump:
        return shell.status
    except Exception as error:
        return report_failure(shell, error)


def run_to_exit(shell: Shell, run: Run) -> NoReturn:
    """Run the whole life of a shell or subshell. A subshell must never return into its parent's code."""

    def run_exit_trap() -> int:
        _run_trap(shell, shell.traps.actions.pop(EXIT))
        return shell.status

    status = 2
    try:
        status = shell.status = _final_status(shell, run)
        if EXIT in shell.traps.actions:
            status = _final_status(shell, run_exit_trap)
        if shell.control:
            shell.control.hang_up(stopped_only=True)
            shell.control.close()
    finally:
        os._exit(status & 0xFF)
