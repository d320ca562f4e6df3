"""Reading one key for shl itself, in whichever encoding the layer's modes have left the terminal."""

import re
from collections.abc import Callable

from ttysw.input.key_decoding import KEY_SEQUENCE, decode_character, decode_sequence
from ttysw.input.keys import KeyPress
from ttysw.input.kitty_keys import ALT, CTRL, SHIFT, KeyEvent

_KEY = re.compile(
    rb"(?s)(?P<sequence>\x1b(?:\[\[.|\[[ -?]*[@-~]|O.|[]P_][^\0-\x1f]*(?:\x07|\x1b\\)))"
    rb"|(?P<alt>\x1b(?!\x1b))?(?P<character>[\xc0-\xff][\x80-\xbf]*|.)"
)


def take_key(typed: bytes, name_of: Callable[[bytes], str]) -> tuple[KeyPress | None, bytes]:
    """The first key, or None for a release or a report, and the bytes after it."""
    match = _KEY.match(typed)
    assert match is not None
    event, rest = _event(match, name_of), typed[match.end() :]
    if event is None or not event.is_typing:
        return None, rest
    shift, alt, ctrl = (bool(event.modifiers & bit) for bit in (SHIFT, ALT, CTRL))
    if len(event.key) > 1 and not event.text:
        return KeyPress(event.key.removeprefix("KP"), "", shift, alt, ctrl), rest
    text = event.text or ((event.shifted or event.key.upper()) if shift else event.key)
    return KeyPress("", text, shift, alt, ctrl), rest


def _event(match: re.Match[bytes], name_of: Callable[[bytes], str]) -> KeyEvent | None:
    if sequence := match["sequence"]:
        known = KEY_SEQUENCE.fullmatch(sequence.replace(b"\x1bO", b"\x1b["))
        if event := decode_sequence(known) if known else None:
            return event
        return KeyEvent(name) if (name := name_of(sequence)) else None
    character = match["character"].decode(errors="replace")[0].replace("\n", "\r")
    return decode_character(character, ALT if match["alt"] else 0)
