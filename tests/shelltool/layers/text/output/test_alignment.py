"""Text stays in its columns on a terminal that counts code points, and on one that counts clusters."""

import random

import pytest

from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.output.rows import RowEncoder
from shelltool.layers.text.splits.rectangle import RectanglePainter
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.tiling import Rect
from tests.shelltool.layers.text.output.fake_terminal import FakeTerminal
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel

LINES, COLUMNS = 5, 11
DOUBTFUL = [
    *("\U0001f468\u200d\U0001f469\u200d\U0001f467", "\u2764\ufe0f", "\u231a\ufe0e", "\U0001f44d\U0001f3fd"),
    *("स्त्री", "क्ष", "कि", "\U0001f1e9\U0001f1ea", "\u2630"),
]


class Pair:
    """A layer that is shown on an outer terminal."""

    def __init__(self, *, local=True, outer_clusters=False, encoding="utf-8"):
        self.terminal = FakeTerminal(lines=LINES, columns=COLUMNS)
        self.outer = self.terminal.emulator.terminal
        self.outer.clusters_by_default = outer_clusters
        capabilities = Capabilities("xterm")
        capabilities.encoding = encoding
        self.answers = []
        emulator = Emulator(COLUMNS, LINES, term="xterm")
        self.channel = Channel(self.terminal.loop, emulator, self.answers.append)
        self.inner = emulator.terminal
        self.multiplexer = Multiplexer(self.terminal, capabilities, local=local)
        self.multiplexer.show(self.channel, clear=True)

    def print(self, data):
        self.channel.receive(data)
        self.multiplexer._draw_front()


def letters(screen):
    """Where the ASCII letters are, and the cursor."""
    rows = [screen.reader.line(screen.top_line + y).cells for y in range(LINES)]
    texts = {
        (y, x): screen.reader.cell_text(cell) for y, row in enumerate(rows) for x, cell in enumerate(row)
    }
    found = {place: text[0] for place, text in texts.items() if "a" <= text[:1] <= "z"}
    return found, screen.cursor.y, screen.cursor.x


@pytest.mark.parametrize("local", [True, False], ids=["passed through", "drawn"])
@pytest.mark.parametrize("outer_clusters", [False, True])
@pytest.mark.parametrize("start", ["", "\x1b[?1049h"], ids=["main", "alternate"])
@pytest.mark.parametrize("seed", range(8))
def test_what_follows_a_doubtful_cluster_is_in_its_column(local, outer_clusters, start, seed):
    rng = random.Random(seed)
    pair = Pair(local=local, outer_clusters=outer_clusters)
    pieces = [*DOUBTFUL, *"abcdefgh漢é", "\r\n", "\x1b[31m", "\x1b[m"]
    data = (start + "".join(rng.choices(pieces, k=60))).encode()
    while data:
        count = rng.choice([1, 3, 10, 100])
        pair.print(data[:count])
        data = data[count:]
        assert letters(pair.outer) == letters(pair.inner)
    if outer_clusters:
        assert pair.outer.reader.rows() == pair.inner.reader.rows()


@pytest.mark.parametrize("beyond", ["", "|z"], ids=["at the edge", "beside another"])
@pytest.mark.parametrize("seed", range(8))
def test_a_pane_keeps_its_text_aligned_and_inside_it(beyond, seed):
    rng, capabilities = random.Random(seed), Capabilities("xterm")
    capabilities.encoding = "utf-8"
    inner, outer = (Emulator(COLUMNS + more, LINES, term="xterm") for more in (0, len(beyond)))
    outer.feed(b"\x1b[?2027l" + "\r\n".join([" " * COLUMNS + beyond] * LINES).encode())
    painter = RectanglePainter(capabilities, Rect(0, 0, LINES, COLUMNS), LINES, outer.terminal.columns)
    screen = inner.terminal
    neighbours = letters(outer.terminal)[0]
    for _ in range(20):
        place = f"\x1b[{rng.randint(1, LINES)};{rng.randint(1, COLUMNS)}H"
        inner.feed((place + "".join(rng.choices([*DOUBTFUL, *"abcdefgh"], k=3))).encode())
        rows = [screen.reader.line(screen.top_line + y).cells for y in range(LINES)]
        outer.feed(painter.draw(rows, RowEncoder(screen, capabilities).encode, LINES).encode())
        assert letters(outer.terminal)[0] == letters(screen)[0] | neighbours
        assert all(row.endswith(beyond) for row in outer.terminal.reader.rows())


def test_passing_through_goes_on_after_doubtful_text_and_is_not_ended_by_other_text():
    pair = Pair()
    pair.channel.receive("é漢ที่".encode())
    assert pair.channel.relay
    pair.channel.receive(DOUBTFUL[0].encode())
    assert not pair.channel.relay
    pair.print(b"")
    assert pair.channel.relay


def test_the_mode_belongs_to_the_layer_and_not_to_the_outer_terminal():
    pair = Pair(outer_clusters=True)
    pair.print(b"\x1b[?2027l\x1b[?2027$p")
    assert pair.answers == [b"\x1b[?2027;2$y"]
    assert not pair.outer.events
    pair.print("स्त्रीx".encode())
    assert letters(pair.outer) == letters(pair.inner) == ({(0, 4): "x"}, 0, 5)


def test_a_terminal_without_unicode_gets_a_stand_in_as_wide_as_the_cluster():
    pair = Pair(local=False, encoding="ascii")
    pair.print("a".join(["", *DOUBTFUL, "e\u0301"]).encode())
    assert letters(pair.outer) == letters(pair.inner)
