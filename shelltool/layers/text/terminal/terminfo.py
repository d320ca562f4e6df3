"""Terminals that are not like xterm, as terminfo describes them."""

import curses
import os
import re

from shelltool.layers.text.terminal.capabilities import Capabilities, in_string
from ttysw.buffer import cells
from ttysw.buffer.cells import Ink
from ttysw.buffer.tables import nearest_in_palette
from ttysw.input.keys import KeyPress, sun_key
from ttysw.palette import Palette

_KEYS = {
    **{"kcuu1": "Up", "kcud1": "Down", "kcuf1": "Right", "kcub1": "Left", "khome": "Home", "kend": "End"},
    **{"kpp": "PgUp", "knp": "PgDn", "kich1": "Insert", "kdch1": "Delete"},
    **{f"kf{n}": f"F{n}" for n in range(1, 13)},
}
# In the order of sgr's parameters, with the capability that turns each on alone.
_ATTRIBUTES = (
    (0, "smso"),
    (cells.UNDERLINE_MASK, "smul"),
    (cells.REVERSE, "rev"),
    (cells.BLINK, "blink"),
    (cells.DIM, "dim"),
    (cells.BOLD, "bold"),
    (cells.CONCEAL, "invis"),
)
_LINE_DRAWING = dict(zip("◆▒°±┘┐┌└┼─├┤┴┬│≤≥·", "`afgjklmnqtuvwxyz~", strict=True))
_PALETTE = Palette().table


class Terminfo(Capabilities):
    """curses loads one entry in the life of a process, so there can be only one kind of these."""

    def __init__(self, term: str) -> None:
        super().__init__(term)
        self.dialect = "sun" if term.startswith("sun") else None
        self._known = _load(term)
        if not self._known:
            self._known = _load("sun" if self.dialect else "vt100")
            if not self.dialect:
                self.warning = f"unknown terminal type {term!r}; taking it for a vt100"
        self.wraps_at_once = not self._known or (curses.tigetflag("am") > 0 and curses.tigetflag("xenl") <= 0)
        self.exact_sun = self.dialect == "sun" and self.wraps_at_once
        # Where an attribute takes up a cell, using any would push the text out of place.
        self._has_attributes = self._known and curses.tigetnum("xmc") <= 0
        self._colours = curses.tigetnum("colors") if self._string("setaf") else 0
        self.has_private_modes = bool(self.dialect or self._string("kmous"))
        self.begin = self._string("smkx") + self._string("enacs")
        self.end = self._string("rmkx")
        self.bell = self._string("bel")
        self.clear = self._string("clear")
        self.erase_line = self._string("el")
        self.plain = self._string("sgr0") if self._has_attributes else ""
        self.hide_cursor = self._string("civis")
        self.show_cursor = self._string("cnorm")
        # Only xterm's kind of second screen is sure to give back the first, with its cursor.
        has_alternate = "1049" in self._string("smcup")
        self.enter_alternate = self._string("smcup") if has_alternate else ""
        self.leave_alternate = self._string("rmcup") if has_alternate else ""
        pairs = self._string("acsc")
        self._graphics = dict(zip(pairs[::2], pairs[1::2], strict=False)) if self._string("smacs") else {}
        # A key of one byte, such as a Wyse's ^J for Down, cannot be told from that control character.
        sequences = {self._string(name).encode("latin-1"): KeyPress(key) for name, key in _KEYS.items()}
        self.keys = {sequence: press for sequence, press in sequences.items() if len(sequence) > 1}
        if self.dialect == "sun" and not self.exact_sun:
            # Our own entry tells what follows smkx. Without that, the terminal changes as its layer does.
            self.begin = self.end = ""
            self.wraps_at_once = True
            self.keys |= {
                data: KeyPress(name)
                for name in _KEYS.values()
                if len(data := sun_key(KeyPress(name)) or b"") > 1
            }
        if re.match(r"vt\d|wy|tvi|hp|ibm", term):  # made before UTF-8, whatever the locale says
            self.encoding = "ascii"

    def move(self, row: int, column: int) -> str:
        return self._string("cup", row, column)

    def up(self, count: int) -> str:
        return self._string("cuu", count) or self._string("cuu1") * count

    def right(self, count: int) -> str:
        return self._string("cuf", count) or self._string("cuf1") * count

    def style(self, cell: int, ink: Ink) -> str:
        if self.dialect == "sun" and self._colours <= 0:
            # Sun's own terminal drops its attributes at a number it does not know, so colours go first.
            colours = super().style(0, ink)
            return colours + super().style(cell, Ink()).replace("[0;", "[") * bool(cell & ~cells.INK_MASK)
        if not self._has_attributes:
            return ""
        flags = [int(bool(cell & bit)) for bit, _ in _ATTRIBUTES]
        alone = (self._string(name) for (_, name), on in zip(_ATTRIBUTES, flags, strict=True) if on)
        text = self._string("sgr", *flags, 0, 0) or self.plain + "".join(alone)
        if self._colours >= 8:
            for name, colour in (("setaf", ink.fg), ("setab", ink.bg)):
                if colour != cells.DEFAULT:
                    text += self._string(name, _colour_number(colour, self._colours))
        return text + self._underline(cell, ink)

    def _underline(self, cell: int, ink: Ink) -> str:
        """Its style and its colour, where the entry has them."""
        style = (cell & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT
        text = self._string("Smulx", style) if style > 1 else ""
        if ink.underline != cells.DEFAULT:
            colour = ink.underline & 0xFFFFFF if ink.underline & cells.RGB else _PALETTE[ink.underline - 1]
            text += self._string("Setulc", colour)
        return text

    def title(self, text: str) -> str:
        return f"\x1b]l{in_string(text)}\x1b\\" if text and self.dialect == "sun" else ""

    def _transliterate_character(self, character: str) -> str:
        graphic = self._graphics.get(_LINE_DRAWING.get(character, ""), "")
        if graphic and graphic.isascii():
            return self._string("smacs") + graphic + self._string("rmacs")
        return super()._transliterate_character(character)

    def _string(self, name: str, *parameters: int) -> str:
        value = curses.tigetstr(name) if self._known else None
        if value and parameters:
            value = curses.tparm(value, *parameters)
        # Delays are dropped: flow control does their job.
        return re.sub(rb"\$<[0-9.*/]+>", b"", value or b"").decode("latin-1")


def _load(term: str) -> bool:
    try:
        with open(os.devnull, "wb") as nowhere:
            curses.setupterm(term or "dumb", nowhere.fileno())
    except (curses.error, ValueError):
        return False
    return True


def _colour_number(colour: int, available: int) -> int:
    """The index of a colour that the terminal has."""
    if available == 256:
        return nearest_in_palette(colour) - 1
    if colour <= 16:
        return colour - 1 if colour <= available <= 256 else (colour - 1) % 8
    rgb = (colour & 0xFFFFFF if colour & cells.RGB else _PALETTE[colour - 1]).to_bytes(3)
    return sum(1 << bit for bit, part in enumerate(rgb) if part >= max(max(rgb) * 2 // 3, 64))
