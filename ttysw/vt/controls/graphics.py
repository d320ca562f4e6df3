"""XTSMGRAPHICS, by which a program asks how large and colourful a sixel may be."""

from ttysw.vt.terminal import Terminal

_REGISTERS, _SIXEL_SIZE = 1, 2
_READ, _RESET, _SET, _READ_MAXIMUM = 1, 2, 3, 4
_DONE, _BAD_ITEM, _BAD_ACTION = 0, 1, 2


def report_limits(terminal: Terminal, item: int, action: int) -> None:
    """The limits are fixed, so setting one only reports it."""
    from ttysw.images.limits import SIXEL_REGISTERS, SIXEL_SIDE

    answer: tuple[int, ...]
    if item not in (_REGISTERS, _SIXEL_SIZE):
        answer = _BAD_ITEM, 0
    elif action not in (_READ, _RESET, _SET, _READ_MAXIMUM):
        answer = _BAD_ACTION, 0
    elif item == _REGISTERS:
        answer = _DONE, SIXEL_REGISTERS
    elif action == _READ_MAXIMUM:
        answer = _DONE, SIXEL_SIDE, SIXEL_SIDE
    else:
        width, height = terminal.image_cell
        answer = _DONE, min(terminal.columns * width, SIXEL_SIDE), min(terminal.lines * height, SIXEL_SIDE)
    terminal.reply(f"\x1b[?{item};{';'.join(map(str, answer))}S")
