"""An emulator that stands in for the real terminal."""

from ttysw.emulator import Emulator
from ttysw.loop import SelectorLoop

LINES, COLUMNS = 5, 8


class FakeTerminal:
    queued = 0
    cell = None
    own_modes = b""

    def __init__(self, term="xterm", lines=LINES, columns=COLUMNS):
        self.loop = SelectorLoop()
        self.lines, self.columns = lines, columns
        self.emulator = Emulator(columns, lines, term=term)
        self.write = self.emulator.feed
