"""Modes and settings: switching them from a sequence, and answering questions about them."""

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.controls.editing import rectangle
from ttysw.vt.screen import Screen
from ttysw.vt.version import VERSION

_NOT_RECOGNIZED, _SET, _RESET, _ALWAYS_SET, _ALWAYS_RESET = range(5)
# ECMA-48 and VT420 modes that exist, but that cannot change here.
_FIXED_MODES = {
    **dict.fromkeys([(number, False) for number in (1, 2, 3, 5, 7, 10, 11, *range(13, 20))], _ALWAYS_RESET),
    **dict.fromkeys([(number, True) for number in (14, 18, 19, 42, 60)], _ALWAYS_RESET),
    (13, True): _RESET,  # only the user can set it
    **dict.fromkeys([(12, False), (2, True), (8, True)], _ALWAYS_SET),
}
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
_SGR_NUMBERS = {
    cells.BOLD: "1",
    cells.DIM: "2",
    cells.ITALIC: "3",
    cells.BLINK: "5",
    cells.REVERSE: "7",
    cells.CONCEAL: "8",
    cells.STRIKE: "9",
    cells.OVERLINE: "53",
}
_SUN_OPTIONS = range(32)
_FIXED_KEY_MODIFIERS = {0: 0, 1: 2, 2: 2}  # modifyKeyboard, modifyCursorKeys and modifyFunctionKeys


def switch_modes(screen: Screen, on: bool, private: bool, *numbers: int) -> None:
    known = [number for number in numbers if (number, private) in modes.KNOWN]
    (screen.set_mode if on else screen.reset_mode)(*known, private=private)
    if private and 12 in known and screen.cursor_style:  # this and DECSCUSR set the same blinking
        screen.cursor_style += screen.cursor_style % 2 - on


def _is_set(screen: Screen, number: int, private: bool) -> bool:
    key = modes.key_of(number, private)
    return key in screen.mode or (key == modes.CURSOR_BLINK and screen.cursor_style % 2 == 1)


def save_modes(screen: Screen, *numbers: int) -> None:
    for number in numbers:
        if modes.key_of(number, True) == modes.SAVED_CURSOR:
            screen.save_cursor()
        elif (number, True) in modes.KNOWN:
            screen.saved_modes[number] = _is_set(screen, number, True)


def restore_modes(screen: Screen, *numbers: int) -> None:
    for number in numbers:
        on = screen.saved_modes.get(number)
        if modes.key_of(number, True) == modes.SAVED_CURSOR:
            screen.restore_cursor()
        elif on is not None and on != _is_set(screen, number, True):
            switch_modes(screen, on, True, number)


def report_mode(screen: Screen, private: bool, number: int) -> None:
    if screen.level < 3:
        return
    state = _FIXED_MODES.get((number, private), _NOT_RECOGNIZED)
    if (number, private) in modes.KNOWN:
        state = _SET if _is_set(screen, number, private) else _RESET
    screen.write_process_input(f"\x1b[{'?' if private else ''}{number};{state}$y")


def switch_options(screen: Screen, on: bool, *options: int | None) -> None:
    for option in options:
        if option == modes.SCROLLING:
            (screen.end_cursor_addressing if on else screen.begin_cursor_addressing)()
        elif option is not None and option in _SUN_OPTIONS:
            screen.set_option(option, on)


def report_options(screen: Screen, *options: int | None) -> None:
    for option in options:
        if option is not None:
            screen.write_process_input(f"\x1b[>{option}{'h' if option in screen.options else 'l'}")


def set_level(screen: Screen, level: int) -> None:
    if 61 <= level <= 65:
        screen.soft_reset()
        screen.level = min(level - 60, 4)


def set_cursor_style(screen: Screen, style: int) -> None:
    if style <= 6:
        screen.cursor_style = style
        screen.mode.discard(modes.CURSOR_BLINK)


def set_key_modifiers(screen: Screen, resource: int | None, value: int | None) -> None:
    if resource in (4, None) and (value or 0) <= 2:
        screen.modify_other_keys = value or 0
        screen.apply_modes()


def report_key_modifiers(screen: Screen, resource: int) -> None:
    value = screen.modify_other_keys if resource == 4 else _FIXED_KEY_MODIFIERS.get(resource)
    if value is not None:
        screen.write_process_input(f"\x1b[>{resource};{value}m")


def disable_key_modifiers(screen: Screen, resource: int) -> None:
    set_key_modifiers(screen, resource, 0)


def report_model(screen: Screen, which: int) -> None:
    if which == 0:
        # Programs take the second number for xterm's version, and choose features by it.
        screen.write_process_input("\x1b[>41;379;0c")


def report_name(screen: Screen, which: int) -> None:
    if which == 0:
        screen.write_process_input(f"\x1bP>|shelltool({VERSION})\x1b\\")


def report_private_status(screen: Screen, which: int, tag: int) -> None:
    if which == 6:
        screen.report_device_status(6, private=True)
    elif which == 63:
        screen.write_process_input(f"\x1bP{tag}!~0000\x1b\\")
    elif which in _DEVICE_STATUS:
        screen.write_process_input(f"\x1b[{_DEVICE_STATUS[which]}")


def report_checksum(screen: Screen, tag: int, _page: int, *corners: int) -> None:
    if screen.policy.allow_checksums:
        area, grid = rectangle(screen, *corners), screen.engine.grid
        texts = (screen.cell_text(grid.get(y, x)) for y in area.rows for x in range(area.start, area.stop))
        total = sum(map(ord, "".join(texts)))
        screen.write_process_input(f"\x1bP{tag}!~{-total & 0xFFFF:04X}\x1b\\")


def _colour_parameter(colour: int, base: int) -> str:
    if colour & cells.RGB:
        return f"{base + 8}:2::{colour >> 16 & 255}:{colour >> 8 & 255}:{colour & 255}"
    if colour > 16 or base == 50:
        return f"{base + 8}:5:{colour - 1}"
    return str(base + colour - 1 if colour <= 8 else base + 60 + colour - 9)


def _rendition(screen: Screen) -> str:
    pen = screen.engine.pen
    parts = ["0", *(number for bit, number in _SGR_NUMBERS.items() if pen.attributes & bit)]
    if underline := (pen.attributes & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT:
        parts.append("4" if underline == 1 else f"4:{underline}")
    colours = ((pen.fg, 30), (pen.bg, 40), (pen.underline, 50))
    return ";".join(parts + [_colour_parameter(colour, base) for colour, base in colours if colour])


def report_setting(screen: Screen, name: str) -> None:
    engine = screen.engine
    settings = {
        "m": _rendition(screen),
        "r": f"{engine.top + 1};{engine.bottom + 1}",
        "s": f"{engine.left + 1};{engine.right + 1}",
        "t": screen.lines,
        '"p': f"{60 + screen.level};1",
        '"q': int(bool(engine.pen.attributes & cells.PROTECTED)),
        " q": screen.cursor_style or 2 - _is_set(screen, 12, True),
        "*x": 2 if screen.rectangular_changes else 0,
        "$}": 0,  # there is no status line
        "$~": 0,
        "*|": screen.lines,
        "$|": screen.columns,
    }
    # An unknown name is never echoed: that would let output type at the shell.
    answer = f"1$r{settings[name]}{name}" if name in settings else "0$r"
    screen.write_process_input(f"\x1bP{answer}\x1b\\")
