"""The widget as a guest in somebody else's program."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QWidget

import ttysw.qt
from ttysw.palette import SCHEMES
from ttysw.qt import Settings, TerminalWidget

DARK, LIGHT = (QPalette(QColor(colour), QColor(colour)) for colour in ("#222222", "#eeeeee"))

HOST = """
import gc, locale, os, signal, sys, threading
from PySide6.QtWidgets import QApplication

def state():
    return (
        [signal.getsignal(number) for number in signal.valid_signals()],
        signal.set_wakeup_fd(-1), signal.pthread_sigmask(signal.SIG_BLOCK, ()),
        dict(os.environ), os.getcwd(), os.umask(0o22), locale.setlocale(locale.LC_ALL),
        sys.excepthook, gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), threading.active_count(),
        app.font().toString(), app.styleSheet(), app.applicationName(), app.quitOnLastWindowClosed(),
    )

app = QApplication([])
os.umask(0o22)
before = state()
from ttysw.qt import TerminalWidget
terminal = TerminalWidget()
terminal.show()
terminal.exited.connect(app.exit)
report = open(os.dup(1), "w")
os.closerange(0, 3)
terminal.start(["sh", "-c", "read line; echo $line; echo error >&2"])
low = terminal.channel.fd <= 2
terminal.send("hi\\r")
app.exec()
print(terminal.rows()[:3], low, state() == before, file=report, flush=True)
"""


def test_a_host_without_standard_streams_keeps_its_global_state():
    result = subprocess.run([sys.executable, "-c", HOST], capture_output=True, text=True, timeout=100)
    assert result.stdout == "['hi', 'hi', 'error'] False True\n"


@pytest.mark.parametrize(
    ("given", "schemes"), [(None, ["dark", "light"]), ("openlook", ["openlook", "openlook"])]
)
def test_the_scheme_follows_the_host_unless_one_is_given(qtbot, given, schemes):
    host = QWidget()
    qtbot.addWidget(host)
    host.setPalette(DARK)
    terminal = TerminalWidget(host, settings=Settings(scheme=SCHEMES.get(given)))
    for palette, scheme in zip((DARK, LIGHT), schemes, strict=True):
        host.setPalette(palette)
        assert terminal.grab().toImage().pixelColor(100, 100).rgb() & 0xFFFFFF == SCHEMES[scheme].background


@pytest.mark.parametrize("binding", ["PyQt5", "PyQt6"])
def test_a_pyqt_program_is_told_why_not(qapp, monkeypatch, binding):
    core = SimpleNamespace(QCoreApplication=SimpleNamespace(instance=object))
    monkeypatch.setitem(sys.modules, f"{binding}.QtCore", core)
    with pytest.raises(ImportError, match=f"uses {binding}, but ttysw.qt needs PySide6"):
        ttysw.qt.__getattr__("TerminalWidget")
    with pytest.raises(RuntimeError, match=f"uses {binding}"):
        TerminalWidget()
