"""Bringing the log back when a full-screen program is killed or stopped before it can say so."""

from PySide6.QtCore import QObject, QTimer

from ttysw.pty.channel import Channel
from ttysw.system.processes import read_stat

DELAY_MS = 250


class LogRestorer(QObject):
    def __init__(self, channel: Channel, parent: QObject) -> None:
        super().__init__(parent)
        self._channel = channel
        self._program: int | None = None
        self._confirmed = self._watching = False
        self._timer = QTimer(self, interval=DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self._check)

    def watch(self) -> None:
        self._program, self._confirmed = self._foreground(), False
        self._watching = self._program not in (None, self._channel.pid)
        self.note_output()

    def note_output(self) -> None:
        """A shell that takes the terminal back prints a prompt, so silence needs no looking into."""
        if self._watching and not self._timer.isActive():
            self._timer.start()

    def stop(self) -> None:
        self._watching = False
        self._timer.stop()

    def _foreground(self) -> int | None:
        process = self._channel.foreground()
        return process.pid if process else None

    def _check(self) -> None:
        foreground = self._foreground()
        if foreground == self._program:
            self._confirmed = True
        elif not self._confirmed:
            self.stop()  # something like `tput smcup`, whose whole purpose was to leave the screen so
        elif foreground and not _is_running(self._program) and not self._channel.emulator.unfinished:
            self.stop()
            screen = self._channel.terminal
            # The shell has by now printed its prompt on the screen that is about to go.
            row = screen.reader.line(screen.top_line + screen.cursor.y).cells[: screen.cursor.next_x]
            prompt = "".join(map(screen.reader.cell_text, row)).ljust(screen.cursor.next_x)
            leave = "\x1b[>4h" if screen.modes.scrolling_suspended else "\x1b[?1049l"
            tidy = "\x1b[m\x1b[?25h\x1b[?1;1000;1002;1003;1004l"
            self._channel.receive(f"{leave}{tidy}\r{prompt}".encode())


def _is_running(pid: int | None) -> bool:
    stat = read_stat(pid) if pid else None
    return stat is not None and stat.state not in "TZ"
