"""Finding the cells whose look depends on their neighbours. Cython compiles this module.

They are letters that join, syllables of several cells, ligatures, and icons with a blank after them. Each
such run is drawn as a whole and cut into tiles, which the raster uses in place of the cells' own.
"""

import unicodedata
from array import array
from collections.abc import Callable

from ttysw.buffer.cells import (
    BG_SHIFT,
    BOLD,
    CLUSTER_BASE,
    CODE_MASK,
    DOUBLE_BOTTOM,
    DOUBLE_TOP,
    DOUBLE_WIDTH,
    INK_MASK,
    ITALIC,
    OVERLINE,
    PALETTE_MASK,
    REVERSE,
    RICH,
    STRIKE,
    STYLE_MASK,
    TAIL,
    TEXT_MASK,
    UNDERLINE_MASK,
    WIDE,
)
from ttysw.buffer.tables import Tables
from ttysw.qt.render.raster import SCALE_SHIFT
from ttysw.view.row_order import RowOrder

Tiles = tuple[bytes, ...]  # none if the cells look right as they are
RunSource = Callable[[str, int, int], Tiles | None]  # takes text, style and cells. None: not yet

JOINER = "\u200d"  # at either end of a run's text, it says that the letter joins on that side

# What a cell may take part in. A right-to-left letter joins backwards to its right, and onwards to its left.
_PLAIN, _OPERATOR, _ICON, _JOINS_BACK, _JOINS_ON, _LAM, _ALEF = 1, 2, 4, 8, 16, 32, 64
_INDIC, _OPEN_SYLLABLE, _DEPENDENT = 128, 256, 512
_FIRST_SHAPED = 0x600
_KINDS = array("H", [0]) * 0x20000  # filled as characters are met
_VIRAMA = 9  # a combining class
_LONGEST_SYLLABLE = 8  # cells
_CACHE_LIMIT = 4096
_MARKS = ~((1 << 58) - 1)  # what a view lays over a cell


def _kind_of_character(char: str) -> int:
    category = unicodedata.category(char)
    if char.isascii():
        return _PLAIN if char.isalnum() or char <= " " else _OPERATOR
    if category == "Co" or (category in ("So", "Sm") and char >= "\u2190"):
        return _ICON
    if unicodedata.bidirectional(char) in ("R", "AL") and char >= "\u0600":
        import regex  # Python's own tables lack the joining types

        kind = _LAM if char == "\u0644" else _ALEF if char in "\u0622\u0623\u0625\u0627\u0671" else _PLAIN
        if regex.match(r"[\p{Joining_Type=D}\p{Joining_Type=C}]", char):
            return kind | _JOINS_BACK | _JOINS_ON
        return kind | _JOINS_BACK if regex.match(r"\p{Joining_Type=R}", char) else _PLAIN
    if category[0] == "M" or char in "\u0e33\u0eb3":  # Thai and Lao AM put a ring on the letter before
        return _INDIC | _DEPENDENT | (_OPEN_SYLLABLE if unicodedata.combining(char) == _VIRAMA else 0)
    return _INDIC if category == "Lo" and not "\u1d00" <= char < "\ua800" else _PLAIN


def _kind_of_code(code: int) -> int:
    if code >= len(_KINDS):
        return _ICON if code >= 0xF0000 else _PLAIN
    if not _KINDS[code]:
        _KINDS[code] = _kind_of_character(chr(code))
    return _KINDS[code]


def _kind_of_cluster(text: str) -> int:
    kind = _kind_of_code(ord(text[0])) & ~_OPERATOR
    if "\u200c" in text:
        return kind & ~(_JOINS_ON | _LAM)
    last = text.rstrip(JOINER) or text
    # Tamil and Thai write their viramas out, and form nothing with the next letter.
    if last[len(last) - 1] in "\u0bcd\u0e3a":
        return kind
    return kind | _kind_of_code(ord(last[len(last) - 1])) & _OPEN_SYLLABLE


