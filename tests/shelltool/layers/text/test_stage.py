"""Whatever a program prints, the terminal ends up showing the layer's grid."""

import os

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from shelltool.layers.text.output.renderer import Stage
from shelltool.layers.text.output.source import View
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.loop import SelectorLoop
from ttysw.pty.channel import Channel
from ttysw.vt.emulator import Emulator

LINES, COLUMNS = 5, 8
PIECES = [
    *("a", "bcd", "efghijklm", "日本", "e\u0301", "🙂", " ", "\r", "\n", "\r\n", "\r\n\r\n", "\b", "\t"),
    *(f"\x1b[{code}" for code in ("H", "3;4H", "5;8H", "A", "2C", "K", "1K", "J", "2J", "L", "M", "P", "@")),
    *(f"\x1b[{code}m" for code in ("", "1;7", "4:3", "31;104", "38;5;99", "48;2;1;2;3")),
    "\x1b[m\x1b(B\x1b[?1049h",  # a repaint brings back a saved cursor's place, but not its rendition
    *("\x1b[?1049l", "\x1b[2;4r", "\x1b[r", "\x1b[4h", "\x1b[4l", "\x1b(0", "\x1b(B", "\x1bM"),
    *("\x1b]8;;http://a\x1b\\", "\x1b]8;;\x1b\\", "\x1b[?25l", "\x1b[?1h", "\x1b[?7l", "\x1b[?7h"),
]
outputs = st.lists(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), min_size=1, max_size=6)


class Glass:
    """Stands in for a Terminal."""

    def __init__(self, term="xterm", lines=LINES, columns=COLUMNS):
        self.lines, self.columns = lines, columns
        self.emulator = Emulator(columns, lines, term=term)
        self.write = self.emulator.feed


def staged(glass, wraps_at_once=False, **size):
    capabilities = Capabilities("xterm")
    capabilities.encoding, capabilities.wraps_at_once = "utf-8", wraps_at_once
    channel = Channel(SelectorLoop(), Emulator(**{"columns": COLUMNS, "lines": LINES, **size}, term="xterm"))
    stage = Stage(glass, capabilities, lambda view: None)
    return stage, View(channel, capabilities, lambda: "layer"), channel


def picture(screen):
    rows = [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(screen.lines)]
    return rows, screen.cursor.y, min(screen.cursor.x, screen.columns - 1), screen.cursor.hidden


@settings(max_examples=int(os.environ.get("EXAMPLES", 60)))
@given(outputs)
def test_drawing_keeps_up_with_the_grid(outputs):
    glass = Glass()
    stage, view, channel = staged(glass)
    stage.enter(view, clear=True)
    for output in outputs:
        channel.receive(output.encode())
        stage.take_screen = True
        stage.draw()
        stage.flush()
        assert picture(glass.emulator.screen) == picture(channel.screen)


@settings(max_examples=int(os.environ.get("EXAMPLES", 60)))
@given(outputs, st.integers(0, 3))
@example(["\x1b[2;4raaaaaaaa", "wraps"], 0)
def test_passing_through_goes_on_exactly_after_each_switch(outputs, cut):
    glass = Glass()
    usual = set(glass.emulator.screen.mode)
    stage, view, channel = staged(glass)
    for output in outputs:
        data = output.encode()
        channel.receive(data[:cut])
        stage.enter(view, clear=True)
        stage.draw()
        stage.start_passing()
        stage.flush()
        channel.receive(data[cut:])
        assert picture(glass.emulator.screen) == picture(channel.screen)
        stage.leave()
        stage.flush()
        screen = glass.emulator.screen
        assert (screen.mode, screen.pen, screen.margins, screen.cursor.x) == (usual, 0, None, 0)


@pytest.mark.parametrize("term", ["xterm", "sun"])
def test_long_lines_stay_whole_however_the_terminal_wraps(term):
    glass = Glass(term)
    stage, view, channel = staged(glass, wraps_at_once=term == "sun")
    stage.enter(view)
    text = ["x" * length for length in (1, 7, 9, 20, 3, 50, 2)]
    for line in text:
        channel.receive(line.encode() + b"\r\n")
        stage.draw()
    stage.flush()
    assert glass.emulator.screen.text().split() == text


def test_the_corner_of_a_terminal_that_wraps_at_once_is_spared():
    glass = Glass("sun")
    stage, view, channel = staged(glass, wraps_at_once=True)
    stage.enter(view, clear=True)
    channel.receive(b"\x1b#8")
    stage.draw()
    stage.flush()
    assert glass.emulator.screen.display == ["EEEEEEEE"] * 4 + ["EEEEEEE "]


def test_a_larger_layer_is_cropped_around_its_cursor():
    glass = Glass(lines=3, columns=4)
    stage, view, channel = staged(glass)
    stage.enter(view)
    for output, rows in [("\x1b[?1049h1\r\n2 日本\r\n3\r\n4\r\n5", "345"), ("\x1b[H", ["1", "2 日", "3"])]:
        channel.receive(output.encode())
        stage.draw()
        stage.flush()
        assert [row.rstrip() for row in glass.emulator.screen.display] == list(rows)


def test_lines_that_outran_the_terminal_are_counted():
    glass = Glass(columns=80)
    stage, view, channel = staged(glass, columns=80)
    stage.enter(view)
    channel.receive(b"".join(b"%d\r\n" % n for n in range(100)))
    stage.draw(most=50)
    stage.flush()
    note = "[layer: 96 lines went by too fast to show]"
    assert glass.emulator.screen.text().splitlines() == [note, "96", "97", "98", "99", ""]
