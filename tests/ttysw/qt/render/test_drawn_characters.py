"""Mosaics and separators cover the pixels that they should, in cells of awkward sizes."""

import unicodedata

import pytest
from PySide6.QtGui import QImage, QPainter

from ttysw.qt.render.box_drawing import BoxPainter, is_geometric

pytestmark = [
    pytest.mark.usefixtures("qapp"),
    pytest.mark.parametrize("size", [(5, 9), (9, 19), (13, 26), (16, 31)], ids=str),
]
OCTANTS = [*range(0x1CD00, 0x1CDE6), 0x1CEA0, 0x1CEA3, 0x1CEA8, 0x1CEAB, 0x1FB82, 0x1FB85, 0x1FBE6, 0x1FBE7]
OCTANTS += map(ord, "▂▆▀▄▌▐█▖▗▘▙▚▛▜▝▞▟")


def coverage(code, size):
    assert is_geometric(code)
    image = QImage(*size, QImage.Format.Format_RGBA8888_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        BoxPainter(painter, *size, 1).draw(code)
    return bytes(image.constBits())[3::4]


def mosaic(bits, rows, size):
    width, height = size
    row_of = [sum(y >= n * height // rows for n in range(1, rows)) for y in range(height)]
    return bytes(255 * (bits >> 2 * row + (x >= width // 2) & 1) for row in row_of for x in range(width))


def test_sextants_are_what_their_names_say(size):
    for code in range(0x1FB00, 0x1FB3C):
        bits = sum(1 << int(digit) - 1 for digit in unicodedata.name(chr(code)).partition("-")[2])
        assert coverage(code, size) == mosaic(bits, 3, size)


def test_octants_and_older_blocks_make_every_pattern_on_one_grid(size):
    assert {coverage(code, size) for code in OCTANTS} == {mosaic(bits, 4, size) for bits in range(1, 256)}
    for code, bits in ((0x1CD00, 0b100), (0x1CD06, 0b1100), (0x1CDE1, 0b11111000), (0x1CDE5, 0b11111110)):
        assert coverage(code, size) == mosaic(bits, 4, size)


def test_opposite_shapes_fill_the_cell_between_them(size):
    wedges = [(code, code + 22) for code in range(0x1FB3C, 0x1FB52)]
    triangles = [(code, code + 4) for code in range(0x1FB68, 0x1FB6C)]
    separators = [(0xE0B8, 0xE0BE), (0xE0BA, 0xE0BC), (0xE0B0, 0xE0D7), (0xE0B2, 0xE0D6)]
    for one, other in [*wedges, *triangles, *separators, (0x1FB9A, 0x1FB9B), (0x1FB95, 0x1FB96)]:
        sums = [a + b for a, b in zip(coverage(one, size), coverage(other, size), strict=True)]
        assert 240 <= min(sums) <= max(sums) <= 270, hex(one)


def test_a_solid_separator_meets_its_segment_from_top_to_bottom(size):
    width = size[0]
    left = (0xE0B0, 0xE0B4, 0xE0B8, 0xE0BC, 0xE0C4, 0xE0C6, 0xE0CC, 0xE0D1)
    right = (0xE0B2, 0xE0B6, 0xE0BA, 0xE0BE, 0xE0C5, 0xE0C7)
    for codes, column in ((left, 0), (right, width - 1)):
        for code in codes:
            assert set(coverage(code, size)[column::width][3:-3]) == {255}, hex(code)
