"""read."""

from __future__ import annotations

import os
import select

from shelltool.jsh.builtins.arguments import read_options, usage_error, variable_name
from shelltool.jsh.errors import BuiltinError, Interrupted, ShellError
from shelltool.jsh.execution import interpreter
from shelltool.jsh.processes.traps import ALL_SIGNALS
from shelltool.jsh.state.variables import DEFAULT_IFS
from shelltool.jsh.system import signal
from shelltool.jsh.system.line_reading import read_line, read_some
from shelltool.jsh.system.locales import reason, to_bytes, to_characters
from shelltool.jsh.system.strings import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.processes.traps import Traps
    from shelltool.jsh.state.shell import Shell

_ESCAPED = "\0"  # masks a character that a backslash has kept from being a separator
_READ_ON_AFTER = frozenset((signal.SIGTSTP, signal.SIGCHLD, signal.SIGWINCH))


def _read_unless_signalled(traps: Traps, number: int, size: int) -> bytes:
    """Raises Interrupted if a signal comes while there is nothing to read. No input is lost by that."""
    received: list[bytes] = []
    try:
        try:
            traps.interrupting = ALL_SIGNALS
            if traps.pending:
                raise Interrupted
            # In an assignment, a handler could raise between the call's return and the store.
            received.extend(map(os.read, (number,), (size,)))
        finally:
            traps.interrupting = ()
    except Interrupted:
        if not received:
            if signal.SIGINT in traps.pending or not select.select([number], [], [], 0)[0]:
                raise
            return read_some(number, size)
    return received[0]


def _read_record(shell: Shell, terminator: str) -> str:
    """Up to and including the terminator. Raises Interrupted if a signal puts an end to the reading."""
    traps = shell.traps

    def read_with_traps(number: int, size: int) -> bytes:
        while True:
            try:
                return _read_unless_signalled(traps, number, size)
            except BlockingIOError:
                os.set_blocking(number, True)
            except Interrupted:
                if not _READ_ON_AFTER.issuperset(traps.pending):
                    raise
                interpreter.run_pending_traps(shell)

    try:
        return decode(read_line(0, encode(terminator), read_with_traps if traps.handled() else read_some))
    except OSError as error:
        raise BuiltinError(reason(error), 2) from None


def _read_text(shell: Shell, terminator: str, raw: bool) -> tuple[str, bool]:
    """A whole logical line, backslashes still in it, and whether the terminator ended it."""
    text = ""
    while True:
        record = _read_record(shell, terminator)
        if not record.endswith(terminator):
            return text + record, False
        record = record[:-1]
        if raw or (len(record) - len(record.rstrip("\\"))) % 2 == 0:
            return text + record, True
        text += record + terminator
        if shell.interactive and terminator == "\n":
            shell.write_error(interpreter.expand_prompt(shell, "PS2"))


def _unescape(line: str) -> tuple[str, str]:
    """The line without its backslashes, and a copy of that in which the escaped characters are masked."""
    text, mask = [], []
    chars = iter(line)
    for char in chars:
        if char != "\\":
            text.append(char)
            mask.append(char)
        elif (escaped := next(chars, "\n")) != "\n":
            text.append(escaped)
            mask.append(_ESCAPED)
    return "".join(text), "".join(mask)


def _split(text: str, mask: str, separators: str, count: int) -> list[str]:
    """Exactly `count` fields. The last takes all that remains, if that is more than one."""
    if not separators:
        return [text] + [""] * (count - 1)
    if separators == DEFAULT_IFS and mask.isprintable():  # the usual line: only spaces matter
        words = text.rstrip(" ").split(None, count - 1)
        return words + [""] * (count - len(words))
    blanks = "".join([char for char in separators if char in DEFAULT_IFS])
    position, limit = len(mask) - len(mask.lstrip(blanks)), len(mask.rstrip(blanks))
    fields = []
    for remaining in range(count, 0, -1):
        start = position
        found = [index for char in separators if (index := mask.find(char, start, limit)) >= 0]
        position = end = min(found, default=max(start, limit))
        while position < limit and mask[position] in blanks:
            position += 1
        if position < limit and mask[position] in separators:
            position += 1
            while position < limit and mask[position] in blanks:
                position += 1
        fields.append(text[start : limit if remaining == 1 and position < limit else end])
    return fields


def read(shell: Shell, words: list[str]) -> int:
    options, names = read_options(words, "rd:p:")
    if not names:
        raise usage_error("read [-r] [-d delimiter] [-p prompt] name ...")
    for name in names:
        variable_name(name)
    if "p" in options and os.isatty(0):
        shell.write_error(options["p"])
    raw = "r" in options
    try:
        line, complete = _read_text(shell, options.get("d", "\n")[:1] or "\0", raw)
    except Interrupted:
        return 128 + shell.traps.pending[-1]
    line, separators = line.replace("\0", ""), shell.variables.values.get("IFS", DEFAULT_IFS)
    wide = not line.isascii()
    if wide:
        line, separators = to_characters(line), to_characters(separators)
    text, mask = (line, line) if raw or "\\" not in line else _unescape(line)
    try:
        for name, field in zip(names, _split(text, mask, separators, len(names)), strict=True):
            shell.variables.assign(name, to_bytes(field) if wide else field)
    except ShellError as error:
        raise BuiltinError(error.message, 2) from None  # 1 would mean the end of the file
    return 0 if complete else 1
