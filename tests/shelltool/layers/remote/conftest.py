import contextlib
import os
from pathlib import Path

import pytest

from shelltool.layers.group import Launch
from shelltool.layers.opening import open_group
from tests.shelltool.layers.remote.hosts import Sshd, far_environment, stand_in


@pytest.fixture
def far_env(surroundings, private_home, monkeypatch):
    """The far side shares our groups, so that they end with the test."""
    for name in ("SSH_AUTH_SOCK", "SSH_ASKPASS", "SSH_ASKPASS_REQUIRE"):
        monkeypatch.delenv(name, raising=False)
    return far_environment(private_home, os.environ["XDG_RUNTIME_DIR"])


@pytest.fixture
def fake_ssh(far_env, tmp_path, monkeypatch):
    """No network: while the file `offline` exists, no host is known. The value gives the relay's pid."""
    offline = (
        "if [ -e offline ]; then\n"
        "echo 'ssh: Could not resolve hostname build: Name or service not known' >&2; exit 255; fi"
    )
    monkeypatch.setenv("SHL_SSH", str(stand_in(tmp_path / "ssh", far_env, before=offline)))
    return lambda: int(Path(tmp_path, "ssh.pid").read_text())


@pytest.fixture
def sshd(far_env, tmp_path, monkeypatch):
    with contextlib.closing(Sshd(tmp_path / "sshd", far_env)) as server:
        monkeypatch.setenv("SHL_SSH", server.ssh)
        yield server


@pytest.fixture
def patient_keys(monkeypatch):
    """However slow this machine is, no key grows too old to be sent again."""
    monkeypatch.setattr("shelltool.layers.detached.typed_input.FRESH", 1000)


@pytest.fixture
def connect(loop, until, patient_keys):
    """Opens build:work. The group's `events` has all that it has announced."""
    groups = []

    def connect(on_event=lambda _: None, **settings):
        def wait(group, condition):
            if group not in groups:
                groups.append(group)
                group.events = []
                group.subscribe(group.events.append)
                group.subscribe(on_event)
            until(condition)

        launch = Launch(**{"term": "xterm-256color", "lines": 24, **settings})
        return open_group(loop, launch, "build:work", wait=wait)

    yield connect
    for group in groups:
        group.close()
