"""A store as a section of a snapshot: values for its JSON, and bytes that follow the cells."""

from array import array
from typing import Any

from ttysw.buffer.buffers import Buffers
from ttysw.images import limits, sixel
from ttysw.images.image import Image, Placement, Rectangle, Strip
from ttysw.images.store import LAST_ROW_NUMBER, ImageStore
from ttysw.images.transfer import Incoming, Transfer

_WORD = 1 << 32
_FAR = 1 << 28  # pixels
_LARGEST = 1 << 24  # of the sixel decoder's numbers
_SIXEL_NUMBERS = sixel.NUMBERS + sixel.NUMBERS_OF_COMMAND


def dump(store: ImageStore) -> tuple[dict[str, Any], list[bytes]]:
    rows = store.rows_in_use()
    shown = {strip.placement for strips in rows.values() for strip in strips}
    placements = [
        each for image in store.images for each in image.placements.values() if each.virtual or each in shown
    ]
    used = {each.image for each in placements}
    images = [image for image in store.images if image.id or image in used]
    image_index = {image: index for index, image in enumerate(images)}
    index = {each: index for index, each in enumerate(placements)}
    incoming, unfinished = _dump_incoming(store.incoming)
    state = {
        "images": [
            (i.width, i.height, i.encoding, len(i.data), i.opaque, i.id, i.number, i.alternate)
            for i in images
        ],
        "placements": [
            (
                *(image_index[p.image], p.source, p.box, p.cell, p.columns, p.rows, p.z),
                *(
                    p.in_cells,
                    p.virtual,
                    p.key,
                    p.serial,
                    index.get(p.parent) if p.parent else None,
                    p.offset,
                ),
                p.overlay,
            )
            for p in placements
        ],
        "rows": [(number, [(index[s[0]], *s[1:]) for s in strips]) for number, strips in rows.items()],
        "counters": (store.last_row, store.serial),
        "incoming": incoming,
    }
    return state, [image.data for image in images] + unfinished


def _dump_incoming(incoming: Incoming) -> tuple[dict[str, Any], list[bytes]]:
    header = None if incoming.header is None else incoming.header.decode("latin-1")
    state: dict[str, Any] = {"string": (incoming.protocol, header, incoming.last)}
    state["registers"] = incoming.registers
    data = []
    if t := incoming.transfer:
        state["transfer"] = (t.protocol, t.header, t.limit, t.error, len(t.data), t.rest.decode())
        data.append(bytes(t.data))
    if decoder := incoming.sixel:
        numbers = {name: getattr(decoder, name) for name in _SIXEL_NUMBERS}
        state["sixel"] = (numbers, list(decoder.value_store), list(decoder.register_store))
        data.append(memoryview(decoder.store)[: decoder.stride * decoder.height].tobytes())
    return state, data


class _Bytes:
    def __init__(self, data: memoryview) -> None:
        self._data = data

    def take(self, count: object) -> memoryview:
        count = _within(count, 0, min(len(self._data), limits.MAX_DATA))
        taken, self._data = self._data[:count], self._data[count:]
        return taken


def _within(value: object, least: int, most: int) -> int:
    if not isinstance(value, int) or not least <= value <= most:
        raise ValueError(
            f"the snapshot's images have {value!r:.20} in place of a number from {least} to {most}"
        )
    return value


def load(buffers: Buffers, state: dict[str, Any], data: memoryview) -> ImageStore:
    """Checks everything, since a group on another machine may have made it."""
    store, source = ImageStore(buffers), _Bytes(data)
    _within(len(state["images"]), 0, limits.MAX_IMAGES)
    _within(len(state["placements"]), 0, 2 * limits.MAX_PLACEMENTS)
    images = [_image(fields, source) for fields in state["images"]]
    for image in images:
        store.keep(image)
    _within(store.size, 0, limits.QUOTA)
    placements = [_placement(fields, images) for fields in state["placements"]]
    for placement, fields in zip(placements, state["placements"], strict=True):
        placement.image.placements[placement.key] = placement
        if fields[11] is not None:
            placement.parent = placements[fields[11]]
            placements[fields[11]].has_children = True
    for placement in placements:
        _within(placement.depth, 0, limits.MAX_ANCESTORS)
    for number, strips in state["rows"]:
        _within(len(strips), 0, 2 * limits.MAX_CELLS)
        store.rows[_within(number, 1, LAST_ROW_NUMBER)] = [_strip(placements, *fields) for fields in strips]
    store.last_row, store.serial = (_within(count, 0, 1 << 60) for count in state["counters"])
    store.incoming = _incoming(state["incoming"], source)
    store.count()
    return store


