"""Built-ins for variables, options and the positional parameters."""

from __future__ import annotations

from shelltool.jsh.builtins.arguments import (
    at_most,
    plain_operands,
    read_options,
    variable_name,
    whole_number,
)
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.state.options import NAMES, SET_LETTERS, OptionWords
from shelltool.jsh.system.locales import _, collated
from shelltool.jsh.system.strings import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from shelltool.jsh.state.shell import Shell


def _list_variables(shell: Shell, names: Iterable[str], prefix: str) -> None:
    values = shell.variables.values
    lines = [
        f"{prefix}{name}={quote(values[name], always=True)}\n" if name in values else f"{prefix}{name}\n"
        for name in collated(list(names))
    ]
    shell.write("".join(lines))


def _declare(shell: Shell, words: list[str], marked: set[str], mark: Callable[[str], None]) -> int:
    options, operands = read_options(words, "p")
    if not operands or options:
        _list_variables(shell, marked.intersection(operands) if operands else marked, words[0] + " ")
        return 0
    for operand in operands:
        name, equals, value = operand.partition("=")
        variable_name(name)
        if equals:
            shell.variables.assign(name, value)
        mark(name)
    return 0


def export(shell: Shell, words: list[str]) -> int:
    return _declare(shell, words, shell.variables.exported, shell.variables.export)


def readonly(shell: Shell, words: list[str]) -> int:
    return _declare(shell, words, shell.variables.readonly, shell.variables.make_readonly)


def local(shell: Shell, words: list[str]) -> int:
    if shell.locals is None:
        raise BuiltinError(_("not in a function"))
    for operand in plain_operands(words):
        if operand == "-":
            shell.local_options = shell.local_options or {
                name: getattr(shell.options, name) for name in NAMES
            }
            continue
        name, equals, value = operand.partition("=")
        shell.variables.save(variable_name(name), shell.locals)
        if equals:
            shell.variables.assign(name, value)
    return 0


def unset(shell: Shell, words: list[str]) -> int:
    options, names = read_options(words, "fv")
    for name in names:
        if "f" in options:
            shell.functions.pop(name, None)
        if "v" in options or not options:
            shell.variables.unset(variable_name(name))
    return 0


def shift(shell: Shell, words: list[str]) -> int:
    operands = at_most(1, plain_operands(words))
    count = whole_number(operands[0]) if operands else 1
    if count > len(shell.arguments):
        raise BuiltinError(_("cannot shift %d of %d parameters") % (count, len(shell.arguments)))
    del shell.arguments[:count]
    return 0


def _list_options(shell: Shell, as_commands: bool) -> None:
    settings = [(name, getattr(shell.options, name)) for name in NAMES]
    if as_commands:
        shell.write("".join([f"set {'-' if on else '+'}o {name}\n" for name, on in settings]))
    else:
        shell.write("".join([f"{name:16}{'on' if on else 'off'}\n" for name, on in settings]))


def set_(shell: Shell, words: list[str]) -> int:
    if len(words) == 1:
        _list_variables(shell, shell.variables.values, "")
        return 0
    parsed = OptionWords(words[1:], SET_LETTERS)
    shell.options.update(parsed.settings)
    if parsed.terminator == "-":
        shell.options.xtrace = shell.options.verbose = False
    if "monitor" in parsed.settings:
        shell.follow_monitor_option()
    if parsed.listing:
        _list_options(shell, as_commands=parsed.listing == "+")
    if parsed.operands or parsed.terminator == "--":
        shell.arguments = parsed.operands
    return 0
