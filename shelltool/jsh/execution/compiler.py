"""Compiles the tree into closures, so that a loop's body is analysed once however often it runs.

`last` marks a command after which its process has nothing to do, so that no further fork is needed.
"""

from __future__ import annotations

from shelltool.jsh.errors import LeaveLoop, RedirectionError, ShellError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.execution.redirection import SavedDescriptors, compile_redirections
from shelltool.jsh.execution.simple_command import SPECIAL_BUILTINS, compile_simple
from shelltool.jsh.expansion.words import compile_fields, compile_pattern, compile_text, constant_field
from shelltool.jsh.syntax import tree
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from shelltool.jsh.state.shell import Run, Shell


def compile_command(shell: Shell, command: tree.Command, last: bool = False) -> Run:
    return _COMPILERS[type(command)](shell, command, last)


def _deferred(shell: Shell, command: tree.Command, last: bool = False) -> Run:
    """Compile on first use: most of a large script's functions and branches never run."""
    compiled: Run | None = None

    def run() -> int:
        nonlocal compiled
        if compiled is None:
            compiled = compile_command(shell, command, last)
        return compiled()

    return run


def _condition(shell: Shell, command: tree.Command) -> Run:
    """A command whose failure is an answer, and so no cause for `set -e` to end the shell."""
    body = compile_command(shell, command)

    def run() -> int:
        shell.condition_depth += 1
        try:
            return body()
        finally:
            shell.condition_depth -= 1

    return run


def _sequence(shell: Shell, node: tree.Sequence, last: bool) -> Run:
    steps = [compile_command(shell, each, last and each is node.commands[-1]) for each in node.commands]
    if len(steps) == 1:
        return steps[0]

    def run() -> int:
        status = 0
        for step in steps:
            status = step()
        shell.status = status
        return status

    return run


def _not(shell: Shell, node: tree.Not, last: bool) -> Run:
    body = _condition(shell, node.body)

    def run() -> int:
        status = shell.status = 0 if body() else 1
        return status

    return run


def _and_or(shell: Shell, node: tree.AndOr, last: bool) -> Run:
    first = _condition(shell, node.first)
    rest = [(operator == "&&", _condition(shell, command)) for operator, command in node.rest[:-1]]
    operator, final = node.rest[-1]
    rest.append((operator == "&&", compile_command(shell, final, last)))

    def run() -> int:
        status = first()
        for on_success, step in rest:
            if (status == 0) == on_success:
                status = step()
        return status

    return run


def _if(shell: Shell, node: tree.If, last: bool) -> Run:
    branches = [(_condition(shell, test), _deferred(shell, body, last)) for test, body in node.branches]
    otherwise = _deferred(shell, node.otherwise, last) if node.otherwise else None

    def run() -> int:
        for test, body in branches:
            if test() == 0:
                return body()
        if otherwise:
            return otherwise()
        shell.status = 0
        return 0

    return run


def _run_loop(shell: Shell, remaining_rounds: Run) -> int:
    """Obey `break` and `continue`. After `continue`, `remaining_rounds` is called again."""
    shell.loop_depth += 1
    try:
        while True:
            try:
                status = shell.status = remaining_rounds()
                return status
            except LeaveLoop as jump:
                shell.status = 0
                if jump.levels > 1:
                    jump.levels -= 1
                    raise
                if not jump.resume:
                    return 0
    finally:
        shell.loop_depth -= 1


def _while(shell: Shell, node: tree.While, last: bool) -> Run:
    test, body, until = _condition(shell, node.condition), compile_command(shell, node.body), node.until

    def remaining_rounds() -> int:
        status = 0
        while (test() == 0) != until:
            status = body()
        return status

    return lambda: _run_loop(shell, remaining_rounds)


def _for(shell: Shell, node: tree.For, last: bool) -> Run:
    expand, body = compile_fields(shell, node.words), compile_command(shell, node.body)
    name, assign = node.name, shell.variables.assign

    def run() -> int:
        shell.command = node
        values = iter(expand())

        def remaining_rounds() -> int:
            status = 0
            for value in values:
                assign(name, value)
                status = body()
            return status

        return _run_loop(shell, remaining_rounds)

    return run


