"""alias and unalias."""

from __future__ import annotations

from shelltool.jsh.builtins.arguments import plain_operands, read_options, usage_error
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_NOT_IN_NAMES = frozenset(" \t\n;&|<>()'\"\\$`")


def definition(shell: Shell, name: str) -> str:
    return f"{name}={quote(shell.aliases[name], always=True)}"


def alias(shell: Shell, words: list[str]) -> int:
    status = 0
    for operand in plain_operands(words) or sorted(shell.aliases):
        name, equals, value = operand.partition("=")
        if equals and name and _NOT_IN_NAMES.isdisjoint(name):
            shell.aliases[name] = value
        elif not equals and name in shell.aliases:
            shell.write(definition(shell, name) + "\n")
        else:
            shell.report(
                "alias: " + (_("%s: not a valid alias name") if equals else _("%s: not found")) % name
            )
            status = 1
    return status


def unalias(shell: Shell, words: list[str]) -> int:
    options, names = read_options(words, "a")
    if options:
        shell.aliases.clear()
        return 0
    if not names:
        raise usage_error("unalias -a | name ...")
    status = 0
    for name in names:
        if shell.aliases.pop(name, None) is None:
            shell.report("unalias: " + _("%s: not found") % name)
            status = 1
    return status
