"""Splits in the window, by keys and with the mouse."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from shelltool.window.borders import Border
from tests.shelltool.window.helpers import TIMEOUT_MS, enter, grid_of, press, see, text_of, until

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture(params=[(), ("-group", "work")], ids=["local", "detached"])
def window(request, open_tool, qtbot, tmp_path, monkeypatch):
    """One layer on the left, and two on the right, of which the lower is current."""
    (tmp_path / "run").mkdir(mode=0o700)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path / "run"))
    window = open_tool("-Wh", "20", "-Ww", "41", *request.param)
    press("Ctrl+Shift+E")
    settle(qtbot, window, 2, [(19, 20), (19, 20)])
    press("Ctrl+Shift+Y")
    settle(qtbot, window, 3, [(19, 20), (9, 20), (9, 20)])
    yield window
    if not window.group.ended:
        window.group.quit()


def settle(qtbot, window, number, grids):
    """Wait until that layer has the keyboard, and the panes that show have these lines and columns."""
    group, panes = window.group, window.panes

    def state():
        shown = [layer for layer in group.layers if panes[layer].isVisible()]
        focused = [each.number for each in shown if panes[each].isAncestorOf(QApplication.focusWidget())]
        fitted = [panes[layer].grid_for(panes[layer].size()) for layer in shown]
        return group.current and group.current.number, focused, list(map(grid_of, shown)), fitted

    def check():
        assert state() == (number, [number], grids, grids)

    qtbot.waitUntil(check, timeout=TIMEOUT_MS)


def border(window, layer):
    return next(each for each in window.findChildren(Border) if each.isVisible() and each.layer is layer)


def test_keys(window, qtbot):
    first, second, _ = window.group.layers
    press("Alt+Left")
    settle(qtbot, window, 1, [(19, 20), (9, 20), (9, 20)])
    enter("stty size")
    see(qtbot, first, "19 20")
    assert "stty" not in text_of(second)
    press("Ctrl+Shift+Right")
    settle(qtbot, window, 1, [(19, 22), (9, 18), (9, 18)])
    press("Ctrl+Shift+M")
    settle(qtbot, window, 1, [(20, 41)])
    assert not any(each.isVisible() for each in window.findChildren(Border))
    press("Alt+Right")
    settle(qtbot, window, 3, [(19, 22), (9, 18), (9, 18)])
    enter("exit")
    settle(qtbot, window, 1, [(19, 22), (19, 18)])


def test_the_mouse(window, qtbot):
    first, second, third = window.group.layers
    QTest.mouseClick(window.panes[first].terminal, LEFT)
    settle(qtbot, window, 1, [(19, 20), (9, 20), (9, 20)])
    QTest.mouseClick(border(window, second), LEFT)
    settle(qtbot, window, 2, [(19, 20), (9, 20), (9, 20)])
    cell = window.panes.current.terminal.cell_size.toSize()
    for layer, distance, grids in (
        (None, QPoint(-5 * cell.width(), 0), [(19, 15), (9, 25), (9, 25)]),
        (third, QPoint(0, 3 * cell.height()), [(19, 15), (12, 25), (6, 25)]),
    ):
        handle = border(window, layer)
        QTest.mousePress(handle, LEFT)
        QTest.mouseMove(handle, handle.rect().center() + distance)
        QTest.mouseRelease(handle, LEFT)
        settle(qtbot, window, 2, grids)
    QTest.mouseDClick(border(window, third), LEFT)
    settle(qtbot, window, 3, [(20, 41)])


def test_the_current_name_bar_stands_out(window):
    colours = [border(window, layer).grab().toImage().pixelColor(1, 1) for layer in window.group.layers]
    assert colours[0] == colours[1] != colours[2] == window.palette().highlight().color()


def test_the_panel_lists_a_split_together(window, qtbot):
    group, rows = window.group, window.sidebar.panel.rows
    group.create("four", ["cat"])
    group.execute("join right 1", lambda _: None)
    settle(qtbot, window, 4, [(19, 20), (19, 20)])
    assert [layer.number for layer in rows.layers] == [4, 1, 2, 3]
    assert "split 2 of 2" in rows.item(1).text()
    assert rows.selected is group.current


def test_scrolling_mode_is_one_splits_own(window, qtbot):
    first, second, third = window.group.layers
    window.panes[third].set_scrolling(True)
    until(qtbot, lambda: window.panes[third].scrolling and grid_of(third)[1] < 20)
    narrower = grid_of(third)
    press("Alt+Up")
    settle(qtbot, window, 2, [(19, 20), (9, 20), narrower])
    assert not window.panes[first].scrolling and not window.panes[second].scrolling


def test_a_program_in_a_split_cannot_set_the_windows_columns(window, qtbot):
    enter(r"printf '\033[8;30;90t%s\n' $((6*7))")
    see(qtbot, window.group.current, "42")
    settle(qtbot, window, 3, [(19, 20), (9, 20), (9, 20)])


def test_a_hundred_layers(open_tool, qtbot):
    window = open_tool("cat")
    for _ in range(99):
        window.group.create(argv=["cat"])
    enter("last")
    see(qtbot, window.group.layers[99], "last")
    assert window.sidebar.panel.rows.count() == 100
