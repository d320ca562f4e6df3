"""Image files, such as PNG and JPEG, read from memory by Pillow."""

import io
import logging
import warnings
from typing import NamedTuple

from PIL import Image, ImageOps

from ttysw.images.limits import MAX_PIXELS, ImageError, check_size

# Pillow knows many more, and runs other programs for some of them.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_ORIENTATION = 0x112  # the Exif tag, whose values from 5 on turn a photograph on its side
_MOST_JPEG_PIXELS = 4 * MAX_PIXELS

# Or Pillow's complaints would be printed on the terminal in which shl runs.
logging.getLogger("PIL").addHandler(logging.NullHandler())


class Header(NamedTuple):
    width: int
    height: int
    opaque: bool
    reducible: bool  # it can be decoded at a half, a quarter or an eighth of its size


def _is_photograph(file: Image.Image) -> bool:
    return file.format in ("JPEG", "MPO")


def _on_its_side(file: Image.Image) -> bool:
    return _is_photograph(file) and file.getexif().get(_ORIENTATION) in (5, 6, 7, 8)


def _check(file: Image.Image) -> None:
    if file.format == "TIFF" and file.info.get("compression") != "raw":
        raise ImageError("EINVAL:a TIFF must not be compressed")  # libtiff would decode it, and print errors
    # A progressive JPEG needs memory for its full size, however small it is decoded.
    if not _is_photograph(file) or file.info.get("progressive"):
        check_size(*file.size)
    elif file.width * file.height > _MOST_JPEG_PIXELS:
        raise ImageError("EFBIG:the image is too large")


def read_header(data: bytes, formats: tuple[str, ...] = FORMATS) -> Header:
    """Decodes no pixels."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=formats) as file:
            _check(file)
            width, height = file.size[::-1] if _on_its_side(file) else file.size
            return Header(width, height, not file.has_transparency_data, _is_photograph(file))
    except ImageError:
        raise
    except Image.DecompressionBombError as error:
        raise ImageError("EFBIG:the image is too large") from error
    except Exception as error:  # Pillow's readers raise many kinds for a damaged file
        raise ImageError("EBADPNG:the data is not an image of a known kind") from error


def decode(data: bytes, width: int, height: int) -> bytes:
    """RGBA of this size, from the first frame. A damaged file gives transparent pixels."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=FORMATS) as file:
            _check(file)
            file.draft(None, (height, width) if _on_its_side(file) else (width, height))
            check_size(*file.size)
            if _is_photograph(file):
                ImageOps.exif_transpose(file, in_place=True)
            picture: Image.Image = file
            if picture.mode == "I;16":
                picture = picture.point(lambda level: level / 257).convert("L")
            if picture.mode != "RGBA":
                picture = picture.convert("RGBA")
            return (picture if picture.size == (width, height) else picture.resize((width, height))).tobytes()
    except Exception:  # as above
        return bytes(4 * width * height)
