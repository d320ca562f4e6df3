"""Splits and many layers in a real window, on a virtual X screen, beside tmux.

Echo is timed in a fourth split while three flood: ours from the key to the painted frame, and tmux's only
from pty to pty, with no window at all. Memory is the growth of the process from one idle layer to a hundred.
"""

import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from shelltool.layers.detached.script import list_groups
from shelltool.window.config import options, sources
from shelltool.window.launch import open_window
from tests.benchmarks import race
from tests.benchmarks.bench_layers import TMUX_SETTINGS, Pty, quietly, resident_megabytes, table, tmux
from tests.benchmarks.bench_widget import press, wait

ROOT = Path(__file__).parents[2]
KEYS, LAYERS = 100, 100
KINDS = {"window": [], "window on a group": ["-group", "bench"]}


@contextlib.contextmanager
def window_running(*arguments):
    line = options.parse("shelltool", ["-term", "xterm-256color", "-Ww", "80", "-Wh", "24", *arguments])
    window = open_window(line, sources.load(line, b"", print), dict(os.environ), print)
    window.activateWindow()
    wait(seconds=0.5)
    try:
        yield window
    finally:
        window.group.quit()
        wait(seconds=0.5)


@contextlib.contextmanager
def tmux_running(command):
    quietly(tmux("new", "-d", "-x80", "-y24", command))
    try:
        yield int(subprocess.check_output(tmux("display", "-p", "#{pid}")))
    finally:
        quietly(tmux("kill-server"))


def summary(delays):
    return {"median ms": statistics.median(delays), "95% ms": statistics.quantiles(delays, n=20)[-1]}


def window_echo(floods, arguments):
    with window_running(*arguments, "sh", "-c", floods[0]) as window:
        for line in (f"split right b {floods[1]}", f"split down c {floods[2]}", "split -t 1 down d cat"):
            window.group.execute(line, lambda _: None)
        wait(seconds=3)  # until the histories are full
        terminal, delays = window.panes.current.terminal, []
        assert [layer.visible for layer in window.group.layers] == [True] * 4
        for count in range(1, KEYS + 1):
            wait(seconds=0.02)
            began = time.perf_counter()
            press(terminal, Qt.Key.Key_X, "x")
            while "".join(terminal.rows()).count("x") < count:
                wait(terminal.screen_changed)
            QGuiApplication.primaryScreen().grabWindow(0, 0, 0, 1, 1)  # a round trip
            delays.append((time.perf_counter() - began) * 1000)
    return summary(delays)


def tmux_echo(floods):
    with tmux_running(floods[0]):
        for words in (("-h", floods[1]), ("-v", floods[2]), ("-v", "-t0", "cat")):
            quietly(tmux("split-window", *words))
        with contextlib.closing(Pty(tmux("attach"))) as pty:
            pty.discard(3)
            delays = []
            for key in map(chr, range(0x4E00, 0x4E00 + KEYS)):  # none is in the floods
                delays.append(pty.time_until(key, key))
                pty.discard(0.02)
    return summary(delays)


def echo():
    floods = [f"while cat {path}; do :; done" for path in race.write_workloads(Path.cwd(), 8, seed=1)[:3]]
    rows = {name: window_echo(floods, arguments) for name, arguments in KINDS.items()}
    rows["tmux, no window"] = peer = tmux_echo(floods)
    for name in KINDS:
        rows[f"{name} / tmux"] = {key: value / peer[key] for key, value in rows[name].items()}
    table("echo, three flooding", rows)


def growth(pids, add_layer):
    """In KB for each layer, for each process."""
    before = list(map(resident_megabytes, pids))
    for _ in range(LAYERS - 1):
        add_layer()
        wait(seconds=0.02)  # each is shown once, as it is for a user
    wait(seconds=1)
    return [
        (resident_megabytes(pid) - was) * 1024 / (LAYERS - 1) for pid, was in zip(pids, before, strict=True)
    ]


def memory():
    with window_running("-group", "bench", "sh") as window:
        own, server = growth([os.getpid(), list_groups()[0].pid], window.group.create)
    with tmux_running("sh") as pid:
        [peer] = growth([pid], lambda: quietly(tmux("new-window", "sh")))
    # In a new process, since this one would use the first window's memory again.
    local = float(subprocess.check_output([sys.executable, "-m", __spec__.name, "--local-memory"], cwd=ROOT))
    rows = {"window": local, "window on a group": own, "that group's process": server, "tmux": peer}
    table(
        f"{LAYERS} idle layers",
        {name: {"KB each": size, "/ tmux": size / peer} for name, size in rows.items()},
    )


def main():
    if not shutil.which("tmux"):
        sys.exit("bench_window_splits needs tmux")
    with race.virtual_screen() as display, tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ.update(DISPLAY=display, QT_QPA_PLATFORM="xcb", HOME=folder, XDG_RUNTIME_DIR=folder)
        os.environ.update(TERM="xterm-256color", LC_ALL="C.UTF-8", SHELL="/bin/sh")
        for name in ("TMUX", "SHL_GROUP", "LINES", "COLUMNS"):
            os.environ.pop(name, None)
        Path("tmux.conf").write_text(TMUX_SETTINGS)
        application = QApplication([])
        if sys.argv[1:] == ["--local-memory"]:
            with window_running("sh") as window:
                print(*growth([os.getpid()], window.group.create))
        else:
            for name in sys.argv[1:] or ("memory", "echo"):
                {"memory": memory, "echo": echo}[name]()
        application.shutdown()


if __name__ == "__main__":
    main()
