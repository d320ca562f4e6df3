"""Our terminfo entries as tables, read from their source so that they need no tic."""

import re
from functools import cache

from ttysw.system.files import read_text, resource_path

Entry = dict[str, bytes]  # a boolean capability is empty

_FIELD = re.compile(r"(\w+)(?:[#=]((?:\\.|[^,\\])*))?,")
_ESCAPE = re.compile(r"\\([0-7]{3}|.)|\^(.)")
_LETTERS = {"E": "\x1b", "n": "\n", "r": "\r", "t": "\t", "s": " "}
_SUN_ONLY = ("kres", "kopt", "kund")
_IN_XTERM = {"clear": b"\x1b[H\x1b[2J", "u8": b"\x1b[?%[;0123456789]c", "u9": b"\x1b[c"}


@cache
def entry(sun: bool, exact: bool) -> Entry:
    if not sun:
        return {
            name: value for name, value in entry(True, False).items() if name not in _SUN_ONLY
        } | _IN_XTERM
    source = read_text(resource_path("sun-exact.terminfo" if exact else "sun.terminfo"))
    shared = source.partition("\n\n")[0]  # the named entries only use this one
    fields = "".join(line for line in shared.splitlines() if line.startswith("\t"))
    return {name: _ESCAPE.sub(_unescape, value).encode() for name, value in _FIELD.findall(fields)}


def _unescape(match: re.Match[str]) -> str:
    if match[2]:
        return chr(ord(match[2]) ^ 0x40)
    return chr(int(match[1], 8)) if len(match[1]) == 3 else _LETTERS.get(match[1], match[1])
