import pytest

from tests.ttysw.transcript import feed, terminal
from ttysw.view.selection import Selection, Unit
from ttysw.view.words import DELIMITERS, word_at
from ttysw.vt.text import Position, Span


def everything(emulator):
    selection = Selection(emulator.terminal)
    selection.select_all()
    return selection.text()


@pytest.mark.parametrize(
    ("before", "word", "after"),
    [
        ("see ", "/usr/share/my-file.tar.gz", " x"),
        ("in ", "~/a+b/c@2x_%20.png", "."),
        ('File "', "src/\xe9t\xe9.py", '", line 3'),
        ("", "src/a.c", ":12:3: error"),
        ("cd ", "../..", ""),
        ("\u2502", "notes.txt", "\u2502"),
        ("(", "HTTPS://a.example:80/Sun_(OS)?a=1,2#b", "), and"),
        ("['http://a/','", "http://b/", "']"),
        ("use ", "postgres://me:secret@db:5432/x", "."),
        ("origin ", "git@a.example:me/x.git", " (fetch)"),
    ],
)
def test_a_double_click_anywhere_takes_the_whole_path_or_url(before, word, after):
    line = before + word + after
    selection = Selection(terminal(line, columns=17).terminal)
    selection.delimiters = DELIMITERS
    for index in range(len(before), len(before + word)):
        selection.begin(Position(*divmod(index, 17)), Unit.WORD)
        assert selection.text() == word
        assert line[slice(*word_at(line, index, DELIMITERS))] == word


@pytest.mark.parametrize("columns", [40, 5, 13, 80])
def test_tabs_are_copied_from_the_screen_and_the_history_at_any_width(columns):
    text = "all:\n\tcc\ta.c\n1234567\t\tx\t\n        spaces \tand\n\u65e5\t\u672c\nend"
    emulator = terminal(text.replace("\n", "\r\n"), columns=40)
    emulator.screen.resize(4, columns)
    assert everything(emulator) == text


@pytest.mark.parametrize(
    ("sent", "copied"),
    [
        ("0123456789\r\tX", "01234567X9"),
        ("\tX\rab", "ab      X"),
        ("\tX\r\x1b[3Cab", "   ab   X"),
        ("\x1b[3g\x1b[21G\x1bH\ra\tb", "a\tb"),
        ("\x1b[?1049ha\tb", "a       b"),
    ],
)
def test_only_a_whole_tab_over_empty_cells_is_a_tab(sent, copied):
    assert everything(terminal(sent, columns=40)) == copied


def test_part_of_a_tab_and_the_screens_text_are_blanks():
    screen = terminal("a\tb\t", columns=40, lines=1).terminal
    selection = Selection(screen)
    selection.select(Span(Position(0, 0), Position(0, 3)))
    assert (selection.text(), screen.reader.text()) == ("a  ", "a       b\n")


@pytest.mark.parametrize(
    "clear", ["\x1b[H\x1b[2J", "\x1b[2J\x1b[H", "\x1b[H\x1b[J", "\x1b[H\x1b[2J\x1b[J", "\x1bc"]
)
def test_clearing_keeps_the_screen_once(clear):
    emulator = terminal("one\r\ntwo")
    feed(emulator, clear + clear + "new")
    assert everything(emulator) == "one\ntwo\nnew"


@pytest.mark.parametrize(
    "sent", ["$ old\r\x1b[J", "\x1b[?1049hold\x1b[2J\x1b[?1049l", "old\x1b[H\x1b[2J\x1b[3J"]
)
def test_what_is_not_kept(sent):
    assert everything(terminal(sent + "new")) == "new"
