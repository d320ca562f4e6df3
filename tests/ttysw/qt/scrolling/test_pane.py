import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QAccessible, QAction

from tests.ttysw.qt.driving import CTRL, turn_wheel
from ttysw.qt.render import frames
from ttysw.qt.scrolling.dialogs import FindDialog
from ttysw.qt.scrolling.text_menus import TextMenus


def labels(menu):
    return [action.text() for action in menu.actions() if not action.isSeparator()]


def test_enable_scrolling_shows_everything_so_far_and_disable_restores(open_pane):
    user = open_pane(scrolling=False)
    user.pane.extra_actions.append(QAction("Host's", user.pane))
    lines = "".join(f"line {n}\n" for n in range(500))
    user.show(lines)
    first = ["Enable Page Mode", "Copy", "Paste", "Enable Scrolling", "Host's"]
    assert labels(user.pane.menu()) == first
    user.choose("Enable Scrolling")
    user.wait_for(lambda: user.view.toPlainText() == lines)
    assert user.view.verticalScrollBar().isVisible()
    larger = ["History", "Edit", "Find", "Extras", "File Editor", "Scrolling", "Host's"]
    assert labels(user.pane.menu()) == larger
    user.type("half")
    user.choose("Scrolling/Disable Scrolling")
    assert labels(user.pane.menu()) == first
    assert (user.views, user.pane.focusWidget()) == ([], user.pane.terminal)
    assert (user.channel.screen.columns, user.channel.sent) == (40, b"half")
    user.choose("Enable Scrolling")
    assert user.text == lines


def test_a_host_that_adds_the_strip_keeps_the_columns(open_pane):
    user = open_pane(scrolling=False)
    pane = user.pane
    pane.strip_changed.connect(lambda pixels: pane.resize(pane.width() + pixels, pane.height()))
    pane.set_scrolling(True)
    assert user.channel.screen.columns == 40
    pane.resize(pane.size_for(20, 61))
    assert (user.channel.screen.lines, user.channel.screen.columns) == pane.grid_for(pane.size()) == (20, 61)
    user.show("x" * 61 + "\n" + "x" * 62)
    layout = user.view.document().documentLayout()
    heights = [layout.blockBoundingRect(user.view.document().findBlockByNumber(n)).height() for n in (0, 1)]
    assert heights == pytest.approx([pane.terminal.cell_size.height() * rows for rows in (1, 2)])


@pytest.mark.parametrize(
    ("term", "enter", "leave"), [("sun-cmd", "\x1b[>4l", "\x1b[>4h"), ("xterm", "\x1b[?1049h", "\x1b[?1049l")]
)
def test_a_full_screen_program_gets_a_tty_of_the_same_size(open_pane, term, enter, leave):
    user = open_pane(term)
    user.show(f"$ vi\n{enter}full screen")
    assert not user.pane.scrolling
    assert user.pane.focusWidget() is user.pane.terminal
    assert not user.item("Enable Scrolling").isEnabled()
    assert (user.channel.screen.lines, user.channel.screen.columns) == (12, 40)
    user.show(f"{leave}$ ")
    assert user.pane.focusWidget() is user.view
    assert user.text == "$ vi\n$ "


def test_tty_mode_does_not_load_the_machinery():
    program = """
import sys
from PySide6.QtWidgets import QApplication
from ttysw.pty.channel import Channel
from ttysw.emulator import Emulator
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane
application = QApplication([])
pane = TermPane(Channel(QtLoop.shared(), Emulator()))
pane.show()
pane.channel.receive(b"text")
pane.menu()
print(*sorted(name.rpartition(".")[2] for name in sys.modules if name.startswith("ttysw.qt.scrolling.")))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "pane text_settings\n"


def test_split_views_share_the_log_and_scroll_apart(user):
    user.show("".join(f"{n}\n" for n in range(100)))
    user.choose("Scrolling/Split View")
    upper, lower = user.views
    assert lower.viewport().rect().contains(lower.cursorRect().center())
    upper.verticalScrollBar().setValue(10)
    user.show("more\n" * 20)
    assert upper.firstVisibleBlock().text() == "10"
    assert lower.viewport().rect().contains(lower.cursorRect().center())
    assert upper.toPlainText() == lower.toPlainText()
    user.choose("Scrolling/Join Views")
    assert user.views == [lower]
    assert not user.item("Scrolling/Join Views").isEnabled()


def test_the_scrollbars_menu(user):
    user.show("".join(f"{n}\n" for n in range(100)))
    view = user.view
    view.verticalScrollBar().setValue(20)
    for label, top in [("Here to top", "25"), ("Previous", "20"), ("Top to here", "15")]:
        user.choose(label, view.parent().parent().scrollbar_menu(view, 5))
        assert view.firstVisibleBlock().text() == top


@pytest.mark.parametrize("way", ["keys", "wheel", "wheel in the editor"])
def test_zoom(user, way):
    height = user.view.appearance.cell.height()
    if "editor" in way:
        user.choose("File Editor/Enable")
    if way == "keys":
        user.press("Ctrl++", "Ctrl++")
    else:
        turn_wheel(user.view.viewport(), QPoint(0, 240), CTRL)
    assert user.view.appearance.cell.height() == user.pane.terminal.cell_size.height() > height
    assert (user.pane.terminal.zoom, user.channel.sent) == (2, b"")


def test_the_caret_blinks_and_then_rests(user, monkeypatch):
    monkeypatch.setattr(frames, "_BLINK_MS", 5)
    user.pane.activateWindow()
    user.wait_for(user.view.hasFocus)
    user.type("ls")
    user.press("Left")
    assert any(timer.isActive() for timer in user.view.findChildren(QTimer))
    user.wait_for(lambda: not any(timer.isActive() for timer in user.pane.findChildren(QTimer)))


@pytest.mark.parametrize("ending", ["Scrolling/Disable Scrolling", "File Editor/Disable"])
def test_dialogs_and_pinned_menus_go_with_their_text(user, ending):
    if "Editor" in ending:
        user.choose("File Editor/Enable")
    user.press("Ctrl+Shift+F")
    dialog, menus = user.dialog(FindDialog), user.view.parent().parent().findChild(TextMenus)
    menus.edit.showTearOffMenu()
    user.choose(ending)
    assert not dialog.isVisible()
    assert not menus.edit.isTearOffMenuVisible()


def test_a_screen_reader_does_not_hear_the_terminal_beneath_the_log(user, qtbot, monkeypatch):
    heard = []
    monkeypatch.setattr(QAccessible, "isActive", lambda: True)
    monkeypatch.setattr(QAccessible, "updateAccessibility", heard.append)
    with qtbot.waitSignal(user.pane.terminal.screen_changed):
        user.show("once")
    assert heard == []
