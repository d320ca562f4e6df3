import itertools
import os
from contextlib import ExitStack

import pytest
import shiboken6

from shelltool.window.config import options, sources
from shelltool.window.launch import open_window
from tests.shelltool.window.helpers import until
from tests.shelltool.window.x_server import launch, x_server
from ttysw.child import wait_for_hangups


@pytest.fixture(scope="package")
def managed(tmp_path_factory):
    with x_server(tmp_path_factory.mktemp("openbox"), window_manager=True) as desktop:
        yield desktop


@pytest.fixture(scope="package")
def bare(tmp_path_factory):
    with x_server(tmp_path_factory.mktemp("bare"), window_manager=False) as desktop:
        yield desktop


@pytest.fixture
def start(tmp_path):
    """Starts the installed command on a desktop."""
    numbers = itertools.count()
    with ExitStack() as stack:
        yield lambda desktop, *arguments, **more: stack.enter_context(
            launch(desktop, tmp_path / f"tool{next(numbers)}", *arguments, **more)
        )


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def configure(warnings, monkeypatch):
    """The resources that a command line ends up with."""
    monkeypatch.delenv("XENVIRONMENT", raising=False)

    def load(*arguments, tool="shelltool", server=""):
        return sources.load(options.parse(tool, arguments), server.encode(), warnings.append)

    return load


@pytest.fixture
def open_tool(qtbot, configure, warnings, tmp_path, monkeypatch):
    """Opens a window in this process, off screen."""
    monkeypatch.setenv("SHELL", "/bin/sh")
    monkeypatch.setenv("PS1", "ready> ")
    monkeypatch.chdir(tmp_path)
    windows = []

    def open_one(*arguments, tool="shelltool"):
        line = options.parse(tool, arguments)
        window = open_window(line, configure(*arguments, tool=tool), dict(os.environ), warnings.append)
        windows.append(window)
        window.activateWindow()
        until(qtbot, lambda: window.status is not None or window.isActiveWindow())
        return window

    yield open_one
    for window in filter(shiboken6.isValid, windows):
        window.finish(0)
        window.deleteLater()
    wait_for_hangups()
