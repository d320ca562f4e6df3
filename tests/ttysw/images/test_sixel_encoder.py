from ttysw.images.sixel_encoder import TRANSPARENT, encode


def test_runs_colours_bands_and_holes():
    rows = [[0] * 5, [1, TRANSPARENT, 1, TRANSPARENT, TRANSPARENT], *[[TRANSPARENT] * 5] * 4, [1] * 5]
    data = encode(b"".join(map(bytes, rows)), 5, [255, 0, 0, 0, 128, 0])
    assert data == b'\x1bP9;1q"1;1;5;7#0;2;100;0;0#1;2;0;50;0#0!5@$#1A?A-#1!5@\x1b\\'
