"""Modes 2031 and 2048: telling a program, unasked, of the colour scheme and of the size."""

import re

from ttysw.palette import BACKGROUND, is_dark
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

# These describe a layer, so its emulator gives them even while a real terminal answers other queries.
_OWN_REPORT = re.compile(rb"\x1b(?:P>\||P[01]\+r|\]99;|\[48;[0-9;]*t|\[\?997;|\[\?20(?:27|31|48);)")


def is_own_report(reply: bytes) -> bool:
    return _OWN_REPORT.match(reply) is not None


def scheme_report(terminal: Terminal) -> str:
    return f"\x1b[?997;{1 if is_dark(terminal.palette.colour(BACKGROUND)) else 2}n"


def _size_report(terminal: Terminal) -> str:
    lines, columns, window = terminal.lines, terminal.columns, terminal.window
    return f"\x1b[48;{lines};{columns};{lines * window.cell_height};{columns * window.cell_width}t"


def mode_was_set(terminal: Terminal, key: int) -> None:
    if key == modes.SIZE_REPORTS:
        terminal.reported_size = _size_report(terminal)
        terminal.reply(terminal.reported_size)
    elif key == modes.SCHEME_REPORTS:
        terminal.reported_scheme = terminal.palette.scheme


def take_due(terminal: Terminal) -> bytes:
    """The reports of what the host has changed since the program last heard."""
    reports = ""
    if modes.SIZE_REPORTS in terminal.modes and (size := _size_report(terminal)) != terminal.reported_size:
        terminal.reported_size = reports = size
    if modes.SCHEME_REPORTS in terminal.modes and terminal.palette.scheme != terminal.reported_scheme:
        terminal.reported_scheme = terminal.palette.scheme
        reports += scheme_report(terminal)
    return reports.encode()
