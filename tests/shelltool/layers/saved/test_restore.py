import os
import signal
import sys
from pathlib import Path

import pytest

from shelltool.layers.detached.script import list_groups
from shelltool.layers.saved.files import GroupFiles
from tests.shelltool.layers.saved.support import do, end_server, layers, result_of, server_pid
from tests.shelltool.layers.support import eventually, is_running, run, shl


def screen_has(name, text):
    eventually(lambda: text in do(f"capture -a {name}"))


def test_a_crash_loses_neither_names_nor_splits_nor_directories(tmp_path):
    (tmp_path / "a b").mkdir()
    do("create one", "create gone", "create", "delete gone", "split right two", "block one", "resume 3")
    do("resize right 7", "send two cd 'a b'")
    fields = "number", "name", "directory", "current", "blocked", "lines", "columns", "visible"
    eventually(lambda: (str(tmp_path / "a b"),) in layers("directory"))
    before, save = layers(*fields), GroupFiles("work").own
    eventually(
        lambda: (
            os.path.exists(save.path)
            and sorted(layer[:3] for layer in save.load().group.layers) == [layer[:3] for layer in before]
        )
    )
    end_server(signal.SIGKILL)
    listing = shl("--groups").stdout.split()
    assert listing[:2] + listing[4:] == ["work", "saved", "one", "two", "(3)"]
    assert "restore brings back" in shl("-g", "work", "-c", "layers").stderr
    assert shl("-g", "work", "-c", "restore").returncode == 0
    assert layers(*fields) == before
    assert "no saved group" in result_of("restore").text


@pytest.mark.parametrize("shell", ["/bin/sh", "/bin/bash"])
def test_a_command_waits_at_the_prompt_for_return_and_other_text_replaces_it(shell, tmp_path, monkeypatch):
    monkeypatch.setenv("SHELL", shell)
    runs = tmp_path / "runs"
    command = "echo ran >> runs; exec cat"
    do(f"create one {command}", f"create two {command}")
    eventually(lambda: runs.exists() and runs.read_text() == "ran\n" * 2)
    for _ in range(2):  # a command that nobody has taken up is saved again
        end_server()
        do("restore")
        for name in ("one", "two"):
            eventually(lambda name=name: do(f"capture {name}").count(command) == 2)
    do("send one echo $((6 * 7))x", "wait one ^42x")
    assert runs.read_text() == "ran\n" * 2
    do(r"send two \r")
    eventually(lambda: runs.read_text() == "ran\n" * 3)


def test_a_shells_foreground_pipeline_is_saved_with_its_quotes():
    do("create one", "send one cat | grep 'a b'")
    eventually(lambda: do("keep layout") or saved_commands() == ["cat | grep 'a b'"])


def saved_commands():
    return [layer.command for layer in GroupFiles("work").own.load().group.layers]


def test_a_command_with_a_newline_is_shown_but_not_typed(attach, tmp_path):
    attach("work").create("one", [sys.executable, "-c", "input()\n"])
    end_server()
    do("restore")
    screen_has("one", "input()?")
    eventually(lambda: layers("waiting") == [(True,)])
    do("send one echo $((6 * 7))x", "wait one 42x")
    assert do("capture one").count("input()") == 1


def test_history_is_saved_only_when_asked_for_and_deleted_when_turned_off():
    files = GroupFiles("work")
    do("create one", r"send one seq 100; printf '\\033[?1049h\\033[?1000h\\033(0'; echo 1234$((5))")
    do("wait one 12345")
    assert do("keep") == "layout"
    end_server()
    assert files.own.load().snapshots == [b""]
    do("restore", "keep history")
    do(r"send one seq 100; printf '\\033[?1049h\\033[?1000h\\033(0'; echo 1234$((5))", "wait one 12345")
    end_server()
    assert {path.stat().st_mode & 0o777 for path in Path(files.directory).iterdir()} == {0o600}
    assert Path(files.directory).stat().st_mode & 0o777 == 0o700
    do("restore", "send one echo lqk$((5))", "wait one lqk5")
    assert "".join(f"{n}\n" for n in range(2, 101)) + "[Restored from" in do("capture -a one")
    assert do("keep") == "history"
    end_server()
    do("keep layout")  # with the group not running
    assert os.listdir(files.directory) == ["saved.gz"]
    assert files.own.load().snapshots == [b""]
    do("restore", "keep history", "keep layout")
    assert os.listdir(files.directory) == ["saved.gz"]
    assert files.own.load().snapshots == [b""]
    do("keep nothing")
    end_server()
    assert not os.path.exists(files.directory)


def test_create_starts_afresh_and_leaves_the_save_restorable():
    do("create old", "split down older")
    end_server()
    do("create new", "keep layout")
    assert layers("name") == [("new",)]
    do("restore")
    assert layers("name", "visible") == [("new", False), ("old", True), ("older", True)]
    assert not GroupFiles("work").earlier.exists()


@pytest.mark.parametrize("running", [True, False])
def test_quit_forgets_the_group(running):
    do("create one", "keep history")
    if not running:
        end_server()
    do("quit")
    assert not os.path.exists(GroupFiles("work").directory)


def test_leaving_the_last_shell_forgets_the_group():
    do("create one", "keep layout", "send one exit")
    eventually(lambda: not list_groups())
    assert not GroupFiles("work").restorable()


def test_a_shutdown_that_reaches_the_shell_first_does_not():
    do("create one")
    server = server_pid()
    os.kill(layers("pgid")[0][0], signal.SIGKILL)
    eventually(lambda: not is_running(server))
    do("restore")
    assert layers("name") == [("one",)]


def test_nor_does_one_whose_shell_exits_with_1_at_a_hangup_as_zsh_does(tmp_path, monkeypatch):
    (tmp_path / "rc").write_text("trap 'exit 1' HUP; echo ready; while :; do :; done")
    monkeypatch.setenv("ENV", str(tmp_path / "rc"))
    do("create one", "wait one ready")
    server = server_pid()
    os.kill(layers("pgid")[0][0], signal.SIGHUP)
    eventually(lambda: not is_running(server))
    assert GroupFiles("work").restorable()


def test_a_damaged_save_gives_way_to_the_one_before():
    do("create one", "keep layout", "create two")
    end_server()
    path = Path(GroupFiles("work").own.path)
    path.write_bytes(path.read_bytes()[:-9])
    notices = []
    assert result_of("restore", notices).ok
    assert notices == [f"cannot read {path}: it is cut short; using the save before it"]
    assert layers("name")[0] == ("one",)


def test_attaching_on_a_text_terminal_offers_to_restore(terminal):
    do("create one")
    end_server()
    user = terminal("-g", "work")
    user.at("Restore it? (y/n)")
    user.type("n\r")
    user.at(">>>")
    user.close()
    eventually(lambda: not list_groups())
    user = terminal("-g", "work")
    user.at("Restore it? (y/n)")
    user.type("y\r")
    user.in_layer("one")


def test_the_new_commands_take_no_word_from_a_command_or_a_layer(attach):
    group = attach()
    for name in ("keeper", "restart", "upper"):
        group.create(name, ["cat"])
    for word, name in (("keep", "keeper"), ("rest", "restart"), ("up", "upper")):
        assert run(group, word).resumed
        assert group.current.name == name
    assert run(group, "res").resumed
    assert "only a named group can be saved" in run(group, "keep history").text
