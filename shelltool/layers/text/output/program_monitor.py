"""Guessing what kind of program runs on a channel, since that decides whether it may be interrupted."""

import re
import time

from shelltool.layers.text.output.mode_switches import is_confined
from shelltool.layers.text.output.painter import EncodeRow
from shelltool.layers.text.output.shown_lines import open_line
from ttysw.buffer.cells import REVERSE
from ttysw.pty.channel import Channel
from ttysw.system.processes import is_shell, runs_interactive_shell
from ttysw.vt import modes

LULL = 0.2  # seconds of silence, after which a program is taken to have stopped writing
_ADDRESSING = re.compile(rb"\x1b\[[0-9;]*[Hf]")
_ADDRESSING_REACH = 4096  # bytes; a program that wrote more without placing the cursor is just printing
_SEQUENCE = re.compile(r"\x1b(?:\[[0-9:;]*m|\(B)|\x0f")
_PAGER_PROMPT = re.compile(r":\s*$|\(END\)|-+ ?(?i:more) ?-+")
_EDITOR_PROMPT = re.compile(r"[>$#%❯»] |^\(\w+\) ")


class ProgramMonitor:
    """`unobserved_past` says that the program wrote before we looked, and so may have placed the cursor."""

    def __init__(self, channel: Channel, encode: EncodeRow, unobserved_past: bool = False) -> None:
        self._channel = channel
        self._screen = channel.terminal
        self._encode = encode
        self._addressed = unobserved_past  # only a program that fills the screen places the cursor
        self._wrote_at = 0.0

    @property
    def is_writing(self) -> bool:
        return time.monotonic() - self._wrote_at < LULL

    @property
    def fills_screen(self) -> bool:
        screen = self._screen
        if screen.full_screen or is_confined(screen) or screen.modes & modes.MOUSE_TRACKING:
            return True
        if not self._addressed or self._is_canonical():
            return False
        return self._runs_program()  # top is such a program; a shell that clears the screen is not

    @property
    def is_paging(self) -> bool:
        """Whether a program may be showing a page: it takes single keys, and is not a line editor."""
        screen = self._screen
        if self._channel.tty_modes() is None:
            return False
        row = screen.reader.main_line(open_line(screen)).cells
        text = _SEQUENCE.sub("", self._encode(row))
        if _PAGER_PROMPT.match(text):
            return True
        if self._is_canonical():
            return False
        process = self._channel.foreground()  # None if the first command of a pipeline has ended
        in_shell = process is not None and runs_interactive_shell(process)
        if process and in_shell and process.pid == self._channel.pid:
            return False
        if row and row[0] & REVERSE:
            return True
        return not (in_shell or modes.BRACKETED_PASTE in screen.modes or _EDITOR_PROMPT.search(text))

    @property
    def is_printing(self) -> bool:
        """Whether the line that the cursor is in is likely to go on by itself, as a prompt would not."""
        return self.is_writing and self._is_canonical() and not self.fills_screen and self._runs_program()

    def observe(self, output: bytes) -> None:
        self._wrote_at = time.monotonic()
        if self._is_canonical():
            self._addressed = False
        elif not self._addressed:
            self._addressed = self.places_cursor(output)

    def places_cursor(self, output: bytes) -> bool:
        output = output[-_ADDRESSING_REACH:]
        return (self._screen.sun and b"\f" in output) or _ADDRESSING.search(output) is not None

    def _runs_program(self) -> bool:
        process = self._channel.foreground()
        return process is not None and not is_shell(process.command, {})

    def _is_canonical(self) -> bool:
        tty = self._channel.tty_modes()
        return tty is None or tty.canonical
