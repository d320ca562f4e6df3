"""Part of a placement, scaled to the real terminal's cells and written in that terminal's protocol."""

import binascii
import io
from weakref import WeakKeyDictionary

from PIL import Image as Pillow

from shelltool.layers.text.terminal.graphics import Graphics
from ttysw.images import sixel_encoder
from ttysw.images.image import Image, Placement, Strip

Size = tuple[int, int]  # width and height in pixels
_CHUNK = 4096  # of base64, as kitty's protocol demands
_KEPT_BYTES = 16 << 20  # of what has been encoded, so that scrolling a pane only sends it again


class ImageEncoder:
    def __init__(self, graphics: Graphics) -> None:
        self._graphics = graphics
        self._encoded: WeakKeyDictionary[Placement, dict[object, list[str]]] = WeakKeyDictionary()
        self._kept = 0
        self._decoded: WeakKeyDictionary[Image, Pillow.Image] = WeakKeyDictionary()  # only the latest

    def encode(self, top: Strip, rows: int, cell: Size) -> list[str]:
        """What to send at the start of this strip and of those below it. It may move the cursor.

        A sixel covers all the rows, since xterm keeps only 16 images. Otherwise each row has an image, which
        can be removed without the others.
        """
        key = top.row, rows, top.start - top.origin, top.stop - top.origin, cell
        if self._kept > _KEPT_BYTES:
            self._encoded.clear()
            self._kept = 0
        known = self._encoded.setdefault(top.placement, {})
        if key not in known:
            known[key] = self._encode(self._render(top, rows, cell), top, rows)
            self._kept += sum(map(len, known[key]))
        return known[key]

    def _encode(self, picture: Pillow.Image, top: Strip, rows: int) -> list[str]:
        if self._graphics.protocol == "sixel":
            return [_sixel(picture, self._graphics.colours)]
        height, columns = picture.height // rows, top.stop - top.start
        files = [_png(picture.crop((0, y * height, picture.width, (y + 1) * height))) for y in range(rows)]
        if self._graphics.protocol == "kitty":
            return [_kitty(file, columns, top.placement.z) for file in files]
        return [_iterm(file, columns) for file in files]

    def _render(self, top: Strip, rows: int, cell: Size) -> Pillow.Image:
        """The pixels of these cells. Only that part is scaled, however large the placement is."""
        placement, source = top.placement, top.placement.source
        picture = Pillow.new("RGBA", ((top.stop - top.start) * cell[0], rows * cell[1]))
        x, y, width, height = placement.box_for(*cell)
        x, y = x - (top.start - top.origin) * cell[0], y - top.row * cell[1]
        left, upper = max(x, 0), max(y, 0)
        right, lower = min(x + width, picture.width), min(y + height, picture.height)
        if left < right and upper < lower:
            part = (
                source.x + (left - x) * source.width / width,
                source.y + (upper - y) * source.height / height,
                source.x + (right - x) * source.width / width,
                source.y + (lower - y) * source.height / height,
            )
            size = right - left, lower - upper
            scaled = self._pixels(placement.image).resize(size, Pillow.Resampling.BILINEAR, part)
            picture.paste(scaled.convert("RGBA"), (left, upper))
        return picture

    def _pixels(self, image: Image) -> Pillow.Image:
        if image not in self._decoded:
            self._decoded.clear()
            pixels = Pillow.frombuffer("RGBA", (image.width, image.height), image.rgba(), "raw", "RGBA", 0, 1)
            self._decoded[image] = pixels.convert("RGBa")  # or each scaling would premultiply all of it
        return self._decoded[image]


def _png(picture: Pillow.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "PNG", compress_level=1)
    return file.getvalue()


def _base64(data: bytes) -> str:
    return binascii.b2a_base64(data, newline=False).decode()


def _kitty(file: bytes, columns: int, z: int) -> str:
    """With no id it cannot clash with another program's images, and the terminal does not answer."""
    text, keys, chunks = _base64(file), f"a=T,f=100,c={columns},r=1,z={z},C=1,", []
    for start in range(0, len(text), _CHUNK):
        more = int(start + _CHUNK < len(text))
        chunks.append(f"\x1b_G{keys}q=2,m={more};{text[start : start + _CHUNK]}\x1b\\")
        keys = ""
    return "".join(chunks)


def _iterm(file: bytes, columns: int) -> str:
    shape = f"width={columns};height=1;preserveAspectRatio=0;doNotMoveCursor=1"
    return f"\x1b]1337;File=inline=1;size={len(file)};{shape}:{_base64(file)}\a"


def _sixel(picture: Pillow.Image, colours: int) -> str:
    colours = min(colours, sixel_encoder.TRANSPARENT)
    opaque = picture.convert("RGB")
    sample = opaque.resize((min(opaque.width, 96), min(opaque.height, 96)), Pillow.Resampling.NEAREST)
    few = opaque.getcolors(colours) is not None  # as in most sixels, which then keep their exact colours
    indexed = opaque.quantize(colours) if few else opaque.quantize(palette=sample.quantize(colours))
    palette = (indexed.getpalette() or [])[: 3 * colours]
    indexed.paste(sixel_encoder.TRANSPARENT, mask=picture.getchannel("A").point([255] * 128 + [0] * 128))
    # Mode 8452 keeps a terminal that would put the cursor below the image from scrolling at the bottom.
    return f"\x1b[?8452h{sixel_encoder.encode(indexed.tobytes(), picture.width, palette).decode()}\x1b[?8452l"
