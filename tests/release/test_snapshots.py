"""Snapshots as the release's groups send them to a client that attaches."""

from pathlib import Path

import pytest

from ttysw import Emulator
from ttysw.events import Reply

# The terminal type and the output from which the release made each file, at 10 by 4 with 50 lines of history.
SAVED = {
    "shell": (
        "xterm-256color",
        "old\r\na line that wraps\r\n\x1b[1;3;4;31;48;5;200mA\x1b[0;7;9;38;2;1;2;3mB\x1b[m日e\u0301\r\n"
        "\x1b]8;;https://example.org\x1b\\link\x1b]8;;\x1b\\\r\n\x1b]2;first\a\x1b[22t\x1b]2;second\a\x1b]1;icon\a"
        "\x1b]7;file:///usr\a\x1b[?1004h\x1b[?1004s\x1b[?1004l\x1b]4;1;#123456\a\x1b[?2004h\x1b[32m0123456789",
    ),
    "editor": (
        "xterm-256color",
        "$ edit\r\n\x1b[?1049h\x1b[Htop\x1b[4Hbottom\x1b[?1;1002;1006h\x1b[?25l\x1b[4h\x1b[5 q\x1b[>4;2m"
        "\x1b[3g\x1b[1;6H\x1bH\x1b[3;7H\x1b7\x1b[2;3r\x1b)0\x0e\x1b[2H\x1b[3",
    ),
    "sun": ("sun-cmd", "\x1b]lheader\x1b\\\x1b[>1h\x1b[2rone\r\ntwo\r\nthree\r\nfour"),
}


def restored(name):
    emulator = Emulator(term=SAVED[name][0])
    emulator.restore((Path(__file__).parent / "data" / f"{name}.snapshot").read_bytes())
    return emulator


def test_text_history_and_labels():
    emulator = restored("shell")
    screen = emulator.screen
    assert screen.text().splitlines() == ["old", "a line that wraps", "AB日e\u0301", "link", "0123456789"]
    assert (screen.lines, screen.columns, screen.history_limit) == (4, 10, 50)
    assert (screen.title, screen.icon_name, emulator.terminal.directory) == ("second", "icon", "/usr")
    emulator.feed(b"\x1b[23t")
    assert screen.title == "first"
    assert b"https://example.org" in emulator.snapshot()


def test_renditions():
    row = restored("shell").screen.buffer[1]
    plain = row[9]
    assert row[0] == plain._replace(data="A", fg="red", bg="ff00d7", bold=True, italics=True, underscore=True)
    assert row[1] == plain._replace(data="B", fg="010203", reverse=True, strikethrough=True)
    assert [row[x].data for x in (2, 3)] == ["日", ""]


@pytest.mark.parametrize(
    ("name", "more", "rows"),
    [
        pytest.param("shell", "x", "AB日é|link|0123456789|x", id="a wrap is pending"),
        pytest.param("editor", "Cq", "top|   ─||bottom", id="half a sequence, and line drawing"),
        pytest.param("editor", "m\tq", "top|     ─||bottom", id="tab stops"),
        pytest.param("editor", "m\x1b8x", "top||      x|bottom", id="the saved cursor"),
        pytest.param("editor", "m\x1b[HX", "Xtop|||bottom", id="insert mode"),
        pytest.param("editor", "m\n\n\nX", "top||X|bottom", id="margins"),
        pytest.param("editor", "m\x1b[?1049l", "$ edit|||", id="the main screen"),
        pytest.param("sun", "\r\nfive", "three|four|five|", id="Sun's scrolling step"),
    ],
)
def test_output_carries_on(name, more, rows):
    emulator = restored(name)
    emulator.feed(more.encode())
    assert "|".join(row.rstrip() for row in emulator.screen.display) == rows


@pytest.mark.parametrize(
    ("name", "query", "reply"),
    [
        ("shell", "\x1b[?2004$p", "\x1b[?2004;1$y"),
        ("shell", "\x1b[?1004r\x1b[?1004$p", "\x1b[?1004;1$y"),
        ("shell", "\x1bP$qm\x1b\\", "\x1bP1$r0;32m\x1b\\"),
        ("shell", "\x1b]4;1;?\a", "\x1b]4;1;rgb:1212/3434/5656\a"),
        *[("editor", f"m\x1b[?{mode}$p", f"\x1b[?{mode};1$y") for mode in (1, 1002, 1006)],
        ("editor", "m\x1b[?25$p", "\x1b[?25;2$y"),
        ("editor", "m\x1bP$q q\x1b\\", "\x1bP1$r5 q\x1b\\"),
        ("editor", "m\x1b[?4m", "\x1b[>4;2m"),
        ("sun", "\x1b[>1k", "\x1b[>1h"),
        ("sun", "\x1b[21t", "\x1b]lheader\x1b\\"),
    ],
)
def test_the_program_finds_its_settings(name, query, reply):
    assert restored(name).feed(query.encode()) == [Reply(reply.encode())]
