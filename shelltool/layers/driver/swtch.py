"""The switch character, which takes the keyboard from a layer to its manager."""

import re
import termios
from functools import cache

from ttysw.pty.channel import Channel

CONTROL_Z = 0x1A

_ENCODED_KEY = (
    rb"\x1b\[(?:27;(?P<xterm_modifiers>\d{1,3});(?P<xterm_code>\d{1,7})~"  # xterm's modifyOtherKeys
    rb"|(?P<code>\d{1,7})(?::\d*(?::(?P<base>\d{1,7}))?)?"  # kitty's protocol, and xterm's formatOtherKeys
    rb"(?:;(?P<modifiers>\d{0,3})(?::(?P<event>\d))?(?:;[\d:]*)?)?u"
    rb"|\d*;\d*;(?P<windows_code>\d{1,7});1;\d*;\d*_)"  # Windows Terminal's win32-input-mode
)
_PASTE = rb"\x1b\[200~.*?(?:\x1b\[201~|\Z)"
_SHIFT, _CONTROL, _LOCKS = 1, 4, 64 | 128
_RELEASE = b"3"
_CONTROL_ALIASES = {ord(" "): 0, ord("2"): 0, ord("6"): 30, ord("-"): 31, ord("/"): 31, ord("?"): 127}


def split_at_switch(channel: Channel, typed: bytes) -> tuple[bytes, bytes | None]:
    """What was typed before the channel's switch character, and after it (None if it was not typed)."""
    modes = channel.tty_modes()  # Linux stores swtch there, but does not act on it
    character = (modes and modes.cc[termios.VSWTC]) or CONTROL_Z
    for match in _candidates(character).finditer(typed):
        if match["plain"] or _code(match) == character:
            return typed[: match.start()], typed[match.end() :]
    return typed, None


def plain_key(key: bytes) -> bytes:
    """An ASCII key as a terminal sends it with no keyboard protocol on. Any other is returned as it is."""
    match = re.fullmatch(_ENCODED_KEY, key)
    code = _code(match) if match else None
    return bytes([code]) if code is not None and code < 0x80 else key


@cache
def _candidates(character: int) -> re.Pattern[bytes]:
    plain = b"(?P<plain>%s)" % re.escape(bytes([character]))
    return re.compile(b"|".join((_PASTE, _ENCODED_KEY, plain)), re.DOTALL)


def _code(key: re.Match[bytes]) -> int | None:
    """The character that an encoded key press stands for, if it stands for one."""
    if key["windows_code"]:
        return int(key["windows_code"])
    if not (key["code"] or key["xterm_code"]) or key["event"] == _RELEASE:
        return None
    code = int(key["code"] or key["xterm_code"])
    modifiers = (int(key["modifiers"] or key["xterm_modifiers"] or 1) - 1) & ~_LOCKS
    if not modifiers:
        return code
    if code > 0x7F and key["base"]:  # on a layout without Latin letters, the key's place counts
        code = int(key["base"])
    if not bytes([min(code, 0x7F)]).isalpha():  # Ctrl-^ needs Shift, but Ctrl-Shift-Z is another key
        modifiers &= ~_SHIFT
    if modifiers != _CONTROL:
        return None
    return code & 0x1F if code < 0x20 or 0x40 <= code < 0x7F else _CONTROL_ALIASES.get(code)
