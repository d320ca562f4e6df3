"""A group outlives logouts, refuses to show itself, and keeps its keyboard and its ssh agent."""

import contextlib
import itertools
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys

import pytest

from shelltool.layers.detached import discovery, sockets
from shelltool.layers.detached.script import list_groups
from tests.shelltool.layers.support import SHL, eventually, is_running, lines_of, shl

# As the first release behaves: it ignores the signal, and looks at its socket in its own time.
OLD_SERVER = """
import sys
from shelltool.layers.detached.sockets import Directory
print(flush=True)
sys.stdin.readline()
with Directory() as directory, directory.locked():
    listener = directory.listen("work")
listener.settimeout(30)
listener.accept()[0].sendall(b"old")
"""


@pytest.fixture(autouse=True)
def own_temporary_directory(surroundings, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path_factory.mktemp("t")))
    yield
    pids = [server.pid for server in discovery.servers()]
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)
    eventually(lambda: not any(map(is_running, pids)))


def layers_by_group():
    return {group.name: group.layers for group in list_groups()}


@pytest.mark.parametrize("login", ["same directory", "another directory", "no directory", "no variable"])
def test_a_group_is_found_after_a_logout(attach, tmp_path, monkeypatch, login):
    attach("work").create("precious", ["cat"])
    shutil.rmtree(tmp_path / "run")
    if login == "same directory":
        (tmp_path / "run").mkdir()
    elif login == "another directory":
        monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    elif login == "no variable":
        monkeypatch.delenv("XDG_RUNTIME_DIR")
    assert layers_by_group() == {"work": ["precious"]}
    assert attach("work").current.name == "precious"
    (tmp_path / "run").mkdir(exist_ok=True)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path / "run"))
    assert attach("work").current.name == "precious"


def test_logins_with_and_without_a_runtime_directory_share_groups(attach, tmp_path, monkeypatch):
    attach("desktop").create("one", ["cat"])
    monkeypatch.delenv("XDG_RUNTIME_DIR")
    attach("cron").create("two", ["cat"])
    assert layers_by_group() == {"desktop": ["one"], "cron": ["two"]}
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))  # chosen so as to be apart from the first
    assert layers_by_group() == {"cron": ["two"]}
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path / "run"))
    assert layers_by_group() == {"desktop": ["one"], "cron": ["two"]}


def test_a_group_of_the_first_release_is_waited_for(monkeypatch):
    with subprocess.Popen([sys.executable, "-c", OLD_SERVER], stdin=-1, stdout=-1, bufsize=0) as old:
        old.stdout.readline()
        looks = []

        def servers():
            looks.append(None)
            if len(looks) == 3:
                old.stdin.write(b"\n")
            return [discovery.GroupProcess(old.pid, "work", dict(os.environ))]

        with monkeypatch.context() as patch:
            patch.setattr(discovery, "servers", servers)
            with sockets.connect("work", start=True) as peer:
                assert peer.recv(3) == b"old"


@pytest.mark.parametrize("names", ["a", "ab", "abc"])
def test_groups_cannot_be_attached_in_a_cycle(attach, until, names):
    groups = {name: attach(name) for name in names}
    unmarked = ["env", "-u", "SHL_GROUP", *SHL]
    for outer, inner in itertools.pairwise(names):
        groups[outer].create("viewer", [*unmarked, "-g", inner])
    until(lambda: [group.attached for group in list_groups()][1:] == [2] * (len(names) - 1))
    closing = f"{shlex.join(unmarked)} -g a; echo status $?; cat"
    # A plain shl in between hides nothing.
    layer = groups[names[-1]].create("closing", [*SHL, "-e", "sh", "-c", closing])
    until(lambda: "status 1" in lines_of(layer))
    reason = "one of that group's layers" if names == "a" else "it would show itself"
    assert reason in layer.channel.screen.text()


def test_a_script_leaves_the_keyboard_with_whoever_is_attached(attach, until):
    group = attach("work")
    group.create("first", ["cat"])
    typing = group.create("typing", ["cat"])
    assert shl("-g", "work", "-c", "create job cat").returncode == 0
    group.refresh()
    until(lambda: len(group.layers) == 3)
    assert group.current is typing
    group.toggle()
    assert group.current.name == "first"
    group.close()
    eventually(lambda: list_groups()[0].attached == 0)
    assert shl("-g", "work", "-c", "create later cat").returncode == 0
    assert attach("work").current.name == "later"


def test_running_layers_follow_the_ssh_agent(attach, until, tmp_path):
    with contextlib.ExitStack() as stack:

        def log_in(name):
            agent = stack.enter_context(socket.socket(socket.AF_UNIX))
            agent.bind(name)
            agent.listen(100)
            return attach("work", env={**os.environ, "SSH_AUTH_SOCK": str(tmp_path / name)})

        def follows(name):
            until(lambda: os.readlink(link) == str(tmp_path / name))

        first = log_in("first")
        layer = first.create("one", ["sh", "-c", 'echo "$SSH_AUTH_SOCK"; echo end; cat'])
        until(lambda: "end" in lines_of(layer))
        link = lines_of(layer)[0]
        follows("first")
        second = log_in("second")
        follows("second")
        layer.channel.send(b"x")
        follows("first")
        first.close()
        follows("second")
        for useless in (link, str(tmp_path / "gone"), ""):
            attach("work", env={**os.environ, "SSH_AUTH_SOCK": useless})
            assert os.readlink(link) == str(tmp_path / "second")
        shutil.rmtree(tmp_path / "run")
        log_in("third")
        follows("third")
        second.quit()
        eventually(lambda: not os.path.lexists(link))


@pytest.mark.parametrize(
    ("locale", "shown"),
    [
        ({"LANG": "C"}, "unset"),
        ({"LC_CTYPE": "xx_XX.UTF-8"}, "xx_XX.UTF-8"),
        ({"LC_CTYPE": "C.UTF-8"}, "C.UTF-8"),
    ],
)
def test_layers_get_the_users_locale_and_not_pythons(locale, shown):
    env = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG"))}
    shl("-g", "work", "-c", 'create one echo "<${LC_CTYPE-unset}>"', env=env | locale)
    shl("-g", "work", "-c", "wait one >")
    assert shl("-g", "work", "-c", "capture one").stdout == f"<{shown}>\n"
