"""How a terminal widget looks and behaves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, get_args

from PySide6.QtGui import QFont

from ttysw.palette import Scheme
from ttysw.ttyswrc import Ttyswrc
from ttysw.view.colours import CellColours
from ttysw.view.words import DELIMITERS

AttributeStyle = Literal["enable", "disable", "same_as_bold"]
CursorShape = Literal["block", "underline", "bar"]
CURSOR_SHAPES: tuple[CursorShape, ...] = get_args(CursorShape)  # in the order of DECSCUSR's numbers


class BoldStyle(Enum):
    """Sun's nine ways to show bold text, under their numbers, and the font's own bold face."""

    NONE = 0
    OFFSET_X = 1
    OFFSET_Y = 2
    OFFSET_X_AND_Y = 3
    OFFSET_XY = 4
    OFFSET_X_AND_XY = 5
    OFFSET_Y_AND_XY = 6
    OFFSET_X_AND_Y_AND_XY = 7
    INVERT = 8
    FONT = 9


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Make a changed copy with `dataclasses.replace`, and give it to `TerminalWidget.apply_settings`."""

    font: QFont | None = None  # None: the system's monospace font
    fallback_fonts: tuple[str, ...] = ()  # families to try, before the system's, for what the font lacks
    ligatures: bool = True  # in a font that has them
    line_spacing: int = 0  # extra row height, in percent
    margin: int = 2  # pixels around the text
    scheme: Scheme | None = None  # None leaves chosen colours as they are, or else follows the application
    bold_style: BoldStyle = BoldStyle.FONT
    inverse_style: AttributeStyle = "enable"
    underline_style: AttributeStyle = "enable"
    cursor_shape: CursorShape = "block"  # until a program chooses another
    cursor_blinks: bool = False
    text_blinks: bool = True  # whether text with the blink attribute does
    scrollbar: bool = False
    audible_bell: bool = True
    visible_bell: bool = True
    delimiters: str = DELIMITERS  # what separates words, for a double click
    middle_button: Literal["paste", "adjust"] = "paste"
    confirm_paste: bool = True  # ask before pasting several lines into a program that would run them
    eight_bit_meta: bool = False  # Meta sets the top bit, in place of sending ESC first
    exact_sun: bool = False  # make no allowance for programs that assume xterm; not for a given `channel`
    ttyswrc: Ttyswrc = field(default_factory=Ttyswrc)  # the user's key map
    shortcuts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # other keys for some commands
    copy_keys: Literal["", "vi", "emacs"] = ""  # which set wins in copy mode; empty: as $EDITOR suggests

    def __post_init__(self) -> None:
        # Either mistake would otherwise show only as a traceback at every repaint.
        if self.cursor_shape not in CURSOR_SHAPES:
            raise ValueError(f"cursor_shape is {self.cursor_shape!r}: use one of {CURSOR_SHAPES}")
        if self.copy_keys not in ("", "vi", "emacs"):
            raise ValueError(f"copy_keys is {self.copy_keys!r}: use 'vi' or 'emacs'")
        if any(isinstance(keys, str) for keys in self.shortcuts.values()):
            raise TypeError("shortcuts gives each command a tuple of keys, such as ('Ctrl+Shift+C',)")
        if isinstance(self.fallback_fonts, str):
            raise TypeError(f"fallback_fonts is {self.fallback_fonts!r}: use a tuple of family names")
        if not isinstance(self.bold_style, BoldStyle):
            raise TypeError(f"bold_style is {self.bold_style!r}: use a BoldStyle, such as BoldStyle(1)")


def cell_colours(settings: Settings, table: tuple[int, ...], *, reverse_video: bool = False) -> CellColours:
    return CellColours(
        table,
        reverse_video=reverse_video,
        bold_inverts=settings.bold_style is BoldStyle.INVERT,
        inverse_style=settings.inverse_style,
        underline_style=settings.underline_style,
    )
