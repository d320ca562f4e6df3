"""The layers panel, driven by keys and clicks, with real shells."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox

from shelltool.window.panel.layer_list import marks
from tests.shelltool.window.helpers import enter, grid_of, press, see, text_of, until
from tests.shelltool.window.x_server import is_running
from ttysw.events import Bell

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def window(qtbot, open_tool):
    """With two layers, the second of them current."""
    window = open_tool("-Wh", "20")
    press("Ctrl+Shift+T")
    for layer in window.group.layers:
        see(qtbot, layer, "ready>")
    return window


def click_row(window, row, click=QTest.mouseClick):
    rows = window.sidebar.panel.rows
    click(rows.viewport(), LEFT, pos=rows.visualItemRect(rows.item(row)).center())


def question(window):
    return next((box for box in window.findChildren(QMessageBox) if box.isVisible()), None)


def answer(window, role):
    box = question(window)
    next(button for button in box.buttons() if box.buttonRole(button) == role).click()


def test_the_panel_comes_and_goes_with_the_second_layer(qtbot, window):
    first, second = window.group.layers
    assert window.sidebar.panel.isVisible()
    assert grid_of(first) == grid_of(second) == (20, 80)
    enter("exit 9")
    until(qtbot, lambda: not window.sidebar.panel.isVisible())
    assert window.size() == window.panes.current.size_for(20, 80)
    enter("exit 2")
    until(qtbot, lambda: window.status == 2)


def test_a_panel_that_the_user_closed_stays_closed(window):
    press("Ctrl+Shift+L")
    press("Ctrl+Shift+T")
    assert len(window.group.layers) == 3
    assert not window.sidebar.panel.isVisible()


def test_switching_by_key_and_mouse(qtbot, window):
    first, second = window.group.layers
    for keys, layer in [("Alt+1", first), ("Alt+7", first), ("Ctrl+Tab", second), ("Ctrl+PgDown", first)]:
        press(keys)
        assert window.group.current is window.sidebar.panel.rows.selected is layer
    click_row(window, 1)
    enter("echo $((6*7))")
    see(qtbot, second, "42")
    assert text_of(first).strip() == "ready>"
    window.sidebar.panel.buttons["Toggle"].click()
    assert window.group.current is first


def test_with_one_layer_alt_digits_are_the_programs(qtbot, open_tool):
    window = open_tool("cat")
    press("Alt+1")
    see(qtbot, window.group.current, "^[1")


def test_rows_show_command_directory_and_marks(qtbot, window, tmp_path):
    (tmp_path / "<b>deep").mkdir()
    enter("cd *deep; cat")
    rows = window.sidebar.panel.rows
    until(qtbot, lambda: rows.item(1).text() == f"(2), cat, {tmp_path}/<b>deep, current, waiting")
    window.sidebar.panel.buttons["New"].click()
    enter("basename $PWD")
    see(qtbot, window.group.current, "<b>deep")
    window.group.layers[0].channel.send(b"printf '\\a'\n")
    until(qtbot, lambda: marks(window.group.layers[0]) == ["output", "bell", "waiting"])
    assert rows.item(0).text().endswith("output, bell, waiting")


def test_a_blocked_layer_writes_only_when_current(qtbot, window):
    first, second = window.group.layers
    press("Ctrl+Shift+J")
    press("Up")
    press("Space")
    assert (first.blocked, second.blocked, window.sidebar.panel.buttons["Block"].isChecked()) == (
        True,
        False,
        True,
    )
    first.channel.send(b": > ran; echo $((6*7))\n")
    second.channel.send(b"until [ -f ran ]; do :; done; echo $((7*8))\n")
    see(qtbot, second, "56")
    assert "42" not in text_of(first)
    press("Return")
    see(qtbot, first, "42")
    press("Ctrl+Shift+B")
    assert not first.blocked


def test_renaming(qtbot, window):
    first, second = window.group.layers
    press("Ctrl+Shift+R")
    enter("<i>b")
    until(
        qtbot, lambda: second.name == "<i>b" and window.panes.current.isAncestorOf(QApplication.focusWidget())
    )
    click_row(window, 0)
    click_row(window, 0, QTest.mouseDClick)
    enter("<i>b")
    until(qtbot, lambda: "<i>b" in window.sidebar.panel.transcript.toPlainText())
    assert first.name == "(1)"


def test_an_edit_of_a_name_stays_with_its_layer(qtbot, window):
    press("Ctrl+Shift+T")
    first, second, third = window.group.layers
    press("Ctrl+Shift+R")
    QTest.keyClicks(QApplication.focusWidget(), "bu")
    window.group.delete(first)
    QTest.keyClicks(QApplication.focusWidget(), "ild")
    press("Ctrl+Shift+T")
    assert [layer.name for layer in window.group.layers] == ["(1)", second.name, "build"]
    press("Ctrl+Shift+R")
    QTest.keyClicks(QApplication.focusWidget(), "lost")
    window.group.delete(window.group.current)
    assert (window.sidebar.panel.rows.layers, second.name, third.name) == ([second, third], "(2)", "build")
    assert window.panes.current.isAncestorOf(QApplication.focusWidget())


def test_the_context_menu_acts_on_the_chosen_row(window):
    rows = window.sidebar.panel.rows
    rows.select(window.group.layers[0])
    rows.contextMenuEvent(QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, QPoint(), QPoint()))
    menu = rows.findChild(QMenu)
    next(action for action in menu.actions() if action.text() == "Delete").trigger()
    menu.close()
    assert [layer.name for layer in window.group.layers] == ["(2)"]


def test_the_prompt_takes_shl_commands(qtbot, window):
    press("Ctrl+Shift+P")
    enter("layers")
    enter("nonsense")
    assert window.sidebar.panel.prompt.hasFocus()
    lines = window.sidebar.panel.transcript.toPlainText().splitlines()
    assert lines[0] == ">>> layers" and "(1)" in lines[1] and "nonsense" in lines[-1]
    press("Up")
    press("Up")
    assert window.sidebar.panel.prompt.text() == "layers"
    window.sidebar.panel.prompt.clear()
    enter("cr logs cat")
    enter("typed")
    assert window.group.current.name == "logs"
    see(qtbot, window.group.current, "typed\ntyped")
    press("Ctrl+Shift+P")
    enter("quit")
    assert "cat is running in layer logs." in window.sidebar.panel.transcript.toPlainText()
    enter("")
    assert window.status is None
    enter("quit")
    enter("y")
    until(qtbot, lambda: window.status == 0)


def test_a_paste_at_the_prompt_runs_nothing_and_exit_only_leaves_it(window):
    for leave in (lambda: enter("exit"), lambda: press("Ctrl+D")):
        press("Ctrl+Shift+P")
        QApplication.clipboard().setText("quit\nquit\n")
        window.sidebar.panel.prompt.paste()
        assert window.sidebar.panel.prompt.text().split() == ["quit", "quit"]
        window.sidebar.panel.prompt.clear()
        leave()
        assert not window.sidebar.panel.prompt.hasFocus()
        assert (window.status, len(window.group.layers)) == (None, 2)


def test_a_layer_too_many_is_refused_with_a_reason(window):
    window.group.capacity = 7
    for _ in range(6):
        press("Ctrl+Shift+T")
    assert len(window.group.layers) == 7
    assert "7 layers already" in window.sidebar.panel.transcript.toPlainText()


def test_a_fault_in_one_layer_is_shown_and_spares_the_other(qtbot, window):
    first, second = window.group.layers
    second.channel.subscribe(lambda event: isinstance(event, Bell) and 1 / 0)
    enter("printf '\\a'")
    until(
        qtbot,
        lambda: "(2): internal error (ZeroDivisionError" in window.sidebar.panel.transcript.toPlainText(),
    )
    press("Alt+1")
    enter("echo $((6*7))")
    see(qtbot, first, "42")


def test_control_z_is_job_control_until_it_is_swtch(qtbot, window):
    layer = window.group.current
    enter("cat")
    until(qtbot, lambda: layer.command == "cat")
    press("Ctrl+Z")
    see(qtbot, layer, "Stopped")
    enter("stty swtch ^Z; echo $((6*7))")
    see(qtbot, layer, "42")
    press("Ctrl+Z")
    assert window.sidebar.panel.prompt.hasFocus()
    press("Escape")
    assert window.panes.current.isAncestorOf(QApplication.focusWidget())


def test_ending_a_program_needs_a_yes(qtbot, window):
    layer = window.group.current
    pid = layer.channel.pid
    enter("sleep 100")
    until(qtbot, lambda: layer.command == "sleep")
    press("Ctrl+Shift+W")
    assert "sleep is running in layer (2)" in question(window).text()
    QTest.keyClick(question(window), Qt.Key.Key_Return)
    assert not question(window) and layer in window.group.layers
    window.close()
    answer(window, QMessageBox.ButtonRole.RejectRole)
    assert window.isVisible() and layer in window.group.layers
    until(qtbot, lambda: not window.findChildren(QMessageBox))
    window.sidebar.panel.buttons["Delete"].click()
    answer(window, QMessageBox.ButtonRole.AcceptRole)
    until(qtbot, lambda: not is_running(pid))
    window.close()
    assert window.status == 0


def test_each_layer_has_its_own_title_and_only_the_current_one_the_window(qtbot, window):
    first, second = window.group.layers
    first.channel.receive(b"\x1b]lhidden\x1b\\\x1b[8;5;5tdone")
    see(qtbot, first, "done")
    assert (window.windowTitle(), grid_of(first)) == ("shelltool - /bin/sh", (20, 80))
    second.channel.receive(b"\x1b[8;12;5t")
    until(qtbot, lambda: grid_of(first) == grid_of(second) == (12, 5))
    press("Alt+1")
    until(qtbot, lambda: window.windowTitle() == "hidden")
    window.panes.current.set_scrolling(True)
    assert not window.panes[second].scrolling


def test_dragging_the_edge_shares_the_width(window):
    edge, size = window.sidebar.panel.childAt(2, 50), window.size()
    QTest.mousePress(edge, LEFT, pos=QPoint(0, 50))
    QTest.mouseMove(edge, QPoint(-100, 50))
    QTest.mouseRelease(edge, LEFT)
    assert window.size() == size
    assert (
        {grid_of(layer) for layer in window.group.layers}
        == {window.panes.current.grid_for(window.panes.size())}
        != {(20, 80)}
    )


def test_the_panels_buttons_rename_and_hide(qtbot, window):
    buttons = window.sidebar.panel.buttons
    buttons["Rename"].click()
    enter("build")
    until(qtbot, lambda: window.group.current.name == "build")
    buttons["×"].click()
    assert not window.sidebar.panel.isVisible()
    until(qtbot, lambda: window.size() == window.panes.current.size_for(20, 80))


def test_turning_off_the_question_in_properties_takes_effect_at_once(qtbot, window):
    first, second = window.group.layers
    enter("sleep 100")
    until(qtbot, lambda: second.command == "sleep")
    window.show_properties().controls["Ask before closing a running program"].setChecked(False)
    window.sidebar.panel.buttons["Delete"].click()
    assert window.group.layers == [first]


@pytest.mark.parametrize(
    ("keys", "line"), [("Ctrl+Shift+W", ""), ("Ctrl+Shift+Q", ""), ("Ctrl+Shift+P", "delete 2")]
)
def test_an_editor_with_unsaved_text_can_keep_its_layer(open_tool, monkeypatch, keys, line):
    window = open_tool("-xrm", "term.confirmClose: False")
    press("Ctrl+Shift+T")
    asked = []

    def refuse():
        asked.append(True)
        return False

    monkeypatch.setattr(window.panes.current, "confirm_close", refuse)
    press(keys)
    if line:
        enter(line)
    assert (asked, window.status, len(window.group.layers)) == ([True], None, 2)
