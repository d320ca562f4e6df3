"""Reading a built-in's options and operands."""

from __future__ import annotations

from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import is_name


def read_options(words: list[str], letters: str) -> tuple[dict[str, str], list[str]]:
    """The options, latest last, and the operands. A colon in `letters` follows one that takes a value."""
    options: dict[str, str] = {}
    operands = words[1:]
    while operands and operands[0].startswith("-") and operands[0] != "-":
        rest = operands.pop(0)[1:]
        if rest == "-":
            break
        while rest:
            letter, rest, value = rest[0], rest[1:], ""
            if letter == ":" or letter not in letters:
                raise BuiltinError(_("%s: unknown option") % ("-" + letter), 2)
            if letter + ":" in letters:
                if not rest and not operands:
                    raise BuiltinError(_("%s: needs an argument") % ("-" + letter), 2)
                value, rest = rest or operands.pop(0), ""
            options.pop(letter, None)
            options[letter] = value
    return options, operands


def plain_operands(words: list[str]) -> list[str]:
    """The operands of a built-in that has no options."""
    return words[2:] if words[1:2] == ["--"] else words[1:]


def at_most(count: int, operands: list[str]) -> list[str]:
    if len(operands) > count:
        raise BuiltinError(_("too many arguments"), 2)
    return operands


def whole_number(text: str) -> int:
    if not text.isdigit() or len(text) > 19:
        raise BuiltinError(_("%s: not a valid number") % text, 2)
    return int(text)


def variable_name(text: str) -> str:
    if not is_name(text):
        raise BuiltinError(_("%s: not a valid variable name") % text, 2)
    return text


def usage_error(synopsis: str) -> BuiltinError:
    return BuiltinError(_("usage: %s") % synopsis, 2)
