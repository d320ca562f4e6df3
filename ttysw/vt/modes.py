"""Every mode, listed once. A mode's key is its number, shifted by 5 if it is private, as in pyte."""

from array import array
from collections.abc import Iterable
from typing import Final, NamedTuple


class Mode(NamedTuple):
    key: int
    number: int
    private: bool
    name: str
    default: bool


MODES: Final[list[Mode]] = []


def key_of(number: int, private: bool) -> int:
    return number << 5 if private else number


def _mode(number: int, name: str, *, private: bool = True, default: bool = False) -> int:
    MODES.append(Mode(key_of(number, private), number, private, name, default))
    return MODES[-1].key


INSERT: Final = _mode(4, "IRM: insert, not replace", private=False)
NEWLINE: Final = _mode(20, "LNM: LF also returns the carriage", private=False)
APPLICATION_CURSOR: Final = _mode(1, "DECCKM: application cursor keys")
COLUMNS_132: Final = _mode(3, "DECCOLM: 132 columns, if mode 40 allows it")
SMOOTH_SCROLL: Final = _mode(4, "DECSCLM: smooth scrolling (accepted and ignored)")
REVERSE_VIDEO: Final = _mode(5, "DECSCNM: reverse video")
ORIGIN: Final = _mode(6, "DECOM: positions count from the margins")
AUTOWRAP: Final = _mode(7, "DECAWM: wrap at the right margin", default=True)
MOUSE_X10: Final = _mode(9, "Report mouse presses")
CURSOR_BLINK: Final = _mode(12, "Blinking cursor")
CURSOR_VISIBLE: Final = _mode(25, "DECTCEM: show the cursor", default=True)
ALLOW_132: Final = _mode(40, "Allow mode 3")
REVERSE_WRAP: Final = _mode(45, "Backing up goes on in the row above")
ALTERNATE: Final = _mode(47, "Alternate screen")
APPLICATION_KEYPAD: Final = _mode(66, "DECNKM: application keypad")
BACKARROW_SENDS_BS: Final = _mode(67, "DECBKM: BackSpace sends BS")
SIDE_MARGINS: Final = _mode(69, "DECLRMM: left and right margins")
SIXEL_AT_HOME: Final = _mode(80, "DECSDM: a sixel starts at the top left, and does not scroll")
MOUSE_CLICKS: Final = _mode(1000, "Report mouse presses and releases")
MOUSE_DRAG: Final = _mode(1002, "Report drags too")
MOUSE_MOTION: Final = _mode(1003, "Report all mouse motion")
FOCUS_REPORTS: Final = _mode(1004, "Report focus")
MOUSE_UTF8: Final = _mode(1005, "Mouse reports in UTF-8")
MOUSE_SGR: Final = _mode(1006, "Mouse reports in SGR form")
ALTERNATE_SCROLL: Final = _mode(1007, "The wheel sends arrows on the alternate screen", default=True)
MOUSE_URXVT: Final = _mode(1015, "Mouse reports in urxvt's form")
MOUSE_SGR_PIXELS: Final = _mode(1016, "Mouse reports in SGR form, in pixels")
META_SETS_8TH_BIT: Final = _mode(1034, "Meta sets the eighth bit, if mode 1036 is off")
META_SENDS_ESCAPE: Final = _mode(1036, "Meta sends ESC first", default=True)
ALTERNATE_CLEARED: Final = _mode(1047, "Alternate screen, cleared on leaving")
SAVED_CURSOR: Final = _mode(1048, "Save or restore the cursor")
ALTERNATE_WITH_CURSOR: Final = _mode(1049, "Save the cursor, then a blank alternate screen")
SIXEL_PRIVATE_COLOURS: Final = _mode(1070, "Each sixel has its own colour registers", default=True)
BRACKETED_PASTE: Final = _mode(2004, "Bracketed paste")
SYNCHRONIZED: Final = _mode(2026, "Synchronized output")
GRAPHEME_CLUSTERS: Final = _mode(2027, "Measure text by grapheme clusters, not code points", default=True)
SCHEME_REPORTS: Final = _mode(2031, "Report changes of the colour scheme, as light or dark")
SIZE_REPORTS: Final = _mode(2048, "Report the size, at once and after each change")
CORNER_WAITS: Final = _mode(4004, "Ours, for the Sun dialect: the bottom right cell's wrap waits")
SIXEL_CURSOR_RIGHT: Final = _mode(8452, "A sixel leaves the cursor to its right")

KNOWN: Final = frozenset((mode.number, mode.private) for mode in MODES)
DEFAULTS: Final = frozenset(mode.key for mode in MODES if mode.default)
ALTERNATE_SCREENS: Final = frozenset({ALTERNATE, ALTERNATE_CLEARED, ALTERNATE_WITH_CURSOR})
MOUSE_TRACKING: Final = frozenset({MOUSE_X10, MOUSE_CLICKS, MOUSE_DRAG, MOUSE_MOTION})
MOUSE_ENCODINGS: Final = frozenset({MOUSE_UTF8, MOUSE_SGR, MOUSE_URXVT, MOUSE_SGR_PIXELS})
# No Sun had these, so a program that turns one on takes the terminal for an xterm.
SIGNS_OF_XTERM: Final = MOUSE_TRACKING | {APPLICATION_CURSOR, BRACKETED_PASTE, FOCUS_REPORTS}

# Each key's bit in `ModeSet.bits`. Snapshots hold keys, so the bits may be renumbered.
BITS: Final = {mode.key: 1 << index for index, mode in enumerate(MODES)}


def bits_of(keys: Iterable[int]) -> int:
    return sum(BITS[key] for key in set(keys))


# For compiled code, which declares these as C integers.
ORIGIN_BIT: Final = BITS[ORIGIN]
AUTOWRAP_BIT: Final = BITS[AUTOWRAP]
REVERSE_WRAP_BIT: Final = BITS[REVERSE_WRAP]
NEWLINE_BIT: Final = BITS[NEWLINE]
INSERT_BIT: Final = BITS[INSERT]
CORNER_WAITS_BIT: Final = BITS[CORNER_WAITS]
GRAPHEME_CLUSTERS_BIT: Final = BITS[GRAPHEME_CLUSTERS]
ALTERNATE_BITS: Final = bits_of(ALTERNATE_SCREENS)
XTERM_BITS: Final = bits_of(SIGNS_OF_XTERM)
APPLICATION_KEYPAD_BIT: Final = BITS[APPLICATION_KEYPAD]
CURSOR_BLINK_BIT: Final = BITS[CURSOR_BLINK]
SIDE_MARGINS_BIT: Final = BITS[SIDE_MARGINS]
MOUSE_TRACKING_BITS: Final = bits_of(MOUSE_TRACKING)
MOUSE_ENCODING_BITS: Final = bits_of(MOUSE_ENCODINGS)

# The private modes for which `Printer.change_mode` does all that is needed: each one's bit, by its number.
SIMPLE_PRIVATE_BITS: Final = array("q", [0]) * ((SYNCHRONIZED >> 5) + 1)
for _key in (
    *SIGNS_OF_XTERM,
    *MOUSE_ENCODINGS,
    *(AUTOWRAP, CURSOR_BLINK, CURSOR_VISIBLE, SIDE_MARGINS, SYNCHRONIZED, APPLICATION_KEYPAD),
):
    SIMPLE_PRIVATE_BITS[_key >> 5] = BITS[_key]

# Sun's options, which are kept apart in a terminal's `options`.
PAGE_MODE: Final = 1
SELECTION_SERVICE: Final = 3
SCROLLING: Final = 4
