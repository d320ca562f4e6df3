"""Built-ins for what the process may use and has used: umask, ulimit and times."""

from __future__ import annotations

import os
import resource

from shelltool.jsh.builtins.arguments import at_most, read_options, whole_number
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.locales import _
from shelltool.jsh.preload import load_everything

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.shell import Shell

_CLASSES = {"u": 0o700, "g": 0o070, "o": 0o007, "a": 0o777}
_PERMISSIONS = {"r": 0o444, "w": 0o222, "x": 0o111, "s": 0, "t": 0}
_SHIFTS = {"u": 6, "g": 3, "o": 0}
_LIMITS = {  # option: the resource, the size of its unit, and its label
    "c": (resource.RLIMIT_CORE, 512, "coredump(blocks)"),
    "d": (resource.RLIMIT_DATA, 1024, "data(kbytes)"),
    "f": (resource.RLIMIT_FSIZE, 512, "file(blocks)"),
    "l": (resource.RLIMIT_MEMLOCK, 1024, "locked memory(kbytes)"),
    "m": (resource.RLIMIT_RSS, 1024, "memory(kbytes)"),
    "n": (resource.RLIMIT_NOFILE, 1, "nofiles"),
    "s": (resource.RLIMIT_STACK, 1024, "stack(kbytes)"),
    "t": (resource.RLIMIT_CPU, 1, "time(seconds)"),
    "u": (resource.RLIMIT_NPROC, 1, "processes"),
    "v": (resource.RLIMIT_AS, 1024, "vmemory(kbytes)"),
}


def _apply_clause(clause: str, allowed: int) -> int | None:
    """The permissions after one clause of a symbolic mode, such as `go-w`; None if it is malformed."""
    actions = clause.lstrip("ugoa")
    classes = 0
    for letter in clause[: len(clause) - len(actions)] or "a":
        classes |= _CLASSES[letter]
    if not actions.startswith(("+", "-", "=")):
        return None
    operator, before = "", allowed
    for char in actions:
        if char in "+-=":
            operator, before = char, allowed
            allowed &= ~classes if char == "=" else 0o777
            continue
        if char in _SHIFTS:
            bits = (before >> _SHIFTS[char] & 7) * 0o111
        elif char == "X":
            bits = 0o111 if before & 0o111 else 0
        elif char in _PERMISSIONS:
            bits = _PERMISSIONS[char]
        else:
            return None
        allowed = allowed & ~(bits & classes) if operator == "-" else allowed | bits & classes
    return allowed


def _parse_mask(text: str, mask: int) -> int:
    if text and not text.strip("01234567") and int(text, 8) <= 0o7777:
        return int(text, 8) & 0o777
    allowed = ~mask & 0o777
    for clause in text.split(","):
        result = _apply_clause(clause, allowed)
        if result is None:
            raise BuiltinError(_("%s: not a valid mode") % text)
        allowed = result
    return ~allowed & 0o777


def umask(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "S")
    mask = os.umask(0)
    os.umask(mask)
    if at_most(1, operands):
        os.umask(_parse_mask(operands[0], mask))
    elif options:
        clauses = [
            name
            + "="
            + "".join([letter for letter in "rwx" if ~mask & _CLASSES[name] & _PERMISSIONS[letter]])
            for name in "ugo"
        ]
        shell.write(",".join(clauses) + "\n")
    else:
        shell.write(f"{mask:04o}\n")
    return 0


def _limit_text(letter: str, hard: bool) -> str:
    which, unit, _label = _LIMITS[letter]
    value = resource.getrlimit(which)[hard]
    return "unlimited" if value == resource.RLIM_INFINITY else str(value // unit)


def ulimit(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "HSa" + "".join(_LIMITS))
    letters = [letter for letter in _LIMITS if letter in options or "a" in options] or ["f"]
    if not at_most(1 if len(letters) == 1 else 0, operands):
        for letter in letters:
            label = f"-{letter} {_LIMITS[letter][2]:22}" if len(letters) > 1 else ""
            shell.write(label + _limit_text(letter, "H" in options and "S" not in options) + "\n")
        return 0
    which, unit, _label = _LIMITS[letters[0]]
    value = resource.RLIM_INFINITY if operands[0] == "unlimited" else whole_number(operands[0]) * unit
    load_everything()
    soft, hard = resource.getrlimit(which)
    sets_soft, sets_hard = "S" in options or "H" not in options, "H" in options or "S" not in options
    try:
        resource.setrlimit(which, (value if sets_soft else soft, value if sets_hard else hard))
    except OverflowError:
        raise BuiltinError(_("%s: out of range") % operands[0]) from None
    except ValueError:  # Python's word for both EINVAL and EPERM
        raised = hard != resource.RLIM_INFINITY and (value == resource.RLIM_INFINITY or value > hard)
        message = _("%s: above the hard limit") if raised else _("%s: below the soft limit")
        raise BuiltinError(message % operands[0]) from None
    return 0


def times(shell: Shell, words: list[str]) -> int:
    for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN):
        usage = resource.getrusage(who)
        texts = [f"{int(seconds // 60)}m{seconds % 60:f}s" for seconds in (usage.ru_utime, usage.ru_stime)]
        shell.write(" ".join(texts) + "\n")
    return 0
