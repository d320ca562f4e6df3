"""A subclass, or a stream's tables, are used where pyte would use them."""

import io

import pyte
import pytest

import ttysw
from ttysw import pyte as ours

OUTPUT = (
    "one two three four five\r\n\tx\b\a\x1b[H\x1b[2;3H\x1b[3;1f"
    "\x1b[A\x1b[2B\x1b[C\x1b[D\x1b[E\x1b[F\x1b[4G\x1b[2d"
    "\x1b[1;31m日本\x1b[m\x1b[K\x1b[1J\x1b[L\x1b[M\x1b[@\x1b[P\x1b[2X\x1b[1;2r\x1bM\x1bD\x1bD\x1bM\x1bH\x1b[3g"
    "\x1b[4hab\x1b[4l\x1b[?25l\x1b[?7777h\x1b]0;both\a\x1b[c\x1b[5n\x1b#8\x1b7\x1b[5Z\x1bc"
)


def calls(library, name, stream):
    heard = []

    def method(self, *args, **kwargs):
        heard.append((args, kwargs))
        return getattr(library.Screen, name)(self, *args, **kwargs)

    stream(type("Subclass", (library.Screen,), {name: method})(8, 3)).feed(OUTPUT)
    return heard


@pytest.mark.parametrize("name", sorted(pyte.Stream.events))
@pytest.mark.parametrize("stream", [ttysw.Stream, pyte.Stream])
def test_an_override_gets_the_calls_that_pyte_makes(name, stream):
    assert calls(ttysw, name, stream) == calls(pyte, name, pyte.Stream)


def test_an_override_diverts_only_what_leads_to_it():
    class Subclass(ttysw.Screen):
        def cursor_position(self, line, column):
            super().cursor_position(line, column)

    screen = Subclass(8, 3)
    stream = ttysw.Stream(screen)
    stream.feed("a\x1b[2Hb")
    parser = stream._vt_dispatcher.parser
    assert (parser.direct, parser.diverted_controls, parser.diverted_csi.bit_count()) == (True, 0, 3)
    assert screen.rows() == ["a", "b", ""]


def test_draw_gets_whole_characters_however_the_bytes_are_split():
    screen, drawn = ttysw.Screen(8, 3), []
    stream = ttysw.ByteStream(screen)
    screen.draw = drawn.append
    for piece in (b"a\xe6\x97", b"\xa5b\xff\x7fc"):
        stream.feed(piece)
    assert "".join(drawn) == "a日b\ufffdc"


def test_suns_sequences_call_overrides():
    heard = []

    class Subclass(ttysw.Screen):
        def select_graphic_rendition(self, *attrs):
            heard.append(("SGR", attrs))

        def set_margins(self, top=None, bottom=None):
            heard.append((top, bottom))

    screen = Subclass(8, 3, term="sun-cmd")
    screen._vt.exact_sun = False
    ttysw.Stream(screen).feed("\x1b[s\x1b[2;3r")
    assert heard == [("SGR", ()), (2, 3)]


def test_a_subclass_has_attributes_of_its_own():
    class Subclass(ttysw.Screen):
        def __init__(self):
            self.title, self.columns, self.mode = "early", 1, set()
            super().__init__(4, 2)
            self.alternate = self.text = self._dirty = self._buffer = self.history = "mine"

        def reset(self):
            self.was_reset = True
            super().reset()

    screen = Subclass()
    ttysw.Stream(screen).feed("a")
    assert (screen.alternate, screen.was_reset, screen.display[0], screen.dirty) == (
        "mine",
        True,
        "a   ",
        {0, 1},
    )


def test_a_subclass_keeps_the_rows_that_scroll_away():
    kept = []

    class Subclass(ttysw.Screen):
        def index(self):
            if self.cursor.y == self.lines - 1:
                kept.append(self.buffer[0])
            super().index()

    ttysw.Stream(Subclass(2, 2)).feed("aabbccdde")
    assert [row[0].data for row in kept] == ["a", "b", "c"]


def test_additions_to_a_streams_tables():
    heard = []

    class Stream(ours.Stream):
        basic = ours.Stream.basic | {"\x05": "hear"}
        escape = ours.Stream.escape | {"k": "hear"}
        csi = ours.Stream.csi | {"S": "hear", "A": "hear"}

    class Screen(ours.Screen):
        def hear(self, *args, **kwargs):
            heard.append((args, kwargs))

    Stream(Screen(8, 3)).feed("\x05\x1bk\x1b[2;3S\x1b[?A")
    assert heard == [((), {}), ((), {}), ((2, 3), {}), ((0,), {"private": True})]


def test_listeners_that_are_not_our_screens():
    log, screen = io.StringIO(), pyte.Screen(4, 1)
    for listener in (ttysw.DebugScreen(to=log), screen):
        ttysw.ByteStream(listener).feed("é\x1b[2C".encode())
    assert [ours.screens.DebugEvent.from_string(line).name for line in log.getvalue().splitlines()] == [
        "draw",
        "cursor_forward",
    ]
    assert screen.display == ["é   "]


def test_text_survives_without_utf8():
    screen = ttysw.Screen(4, 1)
    stream = ttysw.Stream(screen)
    stream.use_utf8 = False
    stream.feed("я\x1b(0q\x1b(B\x9b1m✓")
    assert (screen.rows(), screen.buffer[0][2].bold) == (["я─✓"], True)
