import os

import pytest

from shelltool.window.config import catalogue, options
from shelltool.window.open_windows import OpenWindows
from tests.shelltool.window.helpers import until


@pytest.fixture
def emptied():
    return []


@pytest.fixture
def windows(open_tool, warnings, emptied):
    arguments = (
        "-Wp",
        "5",
        "5",
        "-title",
        "logs",
        "-Ww",
        "50",
        "sh",
        "-c",
        "cd sub; echo in; read x; exit 3",
    )
    os.mkdir("sub")
    line = options.parse("shelltool", arguments)
    windows = OpenWindows(line, dict(os.environ), warnings.append, lambda: emptied.append(True))
    windows.add(open_tool(*arguments))
    yield windows
    windows.finish(0)


def shows(window, text):
    return lambda: text in window.group.current.channel.terminal.reader.text()


def test_a_new_window_has_a_shell_in_the_current_directory_and_outlives_the_first(
    qtbot, windows, emptied, tmp_path
):
    [first] = windows.windows
    until(qtbot, shows(first, "in"))
    first.new_window_requested.emit()
    second = windows.windows[1]
    assert second.config.get(catalogue.COLUMNS) == 50
    assert (second.config.get(catalogue.X), second.windowTitle()) == (None, "shelltool - /bin/sh")
    first.group.current.channel.send(b"\r")
    until(qtbot, lambda: windows.windows == [second])
    assert not emptied
    second.group.current.channel.send(b"pwd >where; exit 5\r")
    until(qtbot, lambda: emptied)
    assert (tmp_path / "sub/where").read_text() == f"{tmp_path}/sub\n"
    assert windows.status == 3


def test_a_window_that_cannot_open_is_reported_in_its_parent(windows, monkeypatch):
    def no_pty():
        raise OSError(24, "Too many open files")

    [first] = windows.windows
    monkeypatch.setattr(os, "openpty", no_pty)
    first.new_window_requested.emit()
    assert windows.windows == [first]
    assert "too many open files" in first.sidebar.panel.transcript.toPlainText()


def test_a_signal_closes_every_window(windows, emptied):
    windows.open_from(windows.windows[0])
    windows.windows[0].finish(0)
    windows.finish(143)
    assert (windows.windows, windows.status, emptied) == ([], 143, [True])
