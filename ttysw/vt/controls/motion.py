"""Moving the cursor, and the tab stops."""

from ttysw.vt.terminal import Terminal


def up(terminal: Terminal, count: int = 1) -> None:
    terminal.cursor.up(count or 1)


def down(terminal: Terminal, count: int) -> None:
    terminal.cursor.down(count or 1)


def forward(terminal: Terminal, count: int) -> None:
    terminal.cursor.forward(count or 1)


def back(terminal: Terminal, count: int) -> None:
    terminal.cursor.back(count or 1)


def backspace(terminal: Terminal) -> None:
    terminal.cursor.back(1)


def carriage_return(terminal: Terminal) -> None:
    terminal.cursor.carriage_return()


def linefeed(terminal: Terminal) -> None:
    terminal.editor.linefeed()


def index(terminal: Terminal) -> None:
    terminal.editor.index()


def reverse_index(terminal: Terminal) -> None:
    terminal.editor.reverse_index()


def up_to_margin(terminal: Terminal, count: int) -> None:
    up(terminal, count)
    carriage_return(terminal)


def down_to_margin(terminal: Terminal, count: int) -> None:
    down(terminal, count)
    carriage_return(terminal)


def to_position(terminal: Terminal, line: int, column: int) -> None:
    terminal.cursor.address(line, column)


def to_column(terminal: Terminal, column: int) -> None:
    terminal.cursor.place(terminal.cursor.y, terminal.cursor.column_of(column))


def to_line(terminal: Terminal, line: int) -> None:
    terminal.cursor.place(terminal.cursor.row_of(line), terminal.cursor.x)


def save_cursor(terminal: Terminal) -> None:
    terminal.save_cursor()


def restore_cursor(terminal: Terminal) -> None:
    terminal.restore_cursor()


def tab(terminal: Terminal) -> None:
    terminal.cursor.tab()


def set_tab_stop(terminal: Terminal) -> None:
    terminal.cursor.tabstops.add(terminal.cursor.x)


def clear_tab_stop(terminal: Terminal, how: int) -> None:
    if how == 0:
        terminal.cursor.tabstops.discard(terminal.cursor.next_x)
    elif how == 3:
        terminal.cursor.tabstops = set()


def next_line(terminal: Terminal) -> None:
    terminal.editor.index()
    terminal.cursor.carriage_return()


def tab_forward(terminal: Terminal, count: int) -> None:
    for _ in range(min(count or 1, terminal.columns)):
        terminal.cursor.tab()


def tab_back(terminal: Terminal, count: int) -> None:
    stops = [0, *sorted(stop for stop in terminal.cursor.tabstops if stop < terminal.cursor.x)]
    # As in xterm, a pending wrap outlives this move.
    terminal.cursor.x = max(terminal.cursor.column_of(1), stops[max(0, len(stops) - (count or 1))])


def move_right(terminal: Terminal, count: int) -> None:
    terminal.cursor.place(terminal.cursor.y, terminal.cursor.x + (count or 1))


def move_down(terminal: Terminal, count: int) -> None:
    terminal.cursor.place(terminal.cursor.y + (count or 1), terminal.cursor.x)
