import os

import pytest
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QContextMenuEvent, QDesktopServices
from PySide6.QtWidgets import QApplication, QMenu

from tests.ttysw.qt.driving import (
    ALT,
    CTRL,
    MIDDLE,
    NO_BUTTON,
    PLAIN,
    RIGHT,
    SHIFT,
    WHITE,
    Driven,
    drop,
)

TEXT = "one two_2.three\nwrapped over the endlessly long row\n\nlast"
NUMBERS = "\n".join(map(str, range(100)))


@pytest.mark.parametrize(
    ("cell", "clicks", "selected"),
    [
        ((0, 5), 1, ""),
        ((0, 5), 2, "two_2.three"),
        ((0, 3), 2, " "),
        ((1, 18), 2, "endlessly"),
        ((2, 1), 2, "endlessly"),
        ((2, 1), 3, "wrapped over the endlessly long row"),
        ((0, 1), 4, "one two_2.three\nwrapped over the endlessly long row"),
    ],
)
def test_clicks_select(qtbot, cell, clicks, selected):
    terminal = Driven(qtbot, TEXT)
    terminal.click(*cell, times=clicks)
    assert terminal.selected_text() == selected


def test_delimiters_are_a_setting(qtbot):
    terminal = Driven(qtbot, TEXT, delimiters=" .")
    terminal.click(0, 5, times=2)
    assert terminal.selected_text() == "two_2"


