"""Whatever a program prints, the terminal ends up showing the layer's grid."""

import os

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from shelltool.layers.text.output.renderer import Renderer
from shelltool.layers.text.output.source import Source
from shelltool.layers.text.terminal.capabilities import Capabilities
from tests.shelltool.layers.text.output.fake_terminal import COLUMNS, LINES, FakeTerminal
from ttysw.emulator import Emulator
from ttysw.loop import SelectorLoop
from ttysw.pty.channel import Channel

PIECES = [
    *("a", "bcd", "efghijklm", "日本", "e\u0301", "🙂", " ", "\r", "\n", "\r\n", "\r\n\r\n", "\b", "\t"),
    *(f"\x1b[{code}" for code in ("H", "3;4H", "5;8H", "A", "2C", "K", "1K", "J", "2J", "L", "M", "P", "@")),
    *(f"\x1b[{code}m" for code in ("", "1;7", "4:3", "31;104", "38;5;99", "48;2;1;2;3")),
    "\x1b[m\x1b(B\x1b[?1049h",  # a repaint brings back a saved cursor's place, but not its rendition
    *("\x1b[?1049l", "\x1b[2;4r", "\x1b[r", "\x1b[4h", "\x1b[4l", "\x1b(0", "\x1b(B", "\x1bM"),
    *("\x1b]8;;http://a\x1b\\", "\x1b]8;;\x1b\\", "\x1b[?25l", "\x1b[?1h", "\x1b[?7l", "\x1b[?7h"),
]
outputs = st.lists(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), min_size=1, max_size=6)


def rendering(terminal, wraps_at_once=False, **size):
    capabilities = Capabilities("xterm")
    capabilities.encoding, capabilities.wraps_at_once = "utf-8", wraps_at_once
    channel = Channel(SelectorLoop(), Emulator(**{"columns": COLUMNS, "lines": LINES, **size}, term="xterm"))
    renderer = Renderer(terminal, capabilities)
    return renderer, Source(channel, capabilities, lambda: "layer"), channel


def picture(screen):
    rows = [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(screen.lines)]
    return rows, screen.cursor.y, min(screen.cursor.x, screen.columns - 1), screen.cursor.hidden


@settings(max_examples=int(os.environ.get("EXAMPLES", 60)))
@given(outputs)
def test_drawing_keeps_up_with_the_grid(outputs):
    terminal = FakeTerminal()
    renderer, source, channel = rendering(terminal)
    renderer.enter(source, clear=True)
    for output in outputs:
        channel.receive(output.encode())
        renderer.cover_terminal()
        renderer.draw()
        renderer.flush()
        assert picture(terminal.emulator.screen) == picture(channel.screen)


@settings(max_examples=int(os.environ.get("EXAMPLES", 60)))
@given(outputs, st.integers(0, 3))
@example(["\x1b[2;4raaaaaaaa", "wraps"], 0)
def test_passing_through_goes_on_exactly_after_each_switch(outputs, cut):
    terminal = FakeTerminal()
    usual = set(terminal.emulator.screen.mode)
    renderer, source, channel = rendering(terminal)
    for output in outputs:
        data = output.encode()
        channel.receive(data[:cut])
        renderer.enter(source, clear=True)
        renderer.draw()
        renderer.start_passing(terminal.write)
        renderer.flush()
        channel.receive(data[cut:])
        assert picture(terminal.emulator.screen) == picture(channel.screen)
        renderer.leave()
        renderer.flush()
        screen = terminal.emulator.screen
        assert (screen.mode, terminal.emulator.terminal.pen.style, screen.margins, screen.cursor.x) == (
            usual,
            0,
            None,
            0,
        )


@pytest.mark.parametrize("term", ["xterm", "sun"])
def test_long_lines_stay_whole_however_the_terminal_wraps(term):
    terminal = FakeTerminal(term)
    renderer, source, channel = rendering(terminal, wraps_at_once=term == "sun")
    renderer.enter(source)
    text = ["x" * length for length in (1, 7, 9, 20, 3, 50, 2)]
    for line in text:
        channel.receive(line.encode() + b"\r\n")
        renderer.draw()
    renderer.flush()
    assert terminal.emulator.screen.text().split() == text


def test_the_corner_of_a_terminal_that_wraps_at_once_is_spared():
    terminal = FakeTerminal("sun")
    renderer, source, channel = rendering(terminal, wraps_at_once=True)
    renderer.enter(source, clear=True)
    channel.receive(b"\x1b#8")
    renderer.draw()
    renderer.flush()
    assert terminal.emulator.screen.display == ["EEEEEEEE"] * 4 + ["EEEEEEE "]


def test_a_larger_layer_is_cropped_around_its_cursor():
    terminal = FakeTerminal(lines=3, columns=4)
    renderer, source, channel = rendering(terminal)
    renderer.enter(source)
    for output, rows in [("\x1b[?1049h1\r\n2 日本\r\n3\r\n4\r\n5", "345"), ("\x1b[H", ["1", "2 日", "3"])]:
        channel.receive(output.encode())
        renderer.draw()
        renderer.flush()
        assert [row.rstrip() for row in terminal.emulator.screen.display] == list(rows)


def test_lines_that_outran_the_terminal_are_counted():
    terminal = FakeTerminal(columns=80)
    renderer, source, channel = rendering(terminal, columns=80)
    renderer.enter(source)
    channel.receive(b"".join(b"%d\r\n" % n for n in range(100)))
    renderer.draw(limit=50)
    renderer.flush()
    note = "[layer: 96 lines went by too fast to show]"
    assert terminal.emulator.screen.text().splitlines() == [note, "96", "97", "98", "99", ""]


def test_lines_that_clear_erased_are_not_reported_as_lost():
    terminal = FakeTerminal(columns=60)
    renderer, source, channel = rendering(terminal, columns=60)
    renderer.enter(source)
    channel.receive(b"old\r\n" * (LINES + 1) + b"\x1b[H\x1b[2J\x1b[3Jnew")
    renderer.draw()
    renderer.flush()
    assert terminal.emulator.screen.text().split() == ["new"]
