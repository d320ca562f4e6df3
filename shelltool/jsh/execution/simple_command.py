"""Compiles simple commands (XCU 2.9.1): assignments, function calls, built-ins and programs."""

from __future__ import annotations

from shelltool.jsh.errors import BuiltinError, RedirectionError, Return, ShellError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.execution.redirection import SavedDescriptors, compile_redirections
from shelltool.jsh.expansion.words import compile_fields, compile_text, constant_field
from shelltool.jsh.state.shell import MAX_CALL_DEPTH
from shelltool.jsh.syntax import tree
from shelltool.jsh.syntax.words import as_assignment
from shelltool.jsh.system.locales import reason
from shelltool.jsh.system.strings import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Run, Shell
    from shelltool.jsh.state.variables import Saved

# XCU 2.14: their assignments last, and their errors end a script.
SPECIAL_BUILTINS = frozenset(
    {".", ":", "break", "continue", "eval", "exec", "exit", "export"}
    | {"readonly", "return", "set", "shift", "source", "times", "trap", "unset"}
)
_DECLARATIONS = ("export", "local", "readonly")


def call_function(shell: Shell, body: Run, arguments: list[str]) -> int:
    if shell.call_depth >= MAX_CALL_DEPTH:
        raise shell.too_deep()
    outer = shell.arguments, shell.locals, shell.local_options, shell.loop_depth
    saved: Saved = {}
    shell.arguments, shell.locals, shell.loop_depth = arguments[1:], saved, 0
    shell.local_options = None
    shell.call_depth += 1
    try:
        return body()
    except Return as leaving:
        return leaving.status
    finally:
        shell.call_depth -= 1
        if shell.local_options:
            monitor = shell.options.monitor
            shell.options.update(shell.local_options)
            if shell.options.monitor != monitor:
                shell.follow_monitor_option()
        shell.arguments, shell.locals, shell.local_options, shell.loop_depth = outer
        if saved:
            shell.variables.restore(saved)


def _builtin_failed(shell: Shell, name: str, error: ShellError | OSError, fatal: bool) -> int:
    if isinstance(error, OSError):
        error = BuiltinError(reason(error))
    if isinstance(error, BuiltinError):
        error = ShellError(f"{name}: {error.message}", error.status)
    if fatal:
        raise error
    shell.report(error)
    return error.status


def run_utility(
    shell: Shell, arguments: list[str], *, special: bool, last: bool = False, search_path: str | None = None
) -> int:
    """Run a built-in or a program. With `special`, a built-in's error ends a script."""
    builtin = shell.hooks.find_builtin(arguments[0])
    if builtin is None:
        from shelltool.jsh.execution.subshells import run_program

        return run_program(shell, arguments, last, search_path)
    try:
        return builtin(shell, arguments)
    except (ShellError, OSError) as error:
        return _builtin_failed(shell, arguments[0], error, special)


def _trace(shell: Shell, assigned: list[tuple[str, str]], arguments: list[str], descriptor: int) -> None:
    words = [f"{name}={quote(value)}" for name, value in assigned]
    words += [argument if argument in ("[", "]") else quote(argument) for argument in arguments]
    if words:
        shell.write_error(interpreter.expand_prompt(shell, "PS4") + " ".join(words) + "\n", descriptor)


def _declaration_word(word: tree.Word) -> tree.Word:
    """An operand of `export` and its kin that looks like an assignment is expanded like one."""
    assignment = as_assignment(word)
    if assignment is None:
        return word
    name, value = assignment
    return [tree.Literal(name + "=", True), tree.Unsplit(value)]


def _command_words(words: list[tree.Word]) -> list[tree.Word]:
    for index, word in enumerate(words):
        name = constant_field(word)
        if name in _DECLARATIONS:
            return words[: index + 1] + [_declaration_word(operand) for operand in words[index + 1 :]]
        if name != "command":
            break
    return words


def _keeps_redirections(arguments: list[str]) -> bool:
    """`exec` with no command makes its redirections last."""
    if arguments[0] not in ("command", "exec"):
        return False
    return [word for word in arguments[:4] if word not in ("command", "--")] == ["exec"]


