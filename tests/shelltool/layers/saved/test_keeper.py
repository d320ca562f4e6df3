import os
import resource
import signal

import pytest

from shelltool.layers.group import LayerError
from shelltool.layers.saved import format, keeper
from tests.shelltool.layers.support import lines_of, run


@pytest.fixture
def notices():
    return []


@pytest.fixture
def group(attach):
    return attach()


@pytest.fixture
def kept(group, notices, monkeypatch):
    monkeypatch.setattr(keeper, "DELAY", 0.01)
    monkeypatch.setattr(keeper, "_RETRY", 0.01)
    kept = keeper.Keeper(group, "work", notices.append)
    yield kept
    kept.pause()


def at_rest(kept):
    return kept._timer is None and kept._job is None


def saved_names(kept):
    return [layer.name for layer in kept.files.own.load().group.layers]


def test_output_alone_writes_nothing_and_leaves_no_timer(group, kept, until):
    layer = group.create("one", ["cat"])
    until(lambda: at_rest(kept))
    inode = os.stat(kept.files.own.path).st_ino
    layer.channel.send(b"hello\r")
    until(lambda: lines_of(layer) == ["hello"] * 2 and at_rest(kept))
    assert os.stat(kept.files.own.path).st_ino == inode


def test_history_follows_the_output(group, kept, until):
    layer = group.create("one", ["cat"])
    kept.set_keep("history")
    layer.channel.send(b"hello\r")
    until(lambda: lines_of(layer) == ["hello"] * 2 and at_rest(kept))
    assert kept.files.own.load().snapshots == [layer.channel.emulator.snapshot()]


def no_room(real):
    def write(*arguments):
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
        real(*arguments)

    return write


def killed(real):
    def write(file, *_):
        file.write(b"\x1f\x8b")
        file.flush()
        os.kill(os.getpid(), signal.SIGKILL)

    return write


@pytest.mark.parametrize(("accident", "reason"), [(no_room, "File too large"), (killed, "was killed")])
def test_a_failed_save_is_reported_and_tried_again(accident, reason, group, kept, notices, until):
    layer = group.create("one", ["cat"])
    until(lambda: at_rest(kept))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(format, "write", accident(format.write))  # only the forked process calls it
        group.rename(layer, "new")
        until(lambda: notices)
        assert notices[0].startswith(f"cannot save work in {kept.files.directory}: ")
        assert notices[0].endswith(reason)
        assert saved_names(kept) == ["one"]
    until(lambda: at_rest(kept))
    assert saved_names(kept) == ["new"]
    assert notices[1:] == ["work is being saved again"]


def test_keep_says_when_it_cannot_save(group, kept, private_home):
    (private_home / ".local").write_text("")
    group.create("one", ["cat"])
    with pytest.raises(LayerError, match="cannot save work in"):
        kept.set_keep("history")


def test_layers_that_a_shutdown_ended_first_are_saved_in_their_split(group, kept, until, monkeypatch):
    monkeypatch.setattr(keeper, "_GRACE", 1000)
    group.create("one", ["cat"])
    run(group, "split right two cat")
    layout = group.layout
    os.kill(group.current.channel.pid, signal.SIGTERM)
    until(lambda: len(group.layers) == 1)
    kept.shut_down()
    assert sorted(saved_names(kept)) == ["one", "two"]
    assert kept.files.own.load().group.layout == layout
