"""Prints the descriptors, widgets and memory blocks in use after 10 terminals, and after 200 more."""

import gc
import json
import os
import sys
import time

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from ttysw.qt import TerminalWidget


def cycle(count):
    pids = []
    for _ in range(count):
        terminal = TerminalWidget(columns=20, lines=5)
        terminal.show()
        terminal.start(["cat"])
        terminal.feed(b"text")
        terminal.grab()
        pids.append(terminal.channel.pid)
        terminal.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    del terminal
    while any(os.path.exists(f"/proc/{pid}") for pid in pids):
        QApplication.processEvents()
        time.sleep(0.005)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    return len(os.listdir("/proc/self/fd")), len(QApplication.allWidgets()), sys.getallocatedblocks()


if __name__ == "__main__":
    application = QApplication([])
    print(json.dumps([cycle(10), cycle(200)]))
