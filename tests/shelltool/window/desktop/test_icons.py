import contextlib
import os
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QColor, QFont, QImage

from shelltool.window.config.iconedit import Bitmap, parse_icon
from shelltool.window.desktop.icons import default_image, load_image, make_icon
from ttysw.system.files import FileError

HEADER = "/* Format_version=1, Width=16, Height=2, Depth=1, Valid_bits_per_item=16\n */\n"


@pytest.mark.parametrize(
    ("text", "bitmap"),
    [
        (HEADER + "\t0x8001,0x00ff,\n", Bitmap(16, 2, b"\x80\x01\x00\xff")),
        ("/* Width=8 */\n" + HEADER + "0X8001 /* row */, 0xFF", Bitmap(16, 2, b"\x80\x01\x00\xff")),
        ("/* Height=1 Width=16\n * Format_version=1; not Width=32 */ 0x1", Bitmap(16, 1, b"\0\1")),
        (
            "/* Format_version=1, Width=17, Height=2 */ 0xFFFF,0x8000",
            Bitmap(17, 2, b"\xff\xff\x80" + bytes(5)),
        ),
        (
            "/* Format_version=1 Width=32 Height=1 Valid_bits_per_item=32 */ 0x01020304",
            Bitmap(32, 1, b"\1\2\3\4"),
        ),
        ("/* Format_version=1 */ 0x0000", Bitmap(64, 64, bytes(512))),
    ],
)
def test_iconedit_files(text, bitmap):
    assert parse_icon(text, "x") == bitmap


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"0x0000", "neither a PNG file nor an iconedit file"),
        (b"GIF89a\0\1\2\3\4\5\6", "neither a PNG file nor an iconedit file"),
        (HEADER.encode(), "no picture"),
        (HEADER.encode() + b"0x12, oops", "'oops' is not a hexadecimal item"),
        (HEADER.replace("Depth=1", "Depth=8").encode() + b"0x0", "no palette"),
        (HEADER.replace("Width=16", "Width=999999").encode() + b"0x0", "999999x2"),
        (b"\x89PNG\r\n\x1a\n" + bytes(8) + struct.pack(">II", 30000, 30000), "30000x30000"),
        (b"\x89PNG\r\n\x1a\n" + bytes(8) + struct.pack(">II", 8, 8), "damaged"),
        pytest.param(bytes(2 << 20), "larger than the limit", id="huge"),
    ],
)
def test_what_is_refused(qapp, tmp_path, data, message):
    (tmp_path / "icon").write_bytes(data)
    with pytest.raises(FileError, match=message):
        load_image(str(tmp_path / "icon"))


def test_a_fifo_is_not_opened(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    with pytest.raises(FileError, match="not a regular file"):
        load_image(str(tmp_path / "fifo"))


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_the_top_bit_is_the_leftmost_pixel(qapp, tmp_path, encoding):
    (tmp_path / "icon").write_text(HEADER + "0x8000,\n0x0001", encoding, newline="\r\n")
    image = load_image(str(tmp_path / "icon"))
    black = [(x, y) for y in range(2) for x in range(16) if image.pixelColor(x, y) == QColor("black")]
    assert black == [(0, 0), (15, 1)]


def test_png_under_any_name(qapp, tmp_path):
    image = QImage(3, 2, QImage.Format.Format_RGB32)
    image.fill(QColor("red"))
    image.save(str(tmp_path / "icon"), "PNG")
    assert load_image(str(tmp_path / "icon")).pixelColor(2, 1) == QColor("red")


def test_an_icon_font_puts_the_label_on_the_picture(qapp):
    def picture(label, font):
        return make_icon(default_image(), label, font).pixmap(64).toImage()

    assert picture("one", None) == picture("two", None)
    assert picture("one", QFont()) != picture("two", QFont())


@given(st.lists(st.sampled_from([HEADER, "/*", "*/", "Width=", "Height=", "0x", "3", "0", "f", ",", " "])))
def test_any_text_is_an_icon_or_an_error(pieces):
    with contextlib.suppress(FileError):
        bitmap = parse_icon(HEADER[:22] + "".join(pieces), "x")
        assert bitmap.stride * 8 >= bitmap.width
        assert len(bitmap.bits) == bitmap.stride * bitmap.height
