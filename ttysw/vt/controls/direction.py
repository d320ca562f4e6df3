"""The settings for right-to-left text: BDSM, SCP and three private modes.

They are row flags, because each paragraph keeps those that it was written with. The ones in force are in
`Buffers.direction`, where 0 is the default of them all.
"""

from ttysw.buffer import cells
from ttysw.vt.terminal import Terminal

# By number and privacy: a mode's flag, and whether it is setting the mode that turns the flag on.
MODES = {
    (8, False): (cells.EXPLICIT_ORDER, False),
    (1243, True): (cells.PLAIN_ARROWS, False),
    (2500, True): (cells.MIRROR_BOXES, True),
    (2501, True): (cells.DETECT_DIRECTION, True),
}


def switch_mode(terminal: Terminal, number: int, private: bool, on: bool) -> None:
    flag, when_set = MODES[number, private]
    _turn(terminal, flag, on == when_set)


def is_set(terminal: Terminal, number: int, private: bool) -> bool:
    flag, when_set = MODES[number, private]
    return bool(terminal.buffers.direction & flag) == when_set


def select_path(terminal: Terminal, path: int) -> None:
    if path <= 2:
        _turn(terminal, cells.RIGHT_TO_LEFT, path == 2)


def sequences(flags: int, among: int = cells.DIRECTION_MASK) -> str:
    """What gives another terminal these settings."""
    text = f"\x1b[{2 if flags & cells.RIGHT_TO_LEFT else 0} k" if among & cells.RIGHT_TO_LEFT else ""
    for (number, private), (flag, when_set) in MODES.items():
        if among & flag:
            text += f"\x1b[{'?' * private}{number}{'lh'[bool(flags & flag) == when_set]}"
    return text


def _turn(terminal: Terminal, flag: int, on: bool) -> None:
    buffers = terminal.buffers
    buffers.set_direction(buffers.direction | flag if on else buffers.direction & ~flag)
    if terminal.cursor.x == 0:
        buffers.grid.begin_paragraph(terminal.cursor.y)
