"""Built-ins that direct what runs next."""

from __future__ import annotations

import os

from shelltool.jsh.builtins.arguments import at_most, plain_operands, usage_error, whole_number
from shelltool.jsh.errors import BuiltinError, Exit, LeaveLoop, Return, ShellError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.system.locales import _, reason

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell


def true(shell: Shell, words: list[str]) -> int:
    return 0


def false(shell: Shell, words: list[str]) -> int:
    return 1


def _leave_loop(shell: Shell, words: list[str], resume: bool) -> int:
    levels = 1
    if len(words) > 1 and (operands := at_most(1, plain_operands(words))):
        levels = whole_number(operands[0])
        if not levels:
            raise BuiltinError(_("%s: not a valid number") % operands[0], 2)
    if shell.loop_depth:
        raise LeaveLoop(min(levels, shell.loop_depth), resume)
    return 0


def break_(shell: Shell, words: list[str]) -> int:
    return _leave_loop(shell, words, resume=False)


def continue_(shell: Shell, words: list[str]) -> int:
    return _leave_loop(shell, words, resume=True)


def _status_operand(words: list[str], default: int) -> int:
    if len(words) == 1 or not (operands := plain_operands(words)):
        return default
    text = operands[0]
    return (-whole_number(text[1:]) if text.startswith("-") else whole_number(text)) & 0xFF


def return_(shell: Shell, words: list[str]) -> int:
    trap = shell.running_trap
    ends_trap = trap and trap.call_depth == shell.call_depth
    raise Return(_status_operand(words, trap.status if trap and ends_trap else shell.status))


def exit_(shell: Shell, words: list[str]) -> int:
    status = _status_operand(words, shell.running_trap.status if shell.running_trap else shell.status)
    if shell.interactive and shell.control and not shell.control.may_exit():
        return 1
    raise Exit(status)


def eval_(shell: Shell, words: list[str]) -> int:
    return interpreter.run_text(shell, " ".join(plain_operands(words)))


def _find_script(shell: Shell, name: str) -> str:
    from shelltool.jsh.execution.programs import candidates

    if "/" in name:
        return name
    for path in candidates(name, shell.search_path):
        if os.path.isfile(path) and os.access(path, os.R_OK):
            return path
    raise BuiltinError(_("%s: not found") % name)


def dot(shell: Shell, words: list[str]) -> int:
    operands = plain_operands(words)
    if not operands:
        raise usage_error(". file [argument ...]")
    path = _find_script(shell, operands[0])
    try:
        script = interpreter.open_script(path)
    except OSError as error:
        raise BuiltinError(_("cannot open %s: %s") % (path, reason(error))) from None
    if len(operands) == 1:
        return interpreter.run_dot_script(shell, path, script)
    outer, shell.arguments = shell.arguments, operands[1:]
    try:
        return interpreter.run_dot_script(shell, path, script)
    finally:
        shell.arguments = outer


def exec_(shell: Shell, words: list[str]) -> int:
    """Its redirections are made lasting by the code that performs them."""
    from shelltool.jsh.execution import programs

    arguments = plain_operands(words)
    if not arguments:
        return 0
    control, own = shell.control, dict(shell.traps.own)
    if shell.interactive and control and not control.may_exit():
        return 1
    try:
        path = programs.locate(shell, arguments[0])
        if control:
            control.close()
            shell.control = None
        for number in own:
            shell.traps.set_own(number, None)
        programs.replace_shell(shell, path, arguments)
    except ShellError as error:
        shell.report(f"exec: {error.message}")
        if not shell.interactive:
            raise Exit(error.status) from None
        for number, disposition in own.items():
            shell.traps.set_own(number, disposition)
        shell.follow_monitor_option()
        return error.status
