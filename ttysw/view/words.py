"""What a double click takes: by default a whole word, path or URL."""

import re
from typing import Final

_BOX_DRAWING = "".join(map(chr, range(0x2500, 0x2580)))
_QUOTES_AND_STOPS = "\xa0\xab\xbb\u2018\u2019\u201c\u201d\u3000\u3001\u3002\uff08\uff09\uff0c\uff1a"
DELIMITERS: Final = " \t\"'`()[]{}<>|,;:" + _QUOTES_AND_STOPS + _BOX_DRAWING

_INSIDE = (
    r"""[^\s<>"'`()\[\]{}|\\^,;\u2500-\u259f\u3000-\u303f\uff01-\uff0f\uff1a-\uff1f\u2018-\u201f\u2026]"""
)
# A quote belongs to a URL only within a word, and a comma only if no other URL follows it.
_PART = rf"(?:{_INSIDE}|'(?=[\w%])|[,;](?!'|(?ai:[a-z]{{2,9}}://|mailto:)))"
# Brackets belong to it only in pairs, and punctuation at its end belongs to the sentence.
_REST = rf"(?:{_PART}|\({_PART}*\)|\[{_PART}*\])+(?<![.,;:!?*])"
LINK: Final = rf"(?<![A-Za-z0-9])(?ai:(?:https?|ftp|file)://|mailto:){_REST}"
# A URL of any scheme, or a path on another machine as git and scp write it.
_PREFIX = r"(?ai:[a-z][a-z0-9+.-]{0,30}://|mailto:|\w[\w.-]{0,63}@[\w.-]{1,255}:(?=[\w/~]))"
ADDRESS: Final = rf"(?<![A-Za-z0-9]){_PREFIX}{_REST}(?<![$#])"


def closing_punctuation(word: str) -> int:
    """How many characters at a word's end belong to the sentence, the prompt or `ls -F`."""
    kept = word.rstrip(".!?*$")
    return 0 if not kept or word.endswith(("/.", "/..", "/*")) else len(word) - len(kept)


def word_at(line: str, index: int, delimiters: str) -> tuple[int, int]:
    """The start and stop of a run of delimiters, or of other characters."""
    if not line:
        return 0, 0
    start = stop = index = min(index, len(line) - 1)
    if delimiters == DELIMITERS:
        for address in re.finditer(ADDRESS, line):
            if address.start() <= index < address.end():
                return address.span()
    kind = line[start] in delimiters
    while start > 0 and (line[start - 1] in delimiters) == kind:
        start -= 1
    while stop < len(line) and (line[stop] in delimiters) == kind:
        stop += 1
    closing = closing_punctuation(line[start:stop]) if delimiters == DELIMITERS else 0
    return start, stop - closing if index < stop - closing else stop
