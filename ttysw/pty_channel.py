"""A channel whose bytes come from a program on a pty."""

import fcntl
import os
import struct
import termios
import time
from array import array
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ttysw.child import Child, InheritedChild, SpawnError
from ttysw.emulator import Emulator
from ttysw.events import Exited
from ttysw.loop import Loop, Timer
from ttysw.pty import terminfo
from ttysw.pty.channel import Channel, TtyModes
from ttysw.pty.key_modes import KeyModeGuard
from ttysw.pty.late_replies import LateReplies
from ttysw.pty.write_queue import WriteQueue
from ttysw.system.processes import Process, describe

READ_SIZE = 1 << 16
BATCH_SECONDS = 0.008  # reading gives the loop a turn this often
FLOOD_READ = 1024  # bytes; after a read this large, more is likely to be on its way
REFILL_SECONDS = 0.0003
MOST_IN_PTY = 1 << 17  # after an exit, any more bytes than this are from a job left behind
MOST_UNREAD_REPLIES = 4096  # further answers to a program that reads none are dropped
EXIT_POLL_SECONDS = 0.2  # only where there are no pidfds

_SEVERAL_CORES = len(os.sched_getaffinity(0)) > 1


class Handover(NamedTuple):
    """All of a channel but its emulator, for the code that this process is about to execute."""

    pid: int
    fd: int  # -1 once the program has ended
    tty_name: str
    status: int | None
    lines_fed: int  # of the page
    output: bytes  # read, but not yet interpreted
    input: bytes  # not yet written


