"""Keys by the names that tests give them, such as "Ctrl+C", and what they send."""

import difflib
import re

from ttysw.input import kitty_keys
from ttysw.input.keys import encode_key
from ttysw.input.kitty_keys import ALT, CTRL, RELEASE, SHIFT, SUPER, KeyEvent
from ttysw.pty.channel import Channel

_MODIFIERS = {"shift": SHIFT, "ctrl": CTRL, "control": CTRL, "alt": ALT, "meta": ALT, "super": SUPER}
_NAMES = {
    **{name.lower(): name for name in kitty_keys.CODES},
    **{"enter": "Return", "esc": "Escape", "space": " ", "del": "Delete", "ins": "Insert"},
    **{"pageup": "PgUp", "pagedown": "PgDn", "pgdown": "PgDn"},
    **{f"arrow{name.lower()}": name for name in ("Up", "Down", "Left", "Right")},
}
_CONTROL_KEYS = {"\r": "Return", "\n": "Return", "\t": "Tab", "\x1b": "Escape", "\x7f": "BackSpace"}
# As on a US keyboard.
_SHIFTED = dict(zip("`1234567890-=[]\\;',./", '~!@#$%^&*()_+{}|:"<>?', strict=True))
_UNSHIFTED = {shifted: key for key, shifted in _SHIFTED.items()}


def parse_key(name: str) -> KeyEvent:
    key, held = name, 0
    while (match := re.fullmatch(r"(?s)(\w+)[+-](.+)", key)) and match[1].lower() in _MODIFIERS:
        key, held = match[2], held | _MODIFIERS[match[1].lower()]
    if len(key) != 1:
        if key.lower() not in _NAMES:
            close = difflib.get_close_matches(key.lower(), _NAMES, 1, 0.75)
            hint = f"did you mean {close[0].title()!r}?" if close else "use type() for text"
            raise ValueError(f"no key is called {name!r}: {hint}")
        key = _NAMES[key.lower()]
    elif held & CTRL:
        key = key.lower()  # Ctrl+C is written with a capital, but has no Shift
    return key_event(key, held)


def key_event(key: str, held: int = 0) -> KeyEvent:
    """For one character, or a name in `CODES`."""
    key = _CONTROL_KEYS.get(key, key)
    if len(key) > 1:
        on_keypad = key.removeprefix("KP")
        return KeyEvent(key, held, text=on_keypad if len(on_keypad) == 1 and not held else "")
    if key < " ":
        key, held = chr(ord(key) + 64).lower() if key != "\0" else " ", held | CTRL
    plain = _UNSHIFTED.get(key, key.lower())
    if len(plain) == 1 and plain != key:
        shifted, key, held = key, plain, held | SHIFT
    else:
        shifted = _SHIFTED.get(key, key.upper() if len(key.upper()) == 1 else key)
    text = shifted if held & SHIFT else key
    return KeyEvent(key, held, text="" if held & ~SHIFT else text, shifted=shifted)


def encode_stroke(event: KeyEvent, channel: Channel) -> bytes:
    """What pressing and releasing the key sends, in the program's present modes."""
    flags = channel.terminal.modes.key_flags
    data = kitty_keys.encode_with_flags(event, flags) if flags else None
    if data is None:
        press = kitty_keys.as_key_press(event)
        data = encode_key(press, channel.terminal, line_editor=channel.in_line_editor())
    return data + (kitty_keys.encode_with_flags(event._replace(action=RELEASE), flags) or b"")
