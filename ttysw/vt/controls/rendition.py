"""What the next characters will have: attributes, protection, a link and a character set."""

from ttysw.buffer import cells
from ttysw.vt.charsets import CHARSETS
from ttysw.vt.pen import Parameters
from ttysw.vt.terminal import Terminal


def select(terminal: Terminal, *numbers: int) -> None:
    parameters = Parameters()
    parameters.load(numbers)
    terminal.printer.select_rendition(parameters)


def _set_attribute(terminal: Terminal, attribute: int, on: bool) -> None:
    pen = terminal.pen
    pen.attributes = pen.attributes | attribute if on else pen.attributes & ~attribute
    pen.mix()


def guard(terminal: Terminal, on: bool) -> None:
    _set_attribute(terminal, cells.GUARDED, on)
    terminal.editor.spared = cells.GUARDED


def protect(terminal: Terminal, how: int) -> None:
    _set_attribute(terminal, cells.PROTECTED, how == 1)


def set_link(terminal: Terminal, text: str) -> None:
    terminal.printer.set_link(text.partition(";")[2])


def define_charset(terminal: Terminal, code: str, slot: str) -> None:
    terminal.charsets.designate("()*+".index(slot), CHARSETS[code])


def designate(terminal: Terminal, slot: int, table: str) -> None:
    terminal.charsets.designate(slot, table)


def shift_in(terminal: Terminal) -> None:
    terminal.charsets.shift_to(0)


def shift_out(terminal: Terminal) -> None:
    terminal.charsets.shift_to(1)


def shift_to(terminal: Terminal, slot: int) -> None:
    terminal.charsets.shift_to(slot)


def shift_once(terminal: Terminal, slot: int) -> None:
    terminal.charsets.single_shift = terminal.charsets.tables[slot]