class _FullCommand:
    """Every step of a simple command that follows the expansion of its words."""

    def __init__(self, shell: Shell, command: tree.Simple, last: bool) -> None:
        self._shell = shell
        self._last = last
        self._in_background = command.in_background
        self._assignments = [(name, compile_text(shell, word)) for name, word in command.assignments]
        self._redirect = compile_redirections(shell, command.redirections) if command.redirections else None

    def run(self, arguments: list[str]) -> int:
        shell = self._shell
        special = bool(arguments) and arguments[0] in SPECIAL_BUILTINS
        descriptors = SavedDescriptors()
        variables: Saved = {}
        try:
            if self._redirect:
                try:
                    self._redirect(descriptors)
                except RedirectionError as error:
                    if special:
                        raise
                    shell.report(error)
                    return error.status
            tracing = shell.options.xtrace
            assigned = self._assign(arguments, special, variables)
            if tracing:
                _trace(shell, assigned, arguments, descriptors.original(2))
            if not arguments:
                return shell.substitution_status
            function = shell.functions.get(arguments[0])
            if self._in_background if function else _keeps_redirections(arguments):
                descriptors.keep_changes()
            if function:
                return call_function(shell, function, arguments)
            return run_utility(shell, arguments, special=special, last=self._last)
        except ShellError as error:
            shell.report(error)
            raise
        finally:
            shell.variables.restore(variables)
            descriptors.restore()

    def _assign(self, arguments: list[str], special: bool, saved: Saved) -> list[tuple[str, str]]:
        variables = self._shell.variables
        temporary = bool(arguments) and not special
        assigned = []
        for name, expand in self._assignments:
            value = expand()
            if temporary:
                variables.save(name, saved)
            variables.assign(name, value)
            if temporary or (len(arguments) > 1 and arguments[0] == "exec"):
                variables.export(name)
            assigned.append((name, value))
        return assigned


def _compile_assignment(shell: Shell, command: tree.Simple) -> Run:
    """The commonest command of all: one assignment and nothing else."""
    name, word = command.assignments[0]
    expand, assign = compile_text(shell, word), shell.variables.assign
    options, pending = shell.options, shell.traps.pending

    def run() -> int:
        shell.command = command
        shell.substitution_status = 0
        value = expand()
        if options.xtrace:
            _trace(shell, [(name, value)], [], 2)
        assign(name, value)
        status = shell.status = shell.substitution_status
        return interpreter.finish_command(shell, status) if status or pending else 0

    return run


def _compile_call(shell: Shell, command: tree.Simple, name: str, last: bool) -> Run:
    """A command with a fixed name, and neither assignments nor redirections."""
    expand = compile_fields(shell, _command_words(command.words))
    builtin, special = shell.hooks.find_builtin(name), name in SPECIAL_BUILTINS
    functions, options, pending = shell.functions, shell.options, shell.traps.pending

    def run() -> int:
        shell.command = command
        arguments = expand()
        if options.xtrace:
            _trace(shell, [], arguments, 2)
        if name in functions:
            status = call_function(shell, functions[name], arguments)
        elif builtin:
            try:
                status = builtin(shell, arguments)
            except (ShellError, OSError) as error:
                status = _builtin_failed(shell, name, error, special)
        else:
            status = run_utility(shell, arguments, special=False, last=last)
        shell.status = status
        return (
            interpreter.finish_command(shell, status) if pending or (status and options.errexit) else status
        )

    return run


def compile_simple(shell: Shell, command: tree.Simple, last: bool) -> Run:
    if not command.redirections:
        if not command.words and len(command.assignments) == 1:
            return _compile_assignment(shell, command)
        if not command.assignments and (name := constant_field(command.words[0])):
            return _compile_call(shell, command, name, last)
    expand = compile_fields(shell, _command_words(command.words))
    finish = _FullCommand(shell, command, last).run

    def run() -> int:
        shell.command = command
        shell.substitution_status = 0
        return interpreter.finish_command(shell, finish(expand()))

    return run