@pytest.mark.parametrize(
    ("text", "start", "end", "held", "selected"),
    [
        (TEXT, (1, 7), (0, 10), PLAIN, "three\nwrapped"),
        (TEXT, (0, 4), (2, 1), ALT, "ne\nrap\ness"),
        ("a日本語b", (0, 2), (0, 6), PLAIN, "本語"),
    ],
)
def test_dragging_selects_and_copy_copies(qtbot, text, start, end, held, selected):
    terminal = Driven(qtbot, text)
    with qtbot.waitSignal(terminal.selection_changed):
        terminal.drag(start, end, held)
    terminal.press_keys("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == selected
    assert terminal.take_sent() == b""


def test_the_selection_is_painted(qtbot):
    terminal = Driven(qtbot, "a   b")
    terminal.drag((0, 0), (0, 2))
    assert WHITE not in terminal.colours(0, 0, 1, 2)
    assert terminal.colours(0, 2) == {WHITE}


def test_copy_with_nothing_selected_says_so(qtbot):
    terminal = Driven(qtbot, columns=40)
    terminal.press_keys("Ctrl+Shift+C")
    assert terminal.notice() == "Nothing is selected"


def test_shift_click_extends(qtbot):
    terminal = Driven(qtbot, TEXT)
    terminal.click(0, 5, times=2)
    terminal.click(1, 2, held=SHIFT)
    assert terminal.selected_text() == "two_2.three\nwrapped"


def test_the_middle_button_pastes_or_adjusts(qtbot):
    terminal = Driven(qtbot, TEXT)
    QApplication.clipboard().setText("ls")  # off screen there is no primary selection
    terminal.click(0, 0, MIDDLE)
    assert terminal.take_sent() == b"ls"
    terminal = Driven(qtbot, TEXT, middle_button="adjust")
    terminal.click(0, 4)
    assert terminal.selected_text() == "t"
    terminal.click(0, 15, MIDDLE)
    assert terminal.selected_text() == "two_2.three"
    terminal.click(0, 6, MIDDLE)
    assert (terminal.selected_text(), terminal.take_sent()) == ("o_2.three", b"")


def test_a_selection_survives_output_but_not_being_overwritten(qtbot):
    terminal = Driven(qtbot, "keep me\n")
    terminal.click(0, 1, times=2)
    terminal.print(NUMBERS)
    assert terminal.selected_text() == "keep"
    terminal.drag((4, 0), (4, 2))
    assert terminal.selected_text() == "99"
    terminal.print("\rxx")
    assert terminal.selected_text() == ""


def test_dragging_past_the_edge_scrolls(qtbot):
    terminal = Driven(qtbot, NUMBERS)
    terminal.mouse("press", 4, 2)
    terminal.mouse("move", -30, 0)
    qtbot.waitUntil(lambda: terminal.top_row() == "0")
    terminal.mouse("release", -30, 0)
    assert terminal.selected_text() == NUMBERS


def test_select_all(qtbot):
    terminal = Driven(qtbot, NUMBERS + "\n")
    terminal.press_keys("Ctrl+Shift+A")
    assert terminal.selected_text() == NUMBERS


def test_a_program_that_tracks_the_mouse_gets_it_unless_shift_is_held(qtbot):
    terminal = Driven(qtbot, "text\x1b[?1002;1006h")
    terminal.mouse("press", 1, 2)
    for column in (2.3, 3, 3.3):
        terminal.mouse("move", 1, column)
    terminal.mouse("release", 9, 99)
    terminal.turn_wheel(-120)
    terminal.click(0, 0, RIGHT, CTRL)
    reports = b"0;3;2M 32;4;2M 0;20;5m 65;1;1M 18;1;1M 18;1;1m"
    assert terminal.take_sent() == b"".join(b"\x1b[<" + report for report in reports.split())
    assert open_menu(terminal) is None
    terminal.drag((0, 0), (0, 3), SHIFT)
    assert (terminal.selected_text(), terminal.take_sent()) == ("tex", b"")


def test_the_wheel_sends_arrows_to_a_full_screen_program(qtbot):
    terminal = Driven(qtbot, "\x1b[?1049h\x1b[?1h")
    terminal.turn_wheel(120)
    assert terminal.take_sent() == b"\x1bOA" * 3


def test_the_wheel_is_upright_with_alt_however_qt_reports_it(qtbot):
    terminal = Driven(qtbot, "\x1b[?1000;1006h")
    terminal.turn_wheel(120, ALT)
    terminal.turn_wheel(0, ALT, sideways=120)
    terminal.turn_wheel(0, sideways=120)
    assert terminal.take_sent() == b"\x1b[<72;1;1M\x1b[<72;1;1M\x1b[<66;1;1M"


@pytest.mark.parametrize("menu_opens", [False, True])
def test_a_drag_ends_even_if_its_release_goes_elsewhere(qtbot, menu_opens):
    terminal = Driven(qtbot, TEXT)
    terminal.mouse("press", 0, 0)
    terminal.mouse("move", 0, 3)
    with qtbot.waitSignal(terminal.selection_changed):
        if menu_opens:
            terminal.mouse("press", 0, 3, RIGHT)
        else:
            terminal.mouse("move", 1, 3, NO_BUTTON)
    assert terminal.selected_text() == "one"


def test_a_program_hears_of_a_release_that_went_elsewhere(qtbot):
    terminal = Driven(qtbot, "\x1b[?1002;1006h")
    terminal.mouse("press", 0, 0)
    terminal.mouse("move", 0, 3, NO_BUTTON)
    assert terminal.take_sent() == b"\x1b[<0;1;1M\x1b[<0;4;1m"


def uri_list(*uris):
    data = QMimeData()
    data.setData("text/uri-list", "".join(f"{uri}\r\n" for uri in uris).encode())
    return data


@pytest.mark.parametrize(
    ("uris", "typed"),
    [
        (["file:///tmp/a%20b", "file:///tmp/c"], "'/tmp/a b' /tmp/c "),
        (["file://localhost/a%25", f"file://{os.uname().nodename}/%C3%A9"], "/a% '/é' "),
        (["file:///caf%E9"], "$'/caf\\351' "),
        (
            ["file://elsewhere.example/a", "https://a.example/"],
            "file://elsewhere.example/a https://a.example/ ",
        ),
    ],
)
def test_dropped_files_are_typed_quoted(qtbot, uris, typed):
    terminal = Driven(qtbot)
    assert drop(terminal, uri_list(*uris)) == Qt.DropAction.CopyAction
    assert terminal.take_sent().decode() == typed


def test_a_drop_that_can_only_be_a_move_is_refused(qtbot):
    terminal = Driven(qtbot)
    assert drop(terminal, uri_list("file:///tmp/a"), Qt.DropAction.MoveAction) is None
    assert terminal.take_sent() == b""


@pytest.fixture
def opened(monkeypatch):
    urls = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: urls.append(url.toString()) or True)
    return urls


