"""Operating system commands, apart from the labels: colours, links, the clipboard and shell marks."""

import binascii

from ttysw.buffer import cells
from ttysw.buffer.limits import MAX_LABEL
from ttysw.events import ClipboardWrite, DirectoryChanged
from ttysw.palette import ATTRIBUTE_COLOURS, BACKGROUND, CURSOR, FOREGROUND, parse_colour
from ttysw.vt.controls.window_ops import without_controls
from ttysw.vt.screen import Screen

_DYNAMIC_COLOURS = {10: FOREGROUND, 11: BACKGROUND, 12: CURSOR}
_INDICES = {4: (*range(256), *ATTRIBUTE_COLOURS), 5: tuple(ATTRIBUTE_COLOURS)}
_SHELL_MARKS = {"A": cells.PROMPT, "C": cells.OUTPUT_START, "D": cells.OUTPUT_END}
# Qt offers neither the secondary selection (q) nor the cut buffers (0 to 7).
_IS_PRIMARY = {"c": False, "p": True, "s": True}
_MOST_FIELDS = 1024


def _index(command: int, text: str) -> int | None:
    indices = _INDICES[command]
    valid = text.isascii() and text.isdecimal() and len(text) < 4 and int(text) < len(indices)
    return indices[int(text)] if valid else None


def _set_or_report(screen: Screen, index: int, value: str, prefix: str) -> None:
    if value == "?":
        levels = (f"{level:02x}" * 2 for level in screen.palette.colour(index).to_bytes(3))
        screen.write_process_input(f"\x1b]{prefix};rgb:{'/'.join(levels)}{screen.string_terminator}")
    elif (colour := parse_colour(value)) is not None:
        screen.palette.override(index, colour)


def indexed_colours(screen: Screen, command: int, text: str) -> None:
    fields = text.split(";", _MOST_FIELDS)
    for number, value in zip(fields[::2], fields[1::2], strict=False):
        if (index := _index(command, number)) is not None:
            _set_or_report(screen, index, value, f"{command};{number}")


def reset_indexed_colours(screen: Screen, command: int, text: str) -> None:
    named = [_index(command, number) for number in text.split(";", _MOST_FIELDS)]
    for index in named if text else _INDICES[command]:
        if index is not None:
            screen.palette.override(index, None)


def dynamic_colours(screen: Screen, first: int, text: str) -> None:
    for number, value in zip(range(first, 13), text.split(";", 3), strict=False):
        _set_or_report(screen, _DYNAMIC_COLOURS[number], value, str(number))


def reset_dynamic_colour(screen: Screen, number: int, _text: str) -> None:
    screen.palette.override(_DYNAMIC_COLOURS[number], None)


def set_directory(screen: Screen, url: str) -> None:
    from urllib.parse import unquote  # slow to import, and many shells never send this

    scheme, _, rest = url.partition("://")
    if scheme == "file" and "/" in rest and len(url) <= MAX_LABEL:
        screen.directory = without_controls(unquote(rest[rest.index("/") :]))
        screen.events.append(DirectoryChanged(screen.directory))


def set_link(screen: Screen, text: str) -> None:
    target = text.partition(";")[2]
    screen.engine.pen.link = without_controls(target) if len(target) <= MAX_LABEL else ""
    screen.engine.pen.mix()
    screen.engine.collect_if_crowded()


def _selection_text(encoded: str) -> str:
    """What is not base64 gives the empty text, which clears the selection."""
    encoded = "".join(encoded.split()).rstrip("=")  # base64(1) wraps its lines, and some programs do not pad
    try:
        data = binascii.a2b_base64(encoded + "=" * (-len(encoded) % 4), strict_mode=True)
    except ValueError:
        return ""
    return data.decode(errors="replace")


def write_clipboard(screen: Screen, text: str) -> None:
    targets, separator, encoded = text.partition(";")
    if screen.policy.allow_clipboard and separator and encoded != "?":  # output never reads a selection
        copied = _selection_text(encoded)
        chosen = dict.fromkeys(_IS_PRIMARY[target] for target in targets or "c" if target in _IS_PRIMARY)
        screen.events.extend(ClipboardWrite(copied, primary) for primary in chosen)


def mark_row(screen: Screen, text: str) -> None:
    engine = screen.engine
    mark = _SHELL_MARKS.get(text.partition(";")[0], 0)
    engine.grid.set_row_flags(engine.y, engine.grid.row_flags(engine.y) | mark)
