"""Which lines belong to commands that the shell has said failed."""

from ttysw.buffer.cells import FAILED, OUTPUT_END, PROMPT
from ttysw.vt.terminal import Terminal

_LOOK_AHEAD = 2000  # lines below the view in which the end of a command is sought


def failed_rows(screen: Terminal, top: int) -> list[int]:
    """Of a view that begins at line `top`, from the bottom up. A command includes its prompt."""
    if screen.alternate:
        return []
    flags_of = screen.reader.line_flags
    bottom = top + screen.lines
    below = map(flags_of, range(bottom, min(bottom + _LOOK_AHEAD, screen.top_line + screen.lines)))
    failed = next((flags & FAILED for flags in below if flags & (PROMPT | OUTPUT_END)), 0)
    rows = []
    for line in range(bottom - 1, top - 1, -1):
        if failed:
            rows.append(line - top)
        flags = flags_of(line)
        if flags & (PROMPT | OUTPUT_END):
            failed = flags & FAILED
    return rows
