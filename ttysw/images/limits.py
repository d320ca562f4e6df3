"""The bounds on what images may use. docs/images.md states them."""

from typing import Final

MAX_SIDE: Final = 16384  # pixels
MAX_PIXELS: Final = 1 << 24  # in one image
MAX_DATA: Final = 4 * MAX_PIXELS  # bytes of one image, as sent or inflated
MAX_FILE: Final = 32 << 20  # bytes of a PNG or other file, which is kept beside its pixels
MAX_HEADER: Final = 4096  # bytes of keys and arguments
QUOTA: Final = 96 << 20  # bytes of one terminal's images
MAX_IMAGES: Final = 4096
MAX_PLACEMENTS: Final = 8192
MAX_STRIPS: Final = 1 << 17  # rows of all placements together
MAX_CELLS: Final = 1000  # the columns or the rows of one placement
MAX_ANCESTORS: Final = 8  # of a relative placement
MAX_RELATIVE: Final = 128  # placements that have a parent, all of which one command may move
MAX_DEPTH: Final = 16  # a row's images may cover it so many times
SIXEL_SIDE: Final = 4096  # where a sixel is cut, unless it declares another shape
SIXEL_REGISTERS: Final = 1024


class ImageError(ValueError):
    """The message begins with the error's name in kitty's protocol, and repeats nothing that was sent."""


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise ImageError("EINVAL:the image has no width or no height")
    if max(width, height) > MAX_SIDE or width * height > MAX_PIXELS:
        raise ImageError("EFBIG:the image is too large")
