"""Keeping text in its columns on a terminal whose widths may differ from ours.

Terminals disagree about emoji sequences, Indic clusters and new characters. Such a cell is called doubtful
here, and the cursor is placed explicitly after it.
"""

import unicodedata
from array import array
from collections.abc import Callable

from shelltool.layers.text.output.rows import Cells
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.buffer import cells
from ttysw.buffer.unicode import MARK, classify, classify_as_libc

_JOINER_AND_SELECTORS = "\u200d\ufe0e\ufe0f"
_VIRAMA = 9  # a combining class
_MAX_KNOWN = 50_000
_agreed: set[str] = set(map(chr, range(0xA0)))


def has_doubtful(text: str) -> bool:
    if text.isascii() or _agreed.issuperset(text):
        return False
    for char in set(text) - _agreed:
        if _is_doubtful(char):
            return True
        if len(_agreed) < _MAX_KNOWN:
            _agreed.add(char)
    return False


def _is_doubtful(char: str) -> bool:
    return (
        char in _JOINER_AND_SELECTORS
        or unicodedata.combining(char) == _VIRAMA
        or unicodedata.category(char) == "Cn"
        or classify(ord(char)) != classify_as_libc(ord(char))
    )


def _most_columns(text: str) -> int:
    """The most that any terminal makes of a cell's text."""
    return sum(2 if classify(ord(char)) != MARK else char == "\ufe0f" for char in text)


def _cut_to(text: str, room: int) -> str:
    """As much of a cell's text as a terminal that counts code points can show in so many columns."""
    used = 0
    for at, char in enumerate(text):
        kind = classify_as_libc(ord(char))
        used += kind if kind < MARK else char == "\ufe0f"
        if used > room:
            return text[:at] or "?"
    return text


def ends_in_doubt(row: Cells, encode: Callable[[Cells], str]) -> bool:
    return bool(row) and has_doubtful(encode(row[-2:] if row[-1] & cells.TAIL else row[-1:]))


def encode_aligned(
    row: Cells,
    left: int,
    limit: int,
    encode: Callable[[Cells], str],
    capabilities: Capabilities,
    *,
    at_edge: bool = True,
) -> str:
    """The cells, for a cursor in column `left`. The terminal may spoil what follows them, up to `limit`.

    `at_edge` says that `limit` is the terminal's width. A doubtful last cell there leaves no wrap pending.
    """

    def go_to(x: int) -> str:
        return "\r" + (capabilities.right(x) if x else "")

    if not capabilities.right(1):
        return encode(row)
    out, done = [], 0
    for at, cell in enumerate(row):
        if cell & cells.CODE_MASK < 0x80 or not has_doubtful(
            text := encode(array("q", [cell & cells.TEXT_MASK]))
        ):
            continue
        x, width = left + at, 2 if cell & cells.WIDE else 1
        whole = encode(array("q", [cell])) if cell & cells.STYLE_MASK else text
        blanks = encode(array("q", [cell & cells.STYLE_MASK | 32]) * width)  # in case it is shown narrower
        start = end = ""
        if x + max(width, _most_columns(text)) >= limit:
            if at_edge and capabilities.has_private_modes:
                start, end = "\x1b[?7l", "\x1b[?7h"
            else:
                whole = _cut_to(text, limit - x).join(whole.rsplit(text, 1))
        after = min(x + width, limit - 1) if at_edge else x + width
        out += [encode(row[done:at]), start, blanks, go_to(x), whole, go_to(after), end]
        done = at + width
    return "".join([*out, encode(row[done:])])