class RunFinder:
    """It serves one generation of a screen's tables."""

    def __init__(self, cells: "array[int]", columns: int, tables: Tables, ligatures: bool) -> None:
        self._cells, self._columns, self._tables = cells, columns, tables
        self._ligatures = ligatures
        self._cluster_kinds: dict[int, int] = {}
        self._letters: dict[int, Tiles] = {}  # joined letters are too many to look each up by its text
        self._tiles: list[bytes | None] | None = None
        self._start = self._stop = self._cursor = self._scale = 0

    def shape(
        self, row: int, flags: int, order: RowOrder | None, cursor: int, source: RunSource
    ) -> list[bytes | None] | None:
        """The tiles of a row's runs, by place, or None if it has none. No ligature covers `cursor`."""
        self._scale = flags & (DOUBLE_WIDTH | DOUBLE_TOP | DOUBLE_BOTTOM)
        self._start = at = row * self._columns
        self._stop = at + (self._columns // 2 if self._scale else self._columns)
        self._cursor = at + cursor
        self._tiles = None
        if len(self._letters) + len(self._cluster_kinds) > _CACHE_LIMIT:
            self._letters.clear()
            self._cluster_kinds.clear()
        while at < self._stop:
            if self._cells[at] & CODE_MASK < _FIRST_SHAPED and not self._ligatures:
                at += 1
                continue
            kind = self._kind(at)
            if kind & _OPERATOR:
                at = self._ligature(at, order, source)
            elif kind & _JOINS_BACK:
                at = self._joined_letter(at, kind, source)
            elif kind & _INDIC:
                at = self._syllable(at, kind, source)
            elif kind & _ICON:
                at = self._icon(at, source)
            else:
                at += 1
        return self._tiles

    def _kind(self, at: int) -> int:
        if not self._start <= at < self._stop:
            return _PLAIN
        code = self._cells[at] & CODE_MASK
        if code < CLUSTER_BASE:
            return _kind_of_code(code)
        kind = self._cluster_kinds.get(code)
        if kind is None:
            kind = self._cluster_kinds[code] = _kind_of_cluster(self._tables.text(code))
        return kind

    def _text(self, at: int, end: int) -> str:
        text = ""
        for each in range(at, end):
            text += self._tables.text(self._cells[each])
        return text

    def _style(self, at: int) -> int:
        return self._cells[at] & (BOLD | ITALIC) | self._scale << SCALE_SHIFT

    def _use(self, at: int, tiles: Tiles | None) -> bool:
        if not tiles:
            return False
        if self._tiles is None:
            self._tiles = [None] * self._columns
        place = (at - self._start) * (2 if self._scale else 1)
        for index in range(len(tiles)):
            self._tiles[place + index] = tiles[index]
        return True

    def _may_ligate(self, at: int, order: RowOrder | None) -> bool:
        if at == self._cursor or not self._kind(at) & _OPERATOR:
            return False
        return order is None or not order.is_reversed(order.columns[at - self._start])

    def _ligature(self, at: int, order: RowOrder | None, source: RunSource) -> int:
        end = at
        while self._may_ligate(end, order) and not (self._cells[end] ^ self._cells[at]) & STYLE_MASK:
            end += 1
        if end > at + 1:
            self._use(at, source(self._text(at, end), self._style(at), end - at))
        return max(end, at + 1)

    def _joined_letter(self, at: int, kind: int, source: RunSource) -> int:
        """The row is in visual order, so the letter before this one is on its right."""
        if self._cells[at] & WIDE:
            return at + 2
        if kind & _ALEF and self._kind(at + 1) & _LAM and not at <= self._cursor <= at + 1:
            text = self._text(at + 1, at + 2) + self._text(at, at + 1)
            self._use(
                at, source(JOINER + text if self._kind(at + 2) & _JOINS_ON else text, self._style(at), 2)
            )
            return at + 2
        back = self._kind(at + 1) & _JOINS_ON
        on = _JOINS_BACK if kind & _JOINS_ON and self._kind(at - 1) & _JOINS_BACK else 0
        if back or on:
            key = self._cells[at] & CODE_MASK | self._style(at) | (WIDE if back else 0) | (TAIL if on else 0)
            tiles = self._letters.get(key)
            if tiles is None:
                text = (JOINER if back else "") + self._text(at, at + 1) + (JOINER if on else "")
                tiles = source(text, self._style(at), 1)
                if tiles is not None:
                    self._letters[key] = tiles
            self._use(at, tiles)
        return at + 1

    def _syllable(self, at: int, kind: int, source: RunSource) -> int:
        """Most syllables are one cluster. This joins those that the cell model divides."""
        end = first_end = self._after(at)
        while end - at < _LONGEST_SYLLABLE:
            following = self._kind(end)
            if not (following & _DEPENDENT or (kind & _OPEN_SYLLABLE and following & _INDIC)):
                break
            kind, end = following, self._after(end)
        if end > first_end:
            self._use(at, source(self._text(at, end), self._style(at), end - at))
        return end

    def _after(self, at: int) -> int:
        at += 1
        while at < self._stop and self._cells[at] & TAIL:
            at += 1
        return at

    def _icon(self, at: int, source: RunSource) -> int:
        if at + 1 == self._stop or self._cells[at] & WIDE:
            return at + 1
        icon, blank = self._cells[at], self._cells[at + 1]
        if (
            blank & TEXT_MASK > 32
            or (icon ^ blank) & (_MARKS | REVERSE | UNDERLINE_MASK | STRIKE | OVERLINE)
            or self._background(icon) != self._background(blank)
            or not self._use(at, source(self._text(at, at + 1) + " ", self._style(at), 2))
        ):
            return at + 1
        self._cells[at + 1] = icon  # for its colour
        return at + 2

    def _background(self, cell: int) -> int:
        if cell & REVERSE:
            return cell & INK_MASK
        return self._tables.ink(cell)[1] if cell & RICH else cell >> BG_SHIFT & PALETTE_MASK
