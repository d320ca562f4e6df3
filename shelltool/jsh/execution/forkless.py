"""Spares the fork for a subshell that would only start a program, or only print.

Copying a Python process costs several times what copying a C shell does. If expanding a simple
command's words can neither change anything nor fail, nobody can tell which process did it. Whatever
goes wrong here is left for a real subshell to do again and report.
"""

from __future__ import annotations

import os

from shelltool.jsh.errors import ShellError
from shelltool.jsh.execution import programs
from shelltool.jsh.execution.redirection import SavedDescriptors, compile_redirections
from shelltool.jsh.expansion.words import compile_fields, constant_field
from shelltool.jsh.syntax import tree

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_ONLY_PRINT = ("echo", "printf", "pwd")
_INERT_OPERATORS = ("", "length", "-", ":-", "+", ":+", "#", "##", "%", "%%")


def _is_inert(word: tree.Word) -> bool:
    return all(
        isinstance(part, tree.Literal | tree.Tilde)
        or (
            isinstance(part, tree.Parameter)
            and part.operator in _INERT_OPERATORS
            and part.name != "LINENO"
            and _is_inert(part.argument)
        )
        for part in word
    )


def _cannot_block(redirection: tree.Redirection) -> bool:
    target = constant_field(redirection.target)
    if redirection.operator.endswith("&"):
        return target in ("1", "2")  # any other might be one of the pipes that the shell holds just now
    return target == os.devnull


class ForklessCommand:
    def __init__(self, shell: Shell, name: str, command: tree.Simple) -> None:
        self._shell = shell
        self._name = name
        self._builtin = shell.hooks.find_builtin(name)
        self._prints = name in _ONLY_PRINT and not command.redirections
        self._expand = compile_fields(shell, command.words)
        self._redirect = compile_redirections(shell, command.redirections)

    def _applies(self) -> bool:
        return not self._shell.options.xtrace and self._name not in self._shell.functions

    def output(self) -> tuple[str, int] | None:
        """What the command prints, and its status."""
        if not (self._prints and self._builtin and self._applies()):
            return None
        shell = self._shell
        pieces = shell.captured = []
        try:
            status = self._builtin(shell, self._expand())
        except (ShellError, OSError):
            return None
        finally:
            shell.captured = None
        return "".join(pieces), status

    def spawn(self, source: int, sink: int) -> int:
        """Start the program with this input and output, where not negative. Returns its pid, or 0."""
        shell = self._shell
        if self._builtin or shell.interactive or shell.control or not self._applies():
            return 0
        saved = SavedDescriptors()
        try:
            path, arguments = programs.locate(shell, self._name), self._expand()
            for number, target in ((source, 0), (sink, 1)):
                if number >= 0:
                    saved.save(target)
                    os.dup2(number, target)
            self._redirect(saved)
            return programs.try_spawn(shell, path, arguments)
        except (ShellError, OSError):
            return 0
        finally:
            saved.restore()


def compile_forkless(shell: Shell, command: tree.Command) -> ForklessCommand | None:
    if not isinstance(command, tree.Simple) or command.assignments or not command.words:
        return None
    name = constant_field(command.words[0])
    if name and all(map(_is_inert, command.words)) and all(map(_cannot_block, command.redirections)):
        return ForklessCommand(shell, name, command)
    return None