def linked(target):
    return f"\x1b[H\x1b]8;;{target}\x1b\\click\x1b]8;;\x1b\\"


def test_a_link_is_shown_and_then_opened_by_ctrl_click(qtbot, opened):
    terminal = Driven(qtbot, linked("https://bank.example@evil.example/<b>"), columns=80)
    terminal.mouse("move", 0, 1, NO_BUTTON)
    assert terminal.notice() == "Ctrl+click opens https://evil.example/%3Cb%3E"
    terminal.click(0, 1)
    assert opened == []
    terminal.click(0, 1, held=CTRL)
    assert len(opened) == 1
    terminal.mouse("move", 1, 1, NO_BUTTON)
    assert terminal.notice() == ""


def test_a_link_swapped_under_the_pointer_is_not_opened(qtbot, opened):
    terminal = Driven(qtbot, linked("https://good.example"))
    terminal.mouse("move", 0, 1, NO_BUTTON)
    terminal.print(linked("https://evil.example"))
    terminal.click(0, 1, held=CTRL)
    assert opened == []


@pytest.mark.parametrize(
    ("target", "opens"),
    [
        ("file://{}/notes", True),
        ("file://localhost{}", True),
        ("file://elsewhere.example{}/notes", False),
        ("file://{}/program", False),
        ("file://{}/start.desktop", False),
        ("file://{}/missing", False),
        ("ssh://host.example", False),
    ],
)
def test_links_do_not_start_programs(qtbot, opened, tmp_path, target, opens):
    for name, mode in (("notes", 0o644), ("program", 0o755), ("start.desktop", 0o644)):
        (tmp_path / name).touch(mode)
    terminal = Driven(qtbot, linked(target.format(tmp_path)))
    terminal.mouse("move", 0, 1, NO_BUTTON)
    terminal.click(0, 1, held=CTRL)
    assert len(opened) == opens


def open_menu(terminal):
    point = terminal.point(0, 1).toPoint()
    QApplication.sendEvent(terminal, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point, PLAIN))
    return terminal.findChild(QMenu)


def items(menu):
    return {action.text(): action for action in menu.actions() if not action.isSeparator()}


def test_the_term_pane_menu(qtbot):
    terminal = Driven(qtbot, linked("https://a.example/?b&c"))
    terminal.menu_created.connect(lambda menu: menu.addAction("Host's"))
    menu = items(open_menu(terminal))
    assert list(menu) == [
        "Enable Page Mode",
        "Copy",
        "Paste",
        "Host's",
        "Open https://a.example/?b&&c",
        "Copy Link",
    ]
    menu["Copy Link"].trigger()
    menu["Paste"].trigger()
    assert terminal.take_sent() == b"https://a.example/?b&c"


def test_page_mode_from_the_menu(qtbot):
    terminal = Driven(qtbot, term="sun-cmd", columns=40)
    items(terminal.create_menu())["Enable Page Mode"].trigger()
    terminal.print("\n".join(map(str, range(14))))
    assert terminal.notice("stop sign").startswith("STOP")
    first_page = terminal.rows()
    items(terminal.create_menu())["Continue"].trigger()
    assert terminal.rows() != first_page
    assert terminal.take_sent() == b""
    terminal.press_keys("Space")
    assert (terminal.rows()[-1], terminal.notice("stop sign"), terminal.take_sent()) == ("13", "", b" ")
    assert "Disable Page Mode" in items(terminal.create_menu())
