"""fc and history: list, edit and repeat earlier commands."""

from __future__ import annotations

import os

from shelltool.jsh.builtins.arguments import at_most, read_options, whole_number
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import decode, encode, from_os, quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.history import History
    from shelltool.jsh.state.shell import Shell

_LISTED_BY_DEFAULT = 16


def _index(earlier: list[str], first_number: int, operand: str) -> int:
    if operand.lstrip("+-").isdigit() and len(operand) < 19 and operand[1:2] not in ("+", "-"):
        number = int(operand)
        return min(max(len(earlier) + number if number < 0 else number - first_number, 0), len(earlier) - 1)
    for index in reversed(range(len(earlier))):
        if earlier[index].startswith(operand):
            return index
    raise BuiltinError(_("%s: not in the history") % operand)


def _edited(shell: Shell, editor: str, text: str) -> str | None:
    import tempfile

    directory = shell.variables.values.get("TMPDIR", "")
    number, path = tempfile.mkstemp(".sh", "jsh-", directory if os.path.isdir(directory) else None)
    control = shell.control
    if control:
        control.typed = None  # Ctrl-Z stops the editor alone
    try:
        with open(number, "wb") as file:
            file.write(encode(text + "\n"))
        if interpreter.run_text(shell, f"{editor} {quote(from_os(path))}"):
            return None
        with open(path, "rb") as file:
            return decode(file.read()).replace("\0", "").rstrip("\n")
    finally:
        os.unlink(path)


def _run_again(shell: Shell, history: History, text: str) -> int:
    shell.write_error(text + "\n")
    history.add(text)
    return interpreter.run_text(shell, text)


def history_(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "c")
    history = shell.history
    if history is None:
        return 0
    if options:
        history.first_number += len(history.entries)
        history.entries.clear()
    numbered = list(enumerate(history.entries, history.first_number))
    count = whole_number(operands[0]) if at_most(1, operands) else len(numbered)
    shell.write(
        "".join([f"{number:5}  {entry}\n" for number, entry in numbered[max(len(numbered) - count, 0) :]])
    )
    return 0


def fc(shell: Shell, words: list[str]) -> int:
    numbers = [index for index, word in enumerate(words) if word[:1] == "-" and word[1:].isdigit()]
    end = numbers[0] if numbers else len(words)  # -1 is an operand
    options, operands = read_options(words[:end], "e:lnrs")
    operands += words[end:]
    history = shell.history
    entries = history.entries if history else []
    earlier = entries if shell.options.nolog else entries[:-1]  # the last is this very command
    if history is None or not earlier:
        raise BuiltinError(_("the history is empty"))
    if "s" in options or options.get("e") == "-":
        old, _equals, new = (
            operands.pop(0).partition("=") if operands and "=" in operands[0] else ("", "", "")
        )
        text = earlier[_index(earlier, history.first_number, (at_most(1, operands) or ["-1"])[0])]
        return _run_again(shell, history, text.replace(old, new, 1))
    listing = "l" in options
    operands = at_most(2, operands) or [str(-_LISTED_BY_DEFAULT if listing else -1)]
    first = _index(earlier, history.first_number, operands[0])
    last = _index(earlier, history.first_number, "-1" if listing and len(operands) == 1 else operands[-1])
    indexes = sorted(
        range(min(first, last), max(first, last) + 1), reverse=(first > last) != ("r" in options)
    )
    if listing:
        for index in indexes:
            number = "" if "n" in options else index + history.first_number
            shell.write(f"{number}\t" + earlier[index].replace("\n", "\n\t") + "\n")
        return 0
    values = shell.variables.values
    editor = options.get("e") or values.get("FCEDIT") or values.get("EDITOR") or "ed"
    edited = _edited(shell, editor, "\n".join([earlier[index] for index in indexes]))
    return 1 if edited is None else _run_again(shell, history, edited)
