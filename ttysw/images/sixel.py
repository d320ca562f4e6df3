"""The sixel decoder, which may be fed any part of the data at a time. Cython compiles it."""

import colorsys
import sys
from array import array

from ttysw.images.limits import MAX_PIXELS, MAX_SIDE, SIXEL_REGISTERS, SIXEL_SIDE

REPEAT, RASTER, COLOUR = 0x21, 0x22, 0x23
LARGEST = 1 << 24  # numbers stop growing here
LOW_BYTE_FIRST = sys.byteorder == "little"
# The VT340's sixteen colours, in percent.
_VT340 = (
    *((0, 0, 0), (20, 20, 80), (80, 13, 13), (20, 80, 20), (80, 20, 80), (20, 80, 80), (80, 80, 20)),
    *((53, 53, 53), (26, 26, 26), (33, 33, 60), (60, 26, 26), (33, 60, 33), (60, 33, 60), (33, 60, 60)),
    *((60, 60, 33), (80, 80, 80)),
)
# What a snapshot holds, beside the arrays.
NUMBERS = ("x", "y", "width", "height", "stride", "room", "declared_width", "declared_height", "aspect")
NUMBERS_OF_COMMAND = ("command", "count", "repeat", "chosen", "overlay", "refused")


def pixel(red: int, green: int, blue: int) -> int:
    """From percentages, the word whose bytes in memory are RGBA."""
    red = (min(red, 100) * 255 + 50) // 100
    green = (min(green, 100) * 255 + 50) // 100
    blue = (min(blue, 100) * 255 + 50) // 100
    alpha = 255
    if LOW_BYTE_FIRST:
        return red | green << 8 | blue << 16 | alpha << 24
    return red << 24 | green << 16 | blue << 8 | alpha


DEFAULT_REGISTERS = array("I", [pixel(r, g, b) for r, g, b in _VT340]) * (SIXEL_REGISTERS // 16)


class SixelDecoder:
    """Memory is taken only for the rows that are painted. Pixels that are not painted stay transparent."""

    def __init__(self, aspect: int, overlay: int) -> None:
        self.aspect = aspect  # a pixel's height, when its width is 1
        self.overlay = overlay  # whether images beneath show through
        self.registers = self.register_store = DEFAULT_REGISTERS[:]
        self.values = self.value_store = array("i", [0] * 6)  # the last takes any that are too many
        self.pixels = self.store = array("I", [0])
        self.stride = self.room = 0  # the store's width and height
        self.x = self.y = 0
        self.width = self.height = 0  # of what is painted
        self.declared_width = self.declared_height = 0
        self.command = self.count = 0  # the one whose numbers are being read, and which of them
        self.repeat = 1
        self.chosen = 0
        self.refused = 0

    def feed(self, data: bytes) -> None:
        at, end = 0, len(data)
        while at < end and not self.refused:
            byte = data[at]
            at += 1
            if 48 <= byte <= 57:
                self.values[self.count] = min(self.values[self.count] * 10 + byte - 48, LARGEST)
            elif byte == 59:
                self.count = min(self.count + 1, 5)
            elif byte != 32:
                if self.command:
                    self.end_command()
                if 63 <= byte <= 126:
                    if byte > 63 and not self.refused:
                        self.paint(byte - 63)
                    self.x = min(self.x + self.repeat, LARGEST)
                    self.repeat = 1
                elif REPEAT <= byte <= COLOUR:
                    self.command, self.count = byte, 0
                    for index in range(5):
                        self.values[index] = 0
                elif byte == 0x24:
                    self.x = 0
                elif byte == 0x2D:
                    self.x, self.y = 0, min(self.y + 6, LARGEST)

    def end_command(self) -> None:
        command, self.command = self.command, 0
        if command == REPEAT:
            self.repeat = max(1, self.values[0])
        elif command == COLOUR:
            self.chosen = self.values[0] % SIXEL_REGISTERS
            if self.count >= 4:
                self.define_colour(self.values[1], self.values[2], self.values[3], self.values[4])
        elif command == RASTER and not self.width:
            if self.values[0] and self.values[1]:
                self.aspect = max(1, min((self.values[0] + self.values[1] // 2) // self.values[1], 10))
            width, height = self.values[2], self.values[3]
            if width > MAX_SIDE or height > MAX_SIDE or width * height > MAX_PIXELS:
                self.refused = 1
            else:
                self.declared_width, self.declared_height = width, height

    def define_colour(self, system: int, first: int, second: int, third: int) -> None:
        if system == 2:
            self.registers[self.chosen] = pixel(first, second, third)
        elif system == 1:
            hue = (first + 240) % 360 / 360.0  # DEC's circle starts at blue
            red, green, blue = colorsys.hls_to_rgb(hue, min(second, 100) / 100.0, min(third, 100) / 100.0)
            self.registers[self.chosen] = pixel(round(100 * red), round(100 * green), round(100 * blue))

    def paint(self, bits: int) -> None:
        stop, bottom = self.x + self.repeat, self.y + 6
        if stop > self.stride or bottom > self.room:
            self.grow(stop, bottom)
            stop, bottom = min(stop, self.stride), min(bottom, self.room)
        if self.x < stop:
            colour = self.registers[self.chosen]
            y = self.y
            while bits and y < bottom:
                if bits & 1:
                    for at in range(y * self.stride + self.x, y * self.stride + stop):
                        self.pixels[at] = colour
                bits >>= 1
                y += 1
            if y > self.y:
                self.width, self.height = max(self.width, stop), max(self.height, y)

    def grow(self, width: int, height: int) -> None:
        widest = max(self.declared_width, MAX_PIXELS // max(SIXEL_SIDE, self.declared_height))
        tallest = MAX_PIXELS // widest
        stride, room = self.stride, self.room
        if width > stride:
            stride = min(max(width, 2 * stride, self.declared_width), widest)
        if height > room:
            room = max(height, 4 * room)
            if height <= self.declared_height + 5:
                room = min(room, self.declared_height + 5)
            room = min(room, tallest)
        if self.x < widest and self.y < tallest and (stride > self.stride or room > self.room):
            self.use(self.copy(stride, room), stride, room)

    def use(self, store: "array[int]", stride: int, room: int) -> None:
        self.pixels = self.store = store
        self.stride, self.room = stride, room

    def copy(self, stride: int, room: int) -> "array[int]":
        """What is painted, in a store of another size."""
        store = array("I", [0]) * (stride * room)
        target, source = memoryview(store), memoryview(self.store)
        for y in range(self.height):
            start = y * self.stride
            target[y * stride : y * stride + self.width] = source[start : start + self.width]
        return store

    def rgba(self) -> bytes:
        """The pixels of `width` by `height`. This ends the decoding."""
        if self.stride != self.width:
            self.use(self.copy(self.width, self.height), self.width, self.height)
        return memoryview(self.store)[: self.width * self.height].tobytes()

    def is_opaque(self) -> bool:
        for y in range(self.height):
            for at in range(y * self.stride, y * self.stride + self.width):
                if not self.pixels[at]:
                    return False
        return True
