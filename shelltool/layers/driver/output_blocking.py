"""Blocking a pty's writers without losing a byte.

TCOOFF puts a writer to sleep at its first byte, but Linux drops a newline that it is turning into CR LF at
that very moment: about once in 500 times, for a writer that never pauses. So we use it only while the
channel's processes are asleep. Until they are, we stop reading, which blocks them once the pty is full.
"""

import contextlib
import termios
from collections.abc import Callable

from shelltool.layers.driver.blocked_io import any_awake, process_tree
from ttysw.loop import Timer
from ttysw.pty_channel import PtyChannel

_HOLD = "loblk"
_FIRST_RETRY, _LAST_RETRY = 0.001, 0.5  # seconds


class OutputBlocker:
    def __init__(self, channel: PtyChannel, slave: Callable[[], int]) -> None:
        self.blocked = False
        self._channel = channel
        self._slave = slave
        self._flow_off = False
        self._retry: Timer | None = None

    def set(self, blocked: bool) -> None:
        self.blocked = blocked
        if blocked:
            self._stop_flow(_FIRST_RETRY)
            return
        if self._retry:
            self._retry.cancel()
        if self._flow_off:
            self._flow_off = False
            with contextlib.suppress(termios.error):  # the program has hung up its own terminal
                termios.tcflow(self._slave(), termios.TCOON)
        self._channel.release(_HOLD)

    def _stop_flow(self, delay: float) -> None:
        channel = self._channel
        if channel.fd < 0 or channel.pid is None:
            return
        with contextlib.suppress(OSError, termios.error):  # there may be no descriptor to spare
            slave = self._slave()
            if not any_awake(process_tree(channel.pid)):
                termios.tcflow(slave, termios.TCOOFF)
                self._flow_off = True
                return
        channel.hold(_HOLD)
        self._retry = channel.loop.call_later(delay, lambda: self._stop_flow(min(2 * delay, _LAST_RETRY)))
