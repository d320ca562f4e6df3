"""What a program may ask of the keys: the keypad's mode, xterm's modifier options and kitty's flags."""

from ttysw.vt.terminal import Terminal

_FIXED_KEY_MODIFIERS = {0: 0, 1: 2, 2: 2}  # modifyKeyboard, modifyCursorKeys and modifyFunctionKeys


def set_application_keypad(terminal: Terminal, on: bool) -> None:
    terminal.switch_modes(on, True, 66)


def set_key_modifiers(terminal: Terminal, resource: int | None, value: int | None) -> None:
    if resource in (4, None) and (value or 0) <= 2:
        terminal.modes.modify_other_keys = value or 0
        terminal.check_dialect()


def report_key_modifiers(terminal: Terminal, resource: int) -> None:
    value = terminal.modes.modify_other_keys if resource == 4 else _FIXED_KEY_MODIFIERS.get(resource)
    if value is not None:
        terminal.reply(f"\x1b[>{resource};{value}m")


def disable_key_modifiers(terminal: Terminal, resource: int) -> None:
    set_key_modifiers(terminal, resource, 0)


def push_flags(terminal: Terminal, flags: int) -> None:
    terminal.key_flags.push(flags)
    terminal.check_dialect()


def pop_flags(terminal: Terminal, count: int) -> None:
    terminal.key_flags.pop(count)
    terminal.check_dialect()


def set_flags(terminal: Terminal, flags: int, how: int) -> None:
    old = terminal.modes.key_flags
    terminal.key_flags.replace({0: flags, 1: flags, 2: old | flags, 3: old & ~flags}.get(how, old))
    terminal.check_dialect()


def report_flags(terminal: Terminal) -> None:
    terminal.reply(f"\x1b[?{terminal.modes.key_flags}u")