class PtyChannel(Channel):
    def __init__(self, loop: Loop, emulator: Emulator) -> None:
        super().__init__(loop, emulator)
        self.fd = -1
        self.tty_name = ""
        self._child: Child | None = None
        self._input: WriteQueue | None = None  # while there is a child
        self._reply_ends: deque[int] = deque()  # where each reply that may be unread ends in the input
        self._late_replies: LateReplies | None = None  # from the first reply about graphics
        self._reading = False
        self._hung_up = False  # nobody has the pty's other side open
        self._left_after_exit = MOST_IN_PTY
        self._exit_timer: Timer | None = None
        self._key_modes = KeyModeGuard(self.terminal)

    def start(
        self,
        argv: Sequence[str],
        *,
        env: Mapping[str, str] | None = None,
        cwd: str | os.PathLike[str] | None = None,
        login: bool = False,
        control_characters: Mapping[int, int] | None = None,
    ) -> None:
        if self._child:
            raise SpawnError("a program is already running in this terminal")
        screen = self.terminal
        child = Child(
            argv,
            terminfo.environment(
                self.emulator.term, os.environ if env is None else env, exact_sun=screen.exact_sun
            ),
            None if cwd is None else os.fspath(cwd),
            login,
            self._window_size(),
            {termios.VERASE: 0x08 if screen.sun and screen.exact_sun else 0x7F, **(control_characters or {})},
        )
        self._connect(child)

    def _hand_over(self) -> Handover:
        """It changes nothing, so the channel runs on if the other code is not executed after all."""
        return Handover(
            self.pid or 0,
            self.fd,
            self.tty_name,
            self._child.status if self._child else self.exit_status,
            self.terminal.editor.lines_fed,
            b"".join(data[start:] for data, start in self._waiting),
            self._input.backlog if self._input else b"",
        )

    def _take_over(self, handover: Handover) -> None:
        self.pid, self.tty_name, self.exit_status = handover.pid, handover.tty_name, handover.status
        self.terminal.editor.lines_fed = handover.lines_fed
        if handover.fd >= 0:
            self._connect(InheritedChild(handover.pid, handover.fd, handover.tty_name, handover.status))
        self._write(handover.input)
        self.receive(handover.output)

    def _connect(self, child: Child) -> None:
        self._child = child
        self.pid, self.fd, self.tty_name = child.pid, child.fd, child.tty_name
        self._input = WriteQueue(self.loop, child.fd, self._write_to_pty)
        self._reply_ends.clear()
        self.exit_status = None
        self._hung_up = False
        self._left_after_exit = MOST_IN_PTY
        self._flow_changed()
        if child.exit_fd >= 0:
            self.loop.add_reader(child.exit_fd, self._check_exit)
        else:
            self._exit_timer = self.loop.call_later(EXIT_POLL_SECONDS, self._check_exit)

    def tty_modes(self) -> TtyModes | None:
        try:
            _, output, _, local, _, _, characters = termios.tcgetattr(self.fd)
        except (termios.error, ValueError):
            return None
        cc = tuple(each if isinstance(each, int) else ord(each) for each in characters)
        return TtyModes(
            bool(local & termios.ICANON),
            bool(local & termios.ECHO),
            bool(local & termios.ISIG),
            cc,
            bool(output & termios.OPOST),
        )

    def foreground(self) -> Process | None:
        try:
            return describe(os.tcgetpgrp(self.fd))
        except OSError:
            return None

    def close(self) -> None:
        super().close()
        self._hang_up()

    def _hang_up(self) -> None:
        child, self._child = self._child, None
        if child:
            self._flow_changed()
            self._drop_input()
            self._input = None
            if self._late_replies:
                self._late_replies.drop()
                self._late_replies = None
            self._stop_watching(child)
            self.fd = -1
            child.hang_up(self.loop)

    def _stop_watching(self, child: Child) -> None:
        if child.exit_fd >= 0:
            self.loop.remove_reader(child.exit_fd)
        if self._exit_timer:
            self._exit_timer.cancel()

    def _window_size(self) -> bytes:
        screen, window = self.terminal, self.emulator.window
        pixels = screen.columns * window.cell_width, screen.lines * window.cell_height
        return struct.pack("4H", screen.lines, screen.columns, *(min(each, 0xFFFF) for each in pixels))

    def _tell_size(self) -> None:
        if self._child:
            with suppress(OSError):
                fcntl.ioctl(self.fd, termios.TIOCSWINSZ, self._window_size())

    # Output

    def _flow_changed(self) -> None:
        child = self._child
        wanted = child is not None and not self.held and not self._hung_up
        if wanted != self._reading:
            self._reading = wanted
            if wanted:
                self.loop.add_reader(self.fd, self._read)
            else:
                self.loop.remove_reader(self.fd)
        if child and child.status is not None and not self.held:
            self._stop_watching(child)
            self._exit_timer = self.loop.call_later(0, self._finish)

    def _read_once(self, size: int) -> int:
        try:
            data = os.read(self.fd, size)
        except BlockingIOError:
            return 0
        except OSError:  # Linux says EIO, not end of file, once the other side is closed
            data = b""
        if data:
            self._take(data)
        else:
            self._hung_up = True
            self._flow_changed()
        return len(data)

    def _read(self) -> None:
        deadline = time.monotonic() + BATCH_SECONDS
        room = self.batch_bytes
        while self._reading and room > 0 and (count := self._read_once(min(room, READ_SIZE))):
            room -= count
            now = time.monotonic()
            if now > deadline:
                break
            if count >= FLOOD_READ and room > READ_SIZE and self._reading and _SEVERAL_CORES:
                self._await_refill(now + REFILL_SECONDS)
        self._announce_output()
        if not (self.held or self.emulator.unfinished) and (undo := self._key_modes.after_output(self.fd)):
            self.receive(undo)

    def _await_refill(self, deadline: float) -> None:
        """A pty is refilled 4 KB at a time, and going to sleep for each refill takes longer than it does."""
        waiting = array("i", [0])
        while not waiting[0] and time.monotonic() < deadline:
            fcntl.ioctl(self.fd, termios.FIONREAD, waiting)

    def _check_exit(self) -> None:
        if not self._child:
            return
        if self._child.poll() is not None:
            self._stop_watching(self._child)
            self._flow_changed()
        elif self._child.exit_fd < 0:
            self._exit_timer = self.loop.call_later(EXIT_POLL_SECONDS, self._check_exit)

    def _finish(self) -> None:
        """The program has ended: interpret its last output, and only then say so."""
        child = self._child
        while self._reading and self._left_after_exit > 0 and (count := self._read_once(READ_SIZE)):
            self._left_after_exit -= count
        self._announce_output()
        if child and child is self._child and child.status is not None and not self.held:
            self.exit_status = child.status
            self._hang_up()
            self.announce(Exited(child.status))

    # Input

    @property
    def unsent(self) -> int:
        """How many bytes are waiting for the program to read."""
        return self._input.queued if self._input else 0

    def send(self, data: bytes) -> None:
        if not self.held and (undo := self._key_modes.before_input(self.fd)):
            self.receive(undo)
        if self._key_modes.undone_lately:
            from ttysw.input.key_decoding import encode_again

            data = encode_again(data, self.terminal)
        if not (self.unsent or self.page_stopped) or not self._interrupts(data):
            super().send(data)
            return
        if self.unsent:
            # The interrupt must not wait behind a paste. The tty would drop its own queue for it too.
            self._drop_input()
            self._flush_tty_input()
        self._write(data)
        # Nobody wants to page through what an interrupted program had already written.
        self.continue_output(spare_lines=MOST_IN_PTY)

    def _interrupts(self, data: bytes) -> bool:
        tty = self.tty_modes()
        keys = (tty.cc[termios.VINTR], tty.cc[termios.VQUIT]) if tty and tty.signals else ()
        return len(data) == 1 and data != b"\0" and data[0] in keys

    def _flush_tty_input(self) -> None:
        with suppress(OSError, termios.error):
            other_side = os.open(self.tty_name, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
            try:
                termios.tcflush(other_side, termios.TCIFLUSH)
            finally:
                os.close(other_side)

    def _reply(self, data: bytes) -> None:
        if self._late_replies is None and self._child and data.startswith(b"\x1b_G"):
            self._late_replies = LateReplies(self.loop, self._echoes, self._queue_reply)
        (self._late_replies.add if self._late_replies else self._queue_reply)(data)

    def _echoes(self) -> bool:
        tty = self.tty_modes()
        return tty is not None and tty.echo

    def _queue_reply(self, data: bytes) -> None:
        queue, ends = self._input, self._reply_ends
        if queue is None:
            self._write(data)  # a subclass may have somewhere to send it while there is no program
            return
        while ends and ends[0] <= queue.total - queue.queued:
            ends.popleft()
        if len(ends) < MOST_UNREAD_REPLIES:
            queue.send(data)
            ends.append(queue.total)

    def _write(self, data: bytes) -> None:
        if self._input and data:
            self._input.send(data)

    def _write_to_pty(self, data: memoryview) -> int:
        try:
            return os.write(self.fd, data)
        except BlockingIOError:
            if self._hung_up:  # nobody will make room, yet poll would report the pty for ever
                raise BrokenPipeError from None
            raise

    def _drop_input(self) -> None:
        if self._input:
            self._input.clear()
