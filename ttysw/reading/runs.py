"""A screen as runs of text that have one style."""

from functools import lru_cache
from typing import Final, NamedTuple

from ttysw.buffer import cells
from ttysw.palette import Palette
from ttysw.vt.extract import runs_of_line
from ttysw.vt.terminal import Terminal

_BASIC = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white")
ANSI_NAMES: Final = (*_BASIC, *(f"bright{name}" for name in _BASIC))
_NAMES = ("default", *ANSI_NAMES, *(f"#{colour:06x}" for colour in Palette().table[16:256]))
_UNDERLINES = ("", "single", "double", "curly", "dotted", "dashed", "single", "single")


class Style(NamedTuple):
    """A colour is "default", one of the sixteen names from "black" to "brightwhite", or "#rrggbb"."""

    fg: str = "default"
    bg: str = "default"
    bold: bool = False
    dim: bool = False
    italic: bool = False
    underline: str = ""  # or "single", "double", "curly", "dotted" or "dashed"
    blink: bool = False
    reverse: bool = False
    conceal: bool = False
    strike: bool = False
    overline: bool = False
    underline_colour: str = "default"
    link: str = ""


class Run(NamedTuple):
    text: str
    column: int
    width: int  # in cells
    style: Style


def _name_of(colour: int) -> str:
    return f"#{colour & 0xFFFFFF:06x}" if colour & cells.RGB else _NAMES[colour]


@lru_cache(maxsize=4096)
def _style(bits: int, ink: tuple[int, int, int, str]) -> Style:
    fg, bg, underline, link = ink
    return Style(
        fg=_name_of(fg),
        bg=_name_of(bg),
        bold=bool(bits & cells.BOLD),
        dim=bool(bits & cells.DIM),
        italic=bool(bits & cells.ITALIC),
        underline=_UNDERLINES[(bits & cells.UNDERLINE_MASK) >> cells.UNDERLINE_SHIFT],
        blink=bool(bits & cells.BLINK),
        reverse=bool(bits & cells.REVERSE),
        conceal=bool(bits & cells.CONCEAL),
        strike=bool(bits & cells.STRIKE),
        overline=bool(bits & cells.OVERLINE),
        underline_colour=_name_of(underline),
        link=link,
    )


def style_of(terminal: Terminal, cell: int) -> Style:
    return _style(cell & cells.STYLE_MASK, terminal.buffers.tables.ink(cell))


def line_numbers(terminal: Terminal, history: bool) -> range:
    return range(terminal.first_line if history else terminal.top_line, terminal.top_line + terminal.lines)


def runs(terminal: Terminal, history: bool = False) -> list[list[Run]]:
    buffers, new = terminal.buffers, tuple.__new__  # quicker than calling Run
    ink = buffers.tables.ink
    return [
        [
            new(Run, (text, column, width, _style(bits, ink(bits))))
            for text, column, width, bits in runs_of_line(buffers, number)
        ]
        for number in line_numbers(terminal, history)
    ]
