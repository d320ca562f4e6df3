"""Images in each protocol, and maps of where a terminal shows them."""

import base64
import io

from PIL import Image

from ttysw.view.images import visible_pieces

RED, GREEN, BLUE = b"\xff\0\0\xff", b"\0\xff\0\xff", b"\0\0\xff\xff"


def sixel(width, height, colour=RED, overlay=0):
    percent = ";".join(str(level * 100 // 255) for level in colour[:3])
    bands = [f"!{width}{chr(62 + (1 << min(6, height - y)))}" for y in range(0, height, 6)]
    return f'\x1bP0;{overlay}q"1;1;{width};{height}#1;2;{percent}{"-".join(bands)}\x1b\\'


def apc(keys, data=b"", chunk=4096):
    text = base64.b64encode(data).decode()
    if len(text) <= chunk:
        return f"\x1b_G{keys}{';' if text else ''}{text}\x1b\\"
    return "".join(
        f"\x1b_G{'' if at else keys + ','}m={int(at + chunk < len(text))};{text[at : at + chunk]}\x1b\\"
        for at in range(0, len(text), chunk)
    )


def kitty(width, height, colour=RED, keys="q=2"):
    return apc(f"a=T,s={width},v={height},{keys}", colour * (width * height))


def file(width, height, colour=RED, kind="PNG", **options):
    out = io.BytesIO()
    Image.new("RGB", (width, height), tuple(colour[:3])).save(out, kind, **options)
    return out.getvalue()


def inline(data, arguments="inline=1"):
    return f"\x1b]1337;File={arguments}:{base64.b64encode(data).decode()}\a"


def iterm(width, height, colour=RED):
    return inline(file(width, height, colour), f"inline=1;width={width}px")


PROTOCOLS = [sixel, kitty, iterm]


def pieces(emulator, first=None):
    terminal = emulator.terminal
    return visible_pieces(terminal, terminal.top_line if first is None else first, terminal.lines)


def covered(emulator, first=None):
    """The screen with R, G or B in the cells of an image of that colour, and a bar between rows."""
    terminal = emulator.terminal
    first = terminal.top_line if first is None else first
    grid = [[" "] * terminal.columns for _ in range(terminal.lines)]
    for piece in pieces(emulator, first):
        pixel = piece.placement.image.rgba()[:3]
        for y in range(piece.line - first, piece.line - first + piece.rows):
            grid[y][piece.column : piece.column + piece.columns] = (
                "RGB"[pixel.index(max(pixel))] * piece.columns
            )
    return "|".join("".join(row).rstrip() for row in grid).rstrip("|")


def cursor(emulator):
    return emulator.terminal.cursor.y, emulator.terminal.cursor.x
