"""How wide characters are, and which of them share a cell.

The installed wcwidth decides both, through `iter_graphemes` and `wcswidth`, so we keep no Unicode tables.
Callers cache the answers.
"""

import importlib
import unicodedata
from collections.abc import Callable
from functools import cache
from types import ModuleType

# What `classify` answers, besides the widths 1 and 2. Each fits in four bits.
MARK = 3  # has no width, and joins the cell before it
SPACING_MARK = 4  # joins the cell before it and widens it, or takes a cell if there is none to join
JOINING_NARROW = 5  # can stand alone, but may share a cell with a neighbour, as Thai's SARA AM does
JOINING_WIDE = 6  # likewise: a skin tone, or half of a flag
IGNORED = 7

# These stand for all the ordinary characters that can continue a cluster.
_CONSONANT = "\u0915"
_PICTOGRAPH = "\U0001f600"
_LC_CTYPE_MASK = 1


@cache
def width_tables() -> ModuleType:
    return importlib.import_module("wcwidth")


def _count_clusters(text: str) -> int:
    return len(list(width_tables().iter_graphemes(text)))


def _is_ideograph_or_syllable(code: int) -> bool:
    """Chinese, Japanese and Korean prose has thousands of these, and asking about each would show."""
    return 0x4E00 <= code <= 0x9FFF or 0xAC00 <= code <= 0xD7A3


def classify(code: int) -> int:
    """The kind of a code point when text is measured by clusters."""
    if 0x20 <= code < 0x7F:
        return 1
    if _is_ideograph_or_syllable(code):
        return 2
    char = chr(code)
    width: int = width_tables().wcwidth(char)
    if width < 0 or code == 0:
        return IGNORED
    if width == 0:
        return SPACING_MARK if unicodedata.category(char) == "Mc" else MARK
    if _count_clusters(f"a{char}{char}{_CONSONANT}") == 4:
        return width
    return JOINING_NARROW if width == 1 else JOINING_WIDE


def classify_as_libc(code: int) -> int:
    """The kind of a code point when each is measured alone: a width, MARK or IGNORED."""
    if 0x20 <= code < 0x7F:
        return 1
    if _is_ideograph_or_syllable(code):
        return 2
    width = _libc_wcwidth()(code)
    if width < 0:  # a control, or newer than the C library
        width = width_tables().wcwidth(chr(code))
    return IGNORED if width < 0 or code == 0 else min(width, 2) or MARK


@cache
def _libc_wcwidth() -> Callable[[int], int]:
    """wcwidth(3) in a UTF-8 locale, whichever locale this process is in."""
    import ctypes

    libc = ctypes.CDLL(None)
    libc.newlocale.restype = libc.uselocale.restype = ctypes.c_void_p
    libc.newlocale.argtypes = ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p
    libc.uselocale.argtypes = (ctypes.c_void_p,)
    utf8 = libc.newlocale(_LC_CTYPE_MASK, b"C.UTF-8", None)  # if there is none, uselocale changes nothing

    def measure(code: int) -> int:
        previous = libc.uselocale(utf8)
        try:
            return int(libc.wcwidth(code))
        finally:
            libc.uselocale(previous)

    return measure


def cluster_width(text: str) -> int:
    """How many columns the text of one cell takes."""
    return 2 if width_tables().wcswidth(text) > 1 else 1


def continues(text: str, char: str) -> bool:
    """Whether a character that is not a MARK belongs in the cell that holds this text."""
    if _count_clusters(text + char) > _count_clusters(text):
        # Some vowel signs of Myanmar and Tai Tham start a cluster, but are measured with their letter.
        return classify(ord(char)) == SPACING_MARK and not text.isascii()
    # A cell has two columns at most. The rare cluster that is wider goes on in the next cell.
    return bool(width_tables().wcswidth(text + char) <= 2)


def takes_letters(text: str) -> bool:
    """Whether an ordinary character might continue the cluster, as it may after a virama or a joiner."""
    alone = _count_clusters(text)
    return alone in (_count_clusters(text + _CONSONANT), _count_clusters(text + _PICTOGRAPH))
