"""How quickly the widget answers, and what painting costs, in a real window on a virtual X screen.

Painting is compared with a QPlainTextEdit, and reading with the same channel and no widget, in the same run.
"""

import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from ttysw import Emulator
from ttysw.pty_channel import PtyChannel
from ttysw.qt import TerminalWidget
from ttysw.qt.loop import QtLoop

TERM = "xterm-256color"
WORDS = ["build", "link", "error", "warning", "src/main.c", "0x7ffe", "make[2]:", "test", "ok", "the", "of"]


def wait(signal=None, seconds=30.0):
    loop, timer = QEventLoop(), QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(loop.quit)
    timer.start(round(seconds * 1000))
    if signal is not None:
        signal.connect(loop.quit)
    loop.exec()


def shown(widget):
    widget.show()
    widget.activateWindow()
    wait(seconds=0.3)
    return widget


def terminal_running(*argv, columns=80, lines=35):
    terminal = shown(TerminalWidget(term=TERM, columns=columns, lines=lines))
    if argv:
        terminal.start(argv)
    return terminal


def press(widget, key, text, modifiers=Qt.KeyboardModifier.NoModifier):
    QApplication.postEvent(widget, QKeyEvent(QEvent.Type.KeyPress, key, modifiers, text))


def milliseconds(action, times):
    """The median time of an action, until the X server has drawn what came of it."""
    samples = []
    for number in range(times):
        wait(seconds=0.02)
        began = time.perf_counter()
        action(number)
        QGuiApplication.primaryScreen().grabWindow(0, 0, 0, 1, 1)  # a round trip
        samples.append(time.perf_counter() - began)
    return statistics.median(samples) * 1000


def echo():
    terminal = terminal_running("cat")

    def in_terminal(_):
        press(terminal, Qt.Key.Key_X, "x")
        wait(terminal.screen_changed)

    ours = milliseconds(in_terminal, 70)
    terminal.close()
    editor = shown(QPlainTextEdit())

    def in_editor(_):
        press(editor, Qt.Key.Key_X, "x")
        QApplication.processEvents()
        QApplication.processEvents()

    return ours, milliseconds(in_editor, 70)


def coloured_line(rng, columns):
    words = " ".join(rng.choices(WORDS, k=columns))[:columns].split(" ")
    return " ".join(
        f"\x1b[{rng.randint(0, 1)};38;5;{rng.randrange(256)};4{rng.randrange(8)}m{word}" for word in words
    )


def large_repaint():
    """Every cell of 240x70 changes. Parsing is left out."""
    rng = random.Random(1)
    screens = ["\x1b[H" + "\x1b[m\r\n".join(coloured_line(rng, 240) for _ in range(70)) for _ in range(2)]
    terminal = terminal_running(columns=240, lines=70)
    parsing = []

    def repaint(number):
        began = time.perf_counter()
        terminal.feed(screens[number % 2].encode())
        parsing.append(time.perf_counter() - began)
        terminal.repaint()

    ours = milliseconds(repaint, 30) - statistics.median(parsing) * 1000
    editor = QPlainTextEdit("\n".join(terminal.rows()), font=terminal.current_font())
    editor.resize(terminal.size())
    terminal.close()
    shown(editor)
    return ours, milliseconds(lambda _: editor.viewport().repaint(), 10)


def flood(path):
    """Frames a second, and MB/s with and without the widget."""
    frames, painted, unpainted = [], [], []
    for _ in range(3):
        terminal = terminal_running()
        stamps = []
        terminal.screen_changed.connect(lambda stamps=stamps: stamps.append(time.perf_counter()))
        terminal.start(["cat", str(path)])
        began = time.perf_counter()
        wait(terminal.exited)
        painted.append(time.perf_counter() - began)
        frames.append((len(stamps) - 1) / (stamps[-1] - stamps[0]))
        terminal.close()
        channel = PtyChannel(QtLoop.shared(), Emulator(term=TERM))
        channel.start(["cat", str(path)])
        began = time.perf_counter()
        while channel.exit_status is None:
            wait(seconds=0.005)
        unpainted.append(time.perf_counter() - began)
    megabytes = path.stat().st_size / 1e6
    return statistics.median(frames), *(megabytes / statistics.median(each) for each in (painted, unpainted))


def interrupt():
    samples = []
    for _ in range(5):
        terminal = terminal_running("yes", "a flood of output")
        wait(seconds=0.2)
        began = time.perf_counter()
        press(terminal, Qt.Key.Key_C, "\x03", Qt.KeyboardModifier.ControlModifier)
        wait(terminal.exited)
        terminal.repaint()
        samples.append(time.perf_counter() - began)
    return max(samples) * 1000


def idle_wakeups():
    terminal = terminal_running("sh")
    wait(seconds=2)  # until earlier windows and programs have gone
    before = resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw
    wait(seconds=3)
    count = resource.getrusage(resource.RUSAGE_SELF).ru_nvcsw - before - 1  # one ends the wait
    terminal.close()
    return count


def measure():
    application = QApplication([])
    application.setQuitOnLastWindowClosed(False)
    print(
        "{:38}{:7.2f} ms    {:.2f} ms for QPlainTextEdit".format("key press to painted echo, median", *echo())
    )
    print(
        "{:38}{:7.1f} ms    {:.1f} ms for QPlainTextEdit, one colour".format(
            "240x70 repaint, median", *large_repaint()
        )
    )
    with tempfile.TemporaryDirectory() as folder:
        rng = random.Random(1)
        path = Path(folder, "colour")
        path.write_text(
            "".join(coloured_line(rng, rng.randint(20, 79)) + "\x1b[m\n" for _ in range(4000)) * 100
        )
        frames, painted, unpainted = flood(path)
    print(f"{'frames a second in a flood':38}{frames:7.1f}")
    print(f"{'that flood':38}{painted:7.1f} MB/s  {painted / unpainted:.2f}x the rate with no widget")
    print(f"{'Ctrl-C ends a flood, worst of 5':38}{interrupt():7.1f} ms")
    print(f"{'wake-ups in 3 idle seconds':38}{idle_wakeups():7}")


def main():
    if sys.argv[1:] == ["--inside"]:
        measure()
        return
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"QT_QPA_PLATFORM": "xcb", "HOME": home}
        xvfb = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 2400x1400x24"]
        subprocess.run([*xvfb, sys.executable, "-m", __spec__.name, "--inside"], env=environment, check=True)


if __name__ == "__main__":
    main()
