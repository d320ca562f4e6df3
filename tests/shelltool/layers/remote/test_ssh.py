"""Reaching a group through ssh, and what the user is told when that fails."""

import os
import shutil

import pytest

from shelltool.layers.group import LayerError, Question
from shelltool.layers.remote.address import split_address
from tests.shelltool.layers.remote.hosts import make_key, stand_in, write_program
from tests.shelltool.layers.support import lines_of, shl


def outcome(*arguments):
    done = shl(*arguments)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("address", "host"),
    [
        ("build:w", "build"),
        ("me@b.example:w", "me@b.example"),
        ("me@[::1]:w", "me@::1"),
        ("ssh://b:2222:w", "ssh://b:2222"),
    ],
)
def test_addresses(address, host):
    assert split_address(address) == (host, "w")


@pytest.mark.parametrize(
    "address", [":w", "build:", "-oProxyCommand=x:w", "me@-x:w", "a b:w", "a;b:w", "b:../w"]
)
def test_a_bad_address_is_refused(address):
    with pytest.raises(LayerError):
        split_address(address)


def test_a_script_drives_a_group_without_our_environment(sshd, private_home, monkeypatch):
    monkeypatch.setenv("SECRET", "ours")
    assert outcome("-g", "build:job", "-c", "layers") == (1, "shl: build:job: no such group\n")
    assert outcome("-g", "build:job", "-c", 'create one echo "[$SECRET]"; cat') == (0, "")
    assert outcome("-g", "job", "-c", r"wait one \] 30") == (0, "")
    assert outcome("-g", "build:job", "-c", "capture one") == (0, "[]\n")
    assert outcome("--groups", "build") == outcome("--groups")


def test_a_layer_has_the_far_environment_and_directory(fake_ssh, connect, until, private_home, monkeypatch):
    monkeypatch.setenv("SECRET", "ours")
    layer = connect(columns=300).create("one", ["sh", "-c", 'echo "[$SECRET] $PWD"; cat'])
    until(lambda: lines_of(layer) == [f"[] {private_home}"] and layer.channel.foreground())
    process = layer.channel.foreground()
    assert (layer.channel.pid, process.pid, process.directory) == (None, 0, "")


def test_questions_reach_the_front_end(sshd, connect):
    (sshd.directory / "known_hosts").write_text("")
    (sshd.directory / "key").unlink()
    (sshd.directory / "authorized_keys").write_text(make_key(sshd.directory / "key", "sésame"))
    with pytest.raises(LayerError, match=r"^build: cancelled$"):
        connect(lambda event: isinstance(event, Question) and event.answer(None))
    group = connect(
        lambda event: isinstance(event, Question) and event.answer("sésame" if event.secret else "yes")
    )
    host_key, passphrase = (event for event in group.events if isinstance(event, Question))
    assert "SHA256:" in host_key.prompt
    assert "passphrase" in passphrase.prompt


def test_a_refused_key(sshd):
    (sshd.directory / "authorized_keys").write_text("")
    assert outcome("--groups", "build") == (
        1,
        "shl: build: your key or password was refused; check the user name, or run: ssh-copy-id build\n",
    )


def test_a_changed_host_key(sshd, connect):
    (sshd.directory / "known_hosts").write_text(f"build {make_key(sshd.directory / 'other')}")
    with pytest.raises(LayerError, match=r"^build: its host key has changed"):
        connect()


def test_an_unknown_host(fake_ssh, tmp_path):
    (tmp_path / "offline").touch()
    assert outcome("--groups", "build") == (
        1,
        "shl: build: unknown host; check the name, the network and ~/.ssh/config\n",
    )


@pytest.mark.parametrize(
    ("program", "message"),
    [
        (None, "no shl there; install shelltool-core"),
        ("echo 'shl: --relay: unknown option; see shl --help' >&2; exit 2", "too old for remote groups"),
        (r"printf 'bad \033[31mthing\n' >&2; exit 1", r"did not start there \(bad \?\[31mthing\)"),
        ("while :; do printf %099999d 0; done", "print too much"),
    ],
)
def test_trouble_with_the_far_shl(far_env, connect, private_home, tmp_path, monkeypatch, program, message):
    monkeypatch.setenv("SHL_SSH", str(stand_in(tmp_path / "ssh", far_env | {"PATH": tmp_path})))
    os.unlink(private_home / ".local/bin/shl")
    if program:
        write_program(private_home / ".local/bin/shl", program)
    with pytest.raises(LayerError, match=message):
        connect()


@pytest.mark.parametrize("shell", ["dash", "bash", "zsh", "fish", "tcsh"])
def test_any_login_shell(far_env, private_home, tmp_path, monkeypatch, shell):
    write_program(private_home / ".local/bin/shl", 'echo "ran $*" >&2; exit 1')
    far_env |= {"PATH": tmp_path}
    monkeypatch.setenv("SHL_SSH", str(stand_in(tmp_path / "ssh", far_env, shutil.which(shell))))
    assert "(ran --relay)" in shl("--groups", "build").stderr


def test_a_missing_ssh(connect, monkeypatch):
    monkeypatch.setenv("SHL_SSH", "no-such-ssh -v")
    with pytest.raises(LayerError, match="no-such-ssh: no such program"):
        connect()
