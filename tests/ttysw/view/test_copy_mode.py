"""Copy mode: keys in, copied text out."""

import pytest

from ttysw.emulator import Emulator
from ttysw.view.copy_mode import CopyMode
from ttysw.view.selection import Selection
from ttysw.view.viewport import Viewport

TEXT = "one two.three\r\n\r\n  日本 four\r\na line that wraps around\r\nlast One\r\n$ "


def start(style="vi", height=None):
    emulator = Emulator(16, 4, term="xterm")
    emulator.feed(TEXT.encode())
    screen = emulator.terminal
    viewport = Viewport(screen)
    return emulator, viewport, CopyMode(screen, viewport, Selection(screen), style, height)


@pytest.mark.parametrize(
    ("style", "keys", "copied"),
    [
        ("vi", "g v e y", "one"),
        ("vi", "g w v E y", "two.three"),
        ("vi", "g 3 w v $ y", "three"),
        ("vi", "g $ v b b y", ".three"),
        ("vi", "g v t . y", "one two"),
        ("vi", "g } j ^ v l y", "日本"),
        ("vi", "k k y", "a line that wraps around"),
        ("vi", "k k 0 w v $ y", "line that wraps around"),
        ("vi", "g V 2 j y", "one two.three\n\n  日本 four"),
        ("vi", "k 0 Ctrl+v l k k y", "a\ns\nla"),
        ("vi", "? o n e Return v b y", "last O"),
        ("vi", "? o n e Return n v w y", "one t"),
        ("vi", "g / O Return v e y", "One"),
        ("vi", "? f o u r Escape k y", "last One"),
        ("vi", "g w v e o b y", "one two"),
        ("emacs", "Alt+< Ctrl+@ Alt+f Alt+f Alt+w", "one two"),
        ("emacs", "Ctrl+p Ctrl+a Ctrl+f Ctrl+@ Ctrl+e Alt+w", "ast One"),
        ("emacs", "Ctrl+r o n e Ctrl+r Ctrl+@ Alt+f Alt+w", "one"),
    ],
)
def test_keys(style, keys, copied):
    *_, mode = start(style)
    *before, last = map(mode.press, keys.split())
    assert (set(before), last) == ({None}, ("copy", copied))


def test_the_view_stays_on_its_text_until_the_end():
    emulator, viewport, mode = start()
    top = viewport.top
    emulator.feed(b"\r\nmore" * 10)
    assert viewport.top == top
    assert mode.press("q") == ("cancel", "")
    mode.close()
    assert viewport.following


def test_a_shorter_view_reaches_both_ends():
    *_, mode = start(height=3)
    assert mode.cursor.line == mode.lines[-1] == 6
    mode.press("g")
    assert mode.cursor.line == mode.lines[0] == 0


def test_a_failed_search_says_so():
    *_, mode = start()
    for key in "?zz":
        mode.press(key)
    assert mode.status == "Search up: zz  Not found"
