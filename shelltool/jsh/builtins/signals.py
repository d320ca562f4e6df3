"""The names of signals, and trap."""

from __future__ import annotations

from shelltool.jsh.builtins.arguments import read_options
from shelltool.jsh.processes.traps import EXIT
from shelltool.jsh.system import signal
from shelltool.jsh.system.locales import _
from shelltool.jsh.system.strings import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_SYNONYMS = ("IOT", "CLD", "POLL")


def _numbers_by_name() -> dict[str, int]:
    numbers = {
        name[3:]: value for name, value in vars(signal).items() if name[:3] == "SIG" and "_" not in name
    }
    low, high = signal.SIGRTMIN, signal.SIGRTMAX
    for number in range(low + 1, high):
        numbers[f"RTMIN+{number - low}" if number <= (low + high) // 2 else f"RTMAX-{high - number}"] = number
    return numbers | {"EXIT": EXIT}


_NUMBERS = _numbers_by_name()
SIGNAL_NAMES = dict(sorted((number, name) for name, number in _NUMBERS.items() if name not in _SYNONYMS))


def signal_number(text: str) -> int | None:
    if text.isdigit():
        return int(text) if len(text) < 4 and int(text) in SIGNAL_NAMES else None
    return _NUMBERS.get(text.upper().removeprefix("SIG"))


def _list_traps(shell: Shell, numbers: list[int], with_defaults: bool) -> None:
    traps = shell.traps
    actions = traps.actions if traps.parent_actions is None else traps.parent_actions
    for number in numbers:
        if number in actions or with_defaults:
            action = quote(actions[number], always=True) if number in actions else "-"
            shell.write(f"trap -- {action} {SIGNAL_NAMES[number]}\n")


def trap(shell: Shell, words: list[str]) -> int:
    options, operands = read_options(words, "p")
    if not operands:
        catchable = [number for number in SIGNAL_NAMES if number not in (signal.SIGKILL, signal.SIGSTOP)]
        _list_traps(shell, catchable, with_defaults=bool(options))
        return 0
    action = None
    if not options and len(operands) > 1 and not operands[0].isdigit():
        action = operands.pop(0)
    status = 0
    for operand in operands:
        number = signal_number(operand)
        if number is None:
            shell.report("trap: " + _("%s: bad signal") % operand)
            status = 1
        elif options:
            _list_traps(shell, [number], with_defaults=True)
        else:
            shell.traps.set_action(number, None if action == "-" else action)
    return status
