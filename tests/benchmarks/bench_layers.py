"""shl and detached groups against tmux: throughput, echo under a flood, switching and attaching.

Each runs on a pty whose reader does next to nothing, so the figures are the multiplexer's own.
Name some of the parts (throughput, echo, switch, attach) to run only those. Needs tmux.
"""

import contextlib
import os
import select
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import ptyprocess

from shelltool.layers.group import Launch
from shelltool.layers.opening import open_group
from tests.benchmarks import race
from ttysw.loop import SelectorLoop

SHL = [str(Path(sys.executable).with_name("shl"))]
GROUP = [*SHL, "-g", "bench"]
TMUX_SETTINGS = (
    "set -g status off\nset -g history-limit 10000\nset -g escape-time 0\nset -g assume-paste-time 0\n"
)
# The ceiling for anything that passes every byte on: two ptys in a row, and no emulator.
RELAY = [
    sys.executable,
    "-S",
    "-c",
    """
import os, pty, sys, threading, tty
def copy(source, sink):
    while True:
        os.write(sink, os.read(source, 1 << 16))
pid, master = pty.fork()
if pid == 0:
    os.execv(sys.argv[1], sys.argv[1:])
tty.setraw(0)
threading.Thread(target=copy, args=(0, master), daemon=True).start()
copy(master, 1)
""",
]
MEGABYTES, RUNS = 8, 3


def tmux(*words):
    return ["tmux", "-u", "-S", os.path.abspath("tmux.socket"), "-f", "tmux.conf", *words]


def quietly(command):
    subprocess.run(command, capture_output=True, check=False)


class Pty:
    def __init__(self, command, size=(24, 80)):
        self.child = ptyprocess.PtyProcess.spawn(command, dimensions=size)

    def time_until(self, typed, expected):
        """In milliseconds."""
        began, tail = time.perf_counter(), b""
        os.write(self.child.fd, typed.encode())
        while expected.encode() not in tail:
            if not select.select([self.child.fd], [], [], 20)[0]:
                raise TimeoutError(expected)
            tail = tail[-100:] + os.read(self.child.fd, 1 << 16)
        return (time.perf_counter() - began) * 1000

    def discard(self, seconds):
        deadline = time.perf_counter() + seconds
        while (left := deadline - time.perf_counter()) > 0:
            if select.select([self.child.fd], [], [], left)[0]:
                os.read(self.child.fd, 1 << 16)

    def close(self):
        self.child.close(force=True)


@contextlib.contextmanager
def multiplexer(name, commands):
    """A pty on which it runs these shell commands, the last in front; and the process that holds them."""
    if name == "tmux":
        quietly(tmux("new", "-d", "-x80", "-y24", commands[0]))
        for command in commands[1:]:
            quietly(tmux("new-window", command))
        pty = Pty(tmux("attach"))
        pid = int(subprocess.check_output(tmux("display", "-p", "#{pid}")))
    else:
        pty = Pty(SHL if name == "shl" else GROUP)
        lines = [f"create l{n} {command}\r" for n, command in enumerate(commands)]
        pty.time_until("", ">>> ")
        pty.time_until("\x1a".join(lines), lines[-1][:9])
        pid = pty.child.pid
        if name == "group":
            pid = int(subprocess.check_output([*SHL, "--groups"]).split(b"pid")[1].split()[0])
    try:
        pty.discard(0.5)
        yield pty, pid
    finally:
        pty.close()
        quietly(tmux("kill-server") if name == "tmux" else [*GROUP, "-c", "quit"])


def resident_megabytes(pid):
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def table(title, rows):
    print(f"\n{title:24}" + "".join(f"{key:>12}" for key in next(iter(rows.values()))))
    for name, row in rows.items():
        print(f"{name:24}" + "".join(f"{value:12.1f}" for value in row.values()))


