"""Images through the real shl, on a pty."""

import fcntl
import random
import signal
import struct
import sys
import termios

import pytest

from tests.shelltool.layers.support import eventually, shl
from tests.ttysw.pictures import GREEN, covered, iterm, kitty, pieces, sixel
from ttysw.images import sixel_encoder

each_kind = pytest.mark.parametrize("options", [(), ("-g", "work")], ids=["local", "detached"])


@each_kind
def test_a_sixel_of_over_a_megabyte_arrives_whole(terminal, tmp_path, options):
    pixels = bytes(random.Random(1).choices(range(64), k=640 * 640))
    palette = [255 * (index >> shift & 1) for index in range(64) for shift in (0, 1, 2)]
    data = sixel_encoder.encode(pixels, 640, palette)
    assert len(data) > 1 << 20
    (tmp_path / "image").write_bytes(data + b"\nend\n")
    user = terminal(*options, "-e", "sh", "-c", "cat image; exec cat", lines=45, columns=90)
    expected = b"".join(bytes([*palette[3 * index : 3 * index + 3], 255]) for index in pixels)
    user.see("end")
    user.until(lambda: b"".join(each.placement.image.rgba() for each in pieces(user.emulator)) == expected)


@each_kind
def test_an_image_comes_back_with_its_layer(terminal, tmp_path, options):
    (tmp_path / "image").write_text(iterm(24, 32) + "\nend\n")
    user = terminal(*options)
    user.at(">>>")
    user.command("create one cat image -")
    user.until(lambda: "RRR|RRR" in covered(user.emulator))
    user.create("two")
    user.type("seq 100\r")
    user.see("100")
    user.in_layer("two")
    user.command("one")
    user.until(lambda: covered(user.emulator) == "RRR|RRR" and user.rows[2] == "end")


def test_an_image_that_came_while_nobody_was_attached_is_shown(terminal, tmp_path):
    (tmp_path / "image").write_text(kitty(16, 16, GREEN) + "\nend\n")
    assert shl("-g", "work", "-c", "create one cat image; : >done; cat").returncode == 0
    eventually((tmp_path / "done").exists)
    user = terminal("-g", "work", env={"SHL_IMAGES": "sixel"})
    user.until(lambda: covered(user.emulator) == "GG")
    assert b"\x1bP9;1q" in user.raw


def test_a_program_that_ends_at_once_has_its_image_shown(terminal, tmp_path):
    (tmp_path / "image").write_text(sixel(16, 16))
    user = terminal("-e", "cat", "image")
    assert user.exit_status() == 0
    assert covered(user.emulator) == "RR"


def test_the_user_may_ask_for_boxes(terminal, tmp_path):
    (tmp_path / "image").write_text(sixel(56, 16))
    terminal("-e", "cat", "image", "-", env={"SHL_IMAGES": "none"}).see("[image]")


@each_kind
def test_layers_ptys_have_the_terminals_size_in_pixels(terminal, tmp_path, options):
    (tmp_path / "size.py").write_text(
        "import fcntl, struct, termios, time\n"
        "print('ready')\n"
        "while struct.unpack('4H', fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8))) != (24, 80, 880, 552):\n"
        "    time.sleep(0.01)\n"
        "print('right'); input()\n"
    )
    user = terminal(*options, "-e", sys.executable, "size.py")
    user.see("ready")
    fcntl.ioctl(user.fd, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 880, 552))
    user.app.send_signal(signal.SIGWINCH)
    user.see("right")
