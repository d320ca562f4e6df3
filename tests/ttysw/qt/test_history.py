"""Scrolling back, jumping between prompts, and searching."""

import re

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QScrollBar

from tests.ttysw.qt.driving import WHITE, Driven
from ttysw import Emulator

NUMBERS = "\n".join(map(str, range(100)))


def test_the_view_stays_on_its_text_until_a_key_is_typed(qtbot):
    terminal = Driven(qtbot, NUMBERS)
    terminal.press_keys("Shift+PgUp")
    assert terminal.top_row() == "91"
    for _ in range(4):
        terminal.turn_wheel(30)
    terminal.print("\nmore\nmore")
    assert (terminal.top_row(), terminal.take_sent()) == ("88", b"")
    terminal.press_keys("Ctrl+Shift+Home")
    assert terminal.top_row() == "0"
    terminal.press_keys("X")
    assert terminal.top_row() == "97"


def test_a_full_screen_program_gets_the_scrolling_keys(qtbot):
    terminal = Driven(qtbot, NUMBERS + "\x1b[?1049h")
    terminal.press_keys("Shift+PgUp")
    assert terminal.take_sent() == b"\x1b[5;2~"


def test_the_scrollbar_covers_the_history(qtbot):
    terminal = Driven(qtbot, NUMBERS, scrollbar=True)
    bar = terminal.findChild(QScrollBar)
    qtbot.waitUntil(lambda: bar.value() == bar.maximum() == 95)
    bar.setValue(10)
    assert (terminal.top_row(), terminal.channel.screen.columns) == ("10", 20)
    terminal.press_keys("Ctrl+Shift+K")
    qtbot.waitUntil(lambda: bar.maximum() == 0)
    assert terminal.top_row() == "95"


def command(line, output):
    return f"\x1b]133;A\a$ \x1b]133;B\a{line}\n\x1b]133;C\a{output}\x1b]133;D;0\a"


def test_jumping_between_prompts_and_selecting_output(qtbot):
    session = command("one", "a\nb\n") + command("two", NUMBERS + "\n") + command("true", "")
    terminal = Driven(qtbot, session + "\x1b]133;A\a$ ")
    terminal.press_keys("Ctrl+Shift+O")
    assert terminal.selected_text() == NUMBERS
    terminal.press_keys("Ctrl+Shift+Up", "Ctrl+Shift+Up", "Ctrl+Shift+O")
    assert (terminal.top_row(), terminal.selected_text()) == ("$ one", "a\nb")
    terminal.press_keys("Ctrl+Shift+Down")
    assert terminal.top_row() == "$ two"
    terminal.press_keys("Ctrl+Shift+Down")
    assert terminal.top_row() == "97"


def search(terminal, text, *options):
    terminal.press_keys("Ctrl+Shift+F", *options)
    QTest.keyClicks(QApplication.focusWidget(), text)


def status(terminal):
    return "".join(label.text() for label in terminal.findChildren(QLabel) if label.isVisible())


def test_search_goes_back_from_the_end_and_round(qtbot):
    terminal = Driven(qtbot, NUMBERS.replace("\n20", "\nNeedle").replace("\n60", "\na needle"), columns=60)
    search(terminal, "needle")
    tops = [terminal.top_row()]
    for chord in ("Return", "Return", "Shift+Return"):
        terminal.press_keys(chord)
        tops.append(terminal.top_row())
    assert tops == ["58", "18", "58", "18"]
    with qtbot.waitSignal(terminal.selection_changed):
        terminal.press_keys("F5", "Esc")
    assert (terminal.hasFocus(), terminal.selected_text(), terminal.take_sent()) == (True, "Needle", b"")


def test_only_matches_in_view_are_placed_in_a_very_long_line():
    emulator = Emulator(10, 5, term="xterm")
    emulator.feed(b"abc" * 10_000)
    spans = list(emulator.terminal.reader.find(re.compile("abc"), 1, 2))
    assert [span.start for span in spans] == [(0, 9), (1, 2), (1, 5), (1, 8)]


def test_all_matches_are_marked_and_the_current_one_differently(qtbot):
    terminal = Driven(qtbot, "\n\n\nx y  x y", columns=60)
    search(terminal, "x y")
    (other,), (current,), (between,) = (terminal.colours(3, column) for column in (1, 6, 4))
    assert between == WHITE
    assert len({other, current, between}) == 3


@pytest.mark.parametrize(
    ("text", "options", "shown", "found"),
    [
        (r"b\d+$", ["Alt+R"], "", "B12"),
        (r"b\d+$", ["Alt+R", "Alt+C"], "No match", ""),
        ("a.(", [], "", "a.("),
        ("a.(", ["Alt+R"], "Bad pattern", ""),
    ],
)
def test_search_options(qtbot, text, options, shown, found):
    terminal = Driven(qtbot, "a.( B12\n", columns=80)
    search(terminal, text, *options)
    assert status(terminal).partition(":")[0] == shown
    terminal.press_keys("Esc")
    assert terminal.selected_text() == found


def test_a_pattern_that_backtracks_for_ever_is_given_up(qtbot, monkeypatch):
    monkeypatch.setattr("ttysw.view.search.LONGEST_SEARCH", 0.05)
    terminal = Driven(qtbot, "a" * 70 + "\n", columns=80)
    search(terminal, "(a|aa)+[bc]", "Alt+R")
    assert status(terminal) == "This pattern takes too long"
