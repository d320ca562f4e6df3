"""When the command is edited in the log, and how it then reaches the program."""

import re
import termios

from ttysw.pty.channel import Channel
from ttysw.qt.scrolling.log import Log

# Linux drops whatever a canonical line has beyond 4095 bytes, unless an end-of-file character pushes it on.
_PIECE = 4000
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def without_controls(text: str) -> str:
    return _CONTROLS.sub("", re.sub("\r\n?", "\n", text))


class CommandLine:
    def __init__(self, channel: Channel, log: Log) -> None:
        self._channel = channel
        self._log = log
        self._characters: dict[int, str] = {}
        self._signals = False

    def check_tty(self) -> bool:
        """Returns whether the command is edited here. A tty never says when it changes, so ask often."""
        tty = self._channel.tty_modes()
        self._log.local_editing = bool(tty and tty.canonical and tty.echo)
        if tty:
            self._characters = {index: chr(code) for index, code in enumerate(tty.cc) if code}
            self._signals = tty.signals
        if not self._log.local_editing:
            self.hand_over()
        return self._log.local_editing

    def character(self, index: int) -> str | None:
        """The tty's character for termios.VERASE or the like."""
        return self._characters.get(index)

    def hand_over(self) -> None:
        """Give the program what has been typed so far, as a plain tty would have done already."""
        if self._log.has_command:
            self._send(self._take().replace("\n", " "))

    def submit(self) -> None:
        self._send(self._take() + "\n")

    def act_on(self, character: str) -> bool:
        """Pass on a character that the tty acts on at once. Returns whether it is one."""
        signals = (termios.VINTR, termios.VQUIT, termios.VSUSP) if self._signals else ()
        if character in map(self.character, signals):
            self._log.take_command()
        elif character == self.character(termios.VEOF):
            self.hand_over()
        elif character not in map(self.character, (termios.VSTOP, termios.VSTART)):
            return False
        self._channel.send(character.encode())
        return True

    def _take(self) -> str:
        return without_controls(self._log.take_command())

    def _send(self, text: str) -> None:
        data = text.encode(errors="replace")
        if self._log.local_editing and (push := self.character(termios.VEOF)):
            data = re.sub(b"(?m)[^\n]{%d}(?=[^\n])" % _PIECE, lambda piece: piece[0] + push.encode(), data)
        self._channel.send(data)
