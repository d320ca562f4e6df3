"""Whatever a layer does with images, the terminal shows them in the same cells, in its own protocol."""

import random

import pytest

from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.splits.compositor import Compositor, Place
from shelltool.layers.text.splits.footer import Footer
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.graphics import Graphics
from shelltool.layers.tiling import Rect
from tests.shelltool.layers.text.output.fake_terminal import FakeTerminal
from tests.ttysw.pictures import BLUE, GREEN, PROTOCOLS, RED, apc, covered, iterm, kitty, pieces, sixel
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel

each_outer = pytest.mark.parametrize("outer", ["kitty", "sixel", "iterm"])


class Shown:
    """A layer of 6 by 20 cells, alone on the terminal or in a pane."""

    def __init__(self, protocol, pane=None, local=True, **limits):
        self.terminal = terminal = FakeTerminal(lines=8 if pane else 6, columns=30 if pane else 20)
        terminal.cell = 8, 16
        terminal.image_support = lambda _: Graphics(protocol, **limits)
        self.outer = terminal.emulator
        self.replies = []
        self.channel = Channel(terminal.loop, Emulator(20, 6, term="xterm"), self.replies.append)
        if pane:
            self.compositor = Compositor(terminal, Capabilities("xterm"), Footer(Capabilities("xterm")))
            self.compositor.arrange([Place(self.channel, pane, "one")], self.channel)
        else:
            self.compositor = None
            self.multiplexer = Multiplexer(terminal, Capabilities("xterm"), local=local)
            self.multiplexer.show(self.channel, clear=True)

    def feed(self, text, chunk=1 << 20):
        data = text.encode()
        for at in range(0, len(data), chunk):
            if self.compositor:
                self.compositor.typed()  # so that it draws at once, as for an echo
            self.channel.receive(data[at : at + chunk])
        self.terminal.loop.run_once(0)

    @property
    def text(self):
        return "|".join(row.rstrip() for row in self.outer.screen.display).rstrip("|")


@each_outer
@pytest.mark.parametrize("image", PROTOCOLS)
@pytest.mark.parametrize("chunk", [1, 1 << 20])
def test_each_protocol_is_translated_to_each(outer, image, chunk):
    shown = Shown(outer)
    shown.feed(f"ab{image(24, 32)}\r\nc", chunk)
    assert (covered(shown.outer), shown.text) == ("  RRR|  RRR", "ab||c")
    assert b"".join(piece.placement.image.rgba() for piece in pieces(shown.outer)) == RED * 24 * 32


@each_outer
def test_an_image_taller_than_the_terminal_goes_into_its_history_whole(outer):
    shown = Shown(outer)
    shown.feed(f"top\r\n{kitty(16, 16 * 20)}\r\nend")
    assert shown.outer.screen.text().split() == ["top", "end"]
    assert [covered(shown.outer, first) for first in (1, 7, 13)] == ["|".join(["RR"] * 6)] * 3


@each_outer
@pytest.mark.parametrize("pane", [None, Rect(1, 0, 6, 20)], ids=["alone", "pane"])
@pytest.mark.parametrize("screen", ["", "\x1b[?1049h"], ids=["main", "alternate"])
def test_the_terminal_follows_any_changes(outer, pane, screen):
    shown, choose = Shown(outer, pane), random.Random(1)
    shown.feed(screen)
    for _ in range(120):
        colour, size = (
            choose.choice([RED, GREEN, BLUE]),
            (8 * choose.randint(1, 9), 16 * choose.randint(1, 3)),
        )
        place = f"\x1b[{choose.randint(1, 6)};{choose.randint(1, 18)}H"
        others = ["\x1b[K", "\x1b[2X", "\n\n", "\x1b[L", "\x1b[M", apc("a=d,d=C"), "\x1b[2J"]
        images = [sixel(*size, colour), kitty(*size, colour), iterm(*size, colour)]
        shown.feed(place + choose.choice(others + images))
        assert covered(shown.outer, 1 if pane else None).rstrip("|") == covered(shown.channel.emulator)


@each_outer
def test_a_pane_clips_its_images(outer):
    shown = Shown(outer, Rect(1, 2, 3, 4))
    shown.feed(kitty(80, 96, keys="C=1"))
    assert covered(shown.outer) == "|  RRRR|  RRRR|  RRRR"


@each_outer
def test_unicode_placeholders_become_an_image(outer):
    shown = Shown(outer)
    shown.feed(kitty(16, 16, keys="i=1,U=1,c=2,r=1,q=2"))
    shown.feed("a\x1b[38;5;1m\U0010eeee\u0305\u0305\U0010eeee\x1b[mb")
    assert (covered(shown.outer), shown.text) == (" RR", "a  b")


def test_a_sixel_leaves_out_the_cells_whose_text_should_be_above_it():
    shown = Shown("sixel")
    shown.feed(kitty(40, 16, keys="C=1,z=-1") + " ab")
    assert (covered(shown.outer), shown.text) == ("R  RR", " ab")


def test_a_sixel_is_cut_to_the_largest_that_the_terminal_takes():
    shown = Shown("sixel", largest=(20, 40))
    shown.feed(kitty(32, 48))
    assert covered(shown.outer) == "RRRR|RRRR|RRRR"
    assert sorted((piece.columns, piece.rows) for piece in pieces(shown.outer)) == [(2, 1)] * 2 + [(2, 2)] * 2


@pytest.mark.parametrize(
    ("size", "box"),
    [
        ((136, 48), "┌ image 136x48 ─┐|│               │|└───────────────┘"),
        ((56, 16), "[image]"),
        ((8, 32), "▒|▒"),
    ],
)
def test_a_terminal_without_images_gets_a_labelled_box(size, box):
    shown = Shown("none")
    shown.feed(sixel(*size))
    assert (shown.text, shown.outer.terminal.images) == (box, None)


def test_only_the_layer_answers_a_query_about_kittys_protocol():
    shown = Shown("kitty")
    shown.feed(apc("a=q,i=7,s=1,v=1", RED) + "\x1b[c")
    assert [reply[:4] for reply in shown.replies] == [b"\x1b_Gi", b"\x1b[?6"]
    assert shown.outer.terminal.images is None


def test_bytes_pass_through_again_once_the_images_have_gone():
    shown = Shown("kitty")
    shown.feed(kitty(8, 16))
    assert shown.channel.relay is None
    shown.feed("\r\n" * 6)
    assert shown.channel.relay is not None
