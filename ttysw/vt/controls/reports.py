"""Answers to questions about the terminal, its status and its settings."""

from ttysw.buffer import cells
from ttysw.buffer.cells import Ink
from ttysw.vt.controls.change_reports import scheme_report
from ttysw.vt.controls.mode_changes import is_set
from ttysw.vt.sgr import encode_sgr
from ttysw.vt.terminal import Terminal
from ttysw.vt.version import VERSION

# What a VT420 with no printer, locator, macros or second session says.
_DEVICE_STATUS = {
    15: "?13n",
    25: "?20n",
    26: "?27;1;0;0n",
    53: "?50n",
    55: "?50n",
    56: "?57;0n",
    62: "0*{",
    75: "?70n",
    85: "?83n",
}


def report_features(terminal: Terminal, which: int = 0) -> None:
    if which == 0:
        # A VT420 with 132 columns, sixel, selective erase, horizontal scrolling, colour and rectangles.
        terminal.reply("\x1b[?64;1;4;6;21;22;28c")


def report_status(terminal: Terminal, which: int) -> None:
    if which == 5:
        terminal.reply("\x1b[0n")
    elif which == 6:
        terminal.reply(f"\x1b[{_position(terminal)}R")


def _position(terminal: Terminal) -> str:
    cursor = terminal.cursor
    return f"{max(1, cursor.y + 1 - cursor.row_of(1))};{max(1, cursor.x + 1 - cursor.column_of(1))}"


def report_model(terminal: Terminal, which: int) -> None:
    if which == 0:
        # Programs take the second number for xterm's version, and choose features by it.
        terminal.reply("\x1b[>41;379;0c")


def report_name(terminal: Terminal, which: int) -> None:
    if which == 0:
        terminal.reply(f"\x1bP>|shelltool({VERSION})\x1b\\")


def report_private_status(terminal: Terminal, which: int, tag: int) -> None:
    if which == 6:
        terminal.reply(f"\x1b[?{_position(terminal)};1R")
    elif which == 996:
        terminal.reply(scheme_report(terminal))
    elif which == 63:
        terminal.reply(f"\x1bP{tag}!~0000\x1b\\")
    elif which in _DEVICE_STATUS:
        terminal.reply(f"\x1b[{_DEVICE_STATUS[which]}")


def report_setting(terminal: Terminal, name: str) -> None:
    pen = terminal.pen
    settings = {
        "m": encode_sgr(pen.attributes, Ink(pen.fg, pen.bg, pen.underline), colons=True),
        "r": f"{terminal.cursor.top + 1};{terminal.cursor.bottom + 1}",
        "s": f"{terminal.cursor.left + 1};{terminal.cursor.right + 1}",
        "t": terminal.lines,
        '"p': f"{60 + terminal.level};1",
        '"q': int(bool(pen.attributes & cells.PROTECTED)),
        " q": terminal.cursor_style or 2 - is_set(terminal, 12, True),
        "*x": 2 if terminal.rectangular_changes else 0,
        "$}": 0,  # there is no status line
        "$~": 0,
        "*|": terminal.lines,
        "$|": terminal.columns,
    }
    # An unknown name is never echoed: that would let output type at the shell.
    answer = f"1$r{settings[name]}{name}" if name in settings else "0$r"
    terminal.reply(f"\x1bP{answer}\x1b\\")
