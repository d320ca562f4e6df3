"""What Tab offers: commands where one may stand, variables after a dollar, and paths."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from shelltool.jsh.builtins import BUILTIN_NAMES
from shelltool.jsh.execution.programs import is_executable
from shelltool.jsh.expansion.fields import directory_entries
from shelltool.jsh.expansion.words import home_directory
from shelltool.jsh.syntax.lexer import RESERVED_WORDS, remove_quotes
from shelltool.jsh.system.strings import is_name

if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_COMMAND_SEPARATORS = ";&|)\n"
_WORD_SEPARATORS = " \t<>="
_BEFORE_A_COMMAND = RESERVED_WORDS - {"for", "case", "in"} | {"command", "exec", "type", "sudo", "nohup"}
_SPECIAL = " \t\\'\"$`;&|<>()*?[]#~!{}="


class _Command:
    """The command in which a line ends."""

    def __init__(self, start: int, closer: str = "") -> None:
        self.words: list[str] = []  # before the last
        self.word_start = start
        self.quote = ""  # that is still open
        self.escaped = False  # the last character is a backslash that has yet to quote anything
        self.closer = closer  # of the substitution or subshell that it is in


def _scan(line: str) -> _Command:
    nested = [_Command(0)]
    after_dollar = False
    for index, char in enumerate(line):
        command = nested[-1]
        quote, escaped = command.quote, command.escaped
        if escaped:
            command.escaped = False
        elif char == "\\" and quote != "'":
            command.escaped = True
        elif char in "'\"" and quote in ("", char):
            command.quote = "" if quote else char
        elif char == command.closer and not quote:
            nested.pop()
        elif quote != "'" and (char == "`" or (char == "(" and (after_dollar or not quote))):
            nested.append(_Command(index + 1, "`" if char == "`" else ")"))
        elif not quote and char in _COMMAND_SEPARATORS:
            nested[-1] = _Command(index + 1, command.closer)
        elif not quote and char in _WORD_SEPARATORS:
            word = line[command.word_start : index + 1].rstrip(" \t")
            if command.word_start and line[command.word_start - 1] == "=":
                command.words[-1] += word
            elif word:
                command.words.append(word)
            command.word_start = index + 1
        after_dollar = char == "$" and not escaped
    return nested[-1]


def word_start(line: str) -> int:
    return _scan(line).word_start


def _escaped(text: str, quote: str) -> str:
    if quote == "'":
        return text.replace("'", "'\\''")
    special = '\\"$`' if quote else _SPECIAL
    escaped = "".join("\\" + char if char in special else char for char in text)
    return escaped if quote else escaped.replace("\n", "'\n'")


def _commands(shell: Shell, prefix: str) -> set[str]:
    names = {*BUILTIN_NAMES, *RESERVED_WORDS, *shell.functions, *shell.aliases}
    for directory in shell.search_path.split(":"):
        entries = [name for name in directory_entries(directory) if name.startswith(prefix)]
        names.update(name for name in entries if is_executable(os.path.join(directory, name)))
    return {name for name in names if name.startswith(prefix)}


def _resolved(shell: Shell, word: str) -> str:
    """A typed path without its quotes, and with a leading `~/` or `$name/` replaced."""
    head, slash, _rest = word.partition("/")
    value = None
    if slash and head.startswith("~"):
        value = home_directory(shell, head[1:])
    elif slash and head.lstrip('"').startswith("$"):
        value = shell.variables.values.get(head.strip('"${}'))
    path = remove_quotes(word)
    return path if value is None else value + slash + path.partition("/")[2]


def _paths(shell: Shell, word: str, runnable: bool, directories_only: bool) -> set[str]:
    """What could be added to the word. A directory's ends in a slash."""
    directory, prefix = os.path.split(_resolved(shell, word))
    endings = set()
    for name in directory_entries(directory):
        if name.startswith(prefix) and (prefix or not name.startswith(".")):
            path = os.path.join(directory, name)
            if os.path.isdir(path):
                endings.add(name[len(prefix) :] + "/")
            elif not directories_only and (not runnable or is_executable(path)):
                endings.add(name[len(prefix) :])
    return endings


def _variables(shell: Shell, word: str) -> list[str] | None:
    """None unless the word ends in the start of a variable's name."""
    stem, dollar, rest = word.rpartition("$")
    name = rest.removeprefix("{")
    if not dollar or stem.endswith("\\") or (name and not is_name(name)):
        return None
    closer = "" if name == rest else "}"
    return sorted(
        word + each[len(name) :] + closer for each in shell.variables.values if each.startswith(name)
    )


def completions(shell: Shell, line: str, following: str = "") -> list[str]:
    """Every way to finish the last word of `line`. Each begins with the word as it was typed."""
    command = _scan(line)
    word, quote = line[command.word_start :], command.quote
    if command.escaped:  # all that the names had in common
        return [each for each in completions(shell, line[:-1], following) if each.startswith(word)]
    if quote != "'" and (variables := _variables(shell, word)) is not None:
        return variables
    earlier = [each for each in command.words if each not in _BEFORE_A_COMMAND and "=" not in each]
    is_command = not earlier and not line[: command.word_start].endswith("=")
    if is_command and "/" not in word:
        prefix = remove_quotes(word)
        endings = {each[len(prefix) :] for each in _commands(shell, prefix)}
        endings = endings or _paths(shell, word, runnable=True, directories_only=True)
    else:
        endings = _paths(shell, word, is_command, directories_only=earlier[:1] == ["cd"])
    results = [word + _escaped(ending, quote) for ending in sorted(endings)]
    already_closed = quote and following.startswith(quote)
    if len(results) == 1 and not results[0].endswith("/") and not already_closed:
        return [results[0] + quote + " "]
    return results
