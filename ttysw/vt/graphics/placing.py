"""Putting a placement on the screen, which is the same in every protocol."""

from ttysw.images.image import Placement, Strip
from ttysw.images.limits import MAX_CELLS
from ttysw.images.store import ImageStore
from ttysw.vt.terminal import Terminal


def store_of(terminal: Terminal) -> ImageStore:
    if terminal.images is None:
        terminal.images = ImageStore(terminal.buffers)
    return terminal.images


def cells_for(pixels: int, cell: int) -> int:
    return max(1, min(-(-pixels // cell), MAX_CELLS))


def settle_cursor(terminal: Terminal) -> None:
    if terminal.modes.as_sun():
        terminal.printer.settle()


def place_at(terminal: Terminal, placement: Placement, y: int, x: int) -> None:
    """Without scrolling or moving the cursor. What lies outside the screen or the region is cut off."""
    store, cursor = store_of(terminal), terminal.cursor
    store.add_placement(placement)
    bottom = cursor.bottom if cursor.top <= y <= cursor.bottom else terminal.lines - 1
    if -placement.columns < x < terminal.columns:
        for row in range(max(0, -y), min(placement.rows, bottom + 1 - y)):
            store.attach(terminal.buffers.grid, y + row, _strip(terminal, placement, row, x))


def place_at_cursor(terminal: Terminal, placement: Placement) -> None:
    """Scroll as far as is needed, and leave the cursor in the placement's last row and first column."""
    store, cursor, editor = store_of(terminal), terminal.cursor, terminal.editor
    store.add_placement(placement)
    x = cursor.x
    cursor.place(cursor.y, x)
    for row in range(placement.rows):
        if row:
            if cursor.y == cursor.bottom and cursor.between_sides():
                editor.scroll_up(1)
            elif cursor.y in (cursor.bottom, terminal.lines - 1):
                break
            else:
                cursor.place(cursor.y + 1, x)
            editor.lines_fed += 1
        store.attach(terminal.buffers.grid, cursor.y, _strip(terminal, placement, row, x))


def move_past(terminal: Terminal, columns: int) -> None:
    """Put the cursor to the right of an image. At the margin, the next character wraps."""
    cursor = terminal.cursor
    x, edge = cursor.x + columns, _edge(terminal, cursor.x)
    cursor.place(cursor.y, min(x, edge))
    cursor.pending = x > edge and not terminal.modes.as_sun()


def _edge(terminal: Terminal, x: int) -> int:
    return terminal.cursor.right if x <= terminal.cursor.right else terminal.columns - 1


def _strip(terminal: Terminal, placement: Placement, row: int, x: int) -> Strip:
    stop, edge = x + placement.columns, _edge(terminal, x)
    if edge < terminal.columns - 1:  # what the window's edge hides is kept, for when it is widened
        stop = min(stop, edge + 1)
    return Strip(placement, row, x, max(0, x), stop)
