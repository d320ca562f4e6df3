"""getopts."""

from __future__ import annotations

from shelltool.jsh.builtins.arguments import plain_operands, usage_error, variable_name
from shelltool.jsh.errors import BuiltinError, ShellError
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell


def _store(shell: Shell, name: str, letter: str, argument: str | None, index: int, offset: int) -> None:
    """`index` counts the words begun, and `offset` is our place in the last of them, or 0 after its end."""
    try:
        shell.variables.assign("OPTIND", str(index + 1))
        shell.option_offset = offset
        if argument is None:
            shell.variables.unset("OPTARG")
        else:
            shell.variables.assign("OPTARG", argument)
        shell.variables.assign(name, letter)
    except ShellError as error:
        raise BuiltinError(error.message, 2) from None  # 1 would mean the end of the options


def getopts(shell: Shell, words: list[str]) -> int:
    operands = plain_operands(words)
    if len(operands) < 2:
        raise usage_error("getopts letters name [argument ...]")
    letters, name, arguments = operands[0], variable_name(operands[1]), operands[2:] or shell.arguments
    position = shell.variables.values.get("OPTIND", "")
    index = min(max(int(position[:18]) - 1, 0), len(arguments)) if position.isdigit() else 0
    offset = shell.option_offset
    if not (offset and index and offset < len(arguments[index - 1])):
        word = arguments[index] if index < len(arguments) else ""
        if word in ("-", "--") or not word.startswith("-"):
            _store(shell, name, "?", None, index + (word == "--"), 0)
            return 1
        index, offset = index + 1, 1
    letter, rest = arguments[index - 1][offset], arguments[index - 1][offset + 1 :]
    offset = offset + 1 if rest else 0
    quiet = letters.startswith(":")
    if letter == ":" or letter not in letters:
        if not quiet:
            shell.write_error(f"{shell.name}: " + _("%s: unknown option") % ("-" + letter) + "\n")
        _store(shell, name, "?", letter if quiet else None, index, offset)
    elif letter + ":" not in letters:
        _store(shell, name, letter, None, index, offset)
    elif rest:
        _store(shell, name, letter, rest, index, 0)
    elif index < len(arguments):
        _store(shell, name, letter, arguments[index], index + 1, 0)
    elif quiet:
        _store(shell, name, ":", letter, index, 0)
    else:
        shell.write_error(f"{shell.name}: " + _("%s: needs an argument") % ("-" + letter) + "\n")
        _store(shell, name, "?", None, index, 0)
    return 0
