"""Built-ins about the search for commands: command, type and hash."""

from __future__ import annotations

import os

from shelltool.jsh.builtins.aliases import definition
from shelltool.jsh.builtins.arguments import plain_operands, read_options
from shelltool.jsh.execution.programs import find_program
from shelltool.jsh.execution.simple_command import SPECIAL_BUILTINS, run_utility
from shelltool.jsh.syntax.lexer import RESERVED_WORDS
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell


def _identify(shell: Shell, name: str, search_path: str | None) -> tuple[str, str] | None:
    """What `command -v` and `command -V` say of a name."""
    if name in RESERVED_WORDS:
        return name, _("%s is a reserved word") % name
    if name in shell.aliases:
        return "alias " + definition(shell, name), _("%s is an alias for %s") % (name, shell.aliases[name])
    if name in SPECIAL_BUILTINS:
        return name, _("%s is a special shell builtin") % name
    if name in shell.functions:
        return name, _("%s is a shell function") % name
    if shell.hooks.find_builtin(name):
        return name, _("%s is a shell builtin") % name
    if path := find_program(shell, name, search_path):
        path = os.path.join(shell.directory, path.removeprefix("./"))
        return path, _("%s is %s") % (name, path)
    return None


def _describe(shell: Shell, names: list[str], verbose: bool, search_path: str | None = None) -> int:
    status = 0
    for name in names:
        if answers := _identify(shell, name, search_path):
            shell.write(answers[verbose] + "\n")
            continue
        status = 1
        if verbose:
            shell.report(_("%s: not found") % name)
    return status


def command(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "pvV")
    search_path = os.confstr("CS_PATH") if "p" in options else None
    if "v" in options or "V" in options:
        return _describe(shell, operands, "V" in options, search_path)
    return run_utility(shell, operands, special=False, search_path=search_path) if operands else 0


def type_(shell: Shell, words: list[str]) -> int:
    return _describe(shell, plain_operands(words), verbose=True)


def hash_(shell: Shell, words: list[str]) -> int:
    options, names = read_options(words, "r")
    if options:
        shell.program_paths.clear()
    elif not names:
        shell.write("".join([path + "\n" for name, path in sorted(shell.program_paths.items())]))
    status = 0
    for name in names:
        shell.program_paths.pop(name, None)
        if (
            not shell.hooks.find_builtin(name)
            and name not in shell.functions
            and not find_program(shell, name)
        ):
            shell.report("hash: " + _("%s: not found") % name)
            status = 1
    return status
