"""Windows on a group that outlives them."""

import subprocess

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from shelltool.window.messages import StartError
from tests.shelltool.layers.conftest import surroundings, terminal  # noqa: F401
from tests.shelltool.layers.saved.support import do, end_server
from tests.shelltool.window.helpers import enter, grid_of, press, see, text_of, until
from tests.shelltool.window.x_server import BIN, is_running, wait_for


def shl(command):
    return subprocess.run(
        [BIN / "shl", "-g", "work", "-c", command], capture_output=True, text=True, timeout=60
    )


def test_detach_attach_and_end(qtbot, open_tool):
    window = open_tool("-group", "work", "-Ww", "50", "-I", "seq 100; cat")
    see(qtbot, window.group.current, "100")
    pid = window.group.current.channel.pid
    press("Ctrl+Shift+T")
    press("Ctrl+Shift+D")
    assert window.status == 0 and is_running(pid)

    again = open_tool("-group", "work")
    first, _ = again.group.layers
    assert again.sidebar.panel.isVisible()
    until(qtbot, lambda: grid_of(first) == (35, 80))
    assert "1\n2\n3\n" in text_of(first)

    third = open_tool("-group", "work", "-I", "echo $((6*7))")
    until(qtbot, lambda: len(again.sidebar.panel.rows.layers) == 3)
    see(qtbot, again.group.current, "42")
    assert "echo" not in text_of(first)
    press("Ctrl+Shift+P")
    enter("quit")
    enter("y")
    until(qtbot, lambda: again.status == third.status == 0 and not is_running(pid))


def test_new_layers_are_login_shells_in_a_group_that_was_running(qtbot, open_tool):
    open_tool("-group", "work").close()
    window = open_tool("-group", "work", "-L")
    press("Ctrl+Shift+T")
    enter("echo [$0]")
    see(qtbot, window.group.current, "[-sh]")


def test_a_layer_that_shl_made_has_the_windows_title(open_tool):
    assert shl("create logs cat").returncode == 0
    assert open_tool("-group", "work", "-T", "mine").windowTitle() == "mine"


def test_console_messages_go_into_the_group(qtbot, open_tool, tmp_path):
    (tmp_path / "log").touch()
    window = open_tool("-group", "work", "-C", "-xrm", f"term.consoleSource: {tmp_path}/log", "cat")
    (tmp_path / "log").write_text("disk full\n")
    see(qtbot, window.group.current, "disk full")
    assert "disk full" in shl("capture 1").stdout


def test_a_saved_group_is_offered_before_the_window_opens(open_tool):
    def open_with(answer):
        def click():
            for box in QApplication.topLevelWidgets():
                if box.objectName() == "restore" and box.isVisible():
                    next(button for button in box.buttons() if answer in button.text()).click()

        timer = QTimer(interval=10)
        timer.timeout.connect(click)
        timer.start()
        try:
            return [layer.name for layer in open_tool("-group", "work").group.layers]
        finally:
            timer.stop()

    do("create one", "split right two")
    end_server()
    with pytest.raises(StartError, match="not restored"):
        open_with("Cancel")
    assert open_with("Restore") == ["one", "two"]


def test_a_bad_name_is_refused(open_tool):
    with pytest.raises(StartError, match="name"):
        open_tool("-group", "../work")


def test_operations_reach_the_window_through_a_group(managed, start):
    tool = start(managed, "-group", "work", "-Wp", 30, 40)
    wait_for(lambda: tool.ask("\x1b[13t") == "\x1b[3;40;30t")
    assert tool.ask("\x1b[3;120;200t\x1b[8;20;61t\x1b[13t\x1b[18t") == "\x1b[3;120;200t\x1b[8;20;61t"
    assert tool.geometry()[:2] == (200, 120)
    assert tool.errors() == []


def test_vim_goes_from_a_window_to_a_text_terminal_and_back(bare, start, terminal, tmp_path):  # noqa: F811
    file = tmp_path / "notes"
    tool = start(bare, "-group", "work", "vim", "-u", "NONE", "-N", "-n", file, relay=False)
    tool.focus()
    assert shl("wait 1 notes 30").returncode == 0
    tool.xdotool("type", "ione ")
    assert shl("wait 1 one 30").returncode == 0
    tool.process.kill()

    text = terminal("-g", "work")
    text.until(lambda: text.rows[0] == "one")
    text.type("two ")
    text.until(lambda: text.rows[0] == "one two")
    text.close()

    tool = start(bare, "-group", "work", relay=False)
    tool.focus()
    tool.xdotool("key", "3", "Escape", "Z", "Z")  # after Ctrl-C, vim would drop the keys that it had read
    assert tool.process.wait(30) == 0
    assert file.read_text() == "one two 3\n"
