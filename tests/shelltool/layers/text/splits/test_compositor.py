"""Whatever the programs print, each rectangle of the terminal ends up showing its own grid."""

import pytest
from hypothesis import given, settings

from shelltool.layers.text.input.mouse_reports import REPORT, decode_report
from shelltool.layers.text.splits.compositor import Compositor, Place
from shelltool.layers.text.splits.footer import Footer
from shelltool.layers.text.splits.pointer import Pointer
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.tiling import Rect
from tests.shelltool.layers.support import PATIENCE
from tests.shelltool.layers.text.output.fake_terminal import FakeTerminal
from tests.shelltool.layers.text.output.test_renderer import outputs
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel

PLACES = {"one": Rect(1, 0, 5, 8), "two": Rect(1, 9, 2, 8), "three": Rect(4, 9, 2, 8)}


class Splits:
    def __init__(self, lines=6, columns=17):
        self.terminal = FakeTerminal(lines=lines, columns=columns)
        self.screen = self.terminal.emulator.screen
        capabilities = Capabilities("xterm")
        capabilities.encoding = "utf-8"
        self.sent = {name: bytearray() for name in PLACES}
        self.channels = {
            name: Channel(
                self.terminal.loop, Emulator(area.columns, area.lines, term="xterm"), self.sent[name].extend
            )
            for name, area in PLACES.items()
        }
        self.compositor = Compositor(self.terminal, capabilities, Footer(capabilities))
        self.focus(self.channels["one"])
        self.pointer = Pointer(self.compositor, self.focus, lambda row, column: None)

    def focus(self, channel):
        self.focused = channel
        self.compositor.arrange([Place(self.channels[n], area, n) for n, area in PLACES.items()], channel)

    def print(self, **texts):
        for name, text in texts.items():
            self.channels[name].receive(text.encode())

    def mouse(self, reports):
        for report in REPORT.finditer(reports):
            self.pointer.handle(decode_report(report))

    def until(self, condition):
        self.terminal.loop.run_until(condition, PATIENCE)

    def see(self, *rows):
        self.until(lambda: [row.rstrip() for row in self.screen.display] == list(rows))

    def shows(self, name):
        area, own = PLACES[name], self.channels[name].screen
        return all(
            self.screen.buffer[area.top + y][area.left + x] == own.buffer[y][x]
            for y in range(area.lines)
            for x in range(area.columns)
        )


@settings(max_examples=15)
@given(outputs, outputs)
def test_each_rectangle_keeps_up_with_its_grid(left, right):
    splits = Splits()
    for one, three in zip(left, right, strict=False):
        splits.print(one=one, three=three)
        splits.compositor.update()
        splits.until(lambda: all(map(splits.shows, PLACES)))


def test_borders_names_and_the_footer():
    splits = Splits()
    splits.print(one="a\r\nb\r\nc\r\nd\r\n日本語日", two="12345678", three="x\r\ny")
    top = ("─ one ──┬─ two ──", "a       │12345678", "b       │", "c       ├─ three ")
    top = tuple(row.rstrip() for row in top)
    splits.see(*top, "d       │x", "日本語日│y")
    splits.compositor.footer.message = "two\nlines"
    splits.compositor.update()
    splits.see(*top, "two", "lines")
    splits.compositor.footer.message = ""
    splits.compositor.update()
    splits.see(*top, "d       │x", "日本語日│y")


def test_a_terminal_that_is_too_small_shows_a_part():
    splits = Splits(lines=3, columns=12)
    splits.print(one="a", two="12日", three="x")
    splits.see("─ one ──┬─ t", "a       │12", "        │")


def test_the_terminal_is_given_back_as_it_was():
    splits = Splits()
    splits.print(one="\x1b[?1h\x1b[?25lone", two="\x1b[?1003h\x1b[?5h")
    splits.until(lambda: splits.shows("one") and splits.screen.cursor.hidden)
    splits.compositor.close()
    assert set(splits.terminal.emulator.terminal.modes) == set(Emulator(term="xterm").terminal.modes)
    assert not splits.screen.text().strip()


@pytest.mark.parametrize(
    ("modes", "reports", "expected"),
    [
        pytest.param("1000;1006", b"\x1b[<0;11;6M\x1b[<0;11;6m", b"\x1b[<0;2;2M\x1b[<0;2;2m", id="a click"),
        pytest.param("1000", b"\x1b[<2;10;5M", b'\x1b[M"!!', id="in the layer's encoding"),
        pytest.param("1000;1006", b"\x1b[M *%\x1b[M#*%", b"\x1b[<0;1;1M\x1b[<0;1;1m", id="from the oldest"),
        pytest.param(
            "1002;1006", b"\x1b[<0;12;6M\x1b[<32;1;1M", b"\x1b[<0;3;2M\x1b[<32;1;1M", id="dragged out"
        ),
        pytest.param("1000;1006", b"\x1b[<0;12;6M\x1b[<32;13;6M", b"\x1b[<0;3;2M", id="no unwanted moves"),
        pytest.param("1000;1006", b"\x1b[<0;12;4M\x1b[<0;12;4m", b"", id="on its name"),
        pytest.param("7", b"\x1b[<0;12;6M", b"", id="not asked for"),
    ],
)
def test_a_click_focuses_and_is_translated(modes, reports, expected):
    splits = Splits()
    splits.print(one="\x1b[?1003h", three=f"\x1b[?{modes}h")
    splits.mouse(reports)
    assert splits.sent == {"one": b"", "two": b"", "three": expected}
    assert splits.focused is splits.channels["three"]


def test_the_wheel_scrolls_the_layer_under_it():
    splits = Splits()
    splits.print(one="\r\n".join("abcdefghi"), two="\x1b[?1049h")
    splits.mouse(b"\x1b[<64;1;2M\x1b[<65;10;2M")
    assert splits.sent["two"] == b"\x1b[B" * 3
    splits.until(lambda: [row[0] for row in splits.screen.display[1:]] == list("bcdef"))
    splits.compositor.typed()
    splits.until(lambda: splits.shows("one"))
