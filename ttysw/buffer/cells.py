"""How one cell of the screen is packed into a 64-bit integer.

A cell is a character code, two flags for double width, its ink and its attributes. The cell 0 is an
empty one in the default colours. Palette colours fit in the cell itself. Other ink (true colour, an
underline colour, a link) and characters of several code points are numbers in the screen's tables.
"""

from typing import Final, NamedTuple

CODE_MASK: Final = (1 << 21) - 1  # 0: never written, or erased
# The empty cells that a tab passed over have codes from 16 to 31, which show as blanks.
TAB_START: Final = 16  # plus the tab's width, in its first cell
TAB_FILL: Final = TAB_START  # in the others
WIDEST_TAB: Final = 9  # stands for any greater width too
CLUSTER_BASE: Final = 0x110000  # codes from here on number a cluster of code points
WIDE: Final = 1 << 21  # the left half of a wide character
TAIL: Final = 1 << 22  # its right half, whose code is 0
TEXT_MASK: Final = CODE_MASK | WIDE | TAIL

FG_SHIFT: Final = 23
BG_SHIFT: Final = 32
PALETTE_MASK: Final = 0x1FF
INK_NUMBER_MASK: Final = (1 << 21) - 1  # at FG_SHIFT, in place of both colours, when RICH is set
RICH: Final = 1 << 44
INK_MASK: Final = INK_NUMBER_MASK << FG_SHIFT | RICH

BOLD: Final = 1 << 45
DIM: Final = 1 << 46
ITALIC: Final = 1 << 47
BLINK: Final = 1 << 48
REVERSE: Final = 1 << 49
CONCEAL: Final = 1 << 50
STRIKE: Final = 1 << 51
OVERLINE: Final = 1 << 52
UNDERLINE_SHIFT: Final = 53  # 0 none, 1 single, 2 double, 3 curly, 4 dotted, 5 dashed
UNDERLINE: Final = 1 << UNDERLINE_SHIFT
UNDERLINE_MASK: Final = 7 << UNDERLINE_SHIFT
PROTECTED: Final = 1 << 56  # by DECSCA, from selective erases
GUARDED: Final = 1 << 57  # by SPA, from all erases
STYLE_MASK: Final = (1 << 58) - 1 - TEXT_MASK

# A blank with these attributes, which no erasure leaves, is a cell that a sixel or an inline file covers.
IMAGE_CELL: Final = CONCEAL | DIM | ITALIC
IMAGE_CELL_MASK: Final = IMAGE_CELL | CODE_MASK & ~32  # rewrapping may make the blank a space

# A colour is DEFAULT, a palette index plus one, or RGB | 0xRRGGBB.
DEFAULT: Final = 0
RGB: Final = 1 << 24

# Flags of a whole row.
WRAPPED: Final = 1  # the text goes on in the next row
PROMPT: Final = 2  # a shell said (OSC 133) that a prompt starts in this row,
OUTPUT_START: Final = 4  # or a command's output,
OUTPUT_END: Final = 8  # or that the command has ended
DOUBLE_WIDTH: Final = 16  # DECDWL and DECDHL: the row's first half is drawn twice as wide
DOUBLE_TOP: Final = 32  # and also twice as high, of which this row shows the top
DOUBLE_BOTTOM: Final = 64  # or the bottom
FAILED: Final = 128  # with OUTPUT_END: the command's status was not 0
IMAGE_ROW_SHIFT: Final = 12  # from here on is the number under which the image store has the row's images
IMAGE_ROW_MASK: Final = (1 << 31) - (1 << IMAGE_ROW_SHIFT)
# The first row of a paragraph says how all of it is ordered.
EXPLICIT_ORDER: Final = 1 << 8  # BDSM: the program has done the reordering
RIGHT_TO_LEFT: Final = 1 << 9  # SCP
DETECT_DIRECTION: Final = 1 << 10  # its first letter decides
MIRROR_BOXES: Final = 1 << 11
DIRECTION_MASK: Final = EXPLICIT_ORDER | RIGHT_TO_LEFT | DETECT_DIRECTION | MIRROR_BOXES
PLAIN_ARROWS: Final = 1 << 20  # only in `Buffers.direction`: Left and Right are never swapped


class Ink(NamedTuple):
    fg: int = DEFAULT
    bg: int = DEFAULT
    underline: int = DEFAULT
    link: str = ""  # the target of an OSC 8 link
