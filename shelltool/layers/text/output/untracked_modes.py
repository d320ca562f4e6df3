"""Modes that a program's bytes change in the real terminal, and that the emulator does not track."""

import re

from shelltool.layers.text.output.mode_switches import TRACKED, Switches
from ttysw.vt.modes import key_of

_SETTING = re.compile(
    # These come by the thousand, and the emulator tracks them, so they are ruled out first.
    rb"\x1b(?!\[(?:[0-9:;]*+[mHKr]|\?(?:7|12|25|2026)[hl])|[(78])"
    rb"(?:\[(?:(?P<private>\??)(?P<numbers>[0-9;]{1,80}+)(?P<switch>[hlr])"
    rb"|>(?P<resource>\d{0,4})(?P<value>;\d{0,4})?(?P<option>[fmnpst])"
    rb'|(?P<protection>\d?)"q)'
    rb"|\](?P<osc>1[3-9]|22|5;\d{1,3}|9;4|1(?:05|1[3-9]))(?:;(?P<text>[ -~]{0,80}))?(?:\x07|\x1b\\)"
    rb"|(?P<escape>c| [FG]|%[@G]|<))"
)
_ON_BY_DEFAULT = {"12", "?2", "?8", "?1035", "?1046", "?1070"}
_ESCAPES = {" G": " F", "%@": "%G"}  # eight-bit replies, and a character set other than UTF-8
_OPTION_DEFAULTS = {"p": "\x1b[>1p", "s": "\x1b[>0s", "t": "\x1b[>T"}
_LONGEST = 128
_MAX_MODES = 256


class UntrackedModes:
    """They are not filtered out, because the terminal itself tells the program that it has them."""

    def __init__(self) -> None:
        self._changed: dict[str, str] = {}  # what turned each on, by what turns it off
        self._tail = b""

    @property
    def switches(self) -> Switches:
        return {on: off for off, on in self._changed.items()}

    def observe(self, output: bytes) -> None:
        if b"\x1b" not in output and b"\x1b" not in self._tail:
            return
        output, end = self._tail + output, 0
        for match in _SETTING.finditer(output):
            self._note(
                {name: text.decode() for name, text in match.groupdict(b"").items()}, match[0].decode()
            )
            end = match.end()
        self._tail = output[max(end, len(output) - _LONGEST) :]

    def _note(self, parts: dict[str, str], sequence: str) -> None:
        if parts["switch"]:
            if parts["private"] or parts["switch"] != "r":
                for number in filter(None, parts["numbers"].split(";")):
                    self._note_mode(parts["private"], int(number), parts["switch"])
        elif (option := parts["option"]) in _OPTION_DEFAULTS:
            self._set(_OPTION_DEFAULTS[option], sequence)
        elif option:  # xterm's key modifier and format options
            off = f"\x1b[>{parts['resource']}{option.replace('n', 'm')}"
            if off != "\x1b[>4m":  # the screen knows modifyOtherKeys
                self._set(off, sequence)
        elif parts["osc"]:
            self._note_osc(parts["osc"], parts["text"], sequence)
        elif (escape := parts["escape"]) == "c":
            self._changed.clear()
        elif escape:
            self._set("\x1b" + _ESCAPES.get(escape, escape), sequence)
        else:
            self._set('\x1b[0"q', sequence if parts["protection"] == "1" else "")

    def _note_mode(self, private: str, number: int, switch: str) -> None:
        if key_of(number, bool(private)) in TRACKED:
            return
        name = f"{private}{number}"
        usual = "h" if name in _ON_BY_DEFAULT else "l"
        off = "\x1b<" if name == "?2" else f"\x1b[{name}{usual}"  # a VT52 knows no CSI
        self._set(off, "" if switch in (usual, "r") else f"\x1b[{name}{switch}")

    def _note_osc(self, code: str, text: str, sequence: str) -> None:
        if "?" in text:
            return
        if code == "22":  # the pointer's shape
            self._set("\x1b]22;\x1b\\", sequence if text else "")
        elif code == "9;4":  # a progress bar
            self._set("\x1b]9;4;0\x1b\\", "" if text[:1] in ("", "0") else sequence)
        elif code.startswith("5;"):
            self._set(f"\x1b]10{code}\x1b\\", sequence)
        elif len(code) == 2:
            self._set(f"\x1b]1{code}\x1b\\", sequence)
        else:
            for off in [off for off in self._changed if off.startswith(f"\x1b]{code}{text and ';'}{text}")]:
                del self._changed[off]

    def _set(self, off: str, on: str) -> None:
        self._changed.pop(off, None)
        if on and on != off and len(self._changed) < _MAX_MODES:
            self._changed[off] = on
