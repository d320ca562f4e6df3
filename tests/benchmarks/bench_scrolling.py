"""A flood through a pane in scrolling mode, beside the same flood in tty mode."""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from ttysw.emulator import Emulator
from ttysw.pty_channel import PtyChannel
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane
from ttysw.qt.scrolling.log import Log
from ttysw.vt import modes

WORKLOADS = {
    "log": lambda n: f"{n:8} GET /index.html?page={n * 7919} 200 in {n % 997} ms from the cache\n",
    "colour": lambda n: "".join(f"\x1b[38;5;{(n + k) % 256}mword{k} " for k in range(12)) + "\x1b[m\n",
    "one line": lambda n: f"{n:8} and no newline ",
}
MEGABYTES = 40


def resident_megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def run_until(condition):
    """Returns the seconds taken, and the longest that a timer was kept waiting."""
    loop, ticks = QEventLoop(), [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if condition():
            loop.quit()

    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return ticks[-1] - ticks[0], max(map(float.__sub__, ticks[1:], ticks))


def flood(path, scrolling):
    channel = PtyChannel(QtLoop.shared(), Emulator())
    channel.set_option(modes.SCROLLING, scrolling)
    pane = TermPane(channel)
    pane.show()
    QApplication.processEvents()
    before = resident_megabytes()
    channel.start(["cat", str(path)])
    seconds, stall = run_until(lambda: channel.exit_status is not None)
    log = pane.findChild(Log)
    filling, filling_stall = run_until(lambda: log is None or log.whole)
    grown = resident_megabytes() - before
    pane.detach()
    pane.hide()
    channel.close()
    return path.stat().st_size / 1e6 / seconds, max(stall, filling_stall) * 1000, filling, grown


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication(sys.argv)
    print("workload   tty MB/s  log MB/s  ratio  longest stall ms (tty, log)  whole after s  grown MB")
    with tempfile.TemporaryDirectory() as directory:
        for name, line in WORKLOADS.items():
            path = Path(directory, "flood")
            text = "".join(map(line, range(10_000))).encode()
            path.write_bytes(text * (MEGABYTES * 1_000_000 // len(text)))
            tty_speed, tty_stall, _, _ = flood(path, False)
            speed, stall, filling, grown = flood(path, True)
            print(
                f"{name:10} {tty_speed:8.1f} {speed:9.1f} {speed / tty_speed:6.2f} "
                f"{tty_stall:19.0f} {stall:8.0f} {filling:14.2f} {grown:9.0f}"
            )
    application.quit()


if __name__ == "__main__":
    main()