def _image(fields: list[Any], source: _Bytes) -> Image:
    width, height, encoding, length, opaque, image_id, number, alternate = fields
    limits.check_size(_within(width, 1, _FAR), _within(height, 1, _FAR))
    if encoding != "file" and length != {"rgb": 3, "rgba": 4}[encoding] * width * height:
        raise ValueError("the snapshot has an image of the wrong length")
    names = _within(image_id, 0, _WORD), _within(number, 0, _WORD)
    return Image(width, height, encoding, bytes(source.take(length)), bool(opaque), *names, bool(alternate))


def _rectangle(values: list[Any], width: int, height: int) -> Rectangle:
    x, y = _within(values[0], 0, width), _within(values[1], 0, height)
    return Rectangle(x, y, _within(values[2], 1, width - x), _within(values[3], 1, height - y))


def _placement(fields: list[Any], images: list[Image]) -> Placement:
    index, source, box, cell, columns, rows, z, in_cells, virtual, key, serial, _, offset, overlay = fields
    image = images[index]
    return Placement(
        image,
        _rectangle(source, image.width, image.height),
        _rectangle(box, _FAR, _FAR),
        (_within(cell[0], 1, _FAR), _within(cell[1], 1, _FAR)),
        _within(columns, 1, limits.MAX_CELLS),
        _within(rows, 1, limits.MAX_CELLS),
        _within(z, -_WORD, _WORD),
        bool(in_cells),
        bool(overlay),
        bool(virtual),
        _within(key, -(1 << 60), _WORD),
        _within(serial, 0, 1 << 60),
        offset=(_within(offset[0], -_WORD, _WORD), _within(offset[1], -_WORD, _WORD)),
    )


def _strip(placements: list[Placement], index: int, row: int, origin: int, start: int, stop: int) -> Strip:
    placement = placements[index]
    right = _within(origin, -limits.MAX_CELLS, limits.MAX_CELLS) + placement.columns
    start = _within(start, max(0, origin), right)
    return Strip(
        placement, _within(row, 0, placement.rows - 1), origin, start, _within(stop, start + 1, right)
    )


def _registers(values: list[Any]) -> list[int]:
    _within(len(values), limits.SIXEL_REGISTERS, limits.SIXEL_REGISTERS)
    return [_within(value, 0, _WORD - 1) for value in values]


def _incoming(state: dict[str, Any], source: _Bytes) -> Incoming:
    protocol, header, last = state["string"]
    incoming = Incoming(str(protocol), None if header is None else header.encode("latin-1"), bool(last))
    if state["registers"]:
        incoming.registers = _registers(state["registers"])
    if "transfer" in state:
        protocol, header, limit, error, length, rest = state["transfer"]
        if not (error.isascii() and error.isprintable()):  # it may become a reply
            raise ValueError("the snapshot has a bad message about an image")
        limit, data = _within(limit, 0, limits.MAX_DATA), bytearray(source.take(length))
        incoming.transfer = Transfer(str(protocol), str(header), limit, error, data)
        incoming.transfer.write(rest.encode())
    if "sixel" in state:
        incoming.sixel = _decoder(state["sixel"], source)
    return incoming


def _decoder(fields: list[Any], source: _Bytes) -> sixel.SixelDecoder:
    numbers, values, registers = fields
    decoder = sixel.SixelDecoder(1, 0)
    for name in _SIXEL_NUMBERS:
        setattr(decoder, name, _within(numbers[name], 0, _LARGEST))
    for width, height in ((decoder.stride, decoder.room), (decoder.declared_width, decoder.declared_height)):
        limits.check_size(width or 1, height or 1)
    _within(decoder.width, min(1, decoder.height), decoder.stride)
    _within(decoder.height, min(1, decoder.width), decoder.room)
    _within(decoder.count, 0, 5)
    _within(decoder.aspect, 1, 10)
    _within(decoder.repeat, 1, _LARGEST)
    _within(decoder.chosen, 0, limits.SIXEL_REGISTERS - 1)
    for index in range(6):
        decoder.value_store[index] = _within(values[index], 0, _LARGEST)
    decoder.register_store[:] = array("I", _registers(registers))
    pixels = array("I", [0]) * max(1, decoder.stride * decoder.room)
    painted = source.take(4 * decoder.stride * decoder.height)
    memoryview(pixels).cast("B")[: len(painted)] = painted
    decoder.use(pixels, decoder.stride, decoder.room)
    return decoder
