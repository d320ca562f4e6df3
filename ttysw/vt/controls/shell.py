"""What a shell tells the terminal: its directory, and where prompts and output are."""

from ttysw.buffer import cells
from ttysw.buffer.limits import MAX_LABEL
from ttysw.events import (
    DirectoryChanged,
)
from ttysw.vt.controls.labels import without_controls
from ttysw.vt.terminal import Terminal

_SHELL_MARKS = {"A": cells.PROMPT, "C": cells.OUTPUT_START, "D": cells.OUTPUT_END}


def set_directory(terminal: Terminal, url: str) -> None:
    from urllib.parse import unquote  # slow to import, and many shells never send this

    scheme, _, rest = url.partition("://")
    if scheme == "file" and "/" in rest and len(url) <= MAX_LABEL:
        terminal.directory = without_controls(unquote(rest[rest.index("/") :]))
        terminal.events.append(DirectoryChanged(terminal.directory))


def mark_row(terminal: Terminal, text: str) -> None:
    mark = _SHELL_MARKS.get(text.partition(";")[0], 0)
    terminal.buffers.grid.set_row_flags(
        terminal.cursor.y, terminal.buffers.grid.row_flags(terminal.cursor.y) | mark
    )
