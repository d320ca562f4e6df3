"""The sixel encoder, for front ends that draw on another terminal. Cython compiles it."""

TRANSPARENT = 255  # the index of a pixel that is not painted


def encode(pixels: bytes, width: int, palette: list[int]) -> bytes:
    """A whole DCS string. `pixels` are indexes, row by row, and `palette` has three bytes for each."""
    height = len(pixels) // width
    parts = [b'\x1bP9;1q"1;1;%d;%d' % (width, height)]
    for index in range(len(palette) // 3):
        red, green, blue = [(100 * level + 127) // 255 for level in palette[3 * index : 3 * index + 3]]
        parts.append(b"#%d;2;%d;%d;%d" % (index, red, green, blue))
    band = _Band(width)
    bands = [band.encode(pixels[y * width : (y + 6) * width]) for y in range(0, height, 6)]
    return b"".join(parts) + b"-".join(bands) + b"\x1b\\"


class _Band:
    def __init__(self, width: int) -> None:
        self.width = width
        self.columns = bytearray(256 * width)  # for each colour, six bits in each column
        self.used = bytearray(256)
        self.out = bytearray(256 * (width + 5))
        self.length = 0

    def encode(self, pixels: bytes) -> bytes:
        self.length = 0
        for y in range(len(pixels) // self.width):
            for x in range(self.width):
                colour = pixels[y * self.width + x]
                self.columns[colour * self.width + x] |= 1 << y
                self.used[colour] = 1
        for colour in range(TRANSPARENT):
            if self.used[colour]:
                self.used[colour] = 0
                self.put_colour(colour)
        return bytes(self.out[: self.length])

    def put_colour(self, colour: int) -> None:
        """Write its columns, and clear them for the next band."""
        if self.length:
            self.put(0x24)  # $
        self.put(0x23)  # #
        self.put_number(colour)
        last = count = 0
        for at in range(colour * self.width, (colour + 1) * self.width):
            if self.columns[at] != last:
                self.put_run(last, count)
                last, count = self.columns[at], 0
            self.columns[at] = 0
            count += 1
        if last:
            self.put_run(last, count)

    def put_run(self, bits: int, count: int) -> None:
        if count > 3:
            self.put(0x21)  # !
            self.put_number(count)
            count = 1
        for _ in range(count):
            self.put(63 + bits)

    def put_number(self, number: int) -> None:
        if number > 9:
            self.put_number(number // 10)
        self.put(48 + number % 10)

    def put(self, byte: int) -> None:
        self.out[self.length] = byte
        self.length += 1
