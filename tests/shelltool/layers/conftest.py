import os
import signal

import pytest

from shelltool.layers.detached.script import list_groups
from shelltool.layers.group import Launch
from shelltool.layers.opening import open_group
from tests.shelltool.layers.support import PATIENCE, SHL, UserTerminal, eventually, is_running
from ttysw.child import wait_for_hangups
from ttysw.loop import SelectorLoop


@pytest.fixture(autouse=True)
def surroundings(private_home, tmp_path, monkeypatch):
    """A plain shell, a scratch directory, and groups of the test's own, which end with it."""
    runtime = tmp_path / "run"
    runtime.mkdir(mode=0o700)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHELL", "/bin/sh")
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(runtime))
    for name in ("SHL_GROUP", "PROMPT_COMMAND", "LINES", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)
    yield
    monkeypatch.undo()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_RUNTIME_DIR", str(runtime))
        patch.setenv("HOME", str(private_home))  # or the groups of whoever runs the tests might be listed
        servers = [group.pid for group in list_groups() if group.pid]
    for pid in servers:
        if is_running(pid):
            os.kill(pid, signal.SIGTERM)
    eventually(lambda: not any(map(is_running, servers)))


@pytest.fixture
def loop():
    yield SelectorLoop()
    wait_for_hangups()


@pytest.fixture
def until(loop):
    return lambda condition: loop.run_until(condition, PATIENCE)


@pytest.fixture
def attach(loop):
    """Opens groups: a local one without a name, else a detached one."""
    groups = []

    def attach(name=None, **settings):
        launch = Launch(**{"term": "xterm-256color", "lines": 24, "set_prompt": True, **settings})
        groups.append(open_group(loop, launch, name))
        return groups[-1]

    yield attach
    for group in groups:
        group.close()


@pytest.fixture(params=[None, "work"], ids=["local", "detached"])
def group(request, attach):
    return attach(request.param)


@pytest.fixture
def terminal():
    """Starts shl, or another program, on a terminal."""
    terminals = []

    def start(*arguments, program=SHL, **options):
        terminals.append(UserTerminal([*program, *arguments], **options))
        if not arguments and program is SHL:
            terminals[-1].at(">>>")
        return terminals[-1]

    yield start
    for each in terminals:
        each.close()
