"""How to draw on a kind of terminal. This one is for xterm and its likes; terminfo.py has the others."""

import binascii
import codecs
import locale

from ttysw.buffer.cells import Ink
from ttysw.buffer.limits import MAX_LABEL
from ttysw.buffer.unicode import cluster_width, width_tables
from ttysw.input.keys import KeyPress
from ttysw.vt.printable import without_controls
from ttysw.vt.sgr import encode_sgr
from ttysw.vt.terminal import Terminal

_XTERMS_WE_CAN_BE = ("xterm", "xterm-color", "xterm-16color", "xterm-256color")


def in_string(text: str) -> str:
    """A snapshot from another machine may hold what no output could have put there."""
    return without_controls(text[:MAX_LABEL])


class Capabilities:
    """A string is empty where the terminal lacks the feature."""

    dialect: str | None = "xterm"  # the emulator's dialect that the terminal speaks too, if any
    exact_sun = False  # it speaks the Sun dialect with no allowance for xterm's programs
    wraps_at_once = False  # the cursor leaves the row as soon as its last column is written
    has_private_modes = True  # it takes or ignores xterm's, such as those of the mouse
    warning = ""
    begin = "\x1b[22;0t"  # save the title
    end = "\x1b[23;0t"
    bell = "\a"
    clear = "\x1b[H\x1b[2J"
    erase_line = "\x1b[K"
    plain = "\x1b[m"
    hide_cursor = "\x1b[?25l"
    show_cursor = "\x1b[?25h"
    enter_alternate = "\x1b[?1049h"
    leave_alternate = "\x1b[?1049l"

    def __init__(self, term: str) -> None:
        self.term = term
        self.encoding = codecs.lookup(locale.getencoding()).name
        self.keys: dict[bytes, KeyPress] = {}  # those that an xterm would not send so
        if not term.startswith("xterm"):
            self.keys = {b"\x1b[1~": KeyPress("Home"), b"\x1b[4~": KeyPress("End")}

    @property
    def layer_term(self) -> str:
        """The TERM for layers that start on this terminal."""
        return self.term if self.dialect == "sun" or self.term in _XTERMS_WE_CAN_BE else "xterm-256color"

    def speaks_as(self, screen: Terminal) -> bool:
        """Whether output and keys mean the same to the terminal as to the screen."""
        if screen.sun:
            return self.dialect == "sun" and self.exact_sun == screen.exact_sun
        return self.dialect == "xterm"

    @property
    def brackets_pastes(self) -> bool:
        """Whether we keep bracketed paste on. On a Sun terminal of ours, that would change the dialect."""
        return self.has_private_modes and self.dialect != "sun"

    @property
    def shows_progress(self) -> bool:
        """Older versions of kitty and foot take each report of progress for a notification."""
        return (
            self.dialect is not None
            and not self.exact_sun
            and not self.term.startswith(("xterm-kitty", "foot"))
        )

    def move(self, row: int, column: int) -> str:
        return f"\x1b[{row + 1};{column + 1}H"

    def up(self, count: int) -> str:
        return f"\x1b[{count}A"

    def right(self, count: int) -> str:
        return f"\x1b[{count}C"

    def style(self, cell: int, ink: Ink) -> str:
        """From any rendition to that of the cell."""
        return f"\x1b[{encode_sgr(cell, ink)}m"

    def link(self, target: str) -> str:
        return f"\x1b]8;;{in_string(target)}\x1b\\" if self.dialect == "xterm" else ""

    def title(self, text: str) -> str:
        """Without a text, the title is the one that the terminal had when we came."""
        return f"\x1b]2;{in_string(text)}\a" if text else self.end + self.begin

    def clipboard(self, text: str, primary: bool) -> str:
        data = binascii.b2a_base64(text.encode(errors="replace"), newline=False).decode()
        return f"\x1b]52;{'p' if primary else 'c'};{data}\x1b\\" if self.dialect == "xterm" else ""

    def transliterate(self, text: str) -> str:
        """Text that the terminal can show, as wide as it was."""
        if self.encoding == "utf-8" or text.isascii():
            return text
        return "".join(map(self._transliterate_cluster, width_tables().iter_graphemes(text)))

    def _transliterate_cluster(self, cluster: str) -> str:
        if cluster.isascii():
            return cluster
        width = cluster_width(cluster)
        return "".join(map(self._transliterate_character, cluster)).ljust(width)[:width]

    def _transliterate_character(self, character: str) -> str:
        try:
            character.encode(self.encoding)
        except UnicodeEncodeError:
            if "\u2500" <= character <= "\u257f":
                return "-" if character in "─━═" else "|" if character in "│┃║" else "+"
            return "?" * int(width_tables().wcwidth(character))
        return character
