"""Built-ins for what the process may use and has used: umask, ulimit and times."""

from __future__ import annotations

import os
import resource

from shelltool.jsh.builtins.arguments import at_most, read_options, whole_number
from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.system.locales import _

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_CLASSES = {"u": 0o700, "g": 0o070, "o": 0o007, "a": 0o777}
_PERMISSIONS = {"r": 0o444, "w": 0o222, "x": 0o111, "s": 0, "t": 0}
_SHIFTS = {"u": 6, "g": 3, "o": 0}
_RLIMIT_LOCKS = 10  # Python has no name for it
_LIMITS = {  # option: the resource, the size of its unit, and its label
    "c": (resource.RLIMIT_CORE, 512, "coredump(blocks)"),
    "d": (resource.RLIMIT_DATA, 1024, "data(kbytes)"),
    "e": (resource.RLIMIT_NICE, 1, "nice"),
    "f": (resource.RLIMIT_FSIZE, 512, "file(blocks)"),
    "i": (resource.RLIMIT_SIGPENDING, 1, "pending signals"),
    "l": (resource.RLIMIT_MEMLOCK, 1024, "locked memory(kbytes)"),
    "m": (resource.RLIMIT_RSS, 1024, "memory(kbytes)"),
    "n": (resource.RLIMIT_NOFILE, 1, "nofiles"),
    "q": (resource.RLIMIT_MSGQUEUE, 1, "message queues(bytes)"),
    "r": (resource.RLIMIT_RTPRIO, 1, "rtprio"),
    "s": (resource.RLIMIT_STACK, 1024, "stack(kbytes)"),
    "t": (resource.RLIMIT_CPU, 1, "time(seconds)"),
    "u": (resource.RLIMIT_NPROC, 1, "processes"),
    "v": (resource.RLIMIT_AS, 1024, "vmemory(kbytes)"),
    "x": (_RLIMIT_LOCKS, 1, "locks"),
    "R": (resource.RLIMIT_RTTIME, 1, "rttime(microseconds)"),
}
_DASH_LETTERS = {"p": "u", "w": "x"}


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


def _set_limit(shell: Shell, letter: str, text: str, sets_soft: bool, sets_hard: bool) -> None:
    which, unit, _label = _LIMITS[letter]
    soft, hard = resource.getrlimit(which)
    named = {"unlimited": resource.RLIM_INFINITY, "soft": soft, "hard": hard}
    value = named[text] if text in named else whole_number(text) * unit
    shell.hooks.import_lazy_modules()
    try:
        resource.setrlimit(which, (value if sets_soft else soft, value if sets_hard else hard))
    except OverflowError:
        raise BuiltinError(_("%s: out of range") % text) from None
    except ValueError:  # Python's word for both EINVAL and EPERM
        raised = hard != resource.RLIM_INFINITY and (value == resource.RLIM_INFINITY or value > hard)
        message = _("%s: above the hard limit") if raised else _("%s: below the soft limit")
        raise BuiltinError(message % text) from None


def _read_limits(words: list[str]) -> tuple[set[str], dict[str, str | None]]:
    """All the options, and the limits that they name, each with its new value if it has one."""
    given: set[str] = set()
    limits: dict[str, str | None] = {}
    while True:
        options, operands = read_options(words, "".join(["HSa", *_LIMITS, *_DASH_LETTERS]))
        given.update(options)
        letters = [_DASH_LETTERS.get(letter, letter) for letter in options if letter not in "HSa"]
        limits |= dict.fromkeys(_LIMITS if "a" in options else letters)
        if not operands:
            return given, limits or {"f": None}
        if "a" in options or len(letters) > 1 or (limits and not letters):
            raise BuiltinError(_("too many arguments"), 2)
        limits[letters[0] if letters else "f"] = operands[0]
        words = [words[0], *operands[1:]]


def ulimit(shell: Shell, words: list[str]) -> int:
    options, limits = _read_limits(words)
    soft, hard = "S" in options, "H" in options
    for letter, value in limits.items():
        if value is None:
            label = f"-{letter} {_LIMITS[letter][2]:22}" if len(limits) > 1 else ""
            shell.write(label + _limit_text(letter, hard and not soft) + "\n")
        else:
            _set_limit(shell, letter, value, soft or not hard, hard or not soft)
    return 0


def times(shell: Shell, words: list[str]) -> int:
    for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN):
        usage = resource.getrusage(who)
        texts = [f"{int(seconds // 60)}m{seconds % 60:f}s" for seconds in (usage.ru_utime, usage.ru_stime)]
        shell.write(" ".join(texts) + "\n")
    return 0
