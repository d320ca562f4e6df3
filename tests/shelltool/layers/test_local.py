import errno
import os
import resource
import subprocess
import sys

import pytest

from shelltool.layers.group import LayerError, Notice
from tests.shelltool.layers.support import lines_of, run


def notices_of(group):
    notices = []
    group.subscribe(lambda event: isinstance(event, Notice) and notices.append(event.text))
    return notices


def echoes(layer, until, word):
    layer.channel.send(word.encode() + b"\r")
    until(lambda: lines_of(layer)[-2:] == [word, word])
    return True


def test_a_group_with_one_layer_loads_no_commands_terminal_or_qt():
    source = (
        "import sys; from shelltool.layers.opening import *; from ttysw.loop import SelectorLoop\n"
        "group = open_group(SelectorLoop(), Launch()); group.create(argv=['true']); group.close()\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True).stdout.split()
    assert "shelltool.layers.local" in loaded
    assert not [name for name in loaded if any(part in name for part in ("PySide", ".text.", "interpreter"))]


def test_an_idle_group_sets_no_timer(attach, loop, until):
    group = attach()
    layers = [group.create(), group.create()]
    until(lambda: all(layer.waiting for layer in layers))
    until(lambda: has_no_timer(loop))


def has_no_timer(loop):
    return not any(alarm.callback for *_, alarm in loop._alarms)


def test_a_hidden_job_is_not_polled_and_is_still_seen_to_ask_for_input(attach, loop, until, tmp_path):
    os.mkfifo(tmp_path / "gate")
    group = attach()
    job = group.create("job", ["sh", "-c", 'cat "$0"; read answer', str(tmp_path / "gate")])
    group.create("front", ["cat"])
    until(lambda: has_no_timer(loop))
    assert not job.waiting
    (tmp_path / "gate").write_bytes(b"")
    until(lambda: job.waiting)


def test_a_hidden_job_is_seen_to_ask_for_input_after_a_sleep(attach, until):
    group = attach()
    job = group.create("job", [sys.executable, "-Sc", "import time; time.sleep(4.5); input()"])
    group.create("front", ["cat"])
    until(lambda: job.waiting)


def test_running_out_of_descriptors(attach, until):
    group = attach()
    one = group.create("one", ["cat"])
    run(group, "help")
    until(lambda: one.waiting)
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (3, limits[1]))
    try:
        with pytest.raises(LayerError, match="too many open files"):
            group.create("two", ["cat"])
        group.block(one)
        group.suspend()
        assert one.channel.held  # there was no descriptor to stop its writers with
        group.resume(one)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert group.layers == [one]
    assert echoes(one, until, "alive")


def test_running_out_of_ptys(attach, until, monkeypatch):
    def no_pty():
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    group = attach()
    one = group.create("one", ["cat"])
    monkeypatch.setattr(os, "openpty", no_pty)
    assert run(group, "create two cat").text == "cannot run cat: the system has no pty left"
    assert group.current is one
    assert echoes(one, until, "alive")


def test_a_deleted_working_directory(attach, tmp_path, private_home):
    (tmp_path / "gone").mkdir()
    os.chdir(tmp_path / "gone")
    (tmp_path / "gone").rmdir()
    group = attach()
    notices = notices_of(group)
    group.create()
    assert notices == [f"the working directory is gone or cannot be entered; starting in {private_home}"]


def test_a_fault_is_reported_and_one_that_recurs_ends_only_its_layer(attach, until):
    group = attach()
    notices = notices_of(group)
    good, bad = group.create("good", ["cat"]), group.create("bad", ["yes"])
    bad.channel.subscribe(lambda event: 1 / 0)
    until(lambda: group.layers == [good])
    assert notices[0] == "bad: internal error (ZeroDivisionError: division by zero)"
    assert notices[-1] == "bad: deleted, because the fault keeps coming back"
    assert echoes(good, until, "alive")


def test_a_pattern_that_backtracks_for_ever_is_given_up(attach, monkeypatch):
    monkeypatch.setattr("ttysw.view.search.LONGEST_SEARCH", 0.05)
    group = attach()
    group.create("one", ["cat"]).channel.receive(b"a" * 60)
    assert run(group, "wait one (a|aa)+[bc]").text == "one: it takes too long to search for (a|aa)+[bc]"


def test_bash_keeps_the_layers_prompt_and_block(attach, until, monkeypatch, private_home):
    monkeypatch.setenv("SHELL", "/bin/bash")
    (private_home / ".bashrc").write_text("PS1='mine> '\n")
    group = attach()
    layer = group.create("one")
    until(lambda: lines_of(layer)[-1].startswith("one"))
    group.block(layer)  # while readline holds the modes that it will put back
    layer.channel.send(b"stty -a | tail -1\r")
    until(lambda: "loblk" in lines_of(layer))


def test_only_a_named_group_detaches(attach):
    assert run(attach(), "det").text.startswith("only a named group can be detached")
