"""iTerm2's inline files: `OSC 1337 ; File = arguments : base64 ST`, and the same in several parts."""

import re

from ttysw.images.image import Image, Placement, Rectangle
from ttysw.images.limits import MAX_CELLS, MAX_FILE, MAX_PIXELS, ImageError, check_size
from ttysw.images.transfer import Incoming, Transfer
from ttysw.vt.graphics.placing import cells_for, move_past, place_at, place_at_cursor, settle_cursor, store_of
from ttysw.vt.terminal import Terminal

PROTOCOL = "iterm"
# What the data follows: a file's arguments, or the name of a part.
HEADER = re.compile(rb"File=[^:]*:|FilePart=")
_LENGTH = re.compile(r"([0-9]{1,9})(?:\.[0-9]*)?(px|%|)")


def _arguments(header: str) -> dict[str, str]:
    return {key: value for key, _, value in (item.partition("=") for item in header.split(";"))}


def begin(incoming: Incoming, header: str) -> bool:
    """Take a string's header, and say whether its data belongs to the transfer."""
    command, _, text = header.partition("=")
    if command in ("File", "MultipartFile"):
        text = text.removesuffix(":")
        incoming.transfer = Transfer(PROTOCOL, text, MAX_FILE)
        if _arguments(text).get("inline") != "1":
            incoming.transfer.fail("EPERM:output may not save files")
    elif command not in ("FilePart", "FileEnd"):
        return False
    incoming.last = command in ("File", "FileEnd")
    return incoming.transfer is not None and incoming.transfer.protocol == PROTOCOL


def end(terminal: Terminal, transfer: Transfer) -> None:
    data, arguments = transfer.finish(), _arguments(transfer.header)
    if not data:
        return
    settle_cursor(terminal)
    try:
        placement = _placement(terminal, data, arguments)
    except ImageError:
        return  # the protocol has no replies
    store_of(terminal).add(placement.image)
    if arguments.get("doNotMoveCursor") == "1":
        place_at(terminal, placement, terminal.cursor.y, terminal.cursor.x)
    else:
        place_at_cursor(terminal, placement)
        move_past(terminal, placement.columns)


def _pixels(text: str, cell: int, cells: int) -> int:
    """A width or a height, or 0 for the image's own."""
    match = _LENGTH.fullmatch(text)
    if not match:
        return 0
    number = int(match[1])
    return min(
        {"": number * cell, "px": number, "%": number * cell * cells // 100}[match[2]], MAX_CELLS * cell
    )


def _placement(terminal: Terminal, data: bytes, arguments: dict[str, str]) -> Placement:
    from ttysw.images import files

    header = files.read_header(data)
    cell = terminal.image_cell
    width = _pixels(arguments.get("width", ""), cell[0], terminal.columns)
    height = _pixels(arguments.get("height", ""), cell[1], terminal.lines)
    if width and height and arguments.get("preserveAspectRatio") == "0":
        box = Rectangle(0, 0, width, height)
    else:
        scales = [asked / own for asked, own in ((width, header.width), (height, header.height)) if asked]
        room = (terminal.columns - terminal.cursor.x) * cell[0]
        scale = min(*(scales or [1, room / header.width]), MAX_CELLS * cell[1] / header.height)
        box = Rectangle(0, 0, max(1, round(header.width * scale)), max(1, round(header.height * scale)))
    own_width, own_height = header.width, header.height
    for _ in range(3 if header.reducible else 0):  # a photograph has far more pixels than are shown
        if (
            own_width >= 2 * box.width and own_height >= 2 * box.height
        ) or own_width * own_height > MAX_PIXELS:
            own_width, own_height = max(1, own_width // 2), max(1, own_height // 2)
    check_size(own_width, own_height)
    image = Image(own_width, own_height, "file", data, header.opaque)
    columns, rows = cells_for(width or box.width, cell[0]), cells_for(height or box.height, cell[1])
    return Placement(image, Rectangle(0, 0, own_width, own_height), box, cell, columns, rows, in_cells=True)
