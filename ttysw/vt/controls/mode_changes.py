"""Setting, saving and reporting modes, and the settings that are like them."""

from ttysw.vt import modes
from ttysw.vt.controls import change_reports, direction
from ttysw.vt.terminal import Terminal

_NOT_RECOGNIZED, _SET, _RESET, _ALWAYS_SET, _ALWAYS_RESET = range(5)
_CHANGEABLE = modes.KNOWN | direction.MODES.keys()
# ECMA-48 and VT420 modes that exist, but that cannot change here.
_FIXED_MODES = {
    **dict.fromkeys([(number, False) for number in (1, 2, 3, 5, 7, 10, 11, *range(13, 20))], _ALWAYS_RESET),
    **dict.fromkeys([(number, True) for number in (14, 18, 19, 42, 60)], _ALWAYS_RESET),
    (13, True): _RESET,  # only the user can set it
    **dict.fromkeys([(12, False), (2, True), (8, True)], _ALWAYS_SET),
}


def switch_modes(terminal: Terminal, on: bool, private: bool, *numbers: int) -> None:
    known = [number for number in numbers if (number, private) in modes.KNOWN]
    terminal.switch_modes(on, private, *known)
    for number in numbers:
        if (number, private) in direction.MODES:
            direction.switch_mode(terminal, number, private, on)
        elif on and private and number in (2031, 2048):
            change_reports.mode_was_set(terminal, modes.key_of(number, private))


def is_set(terminal: Terminal, number: int, private: bool) -> bool:
    if (number, private) in direction.MODES:
        return direction.is_set(terminal, number, private)
    key = modes.key_of(number, private)
    return key in terminal.modes or (key == modes.CURSOR_BLINK and terminal.cursor_style % 2 == 1)


def save_modes(terminal: Terminal, *numbers: int) -> None:
    for number in numbers:
        if modes.key_of(number, True) == modes.SAVED_CURSOR:
            terminal.save_cursor()
        elif (number, True) in _CHANGEABLE:
            terminal.saved_modes[number] = is_set(terminal, number, True)


def restore_modes(terminal: Terminal, *numbers: int) -> None:
    for number in numbers:
        on = terminal.saved_modes.get(number)
        if modes.key_of(number, True) == modes.SAVED_CURSOR:
            terminal.restore_cursor()
        elif on is not None and on != is_set(terminal, number, True):
            switch_modes(terminal, on, True, number)


def report_mode(terminal: Terminal, private: bool, number: int) -> None:
    if terminal.level < 3:
        return
    state = _FIXED_MODES.get((number, private), _NOT_RECOGNIZED)
    if (number, private) in _CHANGEABLE:
        state = _SET if is_set(terminal, number, private) else _RESET
    terminal.reply(f"\x1b[{'?' if private else ''}{number};{state}$y")


def set_level(terminal: Terminal, level: int) -> None:
    if 61 <= level <= 65:
        terminal.soft_reset()
        terminal.modes.level = min(level - 60, 4)


def set_cursor_style(terminal: Terminal, style: int) -> None:
    terminal.modes.set_cursor_style(style)


def reset(terminal: Terminal) -> None:
    terminal.reset()


def soft_reset(terminal: Terminal) -> None:
    terminal.soft_reset()
