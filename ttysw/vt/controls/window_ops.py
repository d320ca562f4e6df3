"""Requests to the window and reports about it: `CSI ... t`, and the bell."""

from ttysw.buffer.limits import MAX_SIZE
from ttysw.events import (
    Bell,
    MoveWindow,
    ResizeText,
    ResizeWindow,
    WindowAction,
    WindowCommand,
)
from ttysw.vt.controls.labels import report_label, restore_labels, save_labels
from ttysw.vt.terminal import Terminal

_COMMANDS = {
    1: WindowAction.OPEN,
    2: WindowAction.ICONIFY,
    5: WindowAction.RAISE,
    6: WindowAction.LOWER,
    7: WindowAction.REFRESH,
}


def operate(terminal: Terminal, operation: int | None = None, *arguments: int | None) -> None:
    first, second = (*arguments, None, None)[:2]
    if operation is None:
        return
    if operation in _COMMANDS:
        terminal.request(WindowCommand(_COMMANDS[operation]))
    elif operation in (3, 4) and not arguments:
        action = WindowAction.INTERACTIVE_MOVE if operation == 3 else WindowAction.INTERACTIVE_RESIZE
        terminal.request(WindowCommand(action))
    elif operation == 3:
        _move(terminal, *((first, second) if terminal.sun else (second or 0, first or 0)))
    elif operation == 4:
        window = terminal.window
        height, width = (
            _size(terminal, first, window.desktop_height),
            _size(terminal, second, window.desktop_width),
        )
        terminal.request(ResizeWindow(height, width))
    elif operation == 8:
        resize_text(terminal, first, second)
    elif operation == 9 and not terminal.sun:
        _maximize(terminal, first or 0)
    elif operation == 10 and not terminal.sun:
        _fill_desktop(terminal, first or 0)
    elif operation in (20, 21):
        report_label(terminal, "icon" if operation == 20 else "title")
    elif operation == 22:
        save_labels(terminal, first or 0)
    elif operation == 23:
        restore_labels(terminal, first or 0)
    elif operation >= 24 and not terminal.sun:
        resize_text(terminal, operation, None)
    elif report := _report(terminal, operation, first):
        terminal.reply(f"\x1b[{';'.join(map(str, report))}t")


def _maximize(terminal: Terminal, how: int) -> None:
    if how == 0:
        terminal.request(WindowCommand(WindowAction.RESTORE))
        size, terminal.unmaximized_size = terminal.unmaximized_size, None
        if size:
            resize_text(terminal, *size)
    elif how == 1:
        terminal.request(WindowCommand(WindowAction.MAXIMIZE))
    elif how in (2, 3):  # Qt cannot maximize in one direction, so this is a resize that we must undo
        terminal.unmaximized_size = terminal.unmaximized_size or (terminal.lines, terminal.columns)
        resize_text(terminal, *((0, None) if how == 2 else (None, 0)))


def _fill_desktop(terminal: Terminal, how: int) -> None:
    window = terminal.window
    full = window.height >= window.desktop_height and window.width >= window.desktop_width
    if how <= 2:
        wanted = not full if how == 2 else how == 1
        terminal.request(WindowCommand(WindowAction.FULL_SCREEN if wanted else WindowAction.RESTORE))


def _move(terminal: Terminal, top: int | None, left: int | None) -> None:
    window = terminal.window
    terminal.request(
        MoveWindow(top and min(top, window.desktop_height - 1), left and min(left, window.desktop_width - 1))
    )


def _size(terminal: Terminal, asked: int | None, most: int) -> int | None:
    """A 0 keeps the size in Sun's dialect, and is the whole desktop in xterm's."""
    if asked == 0:
        return None if terminal.sun else most
    return asked and min(asked, most)


def _desktop_in_cells(terminal: Terminal) -> tuple[int, int]:
    window = terminal.window
    lines = window.desktop_height // max(1, window.cell_height)
    columns = window.desktop_width // max(1, window.cell_width)
    return max(1, min(lines, MAX_SIZE)), max(1, min(columns, MAX_SIZE))


def resize_text(terminal: Terminal, lines: int | None, columns: int | None) -> None:
    most_lines, most_columns = _desktop_in_cells(terminal)
    request = ResizeText(_size(terminal, lines, most_lines), _size(terminal, columns, most_columns))
    if request != ResizeText(None, None):
        terminal.request(request)


def _report(terminal: Terminal, operation: int, variant: int | None) -> tuple[int, ...]:
    window = terminal.window
    text_size = terminal.lines * window.cell_height, terminal.columns * window.cell_width
    window_size = window.height or text_size[0], window.width or text_size[1]
    reports: dict[int, tuple[int, ...]] = {
        11: (2 if window.iconic else 1,),
        15: (5, window.desktop_height, window.desktop_width),
        16: (6, window.cell_height, window.cell_width),
        18: (8, terminal.lines, terminal.columns),
    }
    if terminal.sun:
        reports |= {13: (3, max(0, window.top), max(0, window.left)), 14: (4, *window_size)}
    else:
        down, across = (window.text_top, window.text_left) if variant == 2 else (0, 0)
        reports |= {
            13: (3, (window.left + across) & 0xFFFF, (window.top + down) & 0xFFFF),
            14: (4, *(window_size if variant == 2 else text_size)),
            19: (9, *_desktop_in_cells(terminal)),
        }
    return reports.get(operation, ())


def bell(terminal: Terminal) -> None:
    terminal.events.append(Bell())
