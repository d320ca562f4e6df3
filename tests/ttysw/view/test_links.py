import pytest

from ttysw import Emulator
from ttysw.view.links import link_at
from ttysw.vt.text import Position


@pytest.mark.parametrize(
    ("text", "target"),
    [
        ("see https://a.example/x?y=1#z.", "https://a.example/x?y=1#z"),
        ("(at https://a.example/b)", "https://a.example/b"),
        ("see https://a.example/Sun_(OS), it", "https://a.example/Sun_(OS)"),
        ("<mailto:me@a.example>", "mailto:me@a.example"),
        ("'https://a.example/" + "long" * 20 + "'", "https://a.example/" + "long" * 20),
        ("\x1b]8;;https://real.example\x1b\\https://shown.example\x1b]8;;\x1b\\", "https://real.example"),
        ("['http://a/','http://b/']", "http://a/"),
        ("['a:/','http://b/']", "http://b/"),
        ("http://a/b/c,http://b/", "http://a/b/c"),
        ("http://a/Ender's_Game,_1;x", "http://a/Ender's_Game,_1;x"),
        ("http://a/web/http://b/", "http://a/web/http://b/"),
        ("see HTTPS://A.example/", "HTTPS://A.example/"),
        ("MailTo:me@a.example", "MailTo:me@a.example"),
        ("nothing to see here", None),
    ],
)
def test_the_link_at_column_ten(text, target):
    emulator = Emulator(40, 5, term="xterm-256color")
    emulator.feed(text.encode())
    link = link_at(emulator.terminal, Position(emulator.terminal.top_line, 10))
    assert (link and link.target) == target
