"""Sixel images: `DCS P1 ; P2 ; P3 q data ST`."""

from array import array

from ttysw.images.image import Image, Placement, Rectangle
from ttysw.images.sixel import SixelDecoder
from ttysw.vt import modes
from ttysw.vt.graphics.placing import cells_for, move_past, place_at, place_at_cursor, settle_cursor, store_of
from ttysw.vt.terminal import Terminal

_ASPECTS = {2: 5, 3: 3, 4: 3, 7: 1, 8: 1, 9: 1}


def begin(terminal: Terminal, parameters: bytes) -> None:
    incoming = store_of(terminal).incoming
    aspect, background = (int(part or 0) for part in (parameters + b";").split(b";")[:2])
    incoming.sixel = SixelDecoder(_ASPECTS.get(aspect, 2), background == 1)
    if incoming.registers and modes.SIXEL_PRIVATE_COLOURS not in terminal.modes:
        incoming.sixel.register_store[:] = array("I", incoming.registers)


def end(terminal: Terminal, decoder: SixelDecoder) -> None:
    store = store_of(terminal)
    decoder.end_command()
    if modes.SIXEL_PRIVATE_COLOURS not in terminal.modes:
        store.incoming.registers = list(decoder.register_store)
    if decoder.refused or not (decoder.width or (decoder.declared_width and decoder.declared_height)):
        return
    placement = _placement(decoder, terminal.image_cell)
    store.add(placement.image)
    if modes.SIXEL_AT_HOME in terminal.modes:
        place_at(terminal, placement, 0, 0)
        return
    settle_cursor(terminal)
    place_at_cursor(terminal, placement)
    if modes.SIXEL_CURSOR_RIGHT in terminal.modes:
        move_past(terminal, placement.columns)
        return
    # As on a VT340, the cursor goes to the row that holds the top of the last band.
    top_of_band = min(decoder.y, max(decoder.height, decoder.declared_height) + 5) * decoder.aspect
    if decoder.y < decoder.declared_height - 6:  # blank bands at the end need not be sent
        top_of_band = (decoder.declared_height - 1) // 6 * 6 * decoder.aspect
    down = min(top_of_band // placement.cell[1] - (placement.rows - 1), 1)
    if down > 0:
        terminal.editor.index()
    elif down < 0:
        terminal.cursor.up(-down)


def _placement(decoder: SixelDecoder, cell: tuple[int, int]) -> Placement:
    width, height = max(decoder.width, 1), max(decoder.height, 1)
    # Unless it is an overlay, what it leaves unpainted is background, and hides other sixels as well.
    opaque = not decoder.overlay or (decoder.width > 0 and decoder.is_opaque())
    image = Image(width, height, "rgba", decoder.rgba() if decoder.width else bytes(4))
    return Placement(
        image,
        Rectangle(0, 0, width, height),
        Rectangle(0, 0, width, height * decoder.aspect),
        cell,
        cells_for(max(width, decoder.declared_width), cell[0]),
        cells_for(max(height, decoder.declared_height) * decoder.aspect, cell[1]),
        in_cells=True,
        overlay=not opaque,
    )
