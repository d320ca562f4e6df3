import errno
import fcntl
import logging
import os
import sys
import termios

import pytest

from shelltool.layers.sxt import ChannelGroup
from tests.shelltool.layers.support import counter, is_running, lines_of

TIOCGEXCL = 0x80045440


@pytest.fixture
def sxt(loop):
    group = ChannelGroup(loop)
    yield group
    group.close()


@pytest.fixture
def control(sxt):
    control = sxt.open(0, exclusive=True)
    control.link(8)
    return control


@pytest.fixture
def real_tty(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    master, slave = os.openpty()
    os.set_blocking(master, False)
    yield master, slave
    os.close(master)
    os.close(slave)


def errno_of(call, *arguments, **options):
    with pytest.raises(OSError) as caught:
        call(*arguments, **options)
    return caught.value.errno


def started(sxt, number, *argv):
    tty = sxt.open(number)
    tty.start(argv)
    return tty


def test_link_errors(sxt, tmp_path):
    one = sxt.open(1)
    assert errno_of(one.link, 8) == errno.EBADF
    assert errno_of(one.start, ["true"]) == errno.ENXIO
    control = sxt.open(0)
    assert errno_of(one.link, 8) == errno.EPERM
    assert [errno_of(control.link, count) for count in (-1, 0, 1, 9)] == [errno.EINVAL] * 4
    with open(tmp_path / "file", "w") as file:
        assert errno_of(control.link, 8, file.fileno()) == errno.ENOTTY
    control.link(4)
    assert errno_of(control.link, 4) == errno.EBUSY
    assert errno_of(sxt.open, 4) == errno.ENXIO


def test_a_real_tty_is_linked_only_once(loop, real_tty, sxt):
    sxt.open(0).link(2, real_tty[1])
    other = ChannelGroup(loop)
    control = other.open(0)
    assert errno_of(control.link, 2, real_tty[1]) == errno.EBUSY
    sxt.close()
    control.link(2, real_tty[1])
    other.close()


def test_directive_errors(sxt, control):
    one = sxt.open(1)
    assert errno_of(one.switch, 1) == errno.EPERM
    assert [errno_of(control.switch, number) for number in (-1, 2, 8)] == [errno.EINVAL] * 3
    assert [errno_of(one.wait_for, number) for number in (-1, 8)] == [errno.EINVAL] * 2
    assert [errno_of(control.unblock, number) for number in (0, 8)] == [errno.EINVAL] * 2
    one.close()
    assert errno_of(one.status) == errno.EBADF


def test_a_larger_group(loop):
    group = ChannelGroup(loop, limit=21)
    group.open(0).link(21)
    assert group.open(20).number == 20


def test_only_the_controlling_channel_gets_input(sxt, control, until):
    one, two = started(sxt, 1, "cat"), started(sxt, 2, "cat")
    sxt.type(b"for zero")
    control.switch(1)
    sxt.type(b"first\n")
    control.switch(2)
    sxt.type(b"second\n\x1a, too")
    until(lambda: lines_of(one) == ["first"] * 2 and lines_of(two) == ["second"] * 2)
    assert (sxt.controlling, control.read()) == (0, b"for zero, too")


def test_wait_for(loop, sxt, control):
    one = sxt.open(1)
    told = []
    one.wait_for(1, lambda: told.append(sxt.controlling))
    with pytest.raises(TimeoutError):
        one.wait_for(1, timeout=0.01)
    assert told == []
    loop.call_later(0, lambda: control.switch(1))
    one.wait_for(1)
    assert told == [1]


@pytest.mark.parametrize(
    "source",
    [
        "input()",
        "open('/dev/tty').read()",
        "import select; select.select([0], [], [])",
        "import select; p = select.poll(); p.register(0, select.POLLIN); p.poll()",
        "import select; p = select.epoll(); p.register(0, select.EPOLLIN); p.poll()",
    ],
)
def test_status_finds_readers(sxt, control, until, source):
    started(sxt, 1, sys.executable, "-S", "-c", source)
    started(sxt, 2, "sh", "-c", "sleep 600 | cat")
    until(lambda: control.status() == ({1}, set()))


def test_a_blocked_writer_blocks_at_its_first_byte(sxt, control, until, tmp_path):
    one = started(sxt, 1, "sh", "-c", "while [ ! -e go ]; do sleep 0.01; done; echo hello; : >written")
    one.loblk = True
    until(lambda: one._blocker._flow_off)
    (tmp_path / "go").touch()
    until(lambda: control.status().output == {1})
    assert lines_of(one) == [""]
    assert not (tmp_path / "written").exists()
    control.unblock(1)
    until(lambda: lines_of(one) == ["hello"])


def test_a_writer_that_never_sleeps_blocks_once_the_pty_is_full(sxt, control, until):
    # The busy loop keeps the channel awake, so that its output cannot be stopped at the first byte.
    one = started(sxt, 1, "sh", "-c", "seq inf & while :; do :; done")
    until(lambda: one.channel.terminal.top_line)
    one.loblk = True
    assert one.channel.held
    shown = lines_of(one)
    until(lambda: control.status().output == {1})
    sxt.loop.run_once(0)  # the pty is full, and this would read it
    assert lines_of(one) == shown
    top = one.channel.terminal.top_line
    control.unblock(1)
    until(lambda: one.channel.terminal.top_line > top + 10_000)  # more than the pty held
    lines, first = lines_of(one)[:-1], one.channel.terminal.first_line + 1
    assert lines == [str(number) for number in range(first, first + len(lines))]


def test_stty_loblk_takes_effect_in_the_background(sxt, control, until):
    one = started(sxt, 1, "sh", "-c", "stty loblk -echo; while :; do echo x; sleep 0.01; done")
    until(lambda: control.status().output == {1})
    assert one.loblk
    assert not one.channel.tty_modes().echo


def test_stty_shows_and_clears_loblk(sxt, control, until):
    control.switch(sxt.open(1).number)
    one = started(sxt, 1, "sh", "-c", "stty loblk; stty -a | tail -1; stty -loblk; stty -a | tail -1; cat")
    until(lambda: lines_of(one) == ["loblk", "-loblk"])
    assert not one.loblk


def test_a_stream_survives_a_thousand_switches_and_blocks(loop, sxt, control, until, tmp_path):
    one = sxt.open(1)
    one.channel.screen.history_limit = 1_000_000
    one.start(counter(tmp_path / "stop", pause=0))
    until(lambda: one.channel.terminal.top_line)
    for turn in range(1000):
        control.switch(turn % 2)
        one.loblk = turn % 3 > 0
        loop.run_once(0.0005)
    control.switch(1)
    (tmp_path / "stop").touch()
    until(lambda: "end" in one.channel.screen.text(one.channel.terminal.top_line))
    *numbers, _ = lines_of(one)
    assert numbers == [str(n) for n in range(1, len(numbers) + 1)]


def test_exclusive_use(sxt, control):
    assert errno_of(sxt.open, 0) == errno.EBUSY
    one = started(sxt, 1, "cat")
    slave = os.open(one.device, os.O_RDWR | os.O_NOCTTY)
    one.set_exclusive()
    assert errno_of(sxt.open, 1) == errno.EBUSY
    assert fcntl.ioctl(slave, TIOCGEXCL, bytes(4)) != bytes(4)
    one.set_exclusive(False)
    assert fcntl.ioctl(slave, TIOCGEXCL, bytes(4)) == bytes(4)
    assert sxt.open(1) is one
    os.close(slave)


def test_the_last_close_hangs_up(sxt, control, until):
    one = started(sxt, 1, "cat")
    control.switch(1)
    sxt.open(1).close()
    assert one.device
    one.close()
    until(lambda: not is_running(one.channel.pid))
    assert sxt.controlling == 0


def test_tracing(sxt, control, caplog):
    sxt.open(1)
    with caplog.at_level(logging.INFO):
        control.switch(1)
        control.trace()
        control.switch(0)
        control.trace(False)
        control.switch(1)
    assert caplog.messages == ["switch from 1 to 0"]


def test_channels_are_multiplexed_onto_a_real_tty(loop, real_tty, sxt, until):
    master, slave = real_tty
    before = termios.tcgetattr(slave)
    seen = bytearray()
    loop.add_reader(master, lambda: seen.extend(os.read(master, 4096)))
    control = sxt.open(0)
    control.link(3, slave)
    control.write(b"from zero\r\n")
    started(sxt, 1, "tr", "a-z", "A-Z")
    started(sxt, 2, "sh", "-c", "echo from two; cat")
    control.switch(1)
    os.write(master, b"typed\r")
    until(lambda: all(text in seen for text in (b"from zero", b"TYPED", b"from two")))
    os.write(master, b"\x1a")
    control.wait_for(0)
    control.close()
    assert termios.tcgetattr(slave) == before
