"""`CSI ... t`: requests to the window, reports about it, and its labels."""

import re

from ttysw.buffer.limits import MAX_LABEL, MAX_SAVED_LABELS, MAX_SIZE
from ttysw.events import MoveWindow, ResizeText, ResizeWindow, SetIcon, WindowAction, WindowCommand
from ttysw.vt.screen import Screen

_COMMANDS = {
    1: WindowAction.OPEN,
    2: WindowAction.ICONIFY,
    5: WindowAction.RAISE,
    6: WindowAction.LOWER,
    7: WindowAction.REFRESH,
}
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_SPECIAL_TO_SHELLS = re.compile(r"""[;&|<>()$`'"\\!*?]""")
_LABELS = {0: ("icon", "title"), 1: ("icon",), 2: ("title",)}


def without_controls(text: str) -> str:
    return _CONTROLS.sub("", text)


def operate(screen: Screen, operation: int | None = None, *arguments: int | None) -> None:
    first, second = (*arguments, None, None)[:2]
    if operation is None:
        return
    if operation in _COMMANDS:
        screen.request(WindowCommand(_COMMANDS[operation]))
    elif operation in (3, 4) and not arguments:
        action = WindowAction.INTERACTIVE_MOVE if operation == 3 else WindowAction.INTERACTIVE_RESIZE
        screen.request(WindowCommand(action))
    elif operation == 3:
        _move(screen, *((first, second) if screen.sun else (second or 0, first or 0)))
    elif operation == 4:
        window = screen.window
        height, width = (
            _size(screen, first, window.desktop_height),
            _size(screen, second, window.desktop_width),
        )
        screen.request(ResizeWindow(height, width))
    elif operation == 8:
        resize_text(screen, first, second)
    elif operation == 9 and not screen.sun:
        _maximize(screen, first or 0)
    elif operation == 10 and not screen.sun:
        _fill_desktop(screen, first or 0)
    elif operation in (20, 21):
        _report_label(screen, "icon" if operation == 20 else "title")
    elif operation == 22:
        _save_labels(screen, first or 0)
    elif operation == 23:
        _restore_labels(screen, first or 0)
    elif operation >= 24 and not screen.sun:
        resize_text(screen, operation, None)
    elif report := _report(screen, operation, first):
        screen.write_process_input(f"\x1b[{';'.join(map(str, report))}t")


def _maximize(screen: Screen, how: int) -> None:
    if how == 0:
        screen.request(WindowCommand(WindowAction.RESTORE))
        size, screen.unmaximized_size = screen.unmaximized_size, None
        if size:
            resize_text(screen, *size)
    elif how == 1:
        screen.request(WindowCommand(WindowAction.MAXIMIZE))
    elif how in (2, 3):  # Qt cannot maximize in one direction, so this is a resize that we must undo
        screen.unmaximized_size = screen.unmaximized_size or (screen.lines, screen.columns)
        resize_text(screen, *((0, None) if how == 2 else (None, 0)))


def _fill_desktop(screen: Screen, how: int) -> None:
    window = screen.window
    full = window.height >= window.desktop_height and window.width >= window.desktop_width
    if how <= 2:
        wanted = not full if how == 2 else how == 1
        screen.request(WindowCommand(WindowAction.FULL_SCREEN if wanted else WindowAction.RESTORE))


def _move(screen: Screen, top: int | None, left: int | None) -> None:
    window = screen.window
    screen.request(
        MoveWindow(top and min(top, window.desktop_height - 1), left and min(left, window.desktop_width - 1))
    )


def _size(screen: Screen, asked: int | None, most: int) -> int | None:
    """A 0 keeps the size in Sun's dialect, and is the whole desktop in xterm's."""
    if asked == 0:
        return None if screen.sun else most
    return asked and min(asked, most)


def _desktop_in_cells(screen: Screen) -> tuple[int, int]:
    window = screen.window
    lines = window.desktop_height // max(1, window.cell_height)
    columns = window.desktop_width // max(1, window.cell_width)
    return max(1, min(lines, MAX_SIZE)), max(1, min(columns, MAX_SIZE))


def resize_text(screen: Screen, lines: int | None, columns: int | None) -> None:
    most_lines, most_columns = _desktop_in_cells(screen)
    request = ResizeText(_size(screen, lines, most_lines), _size(screen, columns, most_columns))
    if request != ResizeText(None, None):
        screen.request(request)


def _report(screen: Screen, operation: int, variant: int | None) -> tuple[int, ...]:
    window = screen.window
    text_size = screen.lines * window.cell_height, screen.columns * window.cell_width
    window_size = window.height or text_size[0], window.width or text_size[1]
    reports: dict[int, tuple[int, ...]] = {
        11: (2 if window.iconic else 1,),
        15: (5, window.desktop_height, window.desktop_width),
        16: (6, window.cell_height, window.cell_width),
        18: (8, screen.lines, screen.columns),
    }
    if screen.sun:
        reports |= {13: (3, max(0, window.top), max(0, window.left)), 14: (4, *window_size)}
    else:
        down, across = (window.text_top, window.text_left) if variant == 2 else (0, 0)
        reports |= {
            13: (3, (window.left + across) & 0xFFFF, (window.top + down) & 0xFFFF),
            14: (4, *(window_size if variant == 2 else text_size)),
            19: (9, *_desktop_in_cells(screen)),
        }
    return reports.get(operation, ())


def _report_label(screen: Screen, which: str) -> None:
    policy = screen.policy.report_labels
    if policy == "off":
        return
    source = "title" if screen.sun and not screen.labels[which] else which
    text = screen.labels[source]
    if policy != "exact" and not screen.sun:
        text = ""
    elif policy != "exact" and text != screen.host_labels[source]:
        text = _SPECIAL_TO_SHELLS.sub("", text)
    screen.write_process_input(f"\x1b]{'L' if which == 'icon' else 'l'}{without_controls(text)}\x1b\\")


def set_labels(screen: Screen, which: int, text: str) -> None:
    if len(text) <= MAX_LABEL:
        for name in _LABELS[which]:
            _set_label(screen, name, without_controls(text))


def _set_label(screen: Screen, name: str, text: str) -> None:
    (screen.set_title if name == "title" else screen.set_icon_name)(text)


def _save_labels(screen: Screen, which: int) -> None:
    screen.saved_labels.append({name: screen.labels[name] for name in _LABELS.get(which, ())})
    del screen.saved_labels[:-MAX_SAVED_LABELS]


def _restore_labels(screen: Screen, which: int) -> None:
    if not screen.saved_labels:
        return
    saved = screen.saved_labels.pop()
    for name in _LABELS.get(which, ()):
        # What the newest entry lacks comes from an older one.
        for entry in (saved, *reversed(screen.saved_labels)):
            if name in entry:
                _set_label(screen, name, entry[name])
                break


def set_icon(screen: Screen, path: str) -> None:
    if 0 < len(path) <= MAX_LABEL:
        screen.request(SetIcon(without_controls(path)))
