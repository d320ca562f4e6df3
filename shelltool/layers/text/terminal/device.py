"""The user's real terminal: raw while we have it, and as it was when we let go."""

import contextlib
import errno
import fcntl
import math
import os
import select
import struct
import termios
import time
from collections.abc import Callable
from typing import Self

from shelltool.layers.text.terminal import graphics
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.keyboard import KeyboardProtocols
from ttysw.buffer.limits import MAX_SIZE
from ttysw.loop import Callback, Loop
from ttysw.pty.write_queue import WriteQueue

_READ_SIZE = 4096
_FLUSH_TIMEOUT = 2.0  # seconds without progress, after which a terminal is taken for dead
_ANSWER_TIMEOUT = 2.0  # seconds for which everything waits for the answers about images
_LATE_ANSWER_TIME = 30.0  # and for which they are still kept from the layers
_LARGEST_CELL = 512  # pixels
_INHERITED = (termios.VINTR, termios.VQUIT, termios.VERASE, termios.VKILL, termios.VEOF, termios.VSWTC)


def _ignore(*_: object) -> None:
    pass


class RealTerminal:
    """Raises OSError: ENOTTY if `fd` is not a terminal, EBUSY if another RealTerminal has it."""

    def __init__(self, loop: Loop, fd: int = 0) -> None:
        self.loop = loop
        self.on_input: Callable[[bytes], object] = _ignore
        self.on_drained: Callback = _ignore  # all that had to be queued has been written
        self.on_hangup: Callback = _ignore
        self.keyboard: KeyboardProtocols | None = None
        self.gone = False
        self.own_modes = b""  # what sets those that we need for ourselves, again after a program's reset
        self._raw = False
        if not os.isatty(fd):
            raise OSError(errno.ENOTTY, "not a terminal")
        self._saved = termios.tcgetattr(fd)
        self._fd = _own_descriptor(fd)
        self._queue = WriteQueue(
            loop, self._fd, lambda data: os.write(self._fd, data), lambda: self.on_drained(), self._lose
        )
        self._was_blocking = os.get_blocking(self._fd)
        self.lines, self.columns = 24, 80
        self.cell: tuple[int, int] | None = None  # width and height in pixels, if the pty tells
        self._graphics: graphics.Graphics | None = None
        self._answers_until = 0.0
        self._typed_ahead = b""  # while we waited for them
        self.read_size()
        self.resume()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def queued(self) -> int:
        return self._queue.queued

    @property
    def control_characters(self) -> dict[int, int]:
        """The user's erase, kill, interrupt and so on, for layers to start with."""
        values = {index: self._saved[6][index] for index in _INHERITED}
        return {index: value[0] for index, value in values.items() if value != b"\0"}

    def read_size(self) -> None:
        """A serial line has no size of its own, so the environment's or the usual one stands in."""
        with contextlib.suppress(termios.error):
            lines, columns = termios.tcgetwinsize(self._fd)
            self.lines = min(lines or _count("LINES") or self.lines, MAX_SIZE)
            self.columns = min(columns or _count("COLUMNS") or self.columns, MAX_SIZE)
        with contextlib.suppress(OSError):
            _, _, width, height = struct.unpack("4H", fcntl.ioctl(self._fd, termios.TIOCGWINSZ, bytes(8)))
            cell = width // self.columns, height // self.lines
            self.cell = cell if min(cell) > 1 and max(cell) <= _LARGEST_CELL else None

    def image_support(self, capabilities: Capabilities) -> graphics.Graphics:
        """How it shows images. The first call waits for its answers."""
        if self._graphics is None:
            self._graphics = graphics.detect_graphics(capabilities, self._ask)
        return self._graphics

    def _ask(self, queries: bytes) -> bytes:
        """Waiting here means that a program may print an image and end at once, and still have it shown."""
        if self.gone or not self._raw:
            return b""
        self.write(queries + graphics.ASK_LAST)
        self._queue.flush(_FLUSH_TIMEOUT, math.inf)
        received, deadline = b"", time.monotonic() + _ANSWER_TIMEOUT
        while not graphics.LAST_ANSWER.search(received) and not self.gone:
            left = deadline - time.monotonic()
            if left <= 0 or not select.select([self._fd], [], [], left)[0]:
                self._answers_until = time.monotonic() + _LATE_ANSWER_TIME
                break
            received += self._receive()
        self._typed_ahead += graphics.ANSWER.sub(b"", received)
        self.loop.call_later(0, self._read)
        self.loop.call_later(0, lambda: self.on_drained())
        return received

    def write(self, data: bytes) -> None:
        """Never blocks: what the terminal cannot take yet is queued."""
        if self.keyboard and self._raw:
            data = self.keyboard.around(data)
        if self.gone or not self._raw or not data:
            return
        backlog = self._queue.queued
        self._queue.send(data)
        if backlog:  # a flood gives the loop few turns, and the terminal must not run dry between them
            self._queue.write_some()

    def resume(self) -> None:
        """Take the terminal, or take it again after a stop."""
        iflag, oflag, cflag, lflag, input_speed, output_speed, characters = self._saved
        iflag &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR | termios.BRKINT)
        # A terminal on a wire needs ^S and ^Q for itself. Elsewhere they belong to the layers.
        if self._is_virtual():
            iflag &= ~termios.IXON
        oflag &= ~termios.OPOST
        lflag &= ~(termios.ICANON | termios.ECHO | termios.ECHONL | termios.ISIG | termios.IEXTEN)
        characters = list(characters)
        characters[termios.VMIN], characters[termios.VTIME] = 1, 0
        self._raw = True
        self._set_modes([iflag, oflag, cflag, lflag, input_speed, output_speed, characters])
        os.set_blocking(self._fd, False)
        self.loop.add_reader(self._fd, self._read)

    def suspend(self) -> None:
        """Finish writing and put the modes back."""
        if not self._raw:
            return
        self._raw = False
        self.loop.remove_reader(self._fd)
        self._queue.flush(_FLUSH_TIMEOUT, 0 if self.gone else math.inf)
        os.set_blocking(self._fd, self._was_blocking)
        self._set_modes(self._saved)

    def close(self) -> None:
        if self._fd >= 0:
            self.suspend()
            os.close(self._fd)
            self._fd = -1

    def _set_modes(self, modes: list[int | list[bytes | int]]) -> None:
        with contextlib.suppress(termios.error):  # it has hung up, which a read will find
            termios.tcsetattr(self._fd, termios.TCSANOW, modes)

    def _is_virtual(self) -> bool:
        device = os.fstat(self._fd).st_rdev
        major, minor = os.major(device), os.minor(device)
        return 136 <= major <= 143 or (major == 4 and minor < 64)  # ptys, and Linux's consoles

    def _read(self) -> None:
        data = self._receive() if self._raw else b""
        if self._answers_until and time.monotonic() < self._answers_until:
            if graphics.LAST_ANSWER.search(data):
                self._answers_until = 0.0
            data = graphics.ANSWER.sub(b"", data)
        data, self._typed_ahead = self._typed_ahead + data, b""
        if data:
            self.on_input(data)

    def _receive(self) -> bytes:
        try:
            data = os.read(self._fd, _READ_SIZE)
        except BlockingIOError:
            return b""
        except OSError:
            data = b""
        if not data:
            self._lose()
        return data

    def _lose(self) -> None:
        if not self.gone:
            self.gone = True
            self.loop.remove_reader(self._fd)
            self.loop.call_later(0, lambda: self.on_hangup())


def _own_descriptor(fd: int) -> int:
    """A new open of the terminal, so that our non-blocking mode is not the parent shell's too."""
    try:
        own = os.open(os.ttyname(fd), os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    except OSError:
        return os.dup(fd)  # after su, the device is another user's
    try:
        fcntl.flock(own, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(own)
        raise OSError(errno.EBUSY, "this terminal has layers already") from None
    return own


def _count(variable: str) -> int:
    value = os.environ.get(variable, "")
    return int(value) if value.isascii() and value.isdigit() and len(value) < 6 else 0
