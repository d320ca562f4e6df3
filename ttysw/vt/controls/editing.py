"""Inserting, deleting, erasing and scrolling, by cells, rows and columns."""

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.controls.motion import move_right
from ttysw.vt.terminal import Terminal

_LINE_SIZES = cells.DOUBLE_WIDTH | cells.DOUBLE_TOP | cells.DOUBLE_BOTTOM


def insert_characters(terminal: Terminal, count: int) -> None:
    terminal.editor.insert_cells(count or 1)


def delete_characters(terminal: Terminal, count: int) -> None:
    terminal.editor.insert_cells(-(count or 1))


def erase_characters(terminal: Terminal, count: int) -> None:
    terminal.editor.erase_cells(count or 1)


def insert_lines(terminal: Terminal, count: int) -> None:
    terminal.editor.delete_lines(-(count or 1))


def delete_lines(terminal: Terminal, count: int) -> None:
    terminal.editor.delete_lines(count or 1)


def erase_in_line(terminal: Terminal, how: int) -> None:
    terminal.editor.erase_in_line(how, terminal.editor.spared)


def erase_in_line_selectively(terminal: Terminal, how: int) -> None:
    terminal.editor.erase_in_line(how, terminal.editor.spared | cells.PROTECTED)


def erase_in_display(terminal: Terminal, how: int) -> None:
    if how == 2:
        terminal.buffers.keep_screen()
    _erase_in_display(terminal, how, 0)


def erase_in_display_selectively(terminal: Terminal, how: int) -> None:
    _erase_in_display(terminal, how, cells.PROTECTED)


def _erase_in_display(terminal: Terminal, how: int, spared: int) -> None:
    if how != 3:
        terminal.editor.erase_in_display(how, terminal.editor.spared | spared)
    elif modes.SCROLLING not in terminal.options:  # `clear` sends it, but the log is the user's to clear
        terminal.clear_history()


def alignment_display(terminal: Terminal) -> None:
    terminal.cursor.reset_margins()
    terminal.cursor.address(1, 1)
    for y in range(terminal.lines):
        terminal.buffers.grid.clear_row(y, ord("E"))


def scroll_up(terminal: Terminal, count: int) -> None:
    terminal.editor.scroll_up(count or 1)


def scroll_down(terminal: Terminal, count: int) -> None:
    terminal.editor.scroll_down(count or 1)


def repeat(terminal: Terminal, count: int) -> None:
    terminal.printer.repeat(count or 1)


def set_line_size(terminal: Terminal, size: int) -> None:
    terminal.buffers.grid.set_row_flags(
        terminal.cursor.y, terminal.buffers.grid.row_flags(terminal.cursor.y) & ~_LINE_SIZES | size
    )
    if size:
        terminal.cursor.place(terminal.cursor.y, min(terminal.cursor.x, terminal.columns // 2 - 1))


def _shift_columns(terminal: Terminal, start: int, count: int) -> None:
    if terminal.cursor.inside_margins():
        for y in range(terminal.cursor.top, terminal.cursor.bottom + 1):
            terminal.buffers.grid.shift(y, start, terminal.cursor.right + 1, count, terminal.pen.blank)


def insert_columns(terminal: Terminal, count: int) -> None:
    _shift_columns(terminal, terminal.cursor.x, count or 1)


def delete_columns(terminal: Terminal, count: int) -> None:
    _shift_columns(terminal, terminal.cursor.x, -(count or 1))


def scroll_right(terminal: Terminal, count: int) -> None:
    _shift_columns(terminal, terminal.cursor.left, count or 1)


def scroll_left(terminal: Terminal, count: int) -> None:
    _shift_columns(terminal, terminal.cursor.left, -(count or 1))


def back_index(terminal: Terminal) -> None:
    if terminal.cursor.x == terminal.cursor.left:
        scroll_right(terminal, 1)
    else:
        terminal.cursor.place(terminal.cursor.y, terminal.cursor.x - 1)


def forward_index(terminal: Terminal) -> None:
    if terminal.cursor.x == terminal.cursor.right:
        scroll_left(terminal, 1)
    else:
        move_right(terminal, 1)
