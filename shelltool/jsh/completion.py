"""What Tab offers: commands where one may stand, variables after a dollar, and paths."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from shelltool.jsh.builtins import BUILTIN_NAMES
from shelltool.jsh.expansion import home_directory
from shelltool.jsh.fields import directory_entries
from shelltool.jsh.lexer import RESERVED_WORDS, remove_quotes
from shelltool.jsh.programs import is_executable
from shelltool.jsh.system import is_name

if TYPE_CHECKING:
    from shelltool.jsh.shell import Shell

_COMMAND_SEPARATORS = ";&|(`\n"
_WORD_SEPARATORS = _COMMAND_SEPARATORS + " \t<>)="
_BEFORE_A_COMMAND = RESERVED_WORDS - {"for", "case", "in"} | {"command", "exec", "type", "sudo", "nohup"}
_SPECIAL = " \t\\'\"$`;&|<>()*?[]#~!{}="


def _scan(line: str) -> tuple[int, int, str]:
    """Where the line's last command and last word begin, and the quote that is open at its end."""
    command = word = 0
    quote, escaped = "", False
    for index, char in enumerate(line):
        if escaped:
            escaped = False
        elif char == "\\" and quote != "'":
            escaped = True
        elif char in "'\"" and quote in ("", char):
            quote = "" if quote else char
        elif not quote and char in _WORD_SEPARATORS:
            word = index + 1
            command = word if char in _COMMAND_SEPARATORS else command
    return command, word, quote


def word_start(line: str) -> int:
    return _scan(line)[1]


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


def completions(shell: Shell, line: str) -> list[str]:
    """Every way to finish the last word of `line`. Each begins with the word as it was typed."""
    command_start, start, quote = _scan(line)
    word, before = line[start:], line[command_start:start]
    earlier = [each for each in before.split() if each not in _BEFORE_A_COMMAND and "=" not in each]
    is_command = not earlier and not before.endswith("=")
    stem, dollar, name = word.rpartition("$")
    if dollar and quote != "'" and not stem.endswith("\\") and (not name or is_name(name)):
        return sorted(stem + "$" + each for each in shell.variables.values if each.startswith(name))
    if is_command and "/" not in word:
        prefix = remove_quotes(word)
        endings = {each[len(prefix) :] for each in _commands(shell, prefix)}
        endings = endings or _paths(shell, word, runnable=True, directories_only=True)
    else:
        endings = _paths(shell, word, is_command, directories_only=earlier[:1] == ["cd"])
    results = [word + _escaped(ending, quote) for ending in sorted(endings)]
    if len(results) == 1 and not results[0].endswith("/"):
        return [results[0] + quote + " "]
    return results
