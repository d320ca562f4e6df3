"""Today's clients attach to, type in and quit a group that the release started."""

import json
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.shelltool.layers.support import PATIENCE, eventually, is_running, shl
from tests.shelltool.window.helpers import enter, press, until
from ttysw.qt import TerminalWidget

RELEASE = "061cf26aca85b86fd38fcb821d0cd3c1dbb792a7"
HERE = Path(__file__).parent
# The layer has run this, in the live group as in the recorded one.
FIRST_COMMAND = r"PS1='ready> '; seq 50; printf '\\033]2;build\\007\\033[31mred\\033[m\\n'"
LAST_LINES = [*map(str, range(2, 51)), "red", "ready> echo $((6*7))", "42", "ready>"]


@pytest.fixture(scope="session")
def release_source(tmp_path_factory):
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE, "shelltool", "ttysw", "resources"],
            cwd=HERE.parents[1],
            capture_output=True,
            check=True,
        )
    except (FileNotFoundError, subprocess.CalledProcessError):
        pytest.skip(f"git cannot give the release's source, commit {RELEASE[:7]}; only its recording is used")
    directory = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=directory, check=True)
    return directory


@pytest.fixture
def live(release_source):
    """The release's own server, interpreted."""

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(release_source)}
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=release_source,
            env=environment,
            capture_output=True,
            text=True,
            timeout=2 * PATIENCE,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    # This also compiles the server's modules, for which the first client would wait only ten seconds.
    source = python("-c", "import ttysw, shelltool.layers.detached.server as s; print(ttysw, s)")
    assert source.count(str(release_source)) == 2
    for command in ("create job", f"send job {FIRST_COMMAND}", f"wait job ^red\\nready> {PATIENCE}"):
        python("-m", "shelltool.layers", "-g", "work", "-c", command)
    pid = int(re.search(r"pid (\d+)", python("-m", "shelltool.layers", "--groups"))[1])
    return lambda: eventually(lambda: not is_running(pid))


@pytest.fixture
def recorded(monkeypatch):
    directory = Path(os.environ["XDG_RUNTIME_DIR"], "shelltool")
    directory.mkdir(mode=0o700)
    with socket.socket(socket.AF_UNIX) as listener, monkeypatch.context() as patch:
        patch.chdir(directory)  # the whole path may be too long for a socket's address
        listener.bind("work")
        listener.listen()
        command = [sys.executable, HERE / "recorded_group.py", str(listener.fileno())]
        server = subprocess.Popen(command, pass_fds=[listener.fileno()])

    def wait_for_end():
        assert server.wait(PATIENCE) == 0

    yield wait_for_end
    server.kill()
    server.wait()


@pytest.fixture(params=["live", "recorded"])
def wait_for_end(request):
    """Starts the group `work`. The value waits until its process has ended."""
    return request.getfixturevalue(request.param)


def last_lines(text):
    return [line.rstrip() for line in text.rstrip().splitlines()][-len(LAST_LINES) :]


def test_a_script(wait_for_end):
    def run(command):
        done = shl("-g", "work", "-c", command)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    assert shl("--groups").stdout.split()[0] == "work"
    [layer] = json.loads(run("layers --json"))
    assert (layer["name"], layer["title"]) == ("job", "build")
    run("send job echo $((6*7))")
    run(r"wait job ^42\nready> 30")
    assert last_lines(run("capture -a job")) == LAST_LINES
    run("quit")
    wait_for_end()


def test_a_text_terminal(wait_for_end, terminal):
    user = terminal("-g", "work")
    user.at("ready>")
    user.type("echo $((6*7))\r")
    user.until(lambda: (last_lines(user.screen.text()), user.screen.title) == (LAST_LINES, "build"))
    assert user.screen.buffer[user.rows.index("red")][0].fg == "red"
    user.command("quit")
    assert user.exit_status() == 0
    wait_for_end()


def test_a_window(wait_for_end, open_tool, qtbot, warnings):
    window = open_tool("-group", "work", "-Wh", "24")
    [pane] = window.findChildren(TerminalWidget)
    until(qtbot, lambda: "ready>" in pane.rows() and pane.hasFocus())
    enter("echo $((6*7))")
    until(qtbot, lambda: (last_lines(pane.text()), window.windowTitle()) == (LAST_LINES, "build"))
    assert pane.channel.screen.buffer[pane.rows().index("red")][0].fg == "red"
    press("Ctrl+Shift+P")
    enter("quit")
    until(qtbot, lambda: window.status is not None)
    assert (window.status, warnings) == (0, [])
    wait_for_end()
