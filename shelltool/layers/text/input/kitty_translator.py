"""Whatever the real terminal sends for keys, translated for a program that asked for kitty's protocol."""

import re
import time

from ttysw.input.key_decoding import KEY_SEQUENCE, decode_character, decode_sequence
from ttysw.input.keys import KeyPress
from ttysw.input.kitty_keys import ALT, SHIFT, KeyEvent, encode_event
from ttysw.vt.modes import APPLICATION_KEYPAD
from ttysw.vt.terminal import Terminal

_PATIENCE = 0.5  # seconds for which the rest of a report is expected
# How each thing that is not a key ends, by how it starts: a paste, a string, a mouse or other report.
_REPORTS = (
    (rb"\x1b\[200~", rb"(?s:.*?)\x1b\[201~"),
    (rb"\x1b(?:\][0-9lL]|P[0-9>!]|_G)", rb"[^\a\x1b]*(?:\a|\x1b\\?)"),
    (rb"\x1b\[M", rb"[^\x1b]{0,3}"),
    (rb"\x1b\[(?=[ -~])", rb"[ -?]*+(?:[@-~]|(?!\Z))"),
)
_ESCAPE = "\x1b"
_CHARACTER = re.compile(rb"(\x1b?)([\0-\x7f]|[\xc2-\xf4][\x80-\xbf]{1,3})")


class KittyTranslator:
    """Answers to the program's queries and reports of the mouse come among the keys, and pass unchanged."""

    def __init__(self, keys: dict[bytes, KeyPress], erase: bytes) -> None:
        """`keys` are the terminal's sequences for keys without modifiers."""
        self._keys = {sequence: KeyEvent(press.name) for sequence, press in keys.items()}
        self._keys |= {b"\x1b[Z": KeyEvent("Tab", SHIFT), b"\x1bOM": KeyEvent("KPReturn")}
        for final, character in zip(b"jklmnopqrstuvwxyX", "*+,-./0123456789=", strict=True):
            self._keys.setdefault(b"\x1bO%c" % final, KeyEvent(f"KP{character}", text=character))
        if erase == b"\b":
            self._keys[erase] = KeyEvent("BackSpace")
        self._known = re.compile(b"|".join(map(re.escape, sorted(self._keys, key=len, reverse=True))))
        self._reports = [(re.compile(start), re.compile(rest)) for start, rest in _REPORTS]
        self._unfinished: re.Pattern[bytes] | None = None
        self._read_at = 0.0

    def translate(self, typed: bytes, screen: Terminal) -> bytes:
        now = time.monotonic()
        rest = self._unfinished if now - self._read_at < _PATIENCE else None
        self._read_at, self._unfinished = now, None
        at = self._skip(rest, typed, 0) if rest else 0
        pieces = [typed[:at]]
        while at < len(typed):
            event, end = self._next(typed, at)
            if typed[at:end] == b"\x1bOM" and APPLICATION_KEYPAD not in screen.modes:
                event = KeyEvent("Return", SHIFT)  # as Konsole sends it
            pieces.append(encode_event(event, screen) if event else typed[at:end])
            at = end
        return b"".join(pieces)

    def _next(self, typed: bytes, at: int) -> tuple[KeyEvent | None, int]:
        if match := self._known.match(typed, at):
            return self._keys[match[0]], match.end()
        if (match := KEY_SEQUENCE.match(typed, at)) and (event := decode_sequence(match)):
            return event, match.end()
        for start, rest in self._reports:
            if match := start.match(typed, at):
                return None, self._skip(rest, typed, match.end())
        if typed.startswith((b"\x1b\x1b[", b"\x1b\x1bO"), at):
            return decode_character(_ESCAPE), at + 1
        match = _CHARACTER.match(typed, at)
        if match and len(character := match[2].decode(errors="ignore")) == 1:
            return decode_character(character, ALT if match[1] else 0), match.end()
        return None, at + 1

    def _skip(self, rest: re.Pattern[bytes], typed: bytes, at: int) -> int:
        if match := rest.match(typed, at):
            return match.end()
        self._unfinished = rest
        return len(typed)
