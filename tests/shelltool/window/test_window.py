"""One layer in a window, off screen, with real programs."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QDialog, QTreeWidget

from shelltool.window.messages import StartError
from tests.shelltool.window.helpers import enter, grid_of, press, see, until
from ttysw.events import Resized
from ttysw.qt.scrolling import TermPane


def test_the_program_can_start_before_the_widget_is_loaded():
    source = "import sys, shelltool.window.application; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True).stdout.split()
    assert "shelltool.window.launch" in loaded
    assert not {"ttysw.qt.widget", "ttysw.qt.screen_view", "shelltool.window.window"} & set(loaded)


def test_the_default_window(qtbot, open_tool):
    window = open_tool("-I", "echo\\ $TERM\\ $(stty\\ size)")
    see(qtbot, window.group.current, "sun-cmd 35 80")
    assert (window.windowTitle(), window.windowIconText()) == ("shelltool - /bin/sh", "/bin/sh")
    assert not window.sidebar.shown
    enter("exit 5")
    until(qtbot, lambda: window.status == 5)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["true"], 0),
        (["sh", "-c", "kill -9 $$"], 137),
        (["-e", "sh", "-c", "exit 4"], 4),
        (["-e", "exit 6"], 6),
    ],
)
def test_the_status_is_the_programs(qtbot, open_tool, arguments, status):
    window = open_tool(*arguments)
    until(qtbot, lambda: window.status is not None)
    assert window.status == status


@pytest.mark.parametrize(("name", "mode"), [("./data", 0o644), ("data", 0o644), ("./data", 0o755)])
def test_a_file_that_cannot_be_run(open_tool, tmp_path, monkeypatch, name, mode):
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    (tmp_path / "data").write_text("#!/no/such/interpreter\n")
    (tmp_path / "data").chmod(mode)
    with pytest.raises(StartError, match="data") as failure:
        open_tool(name)
    assert failure.value.status == 126


def test_a_title_is_one_line_of_text(open_tool):
    assert open_tool("-T", "a\nb \udcff端", "cat").windowTitle() == "a b \ufffd端"


def test_the_title_names_the_shell_that_runs(open_tool, monkeypatch):
    monkeypatch.setenv("SHELL", "/no/such/shell")
    assert open_tool().windowTitle() == "shelltool - /bin/sh"


def test_login_shell(qtbot, open_tool):
    see(qtbot, open_tool("-L", "-I", "echo [$0]").group.current, "[-sh]")


@pytest.mark.parametrize("tool", ["shelltool", "cmdtool"])
def test_a_program_starts_at_the_size_given_in_pixels(qtbot, open_tool, tool):
    window = open_tool("-Ws", "500", "300", "sh", "-c", "stty size; cat", tool=tool)
    see(qtbot, window.group.current, "{} {}".format(*grid_of(window.group.current)))
    assert window.size().toTuple() == (500, 300)
    assert grid_of(window.group.current) == window.panes.current.grid_for(window.size()) != (35, 80)
    assert window.panes.current.scrolling == (tool == "cmdtool")


def test_a_vast_size_is_cut_down(open_tool):
    assert open_tool("-Ws", "32767", "40", "cat").size().toTuple() == (4096, 40)


def test_window_operations_can_be_turned_off(qtbot, open_tool):
    window = open_tool("-xrm", "term.allowWindowOps: False", "cat")
    window.group.current.channel.receive(b"\x1b[8;10;10tdone")
    see(qtbot, window.group.current, "done")
    assert grid_of(window.group.current) == (35, 80)


@pytest.mark.parametrize(
    "change",
    [
        lambda _: press("Ctrl++"),
        lambda pane: TermPane.set_scrolling(pane, True),
        lambda _: press("Ctrl+Shift+L"),
    ],
    ids=["zoom", "scrollbar", "panel"],
)
def test_the_window_grows_and_the_program_notices_nothing(qtbot, open_tool, change):
    window = open_tool("-Wh", "10", "cat")
    layer, width = window.group.current, window.width()
    heard = []
    layer.channel.subscribe(heard.append)
    change(window.panes.current)
    until(qtbot, lambda: window.width() > width)
    layer.channel.send(b"end")
    see(qtbot, layer, "end")
    assert grid_of(layer) == (10, 80)
    assert not any(isinstance(event, Resized) for event in heard)


def test_bad_files_are_named_and_the_window_opens(open_tool, private_home, warnings):
    (private_home / ".ttyswrc").write_text("nonsense\n")
    window = open_tool("-WI", "missing.icon", "cat")
    assert window.isVisible() and not window.windowIcon().isNull()
    assert ".ttyswrc:1" in warnings[0]
    assert "missing.icon" in warnings[1]


def test_the_menu_leads_to_the_shortcuts(open_tool):
    window = open_tool("cat")
    items = {action.text(): action for action in window.panes.current.menu().actions()}
    assert {"Layers", "Properties..."} < set(items)
    items["Shortcuts..."].trigger()
    table = window.findChild(QDialog, "shortcuts").findChild(QTreeWidget)
    keys = [
        key for row in range(table.topLevelItemCount()) for key in table.topLevelItem(row).text(0).split(", ")
    ]
    keys = [key for key in keys if key]
    assert {"Ctrl+Shift+C", "Ctrl+Shift+T"} < set(keys)
    assert len(keys) == len(set(keys))


def test_two_windows_in_one_process_are_independent(qtbot, open_tool):
    first, second = open_tool("-Wh", "10"), open_tool("-Wh", "12")
    press("Ctrl+Shift+T")
    assert (len(first.group.layers), len(second.group.layers)) == (1, 2)
    assert (first.sidebar.shown, second.sidebar.shown) == (False, True)
    second.finish(0)
    first.activateWindow()
    until(qtbot, first.isActiveWindow)
    enter("stty size")
    see(qtbot, first.group.current, "10 80")
