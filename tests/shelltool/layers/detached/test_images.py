"""Images belong to the layer, whoever is attached."""

import random

import pytest

from shelltool.layers.detached import link
from tests.shelltool.layers.support import eventually
from tests.ttysw.pictures import BLUE, GREEN, apc, covered, iterm, kitty, pieces, sixel


def test_images_that_came_while_nobody_was_attached(attach, until, tmp_path):
    (tmp_path / "out").write_text(sixel(8, 16) + "\n" + kitty(8, 16, GREEN) + iterm(8, 16, BLUE) + "end")
    first = attach("work")
    script = f"cd {tmp_path}; until [ -e go ]; do sleep 0.02; done; cat out; touch done; exec cat"
    first.create("one", ["sh", "-c", script])
    first.close()
    (tmp_path / "go").touch()
    eventually((tmp_path / "done").exists)
    channel = attach("work").current.channel
    until(lambda: covered(channel.emulator) == "R|GB")


def test_a_large_image_covers_the_same_cells_for_a_client_with_another_font(attach, until):
    first = attach("work")
    channel = first.create("one", ["cat"]).channel
    other = attach("work").current.channel
    other.emulator.window.cell_width = other.emulator.window.cell_height = 5
    pixels = random.Random(1).randbytes(4 * 600 * 1600)
    channel.receive(apc("a=T,s=600,v=1600", pixels).encode())

    def shown(each):
        return [(piece.columns, piece.placement.image.data == pixels) for piece in pieces(each.emulator)]

    until(lambda: shown(channel) == shown(other) == [(75, True)])


@pytest.mark.parametrize("known", [True, False])
def test_only_a_client_that_knows_of_images_is_sent_them(attach, until, monkeypatch, known):
    first = attach("work")
    channel = first.create("one", ["cat"]).channel
    channel.receive(sixel(8, 16).encode())
    until(lambda: covered(channel.emulator) == "R")
    if not known:
        monkeypatch.setattr(link, "FEATURES", link.FEATURES - {"images"})
    other = attach("work").current.channel
    channel.receive(("\r\n" + sixel(8, 16, BLUE) + "\x1b[Cend").encode())
    until(lambda: "end" in other.terminal.reader.text())
    assert covered(other.emulator) == ("R|B" if known else "")
