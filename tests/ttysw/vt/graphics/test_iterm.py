import base64

import pytest
from PIL import Image

from tests.ttysw.pictures import covered, cursor, file, inline, pieces
from tests.ttysw.transcript import rows, terminal


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"])
def test_formats(kind):
    emulator = terminal(inline(file(16, 32, kind=kind)))
    assert (covered(emulator), cursor(emulator)) == ("RR|RR", (1, 2))


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        ("width=auto", (80, 40)),  # shrunk to the screen's width
        ("width=4", (32, 16)),
        ("height=20px", (40, 20)),
        ("width=50%", (40, 20)),
        ("width=4;height=4", (32, 16)),
        ("width=4;height=4;preserveAspectRatio=0", (32, 64)),
    ],
)
def test_sizes(arguments, size):
    assert pieces(terminal(inline(file(200, 100), "inline=1;" + arguments)))[0].placement.box[2:] == size


def test_multipart():
    text = base64.b64encode(file(8, 16)).decode()
    parts = "".join(f"\x1b]1337;FilePart={text[at : at + 7]}\a" for at in range(0, len(text), 7))
    assert covered(terminal(f"\x1b]1337;MultipartFile=inline=1\a{parts}\x1b]1337;FileEnd\a")) == "R"


def test_a_photograph_is_turned_upright_and_kept_no_larger_than_it_needs_to_be():
    exif = Image.Exif()
    exif[0x112] = 6
    image = pieces(terminal(inline(file(640, 320, kind="JPEG", exif=exif))))[0].placement.image
    assert (image.width, image.height, len(image.rgba())) == (80, 160, 80 * 160 * 4)


@pytest.mark.parametrize(
    "sent",
    [
        inline(file(8, 8), "name=eA=="),
        inline(file(8, 8, kind="TIFF", compression="tiff_lzw")),
        inline(b"%!PS-Adobe-3.0 EPSF"),
        "\x1b]1337;SetMark\a",
        "\x1b]1337;FileEnd\a",
    ],
)
def test_downloads_and_other_things_are_dropped(sent, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    emulator = terminal(sent + "a")
    assert (covered(emulator), rows(emulator), list(tmp_path.iterdir())) == ("", "a", [])
