"""New Window beside a new xterm, on a virtual X screen.

Each is timed from the request until its shell has run a command. Ours must also be shown and painted.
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

from PySide6.QtWidgets import QApplication

from shelltool.window.config import options
from shelltool.window.open_windows import OpenWindows
from tests.benchmarks import race
from tests.benchmarks.bench_layers import table
from tests.benchmarks.bench_widget import wait
from tests.benchmarks.bench_window_splits import window_running

RUNS = 15
STARTED = Path("started")


def milliseconds_until(condition, since):
    while not (STARTED.exists() and condition()):
        QApplication.processEvents()
        time.sleep(0.0005)
    STARTED.unlink()
    return 1000 * (time.perf_counter() - since)


def ours(windows):
    since = time.perf_counter()
    windows.open_from(windows.windows[0])
    window = windows.windows[-1]
    elapsed = milliseconds_until(window.windowHandle().isExposed, since)  # Qt paints as it is exposed
    window.finish(0)
    wait(seconds=0.1)
    return elapsed


def xterm(*arguments):
    since = time.perf_counter()
    with subprocess.Popen(["xterm", *arguments], stderr=subprocess.DEVNULL) as process:
        elapsed = milliseconds_until(lambda: True, since)
        process.terminate()
    wait(seconds=0.1)
    return elapsed


def main():
    if not shutil.which("xterm"):
        sys.exit("bench_new_window needs xterm")
    with race.virtual_screen() as display, tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shell = Path(folder, "shell")
        shell.write_text(f"#!/bin/sh\n: >{STARTED}\nexec cat\n")
        shell.chmod(0o755)
        os.environ.update(
            DISPLAY=display, QT_QPA_PLATFORM="xcb", HOME=folder, SHELL=str(shell), LC_ALL="C.UTF-8"
        )
        application = QApplication([])
        with window_running("cat") as first:
            windows = OpenWindows(options.parse("shelltool", []), dict(os.environ), print, lambda: None)
            windows.add(first)
            laps = [(ours(windows), xterm(), xterm("-fa", "Monospace")) for _ in range(RUNS)]
        medians = [statistics.median(column) for column in zip(*laps, strict=True)]
        names = ("New Window", "xterm", "xterm -fa Monospace")
        rows = {name: {"ms": ms, "/ xterm": ms / medians[1]} for name, ms in zip(names, medians, strict=True)}
        table(f"opening a window, median of {RUNS}", rows)
        application.shutdown()


if __name__ == "__main__":
    main()