def _case(shell: Shell, node: tree.Case, last: bool) -> Run:
    subject, patterns = compile_text(shell, node.subject), shell.patterns
    bodies = [_deferred(shell, item.body, last and not item.falls_through) for item in node.items]
    choices = []
    for index, item in enumerate(node.items):
        end = index
        while end < len(bodies) - 1 and node.items[end].falls_through:
            end += 1
        choices += [(compile_pattern(shell, word), bodies[index : end + 1]) for word in item.patterns]

    def run() -> int:
        shell.command = node
        text = subject()
        for pattern, steps in choices:
            if patterns[pattern()].matches(text):
                for step in steps:
                    step()
                return shell.status
        shell.status = 0
        return 0

    return run


def _remember_programs(shell: Shell, item: object) -> None:
    """Look up every program that is named in a piece of the tree, for `set -h`."""
    from shelltool.jsh.execution.programs import find_program

    if isinstance(item, tree.Simple):
        name = constant_field(item.words[0]) if item.words else None
        if name and not shell.hooks.find_builtin(name):
            find_program(shell, name)
    elif isinstance(item, tree.Command | tree.CaseItem):
        _remember_programs(shell, list(vars(item).values()))
    elif isinstance(item, list | tuple):
        for member in item:
            _remember_programs(shell, member)


def _function_definition(shell: Shell, node: tree.FunctionDefinition, last: bool) -> Run:
    body = _deferred(shell, node.body)

    def run() -> int:
        shell.command = node
        if node.name in SPECIAL_BUILTINS:
            raise ShellError(_("%s: a special built-in cannot be a function") % node.name, 2)
        shell.functions[node.name] = body
        if shell.options.hashall:
            _remember_programs(shell, node.body)
        shell.status = 0
        return 0

    return run


def _redirected(shell: Shell, node: tree.Redirected, last: bool) -> Run:
    redirect, body = compile_redirections(shell, node.redirections), compile_command(shell, node.body, last)
    # With nothing to follow, saved copies would only hold pipes open for longer than is meant.
    lasting = node.in_background or (last and isinstance(node.body, tree.Subshell))

    def run() -> int:
        shell.command = node
        saved = None if lasting and not shell.traps.has_commands() else SavedDescriptors()
        try:
            try:
                redirect(saved)
            except RedirectionError as error:
                shell.report(error)
            else:
                return body()
        except ShellError as error:
            shell.report(error)
            raise
        finally:
            if saved:
                saved.restore()
        return interpreter.finish_command(shell, 1)

    return run


def _subshell(shell: Shell, node: tree.Subshell, last: bool) -> Run:
    from shelltool.jsh.execution.subshells import Stage, run_in_foreground

    body = compile_command(shell, node.body, last=True)

    def inside() -> int:
        shell.jobs.inherited = []
        return body()

    def run() -> int:
        shell.command = node
        if last and not (shell.traps.has_commands() or shell.jobs.by_recency or shell.control):
            return inside()
        return interpreter.finish_command(shell, run_in_foreground(shell, [Stage(inside)], node))

    return run


def _pipeline(shell: Shell, node: tree.Pipeline, last: bool) -> Run:
    from shelltool.jsh.execution.subshells import compile_stage, run_in_foreground

    stages = [compile_stage(shell, command) for command in node.stages]

    def run() -> int:
        shell.command = node
        return interpreter.finish_command(shell, run_in_foreground(shell, stages, node))

    return run


def _background(shell: Shell, node: tree.Background, last: bool) -> Run:
    from shelltool.jsh.execution.subshells import compile_stage, run_in_background

    commands = node.body.stages if isinstance(node.body, tree.Pipeline) else [node.body]
    for command in commands:
        command.in_background = True
    stages = [compile_stage(shell, command) for command in commands]

    def run() -> int:
        shell.command = node
        run_in_background(shell, stages, node.body)
        return interpreter.finish_command(shell, 0)

    return run


_COMPILERS: dict[type[tree.Command], Callable[[Shell, Any, bool], Run]] = {
    tree.Simple: compile_simple,
    tree.Sequence: _sequence,
    tree.Not: _not,
    tree.AndOr: _and_or,
    tree.If: _if,
    tree.While: _while,
    tree.For: _for,
    tree.Case: _case,
    tree.FunctionDefinition: _function_definition,
    tree.Redirected: _redirected,
    tree.Subshell: _subshell,
    tree.Pipeline: _pipeline,
    tree.Background: _background,
}
