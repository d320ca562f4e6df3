"""Setting, reporting and resetting the palette's colours."""

from ttysw.palette import ATTRIBUTE_COLOURS, BACKGROUND, CURSOR, FOREGROUND, parse_colour
from ttysw.vt.terminal import Terminal

_DYNAMIC_COLOURS = {10: FOREGROUND, 11: BACKGROUND, 12: CURSOR}
_INDICES = {4: (*range(256), *ATTRIBUTE_COLOURS), 5: tuple(ATTRIBUTE_COLOURS)}
_MOST_FIELDS = 1024


def _index(command: int, text: str) -> int | None:
    indices = _INDICES[command]
    valid = text.isascii() and text.isdecimal() and len(text) < 4 and int(text) < len(indices)
    return indices[int(text)] if valid else None


def _set_or_report(terminal: Terminal, index: int, value: str, prefix: str) -> None:
    if value == "?":
        levels = (f"{level:02x}" * 2 for level in terminal.palette.colour(index).to_bytes(3))
        terminal.reply(f"\x1b]{prefix};rgb:{'/'.join(levels)}{terminal.string_terminator}")
    elif (colour := parse_colour(value)) is not None:
        terminal.palette.override(index, colour)


def indexed_colours(terminal: Terminal, command: int, text: str) -> None:
    fields = text.split(";", _MOST_FIELDS)
    for number, value in zip(fields[::2], fields[1::2], strict=False):
        if (index := _index(command, number)) is not None:
            _set_or_report(terminal, index, value, f"{command};{number}")


def reset_indexed_colours(terminal: Terminal, command: int, text: str) -> None:
    named = [_index(command, number) for number in text.split(";", _MOST_FIELDS)]
    for index in named if text else _INDICES[command]:
        if index is not None:
            terminal.palette.override(index, None)


def dynamic_colours(terminal: Terminal, first: int, text: str) -> None:
    for number, value in zip(range(first, 13), text.split(";", 3), strict=False):
        _set_or_report(terminal, _DYNAMIC_COLOURS[number], value, str(number))


def reset_dynamic_colour(terminal: Terminal, number: int, _text: str) -> None:
    terminal.palette.override(_DYNAMIC_COLOURS[number], None)
