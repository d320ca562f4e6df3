"""Unicode's bidirectional algorithm (UAX #9), for one paragraph of cells. Comments give its rule numbers.

Embeddings, overrides and isolates have no cells of their own, so the rules for them (X1 to X10) are left
out, as in the first level of the terminal working group's implicit mode. Cython compiles this module. The
Python libraries give only reordered text, where a cursor and a pointer need each character's level.
"""

import unicodedata
from array import array
from functools import lru_cache

# The classes. Those from SEGMENT on are neutral.
LEFT, RIGHT, ARABIC_LETTER, ARABIC_NUMBER, NUMBER, SIGN, TERMINATOR, SEPARATOR, MARK = range(1, 10)
SEGMENT, SPACE, NEUTRAL, OPENING, CLOSING = range(10, 15)
_CLASSES = {
    **{"L": LEFT, "R": RIGHT, "AL": ARABIC_LETTER, "AN": ARABIC_NUMBER, "EN": NUMBER, "ES": SIGN},
    **{"ET": TERMINATOR, "CS": SEPARATOR, "NSM": MARK, "BN": MARK, "S": SEGMENT, "B": SEGMENT, "WS": SPACE},
}
_OPPOSITES = {"LEFT": "RIGHT", "LESS": "GREATER", "SUBSET": "SUPERSET", "PRECEDES": "SUCCEEDS"}
_OPPOSITES.update({other: one for one, other in _OPPOSITES.items()})
_DEEPEST_BRACKETS = 63  # BD16


def class_of(code: int) -> int:
    char = chr(code)
    if unicodedata.mirrored(char) and (category := unicodedata.category(char)) in ("Ps", "Pe"):
        return OPENING if category == "Ps" else CLOSING
    return _CLASSES.get(unicodedata.bidirectional(char) or "L", NEUTRAL)


@lru_cache(maxsize=1024)
def opposite(code: int) -> int:
    """The character that faces the other way, or this one. Python has no table of them, but names tell."""
    words = unicodedata.name(chr(code), "").replace("-", " - ").split()
    name = " ".join([_OPPOSITES.get(word, word) for word in words]).replace(" - ", "-")
    try:
        return ord(unicodedata.lookup(name))
    except KeyError:
        return code


def starts_right_to_left(classes: bytearray, default: bool) -> bool:
    """P2 and P3."""
    for at in range(len(classes)):
        if classes[at] <= ARABIC_LETTER:
            return classes[at] != LEFT
    return default


def resolve(original: bytearray, brackets: dict[int, int], base: int) -> bytearray:
    """The level of each character. `brackets` has the code of each bracket, by its place."""
    classes = bytearray(original)
    outer = RIGHT if base else LEFT
    _resolve_weak(classes, outer)
    if brackets:
        _resolve_brackets(classes, original, brackets, outer)
    _resolve_neutral(classes, outer)
    for at in range(len(classes)):  # I1 and I2
        kind = classes[at]
        classes[at] = 1 if kind == RIGHT else 0 if kind == LEFT and not base else 2
    return classes


def _resolve_weak(classes: bytearray, outer: int) -> None:
    count = len(classes)
    previous = strong = outer
    for at in range(count):
        kind = classes[at]
        if kind == MARK:  # W1
            kind = min(previous, NEUTRAL)
        previous = kind
        if kind <= ARABIC_LETTER:
            strong = kind
        if kind == NUMBER and strong == ARABIC_LETTER:  # W2
            kind = ARABIC_NUMBER
        classes[at] = RIGHT if kind == ARABIC_LETTER else kind  # W3
    for at in range(1, count - 1):  # W4
        kind, previous = classes[at], classes[at - 1]
        if previous == classes[at + 1] and (
            (previous == NUMBER and kind == SIGN)
            or (ARABIC_NUMBER <= previous <= NUMBER and kind == SEPARATOR)
        ):
            classes[at] = previous
    for at in range(1, count):  # W5
        if classes[at] == TERMINATOR and classes[at - 1] == NUMBER:
            classes[at] = NUMBER
    for at in range(count - 2, -1, -1):
        if classes[at] == TERMINATOR and classes[at + 1] == NUMBER:
            classes[at] = NUMBER
    strong = outer
    for at in range(count):
        kind = classes[at]
        if kind <= RIGHT:
            strong = kind
        elif SIGN <= kind <= SEPARATOR:  # W6
            classes[at] = NEUTRAL
        elif kind == NUMBER and strong == LEFT:  # W7
            classes[at] = LEFT


def _direction(kind: int) -> int:
    """Numbers count as right to left, and a neutral gives 0."""
    return 0 if kind >= SEGMENT else LEFT if kind == LEFT else RIGHT


def _bracket_pairs(classes: bytearray, brackets: dict[int, int]) -> list[tuple[int, int]]:
    """BD16."""
    pairs = []
    places: list[int] = []
    closers: list[int] = []
    for at, code in brackets.items():
        if classes[at] == OPENING:
            if len(places) == _DEEPEST_BRACKETS:
                break
            places.append(at)
            closers.append(opposite(code))
        elif code in closers:
            while closers.pop() != code:
                places.pop()
            pairs.append((places.pop(), at))
    return sorted(pairs)


def _resolve_brackets(classes: bytearray, original: bytearray, brackets: dict[int, int], outer: int) -> None:
    """N0."""
    for start, end in _bracket_pairs(classes, brackets):
        inside = 0
        for at in range(start + 1, end):
            inside = _direction(classes[at]) or inside
            if inside == outer:
                break
        if inside and inside != outer:
            at = start - 1
            while at >= 0 and not _direction(classes[at]):
                at -= 1
            inside = _direction(classes[at]) if at >= 0 else outer
        if inside:
            for at in (start, end):
                classes[at] = inside
                if at + 1 < len(classes) and original[at + 1] == MARK:
                    classes[at + 1] = inside


def _resolve_neutral(classes: bytearray, outer: int) -> None:
    """N1 and N2."""
    count = len(classes)
    before, start = outer, 0
    for at in range(count + 1):
        after = _direction(classes[at]) if at < count else outer
        if after:
            for between in range(start, at):
                classes[between] = after if after == before else outer
            before, start = after, at + 1


def reset_blanks(levels: bytearray, original: bytearray, base: int) -> None:
    """L1, for one row: tabs, and blanks before a tab or the end, go with the paragraph."""
    trailing = True
    for at in range(len(original) - 1, -1, -1):
        trailing = original[at] == SEGMENT or (trailing and original[at] == SPACE)
        if trailing:
            levels[at] = base


def reorder(levels: bytearray, order: "array[int]") -> None:
    """L2, for one row: fill `order` with the character that each place shows, from the left."""
    count = len(levels)
    for at in range(count):
        order[at] = at
    for level in range(2, 0, -1):
        start = 0
        for at in range(count + 1):
            if at == count or levels[at] < level:
                end = at - 1
                while start < end:
                    order[start], order[end] = order[end], order[start]
                    start, end = start + 1, end - 1
                start = at + 1
