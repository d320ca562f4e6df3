"""How wide characters are, and which of them share a cell."""

import importlib
from functools import cache
from types import ModuleType

JOINER = "\u200d"
EMOJI_STYLE = "\ufe0f"

# What `classify` answers, besides the widths 1 and 2.
MARK = 3  # joins the cell before it
SKIN_TONE = 4  # joins an emoji before it, and is wide on its own
FLAG_HALF = 5  # two regional indicators make a flag
IGNORED = 6


@cache
def width_tables() -> ModuleType:
    return importlib.import_module("wcwidth")


def classify(code: int) -> int:
    if 0x20 <= code < 0x7F:
        return 1
    if 0x1F3FB <= code <= 0x1F3FF:
        return SKIN_TONE
    if 0x1F1E6 <= code <= 0x1F1FF:
        return FLAG_HALF
    if code == 0xAD:  # the C library, and so every program, gives the soft hyphen a cell
        return 1
    width: int = width_tables().wcwidth(chr(code))
    if width < 0 or code == 0:
        return IGNORED
    return min(width, 2) or MARK


def _is_pictograph(code: int) -> bool:
    return 0x1F000 <= code <= 0x1FAFF or 0x2190 <= code <= 0x2BFF


def continues(text: str, code: int, kind: int) -> bool:
    """Whether a character that could stand alone belongs to the emoji sequence in the cell before it."""
    if kind == FLAG_HALF:
        return len(text) == 1 and classify(ord(text)) == FLAG_HALF
    if not _is_pictograph(ord(text[0])):
        return False
    return kind == SKIN_TONE or (text.endswith(JOINER) and _is_pictograph(code))


def is_emoji_sequence(text: str) -> bool:
    """Whether a cluster takes two cells even though its first character alone takes one."""
    if text[1] == EMOJI_STYLE:
        return bool(width_tables().wcswidth(text[:2]) == 2)
    return any(classify(ord(char)) in (SKIN_TONE, FLAG_HALF) for char in text[1:])
