"""The icon files that Sun's iconedit wrote: a C comment, then the bits as hexadecimal items."""

import re
from typing import NamedTuple

from ttysw.system.files import FileError

MAX_SIDE = 1024

_FIELD = re.compile(
    r"\b(format_version|width|height|depth|valid_bits_per_item)\s*=\s*(\d{1,9})", re.IGNORECASE
)
_ITEM = re.compile(r"0[xX][0-9a-fA-F]{1,8}")


class Bitmap(NamedTuple):
    width: int
    height: int
    bits: bytes  # rows from the top, each padded to whole items; the top bit is leftmost, and 1 is ink

    @property
    def stride(self) -> int:
        return len(self.bits) // self.height


def parse_icon(text: str, name: str) -> Bitmap:
    comments, code = _split_comments(text)
    header = next((comment for comment in comments if "format_version" in comment.lower()), "")
    # Reversed, because the first value of a field counts.
    fields = {field.lower(): int(value) for field, value in reversed(_FIELD.findall(header))}
    if fields.get("format_version") != 1:
        raise FileError(f"{name}: neither a PNG file nor an iconedit file, which has Format_version=1")
    width, height = fields.get("width", 64), fields.get("height", 64)
    item_bits = fields.get("valid_bits_per_item", 16)
    if fields.get("depth", 1) != 1:
        raise FileError(f"{name}: a colour iconedit file has no palette in it; use Depth=1, or a PNG file")
    if item_bits not in (8, 16, 32):
        raise FileError(f"{name}: Valid_bits_per_item is {item_bits}; it must be 8, 16 or 32")
    check_size(width, height, name)
    items = code.replace(",", " ").split()
    if not items:
        raise FileError(f"{name}: there is no picture after the header")
    count = -(-width // item_bits) * height
    bits = bytearray()
    for item in items[:count]:
        if not _ITEM.fullmatch(item):
            raise FileError(f"{name}: {item[:20]!r} is not a hexadecimal item such as 0x00FF")
        bits += (int(item, 16) % (1 << item_bits)).to_bytes(item_bits // 8)
    return Bitmap(width, height, bytes(bits).ljust(count * item_bits // 8, b"\0"))


def check_size(width: int, height: int, name: str) -> None:
    if not (0 < width <= MAX_SIDE and 0 < height <= MAX_SIDE):
        raise FileError(f"{name}: the icon is {width}x{height}; each side must be from 1 to {MAX_SIDE}")


def _split_comments(text: str) -> tuple[list[str], str]:
    comments, code = [], []
    for piece in text.split("*/"):
        before, _, comment = piece.partition("/*")
        code.append(before)
        comments.append(comment)
    return comments, " ".join(code)
