"""What a program may ask of the keys: the keypad's mode and xterm's modifier options."""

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
