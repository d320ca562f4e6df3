"""What a shell tells the terminal: its directory, and where prompts and output are."""

from ttysw.buffer import cells
from ttysw.buffer.limits import MAX_LABEL
from ttysw.events import CommandEnded, CommandStarted, DirectoryChanged
from ttysw.vt.printable import without_controls
from ttysw.vt.terminal import Terminal

_SHELL_MARKS = {"A": cells.PROMPT, "C": cells.OUTPUT_START, "D": cells.OUTPUT_END}
_ANY_MARK = sum(_SHELL_MARKS.values())
_STATUS_DIGITS = 10


def set_directory(terminal: Terminal, url: str) -> None:
    from urllib.parse import unquote  # slow to import, and many shells never send this

    scheme, _, rest = url.partition("://")
    if scheme == "file" and "/" in rest and len(url) <= MAX_LABEL:
        terminal.directory = without_controls(unquote(rest[rest.index("/") :]))
        terminal.events.append(DirectoryChanged(terminal.directory))


def mark_row(terminal: Terminal, text: str) -> None:
    kind, status, *_ = (*text.split(";", 2), "")
    grid, y = terminal.buffers.grid, terminal.cursor.y
    flags = grid.row_flags(y) | _SHELL_MARKS.get(kind, 0)
    if kind == "C":
        # Ctrl-L draws the prompt again in the top row, and the shell does not mark that one.
        if y and not any(grid.row_flags(row) & _ANY_MARK for row in range(y, -1, -1)):
            grid.set_row_flags(0, grid.row_flags(0) | cells.PROMPT)
        terminal.events.append(CommandStarted())
    elif kind == "D" and status.isdecimal() and len(status) <= _STATUS_DIGITS:
        flags = flags | cells.FAILED if int(status) else flags & ~cells.FAILED
        terminal.events.append(CommandEnded(int(status)))
    grid.set_row_flags(y, flags)
