"""From the bytes that a terminal sends back to key events, so that they can be encoded another way."""

import re
import sys
from collections.abc import Callable

from ttysw.input.kitty_keys import (
    ALT,
    CODES,
    CTRL,
    LOCKS,
    PRESS,
    SHIFT,
    KeyEvent,
    encode_event,
)
from ttysw.vt.terminal import Terminal

# A key in kitty's protocol, xterm's modifyOtherKeys or xterm's form for function keys.
# F3's `CSI 1;2R` is left out, since it is also a report of the cursor.
KEY_SEQUENCE = re.compile(
    rb"\x1b\[(?:27;(?P<xterm_modifiers>\d{1,3});(?P<xterm_code>\d{1,7})~"
    rb"|(?P<code>\d{0,7})(?::(?P<shifted>\d{0,7})(?::(?P<base>\d{0,7}))?)?"
    rb"(?:;(?P<modifiers>\d{0,3})(?::(?P<action>[123]))?(?:;(?P<text>(?:\d{1,7}:?){0,256}+))?)?"
    rb"(?P<final>[u~A-FHPQS]))"
)
_PASTE_OR_KEY = re.compile(rb"(?s:\x1b\[200~.*?(?:\x1b\[201~|\Z))|" + KEY_SEQUENCE.pattern)

_NAMES = {code: name for name, code in CODES.items()} | {
    **{(1, "~"): "Home", (4, "~"): "End", (7, "~"): "Home", (8, "~"): "End", (8, "u"): "BackSpace"},
    **{(11, "~"): "F1", (12, "~"): "F2", (14, "~"): "F4", (57427, "~"): "Begin", (57427, "u"): "Begin"},
}
_CONTROL_KEYS = {
    **{chr(code): KeyEvent(chr(code + 0x40).lower(), CTRL) for code in range(1, 0x1E)},
    **{"\0": KeyEvent(" ", CTRL), "\x1e": KeyEvent("6", CTRL), "\x1f": KeyEvent("/", CTRL)},
    **{"\r": KeyEvent("Return"), "\t": KeyEvent("Tab")},
    **{"\x1b": KeyEvent("Escape"), "\x7f": KeyEvent("BackSpace")},
}


def decode_sequence(match: re.Match[bytes]) -> KeyEvent | None:
    """The event for a match of KEY_SEQUENCE, if it is a key that we know."""
    if not (match["code"] or match["xterm_code"]) and match["final"] in (None, b"u", b"~"):
        return None
    number = int(match["code"] or match["xterm_code"] or 1)
    final = (match["final"] or b"u").decode()
    modifiers = max(int(match["modifiers"] or match["xterm_modifiers"] or 1) - 1, 0) & 0xFF
    action = int(match["action"] or PRESS)
    text = "".join(map(_character, (match["text"] or b"").split(b":")))
    types = not modifiers & ~(SHIFT | LOCKS)
    if name := _NAMES.get((number, final)):
        if types and len(name) == len("KP0") and name.startswith("KP"):
            text = text or name[-1]
        return KeyEvent(name, modifiers, action, text)
    key = _character(b"%d" % number)
    if final != "u" or not (key or text):
        return None
    if match["xterm_code"]:  # xterm gives the character with Shift applied
        return decode_character(key, modifiers)
    shifted = _character(match["shifted"])
    if types and not text:
        text = (shifted or key.upper()) if modifiers & SHIFT else key
    return KeyEvent(key, modifiers, action, text, shifted, _character(match["base"]))


def decode_character(character: str, modifiers: int = 0) -> KeyEvent:
    """The likeliest key for a character. Only for a letter can we tell which key it is the Shift of."""
    if event := _CONTROL_KEYS.get(character):
        return event._replace(modifiers=event.modifiers | modifiers)
    key = character.lower() if len(character.lower()) == 1 else character
    text = "" if modifiers & (ALT | CTRL) else character
    if key == character:
        return KeyEvent(key, modifiers, PRESS, text)
    return KeyEvent(key, modifiers | SHIFT, PRESS, text, character)


def replace_sequences(typed: bytes, encode: Callable[[KeyEvent], bytes]) -> bytes:
    """Encode afresh each key that came as a sequence. Everything else, pastes too, stays as it is."""

    def replace(match: re.Match[bytes]) -> bytes:
        event = decode_sequence(match)
        return encode(event) if event else match[0]

    return _PASTE_OR_KEY.sub(replace, typed)


def encode_again(typed: bytes, screen: Terminal) -> bytes:
    """For keys that were encoded for modes which the screen no longer has."""
    return replace_sequences(typed, lambda event: encode_event(event, screen))


def _character(digits: bytes | None) -> str:
    code = int(digits or 0)
    is_control = code < 0x20 or 0x7F <= code < 0xA0
    return "" if is_control or 0xD800 <= code < 0xE000 or code > sys.maxunicode else chr(code)
