"""Showing and deleting images in kitty's graphics protocol."""

from collections.abc import Iterator
from dataclasses import replace

from ttysw.images import placeholders
from ttysw.images.image import Image, Placement, Rectangle, Strip
from ttysw.images.limits import MAX_ANCESTORS, MAX_CELLS, MAX_RELATIVE, ImageError
from ttysw.vt.graphics.kitty_command import Command
from ttysw.vt.graphics.placing import cells_for, move_past, place_at, place_at_cursor, settle_cursor, store_of
from ttysw.vt.terminal import Terminal


def find_image(terminal: Terminal, image_id: int, number: int = 0) -> Image | None:
    named = store_of(terminal).named
    if image_id or not number:
        return named.get((terminal.alternate, image_id))
    wanted = number, terminal.alternate
    return next((each for each in reversed(named.values()) if (each.number, each.alternate) == wanted), None)


def show(terminal: Terminal, image: Image, command: Command) -> None:
    store, cursor = store_of(terminal), terminal.cursor
    placement = _placement(image, command, terminal.image_cell)
    old = image.placements.get(placement.key)
    if placement.virtual:
        if command["P"]:
            raise ImageError("EINVAL:a virtual placement cannot have a parent")
        if not placement.key:  # placeholders could reach only one of those without an id
            for each in [each for each in image.placements.values() if each.virtual and each.key < 0]:
                store.remove_placement(each)
        store.add_placement(placement)
    elif command["P"]:
        placement.parent, placement.offset = _parent(terminal, command, old), (command["H"], command["V"])
        _place_by_parent(terminal, placement)
    else:
        settle_cursor(terminal)
        if command["C"] == 1:
            place_at(terminal, placement, cursor.y, cursor.x)
        else:
            place_at_cursor(terminal, placement)
            move_past(terminal, placement.columns)
    if old and old.has_children:
        _move_children(terminal, old, placement)


def _placement(image: Image, command: Command, cell: tuple[int, int]) -> Placement:
    x, y = command["x"], command["y"]
    width = min(command["w"] or image.width, image.width - x)
    height = min(command["h"] or image.height, image.height - y)
    if width < 1 or height < 1:
        raise ImageError("EINVAL:that part lies outside the image")
    source = Rectangle(x, y, width, height)
    virtual = command["U"] == 1
    left, top = (0, 0) if virtual else (min(command["X"], cell[0] - 1), min(command["Y"], cell[1] - 1))
    columns, rows = min(command["c"], MAX_CELLS), min(command["r"], MAX_CELLS)
    across, down = (columns * cell[0] - left) / width, (rows * cell[1] - top) / height
    if not (columns and rows):
        across = down = across if columns else down if rows else 1
    elif virtual:
        across = down = min(across, down)
    width, height = (max(1, min(round(side), 1 << 24)) for side in (width * across, height * down))
    if virtual and columns and rows:
        left, top = (columns * cell[0] - width) // 2, (rows * cell[1] - height) // 2
    return Placement(
        image,
        source,
        Rectangle(left, top, width, height),
        cell,
        columns or cells_for(left + width, cell[0]),
        rows or cells_for(top + height, cell[1]),
        command["z"],
        virtual=virtual,
        key=command["p"] if image.id else 0,
    )


def _parent(terminal: Terminal, command: Command, replaced: Placement | None) -> Placement:
    image = find_image(terminal, command["P"])
    placements = image.placements if image else {}
    parent = placements.get(command["Q"]) if command["Q"] else next(iter(placements.values()), None)
    if parent is None or not parent.alive:
        raise ImageError("ENOPARENT:there is no such parent")
    ancestor: Placement | None = parent
    while ancestor:
        if ancestor is replaced:
            raise ImageError("ECYCLE:a placement cannot descend from itself")
        ancestor = ancestor.parent
    if parent.depth >= MAX_ANCESTORS:
        raise ImageError("ETOODEEP:the chain of parents is too long")
    relatives = [each for each in _relative_placements(terminal) if each is not replaced]
    if len(relatives) >= MAX_RELATIVE:
        raise ImageError("ENOSPC:there are too many relative placements")
    parent.has_children = True
    return parent


def _relative_placements(terminal: Terminal) -> list[Placement]:
    placements = (each for image in store_of(terminal).images for each in image.placements.values())
    return [each for each in placements if each.parent and each.alive]


def _place_by_parent(terminal: Terminal, placement: Placement) -> None:
    parent = placement.parent
    for y, strip in _on_screen(terminal, virtual=bool(parent and parent.virtual)):
        if strip.placement is parent:
            across, down = placement.offset
            place_at(terminal, placement, y - strip.row + down, strip.origin + across)
            return
    store_of(terminal).add_placement(placement)


def _move_children(terminal: Terminal, old: Placement, new: Placement) -> None:
    new.has_children = True
    images = store_of(terminal).images
    for child in [each for image in images for each in image.placements.values() if each.parent is old]:
        if new.depth < MAX_ANCESTORS:
            moved = replace(child, parent=new)
            _place_by_parent(terminal, moved)
            if child.has_children:
                _move_children(terminal, child, moved)


def _on_screen(terminal: Terminal, *, virtual: bool = False) -> Iterator[tuple[int, Strip]]:
    store, grid = store_of(terminal), terminal.buffers.grid
    for y in range(grid.lines):
        if virtual:
            yield from ((y, each) for each in placeholders.strips_in(store, grid.row(y), terminal.alternate))
        else:
            yield from ((y, each) for each in store.strips(grid.row_flags(y)) if not each.placement.in_cells)


def delete(terminal: Terminal, command: Command) -> None:
    store, what = store_of(terminal), command.letter("d")
    kind = what.lower()
    if kind in ("i", "n", "r"):
        if kind == "r":
            ids = range(command["x"], command["y"] + 1)
            images = [i for i in store.named.values() if i.id in ids and i.alternate == terminal.alternate]
        else:
            image = find_image(terminal, *((command["i"], 0) if kind == "i" else (0, command["I"])))
            images = [image] if image else []
        key = 0 if kind == "r" else command["p"]
        chosen = [each for image in images for each in image.placements.values() if key in (0, each.key)]
    else:
        chosen = [s.placement for y, s in _on_screen(terminal) if _is_chosen(terminal, command, kind, y, s)]
        images = [each.image for each in chosen]
    for placement in chosen:
        store.remove_placement(placement)
    for image in images:
        if not image.placements and (what.isupper() or not image.id):
            store.remove(image)


def _is_chosen(terminal: Terminal, command: Command, kind: str, y: int, strip: Strip) -> bool:
    column, row = (
        (terminal.cursor.x, terminal.cursor.y) if kind == "c" else (command["x"] - 1, command["y"] - 1)
    )
    in_column, in_row, at_z = strip.start <= column < strip.stop, y == row, strip.placement.z == command["z"]
    return {
        "a": True,
        "c": in_column and in_row,
        "p": in_column and in_row,
        "q": in_column and in_row and at_z,
        "x": in_column,
        "y": in_row,
        "z": at_z,
    }.get(kind, False)
