"""Backslash escapes, in the three dialects of `echo`, of a `printf` format and of `$'...'`."""

from __future__ import annotations

from shelltool.jsh.system.strings import decode

_LETTERS = dict(zip("abefnrtv\\", "\a\b\x1b\f\n\r\t\v\\", strict=True))
_OCTAL = "01234567"
_HEXADECIMAL = "0123456789abcdefABCDEF"


def _byte(text: str, start: int, digits: str, most: int, base: int) -> tuple[str, int]:
    end = start
    while end < min(len(text), start + most) and text[end] in digits:
        end += 1
    return decode(bytes([int(text[start:end] or "0", base) & 0xFF])), end


def read_escape(text: str, position: int) -> tuple[str, int]:
    """The meaning of the escape whose backslash comes just before `position`, and where it ends."""
    char = text[position : position + 1]
    if char in _LETTERS:
        return _LETTERS[char], position + 1
    if char and char in _OCTAL:
        return _byte(text, position, _OCTAL, 3, 8)
    return "\\", position


def read_format_escape(text: str, position: int) -> tuple[str, int]:
    digit = text[position + 1 : position + 2]
    if text.startswith("x", position) and digit and digit in _HEXADECIMAL:
        return _byte(text, position + 1, _HEXADECIMAL, 2, 16)
    return read_escape(text, position)


def expand_echo(text: str) -> tuple[str, bool]:
    """The text, and whether `\\c` cut it short."""
    pieces, position = [], 0
    while (found := text.find("\\", position)) >= 0:
        pieces.append(text[position:found])
        if text.startswith("c", found + 1):
            return "".join(pieces), True
        if text.startswith("0", found + 1):
            char, position = _byte(text, found + 2, _OCTAL, 3, 8)
        else:
            char, position = read_escape(text, found + 1)
        pieces.append(char)
    return "".join(pieces) + text[position:], False


def expand_dollar_quoted(text: str) -> str:
    pieces, position = [], 0
    while (found := text.find("\\", position)) >= 0:
        pieces.append(text[position:found])
        letter, operand = text[found + 1 : found + 2], text[found + 2 : found + 3]
        if letter in ("'", '"'):
            char, position = letter, found + 2
        elif letter == "c" and operand:
            char = "\x7f" if operand == "?" else chr(ord(operand) & 0x1F)
            position = found + (4 if text.startswith("\\\\", found + 2) else 3)
        else:
            char, position = read_format_escape(text, found + 1)
        pieces.append(char)
    return ("".join(pieces) + text[position:]).partition("\0")[0]
