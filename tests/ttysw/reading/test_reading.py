"""A whole screen as text, as runs, and as HTML or SVG."""

from xml.etree import ElementTree

import pytest

from ttysw import Emulator
from ttysw.reading.runs import Run, Style

SVG = "{http://www.w3.org/2000/svg}"


def shown(text, columns=20, lines=2):
    emulator = Emulator(columns, lines, term="xterm-256color")
    emulator.feed(text.encode())
    return emulator


def test_rows_have_no_blanks_at_their_ends():
    emulator = shown("a\tb  \x1b[41m \r\ne\u0301日", 12, 3)
    assert emulator.rows() == ["a       b", "é日", ""]
    assert emulator.screen.display == ["a       b   ", "é日" + " " * 9, " " * 12]


def test_runs():
    emulator = shown("a\x1b[1;31m日b\x1b[0;4:3;38;5;196;48;2;1;2;3mc")
    assert emulator.runs() == [
        [
            Run("a", 0, 1, Style()),
            Run("日b", 1, 3, Style(fg="red", bold=True)),
            Run("c", 4, 1, Style(fg="#ff0000", bg="#010203", underline="curly")),
        ],
        [],
    ]


def test_the_history_is_read_on_request():
    emulator = shown("1\r\n2\r\n3")
    assert [row[0].text for row in emulator.runs(history=True)] == ["1", "2", "3"]
    assert ElementTree.fromstring(emulator.html(history=True)).text == "\n1\n2\n3"
    assert ElementTree.fromstring(emulator.html()).text == "\n2\n3"


def test_html_has_the_schemes_colours():
    page = ElementTree.fromstring(shown("\x1b[1;31ma\x1b[0;7mb").html(scheme="dark"))
    assert [span.get("style") for span in page] == [
        "color:#e5534b;font-weight:bold",
        "color:#161616;background:#dddddd",
    ]
    with pytest.raises(ValueError, match="unknown colour scheme 'pink'"):
        shown("").html(scheme="pink")


def test_svg_places_text_by_cell():
    picture = ElementTree.fromstring(shown("\x1b[44m日x\x1b[m\r\n  y").svg())
    places = [(text.text, text.get("x"), text.get("y")) for text in picture.iter(f"{SVG}text")]
    assert places == [("日", "0", "14"), ("x", "18", "14"), ("  y", "0", "32")]
    assert [box.get("width") for box in picture.iter(f"{SVG}rect")] == ["180", "27"]


@pytest.mark.parametrize("form", ["html", "svg"])
def test_output_cannot_add_markup(form):
    emulator = shown(
        '<b>&\x1b]8;;javascript:x\a1\x1b]8;;https://example.org/"><i>\a2\x1b]8;;\a\x1b[8msecret\x1b[m\uffff'
    )
    root = ElementTree.fromstring(getattr(emulator, form)())
    assert "".join("".join(root.itertext()).split()).rstrip("\ufffd") == "<b>&12"
    assert [node.get("href") for node in root.iter() if node.get("href")] == ['https://example.org/"><i>']
