# cython: boundscheck=False
"""A frame buffer, painted a cell at a time. Each loop checks its whole span first."""

from array import array

_OPAQUE = 0xFF000000
_RED_BLUE = 0x00FF00FF
_GREEN = 0x0000FF00
_BLUE = 0x000000FF
_STEPS = 64  # from a background to a foreground; a table of them spares each pixel its arithmetic


def _weigh(under: int, over: int, weight: int) -> int:
    rest = 256 - weight
    red_blue = ((over & _RED_BLUE) * weight + (under & _RED_BLUE) * rest) >> 8
    green = ((over & _GREEN) * weight + (under & _GREEN) * rest) >> 8
    return _OPAQUE | (red_blue & _RED_BLUE) | (green & _GREEN)


class Pixels:
    def __init__(self, lines: int, columns: int, cell_width: int, cell_height: int) -> None:
        self._width, self._height = cell_width, cell_height
        self._stride = columns * cell_width
        self._pixels = self.store = array("I", [0]) * (self._stride * lines * cell_height)
        self._shades = array("I", [0]) * (_STEPS + 1)

    def mix(self, under: int, over: int, coverage: int) -> int:
        return _weigh(under, over, coverage + (coverage >> 7))

    def origin(self, row: int, column: int) -> int:
        return row * self._height * self._stride + column * self._width

    def is_coverage(self, tile: bytes) -> bool:
        """Whether the tile has one byte a pixel."""
        return len(tile) == self._width * self._height

    def is_subpixel_coverage(self, tile: bytes) -> bool:
        return len(tile) == 3 * self._width * self._height

    def fill(self, origin: int, colour: int) -> None:
        self._check(origin, 0, 0)
        for y in range(self._height):
            start = origin + y * self._stride
            for x in range(self._width):
                self._pixels[start + x] = colour

    def blend(self, origin: int, tile: bytes, fg: int, bg: int) -> None:
        self._check(origin, len(tile), 1)
        self._shade(fg, bg)
        for y in range(self._height):
            start, source = origin + y * self._stride, y * self._width
            for x in range(self._width):
                coverage = tile[source + x]
                self._pixels[start + x] = self._shades[(coverage + 2) >> 2]

    def blend_subpixels(self, origin: int, tile: bytes, fg: int, bg: int) -> None:
        self._check(origin, len(tile), 3)
        self._shade(fg, bg)
        for y in range(self._height):
            start = origin + y * self._stride
            for x in range(self._width):
                source = 3 * (y * self._width + x)
                red, green, blue = tile[source], tile[source + 1], tile[source + 2]
                self._pixels[start + x] = (
                    self._shades[(red + 2) >> 2] & ~_GREEN & ~_BLUE
                    | self._shades[(green + 2) >> 2] & _GREEN
                    | self._shades[(blue + 2) >> 2] & _BLUE
                )

    def _shade(self, fg: int, bg: int) -> None:
        if fg != self._shades[_STEPS] or bg != self._shades[0]:
            for step in range(_STEPS + 1):
                self._shades[step] = _weigh(bg, fg, 4 * step)

    def overlay(self, origin: int, tile: bytes, colour: int) -> None:
        """Lay a tile of coverage over what is there."""
        self._check(origin, len(tile), 1)
        for y in range(self._height):
            start, source = origin + y * self._stride, y * self._width
            for x in range(self._width):
                coverage = tile[source + x]
                if coverage:
                    self._pixels[start + x] = self.mix(self._pixels[start + x], colour, coverage)

    def overlay_picture(self, origin: int, tile: bytes) -> None:
        self._check(origin, len(tile), 4)
        for y in range(self._height):
            start = origin + y * self._stride
            for x in range(self._width):
                source = 4 * (y * self._width + x)
                red, green, blue, alpha = tile[source], tile[source + 1], tile[source + 2], tile[source + 3]
                if alpha:
                    colour = red << 16 | green << 8 | blue
                    self._pixels[start + x] = self.mix(self._pixels[start + x], colour, alpha)

    def _check(self, origin: int, tile_length: int, bytes_a_pixel: int) -> None:
        if origin < 0 or origin + (self._height - 1) * self._stride + self._width > len(self._pixels):
            raise IndexError(f"there is no cell at pixel {origin}")
        if tile_length != bytes_a_pixel * self._width * self._height:
            raise IndexError(f"a tile of {tile_length} bytes does not fit a cell")
