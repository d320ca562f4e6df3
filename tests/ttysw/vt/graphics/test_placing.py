"""What holds in all three protocols. A cell is 8 by 16 pixels."""

import subprocess
import sys

import pytest

from tests.ttysw.pictures import BLUE, GREEN, PROTOCOLS, covered, iterm, kitty, pieces, sixel
from tests.ttysw.transcript import SUN, XTERM, answer, feed, rows, terminal

each_protocol = pytest.mark.parametrize("image", PROTOCOLS)


@each_protocol
@pytest.mark.parametrize("term", [SUN, XTERM])
@pytest.mark.parametrize("chunk", [1, 7, 1 << 20])
def test_an_image_starts_at_the_cursor_however_it_is_cut(image, term, chunk):
    emulator, sent = terminal(term=term), f"ab{image(20, 30)}\r\nc".encode()
    for at in range(0, len(sent), chunk):
        emulator.feed(sent[at : at + chunk])
    assert (covered(emulator), rows(emulator)) == ("  RRR|  RRR", "ab||c")
    assert pieces(emulator)[0].placement.image.rgba() == b"\xff\0\0\xff" * 600


@each_protocol
def test_it_scrolls_into_the_history_and_is_freed_when_it_leaves_that(image):
    emulator = terminal("\n\n\n" + image(16, 48) + "\r\n\n\n", history=6)
    assert covered(emulator) == "RR"
    assert pieces(emulator)[0].first_row == 2
    assert covered(emulator, 3) == "RR|RR|RR"
    feed(emulator, "\n" * 7)
    emulator.terminal.images.collect()
    assert emulator.terminal.images.size == 0


@each_protocol
def test_regions_clip_it(image):
    emulator = terminal("\x1b[2;3r\x1b[2H" + image(8, 32))
    feed(emulator, "\x1b[S")
    assert (covered(emulator), pieces(emulator)[0].first_row) == ("|R", 1)
    assert covered(terminal("\x1b[?69h\x1b[2;4s\x1b[1;3H" + image(40, 16))) == "  RR"


@each_protocol
def test_a_resize_cuts_it_and_gives_it_back(image):
    emulator = terminal("0123456789ab\r\n" + image(64, 32) + "\r\n", lines=7)
    emulator.terminal.resize(7, 4)
    assert (covered(emulator), rows(emulator)) == ("|||RRRR|RRRR", "0123|4567|89ab")
    emulator.terminal.resize(7, 12)
    assert (covered(emulator), rows(emulator)) == ("|RRRRRRRR|RRRRRRRR", "0123456789ab")


def test_rows_with_images_are_not_joined():
    emulator = terminal("0123456789ab\x1b[H" + kitty(8, 32))
    emulator.terminal.resize(4, 20)
    assert (covered(emulator), emulator.screen.text().strip()) == ("R|R", "0123456789ab")


@each_protocol
@pytest.mark.parametrize("clear", ["\x1b[2J", "\x1bc", "\x1b[H\x1b[J"])
def test_clearing_leaves_it_in_the_history(image, clear):
    emulator = terminal(image(8, 32) + clear)
    assert (covered(emulator), covered(emulator, 0)) == ("", "R|R")


@each_protocol
def test_each_screen_has_its_own(image):
    emulator = terminal(image(8, 16) + "\x1b[?1049h\x1b[2H" + image(8, 16, BLUE))
    assert covered(emulator) == "|B"
    feed(emulator, "\x1b[?1049l")
    assert covered(emulator) == "R"
    feed(emulator, "\x1b[?1049h")
    assert covered(emulator) == ""


@pytest.mark.parametrize(("image", "left"), [(sixel, "R R|R"), (iterm, "R R|R"), (kitty, "RRR|RRR|RRR")])
def test_text_and_erasures_replace_all_but_kitty_s(image, left):
    assert covered(terminal(image(24, 48) + "\x1b[1;2Hx\x1b[2;2H\x1b[J")) == left


@each_protocol
def test_the_frames_of_a_film_do_not_pile_up(image):
    emulator = terminal(("\x1b[H" + image(16, 32)) * 30 + "\x1b[H" + image(16, 32, GREEN))
    emulator.terminal.images.collect()
    assert (covered(emulator), len(emulator.terminal.images.images)) == ("GG|GG", 1)


@each_protocol
def test_a_snapshot_may_be_taken_anywhere_in_an_image(image):
    sent = (image(3, 20, BLUE) + image(2, 7) + "x").encode()
    whole = terminal(sent)
    for cut in range(0, len(sent), 1 if len(sent) < 400 else 3):
        copy = terminal()
        copy.restore(terminal(sent[:cut]).snapshot())
        copy.feed(sent[cut:])
        assert copy.snapshot() == whole.snapshot(), cut


@each_protocol
@pytest.mark.parametrize("ending", ["\x18", "\x1b[m"])
def test_an_interrupted_image_leaves_nothing(image, ending):
    emulator = terminal(image(16, 16)[:-6] + ending + "a" + image(8, 16, BLUE))
    assert (covered(emulator), rows(emulator)) == (" B", "a")


def test_announcements():
    emulator = terminal()
    assert "4" in answer(emulator, "\x1b[c").split(";")
    assert answer(emulator, "\x1b[?1;1S\x1b[?2;1S\x1b[?2;4S\x1b[?3;1S\x1b[?1;9S") == (
        "\x1b[?1;0;1024S\x1b[?2;0;80;64S\x1b[?2;0;4096;4096S\x1b[?3;1;0S\x1b[?1;2;0S"
    )


def test_text_loads_nothing_for_images():
    program = (
        "import sys, ttysw; e = ttysw.Emulator();"
        r"e.feed(b'a\x1b]133;A\a\x1bP$qm\x1b\\\x1b[c'); e.snapshot();"
        "prefixes = 'PIL', 'ttysw.images', 'ttysw.vt.graphics';"
        "print([name for name in sys.modules if name.startswith(prefixes)])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
