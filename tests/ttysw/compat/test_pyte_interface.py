"""A program written for pyte can take our screen."""

import copy
import subprocess
import sys

import pyte
import pytest

import ttysw

SESSION = (
    "\x1b[1;31mred\x1b[m\r\n\x1b[48;2;1;2;3m日本\x1b[m\tx\x1b[3;4r\x1b[4;2H\x1b[4;92me\u0301\n!".encode()
)


@pytest.mark.parametrize("stream", [ttysw.ByteStream, pyte.ByteStream])
def test_the_same_screen_as_pytes(stream):
    ours, theirs = ttysw.Screen(12, 5), pyte.Screen(12, 5)
    stream(ours).feed(SESSION)
    pyte.ByteStream(theirs).feed(SESSION)
    assert isinstance(ours, pyte.Screen)
    assert ours.display == theirs.display
    assert [list(row.values()) for row in ours.buffer.values()] == [
        [theirs.buffer[y][x] for x in range(12)] for y in range(5)
    ]
    for name in ("x", "y", "attrs", "hidden"):
        assert getattr(ours.cursor, name) == getattr(theirs.cursor, name)
    assert (ours.margins, ours.tabstops) == (theirs.margins, theirs.tabstops)


def test_dirty_rows():
    screen = ttysw.Screen(10, 5)
    screen.dirty.clear()
    ttysw.Stream(screen).feed("\x1b[3Hx")
    assert screen.dirty == {2}


def test_a_subclass_hears_what_it_overrides():
    heard = []

    class Listening(ttysw.Screen):
        def linefeed(self):
            heard.append("LF")
            super().linefeed()

        def write_process_input(self, data):
            heard.append(data)

    ttysw.ByteStream(Listening(10, 5)).feed(b"a\n\x1b[6n")
    assert heard == ["LF", "\x1b[2;2R"]


def test_a_deep_copy_goes_its_own_way():
    screen = ttysw.Screen(10, 5)
    screen.notes = ["a host's own"]
    ttysw.ByteStream(screen).feed(SESSION)
    before = screen.display
    twin = copy.deepcopy(screen)
    assert (twin.display, twin.buffer[0][0], twin.margins) == (before, screen.buffer[0][0], screen.margins)
    assert twin.notes == screen.notes and twin.notes is not screen.notes
    ttysw.ByteStream(twin).feed(b"\x1b[?25l\x1b[Hnew")
    assert (twin.buffer[0][0].data, twin.cursor.x, twin.cursor.hidden) == ("n", 3, True)
    assert (screen.display, screen.cursor.hidden) == (before, False)


def test_a_size_must_be_whole():
    with pytest.raises(TypeError, match="whole numbers"):
        ttysw.Screen(80.0, 3)


def test_pyte_is_loaded_only_for_a_screen():
    program = """
import sys, ttysw, shelltool.layers.main, shelltool.window.window
emulator = ttysw.Emulator()
emulator.feed(b"\\x1b[1mok")
print("pyte" in sys.modules, "wcwidth" in sys.modules, emulator.screen.buffer[0][0].bold)
"""
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [b"False", b"False", b"True"]


def test_the_mode_set_is_the_terminals_own():
    screen = ttysw.Screen(3, 2)
    before = screen.mode.copy()
    screen.mode.remove(pyte.modes.DECAWM)
    screen.mode.update([pyte.modes.LNM, 12345])
    screen.draw("abcd")
    assert screen.display == ["abd", "   "]
    assert screen.mode ^ before == {pyte.modes.DECAWM, pyte.modes.LNM, 12345}
    screen.reset()
    assert screen.mode == before


def test_a_subclass_hears_of_labels_modes_and_the_bell():
    heard = []

    class Listening(ttysw.Screen):
        def set_title(self, param):
            heard.append(param)

        def set_mode(self, *numbers, private=False):
            heard.append((numbers, private))

        def bell(self):
            heard.append("BEL")

    screen = Listening(10, 5)
    ttysw.ByteStream(screen).feed(b"\x1b]2;new\a\x1b[?1049h\a")
    assert heard == ["new", ((1049,), True), "BEL"]
    assert (screen.title, screen.alternate) == ("", False)


def test_an_emulators_screen_outlives_a_restore():
    source, emulator = ttysw.Emulator(), ttysw.Emulator()
    source.feed(b"\x1b[?25lnew")
    buffer, cursor = emulator.screen.buffer, emulator.screen.cursor
    emulator.restore(source.snapshot())
    assert (buffer[0][0].data, cursor.x, cursor.hidden) == ("n", 3, True)
