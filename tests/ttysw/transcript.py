"""Bytes in, screen out."""

from ttysw import Emulator
from ttysw.events import Reply

XTERM = "xterm-256color"
SUN = "sun-cmd"


def terminal(sent="", columns=10, lines=4, term=XTERM, **options):
    emulator = Emulator(columns, lines, term=term, **options)
    feed(emulator, sent)
    return emulator


def feed(emulator, sent):
    return emulator.feed(sent if isinstance(sent, bytes) else sent.encode())


def rows(emulator):
    """The screen as one string, with a bar between rows and no trailing blanks."""
    return "|".join(row.rstrip() for row in emulator.screen.display).rstrip("|")


def answer(emulator, sent):
    return b"".join(event.data for event in feed(emulator, sent) if isinstance(event, Reply)).decode()


def cell(emulator, y, x):
    return emulator.terminal.buffers.grid.get(y, x)
