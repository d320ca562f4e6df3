"""kitty's keyboard protocol: key events, and what each sends under a program's flags."""

from typing import Final, NamedTuple

from ttysw.input.keys import KeyPress, encode_key
from ttysw.vt.key_flags import ALL_KEYS, ALTERNATE_KEYS, DISAMBIGUATE, EVENT_TYPES, TEXT
from ttysw.vt.terminal import Terminal

SHIFT, ALT, CTRL, SUPER, HYPER, META, CAPS_LOCK, NUM_LOCK = (1 << bit for bit in range(8))
LOCKS: Final = CAPS_LOCK | NUM_LOCK
PRESS, REPEAT, RELEASE = 1, 2, 3


def _numbered(first: int, names: str) -> dict[str, tuple[int, str]]:
    return {name: (number, "u") for number, name in enumerate(names.split(), first)}


MODIFIER_NAMES: Final = ("Shift", "Ctrl", "Alt", "Super", "Hyper", "Meta")
# The number and the final byte of each key that is not a character. The keypad's keys start with KP.
CODES: Final = {
    **{"Escape": (27, "u"), "Return": (13, "u"), "Tab": (9, "u"), "BackSpace": (127, "u")},
    **{"Insert": (2, "~"), "Delete": (3, "~"), "PgUp": (5, "~"), "PgDn": (6, "~")},
    **{"Up": (1, "A"), "Down": (1, "B"), "Right": (1, "C"), "Left": (1, "D")},
    **{"Begin": (1, "E"), "End": (1, "F"), "Home": (1, "H")},
    **{"F1": (1, "P"), "F2": (1, "Q"), "F3": (13, "~"), "F4": (1, "S")},
    **{f"F{n}": (number, "~") for n, number in enumerate((15, 17, 18, 19, 20, 21, 23, 24), 5)},
    **{f"F{n}": (57363 + n, "u") for n in range(13, 36)},
    **_numbered(57358, "CapsLock ScrollLock NumLock Print Pause Menu"),
    **_numbered(57399, " ".join(f"KP{character}" for character in "0123456789./*-+")),
    **_numbered(57414, "KPReturn KP= KP, KPLeft KPRight KPUp KPDown KPPgUp KPPgDn KPHome KPEnd"),
    **_numbered(57425, "KPInsert KPDelete"),
    **_numbered(57428, "Play MediaPause PlayPause Reverse MediaStop FastForward Rewind Next Previous Record"),
    **_numbered(57438, "VolumeDown VolumeUp Mute"),
    **_numbered(57441, " ".join(side + name for side in ("Left", "Right") for name in MODIFIER_NAMES)),
    **_numbered(57453, "Level3 Level5"),
}
MODIFIER_KEYS: Final = frozenset(
    {"CapsLock", "ScrollLock", "NumLock", "Level3", "Level5"}
    | {side + name for side in ("Left", "Right") for name in MODIFIER_NAMES}
)
_TYPED_AFTER_A_CRASH = {"Return": b"\r", "Tab": b"\t", "BackSpace": b"\x7f"}  # so that `reset` can be


class KeyEvent(NamedTuple):
    key: str  # a name in CODES, or the key's character without Shift; empty for text that no key made
    modifiers: int = 0
    action: int = PRESS
    text: str = ""  # what it types, which is nothing with Ctrl or Alt
    shifted: str = ""  # the key's character with Shift
    base: str = ""  # the character of the key in the same place on a US keyboard

    @property
    def is_typing(self) -> bool:
        """Whether a terminal without the protocol might send something for it."""
        return self.action != RELEASE and self.key not in MODIFIER_KEYS


def encode_event(event: KeyEvent, screen: Terminal) -> bytes:
    """What the event sends in the screen's modes, with or without the protocol; empty if nothing."""
    data = encode_with_flags(event, screen.modes.key_flags)
    return encode_key(as_key_press(event), screen) if data is None else data


def encode_with_flags(event: KeyEvent, flags: int) -> bytes | None:
    """None if these flags leave the key as it is without the protocol."""
    if not flags & EVENT_TYPES:
        if event.action == RELEASE:
            return b""
        event = event._replace(action=PRESS)
    if not event.key and not (flags & ALL_KEYS and flags & TEXT):
        return event.text.encode(errors="replace")
    if flags & ALL_KEYS:
        return _sequence(event, flags)
    if event.key in MODIFIER_KEYS:
        return b""
    if not flags & (DISAMBIGUATE | EVENT_TYPES):
        return None
    if event.text and event.action != RELEASE:
        return event.text.encode(errors="replace")
    if not flags & DISAMBIGUATE and not event.text:
        event = event._replace(key=event.key.removeprefix("KP"))
    held = event.modifiers & ~LOCKS
    if event.key in _TYPED_AFTER_A_CRASH and not held:
        return b"" if event.action == RELEASE else _TYPED_AFTER_A_CRASH[event.key]
    if not flags & DISAMBIGUATE and event.action == PRESS:
        has_old_form = len(event.key) == 1 and held in (ALT, CTRL, ALT | SHIFT, ALT | CTRL)
        if has_old_form or (event.key == "Escape" and not held):
            return None
    return _sequence(event, flags)


def _sequence(event: KeyEvent, flags: int) -> bytes:
    number, final = CODES.get(event.key) or (ord(event.key or "\0"), "u")
    key = str(number)
    if flags & ALTERNATE_KEYS and len(event.key) == 1:
        others = (event.shifted if event.modifiers & SHIFT else "", event.base)
        key += "".join(f":{ord(each)}" if each not in ("", event.key) else ":" for each in others).rstrip(":")
    modifiers = str(event.modifiers + 1) if event.modifiers else ""
    if event.action != PRESS:
        modifiers = f"{event.modifiers + 1}:{event.action}"
    has_text = flags & TEXT and event.action != RELEASE
    text = ":".join(str(ord(character)) for character in event.text) if has_text else ""
    fields = f"{key};{modifiers};{text}".rstrip(";")
    return f"\x1b[{'' if fields == '1' else fields}{final}".encode()


def as_key_press(event: KeyEvent) -> KeyPress:
    """The event, for the encodings that came before the protocol."""
    key, held = event.key.removeprefix("KP"), event.modifiers
    name, text = (key, "") if len(key) > 1 else ("", event.text or key)
    if not name and not event.text:
        if held & CTRL and not key.isascii():
            text = event.base or key
        if held & SHIFT:
            text = event.shifted if event.shifted and text == key else text.upper()
    shift, meta, ctrl = bool(held & SHIFT), bool(held & (ALT | SUPER | META)), bool(held & CTRL)
    return KeyPress(name, text, shift, meta, ctrl, key != event.key, bool(held & NUM_LOCK))
