"""Which modes are on, and which dialect they put the terminal in. Nothing else keeps a copy of either."""

from collections.abc import Iterable, Iterator

from ttysw.vt.modes import (
    ALTERNATE_BITS,
    BITS,
    CURSOR_BLINK_BIT,
    DEFAULTS,
    MOUSE_ENCODING_BITS,
    MOUSE_TRACKING_BITS,
    XTERM_BITS,
    bits_of,
)


class ModeSet:
    """Python code uses it as a set of the keys in modes.py. Compiled code uses `has`, `turn` and their bits.

    It only stores. `Terminal.switch_mode` also does what a change entails, such as homing the cursor.
    """

    def __init__(self, sun: bool) -> None:
        self.bits = bits_of(DEFAULTS)
        self.sun = sun
        self.exact = True  # the Sun dialect makes no allowance for programs that assume xterm
        self.level = 4  # as in VT420
        self.cursor_style = 0  # DECSCUSR's number
        self.modify_other_keys = 0
        self.key_flags = 0  # of kitty's keyboard protocol; `KeyFlags` sets them
        self.scrolling_suspended = False  # Sun's smcup has borrowed the alternate screen in scrolling mode

    def has(self, bits: int) -> bool:
        """Whether any of these bits is on."""
        return self.bits & bits != 0

    def turn(self, bits: int, on: bool) -> None:
        self.bits = self.bits | bits if on else self.bits & ~bits

    def change(self, bit: int, on: bool) -> None:
        """As `turn` for one mode, but keeping the settings that depend on it in step."""
        if bit & MOUSE_TRACKING_BITS:
            self.turn(MOUSE_TRACKING_BITS, False)
        elif on and bit & MOUSE_ENCODING_BITS:
            self.turn(MOUSE_ENCODING_BITS, False)
        elif bit == CURSOR_BLINK_BIT and self.cursor_style:  # this and DECSCUSR set the same blinking
            self.cursor_style += self.cursor_style % 2 - on
        self.turn(bit, on)

    def set_cursor_style(self, style: int) -> None:
        if style <= 6:
            self.cursor_style = style
            self.turn(CURSOR_BLINK_BIT, False)

    def as_sun(self) -> bool:
        """Whether the keys, the wrap and `CSI s` are Sun's at the moment."""
        if not self.sun or self.exact:
            return self.sun
        if self.has(ALTERNATE_BITS) and not self.scrolling_suspended:
            return False
        return not (self.modify_other_keys or self.key_flags or self.has(XTERM_BITS))

    def switch(self, keys: Iterable[int], on: bool) -> None:
        self.turn(bits_of(keys), on)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, int) and self.has(BITS.get(key, 0))

    def __iter__(self) -> Iterator[int]:
        return iter([key for key, bit in BITS.items() if self.has(bit)])

    def __and__(self, keys: Iterable[int]) -> set[int]:
        return {key for key in keys if key in self}
