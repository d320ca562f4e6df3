"""Blocking a pty's writers without losing a byte.

TCOOFF puts a writer to sleep at its first byte, but Linux drops a newline that it is turning into CR LF at
that very moment: about once in 500 times, for a writer that never pauses. So we use it only while the
channel's processes are asleep. Until they are, we stop reading, which blocks them once the pty is full.
One that naps between writes could wake just as we act, so after recent output they must stay asleep from
one look to the next.
"""

import contextlib
import fcntl
import math
import termios
import time
from collections.abc import Callable

from shelltool.layers.driver.blocked_io import process_tree, sleep_counts
from ttysw.events import Event, Output
from ttysw.loop import Timer
from ttysw.pty_channel import PtyChannel

_HOLD = "loblk"
_FIRST_RETRY, _LAST_RETRY = 0.001, 0.5  # seconds
_SECOND_LOOK = 0.001  # seconds; much longer, and a program that polls would never be found asleep
_QUIET = 0.1  # seconds without output, after which one look is enough


class OutputBlocker:
    def __init__(self, channel: PtyChannel, slave: Callable[[], int]) -> None:
        self.blocked = False
        self._channel = channel
        self._slave = slave
        self._flow_off = False
        self._retry: Timer | None = None
        self._last_output = -math.inf
        channel.subscribe(self._on_event)

    def set(self, blocked: bool) -> None:
        self.blocked = blocked
        if blocked:
            self._stop_flow(_FIRST_RETRY, None)
            return
        self._last_output = time.monotonic()  # the writers are about to wake
        if self._retry:
            self._retry.cancel()
        if self._flow_off:
            self._flow_off = False
            with contextlib.suppress(termios.error):  # the program has hung up its own terminal
                termios.tcflow(self._slave(), termios.TCOON)
        self._channel.release(_HOLD)

    def assume_blocked(self) -> None:
        """The code before an upgrade may have stopped the flow."""
        self._flow_off = True
        self.set(True)

    def _on_event(self, event: Event) -> None:
        if type(event) is Output:
            self._last_output = time.monotonic()

    def _stop_flow(self, delay: float, earlier: dict[str, bytes] | None) -> None:
        channel = self._channel
        if channel.fd < 0 or channel.pid is None:
            return
        counts = None
        quiet = not channel.held and time.monotonic() - self._last_output > _QUIET
        with contextlib.suppress(OSError, termios.error):  # there may be no descriptor to spare
            slave = self._slave()
            counts = sleep_counts(process_tree(channel.pid))
            if counts is not None and (quiet or counts == earlier):
                termios.tcflow(slave, termios.TCOOFF)
                self._flow_off = True
                if fcntl.ioctl(channel.fd, termios.FIONREAD, bytes(4)) == bytes(4):
                    channel.release(_HOLD)  # there is nothing to hold back, and an exit should be noticed
                return
        channel.hold(_HOLD)
        if earlier is None and counts is not None:
            self._retry = channel.loop.call_later(_SECOND_LOOK, lambda: self._stop_flow(delay, counts))
        else:
            longer = min(2 * delay, _LAST_RETRY)
            self._retry = channel.loop.call_later(delay, lambda: self._stop_flow(longer, None))
