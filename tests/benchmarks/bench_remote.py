"""Remote groups over a real sshd on the loopback, against tmux through the same ssh and the same slow link.

The link has a round trip of 200 ms and carries 1 Mbit/s. Name `slow` or `kills` to run only that part.
"""

import contextlib
import os
import random
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
import tty
from pathlib import Path

import pexpect

from shelltool.layers.detached import link, typed_input
from shelltool.layers.group import Launch
from shelltool.layers.opening import open_group
from tests.shelltool.layers.remote.hosts import SLOW_LINK, Sshd, far_environment
from tests.shelltool.layers.remote.test_reconnection import check_a_stream_through_kills, kill_ssh
from tests.shelltool.layers.support import shl
from ttysw.loop import SelectorLoop

SLOW = [*SLOW_LINK, "0.2", "125000"]
LINES, RUNS = 100_000, 5
FLOOD = "while :; do cat log; done"
loop = SelectorLoop()


def until(condition):
    loop.run_until(condition, 300)


def timed(condition):
    began = time.monotonic()
    until(condition)
    return time.monotonic() - began


def connect(name):
    launch = Launch(term="xterm-256color", lines=24, history=LINES)
    return open_group(loop, launch, name, wait=lambda _, condition: until(condition))


def write_log():
    chance = random.Random(1)
    words = [
        "".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=chance.randint(2, 9))) for _ in range(5000)
    ]
    Path("log").write_text("".join(f"{n} {' '.join(chance.choices(words, k=7))}\n" for n in range(LINES)))


def slow_link(sshd):
    write_log()
    with contextlib.closing(open_group(loop, Launch(term="xterm-256color", history=LINES), "slow")) as near:
        near.create("one", ["env", "PS1=ready:", "sh"]).channel.send(b"cat log; echo the-$?-end\r")
    shl("-g", "slow", "-c", "wait one the-0-end")
    os.environ["SHL_SSH"] = f"{shlex.join(SLOW)} {sshd.ssh}"
    began = time.monotonic()
    with contextlib.closing(connect("build:slow")) as group:
        channel = group.current.channel
        assert "the-0-end" in "".join(channel.screen.display)
        print(f"screen, from starting ssh: {time.monotonic() - began:.2f} s")
        print(f"{LINES} lines of history: {timed(lambda: channel.has_history):.1f} s more")
        stops = []
        for _ in range(RUNS):
            channel.send(f"{FLOOD}\r".encode())
            timed(lambda end=time.monotonic() + 3: time.monotonic() > end)  # noqa: B008
            channel.send(b"\x03")
            stops.append(
                timed(lambda: channel.screen.display[channel.screen.cursor.y].strip().endswith("ready:"))
            )
    ours, theirs = statistics.median(stops), tmux_stop(sshd)
    print(f"Ctrl-C: median {ours:.2f} s, worst {max(stops):.2f} s")
    print(f"Ctrl-C in tmux: {theirs:.2f} s, {theirs / ours:.1f} times as long")


def tmux_stop(sshd):
    tmux = f"tmux -S {os.getcwd()}/tmux.socket -f /dev/null"
    remote = f"TERM=xterm {tmux} new -c {os.getcwd()} env PS1=ready: sh"
    command = [*SLOW, *shlex.split(sshd.ssh), "-tt", "-o", "RemoteCommand=none", "build", remote]
    child = pexpect.spawn(command[0], command[1:], timeout=300)
    try:
        tty.setraw(child.child_fd)
        child.expect_exact("ready:")
        child.send(f"{FLOOD}\r")
        end = time.monotonic() + 3
        while time.monotonic() < end:
            child.read_nonblocking(1 << 16)
        began = time.monotonic()
        child.send("\x03")
        child.expect_exact("ready:")
        return time.monotonic() - began
    finally:
        subprocess.run([*tmux.split(), "kill-server"], check=False)
        child.close()


def kills(sshd):
    os.environ["SHL_SSH"] = sshd.ssh
    link._LONGEST_PAUSE, typed_input.FRESH = 0, 1000  # so that every key must arrive
    with contextlib.closing(connect("build:kills")) as group:
        check_a_stream_through_kills(group, until, Path.cwd(), 200, kill_ssh)
    print("200 kills of ssh: no line or key was lost or repeated")


def main():
    with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory):
        os.environ |= {"HOME": directory, "XDG_RUNTIME_DIR": directory}
        env = far_environment(Path(directory), directory)
        with contextlib.closing(Sshd(Path(directory, "sshd"), env)) as sshd:
            for name, part in {"slow": slow_link, "kills": kills}.items():
                if name in (sys.argv[1:] or [name]):
                    try:
                        part(sshd)
                    finally:
                        shl("-g", name, "-c", "quit")


if __name__ == "__main__":
    main()