def throughput(workloads):
    discard = [sys.executable, "-S", race.__file__, "--discard"]
    entrants = {"pty": [], "relay": RELAY, "tmux": tmux("new"), "shl": [*SHL, "-e"], "group": [*GROUP, "-e"]}
    laps = {name: [] for name in entrants}
    for _ in range(RUNS):
        for name, command in entrants.items():
            laps[name].append(race.run_once([*discard, *command], workloads, ""))
    rows = {
        name: {path.name: statistics.median(lap[path.name] for lap in own) for path in workloads}
        for name, own in laps.items()
    }
    for row in rows.values():
        row["all nine"] = statistics.geometric_mean(row.values())
    for name in ("relay", "shl", "group"):
        rows[f"{name} / tmux"] = {key: value / rows["tmux"][key] for key, value in rows[name].items()}
    table("throughput, MB/s", rows)


def echo(workloads):
    floods = [f"while cat {path}; do :; done" for path in workloads[:3] * 2]
    rows = {}
    for name in ("tmux", "shl", "group"):
        with multiplexer(name, [*floods, "cat"]) as (pty, pid):
            pty.discard(2)  # until the histories are full
            before, delays = resident_megabytes(pid), []
            for n in range(100):
                key = chr(0x4E00 + n)  # one that is not in the flood, and not yet on the line
                delays.append(pty.time_until(key, key))
                pty.discard(0.02)
            rows[name] = {
                "median ms": statistics.median(delays),
                "95% ms": statistics.quantiles(delays, n=20)[-1],
                "worst ms": max(delays),
                "MB before": before,
                "MB after": resident_megabytes(pid),
            }
    table("echo, six flooding", rows)


def switch(workloads):
    screens = [
        rf"printf '\033[?1049h'; head -c 50000 {workloads[3]}; printf '\033[m\033[24H{n}.end'; cat"
        for n in "01"
    ]
    rows = {}
    for name in ("tmux", "shl", "group"):
        with multiplexer(name, screens) as (pty, _):
            delays = []
            for n in [0, 1] * 15:
                delays.append(pty.time_until(f"\x02{n}" if name == "tmux" else f"\x1al{n}\r", f"{n}.end"))
                pty.discard(0.02)
            rows[name] = {"median ms": statistics.median(delays), "worst ms": max(delays)}
    table("switch, full screen", rows)


def attach(workloads):
    rows = {"Group interface": {}, "shl -g, from exec": {}, "tmux (screen only)": {}}
    for path in workloads[:3]:
        command = f"head -n 10100 {path}; echo the.end; cat"
        with multiplexer("group", [command]):
            rows["Group interface"][path.name] = statistics.median(map(time_open_group, range(5)))
            rows["shl -g, from exec"][path.name] = statistics.median(map(time_client, [GROUP] * 5))
        with multiplexer("tmux", [command]):
            rows["tmux (screen only)"][path.name] = statistics.median(map(time_client, [tmux("attach")] * 3))
    table("attach, 10,000 lines, ms", rows)


def time_open_group(_):
    began = time.perf_counter()
    with contextlib.closing(open_group(SelectorLoop(), Launch(lines=24), "bench")) as group:
        assert group.current.channel.terminal.top_line >= 10_000
        return (time.perf_counter() - began) * 1000


def time_client(command):
    with contextlib.closing(Pty(command)) as pty:
        return pty.time_until("", "the.end")


@contextlib.contextmanager
def surroundings():
    """A scratch directory and a plain environment. Gives the workloads."""
    if not shutil.which("tmux"):
        sys.exit("this benchmark needs tmux")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ.update(TERM="xterm-256color", LC_ALL="C.UTF-8", SHELL="/bin/sh", XDG_RUNTIME_DIR=folder)
        os.environ["XDG_STATE_HOME"] = folder
        for name in ("TMUX", "SHL_GROUP", "LINES", "COLUMNS"):
            os.environ.pop(name, None)
        Path("tmux.conf").write_text(TMUX_SETTINGS)
        yield race.write_workloads(Path(folder), MEGABYTES, seed=1)


def main():
    parts = {part.__name__: part for part in (throughput, echo, switch, attach)}
    with surroundings() as workloads:
        for name in sys.argv[1:] or parts:
            parts[name](workloads)


if __name__ == "__main__":
    main()
