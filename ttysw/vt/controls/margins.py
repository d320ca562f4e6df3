"""The scrolling region and the side margins."""

from ttysw.vt import modes
from ttysw.vt.terminal import Terminal


def set_region(terminal: Terminal, top: int, bottom: int) -> None:
    terminal.cursor.set_region(top, bottom)


def lock_rows_above(terminal: Terminal) -> None:
    if terminal.cursor.y < terminal.cursor.bottom:
        terminal.cursor.top = terminal.cursor.y


def unlock_rows(terminal: Terminal) -> None:
    terminal.cursor.top = 0


def set_side_margins_or_save(terminal: Terminal, left: int, right: int) -> None:
    if modes.SIDE_MARGINS in terminal.modes:
        terminal.cursor.set_sides(left, right)
    else:
        terminal.save_cursor()
