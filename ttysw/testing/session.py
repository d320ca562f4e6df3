"""A program on a pty, with an event loop that runs only while a test waits."""

import os
import shlex
import time
import uuid
from collections.abc import Callable, Mapping
from typing import TypeVar

from ttysw import events
from ttysw.child import HANGUP_PATIENCE
from ttysw.emulator import Emulator
from ttysw.loop import SelectorLoop
from ttysw.pty.background import with_background
from ttysw.pty.key_modes import KeyModeGuard
from ttysw.pty_channel import PtyChannel
from ttysw.testing.processes import ProcessTree
from ttysw.testing.recording import Recording
from ttysw.vt import modes

T = TypeVar("T")

POLL_SECONDS = 0.01  # a condition may depend on more than the program's output
BUSY_POLL_SECONDS = 0.001
# A program that never rests is not waited for beyond either of these.
SETTLE_CPU_SECONDS = 0.1
SETTLE_SECONDS = 2.0
KILL_PATIENCE = 10.0


class _NoGuard(KeyModeGuard):
    def after_output(self, fd: int) -> bytes:
        return b""

    before_input = after_output


class _Channel(PtyChannel):
    """Unlike a window, it does not turn off modes that a program left on: a test must see that fault."""

    def __init__(self, loop: SelectorLoop, emulator: Emulator) -> None:
        super().__init__(loop, emulator)
        self._key_modes = _NoGuard(self.terminal)


class Session:
    def __init__(
        self,
        argv: list[str],
        emulator: Emulator,
        env: Mapping[str, str],
        cwd: str | os.PathLike[str] | None,
        keep_daemons: bool,
    ) -> None:
        terminal = emulator.terminal
        self.command = shlex.join(argv)
        self.recording = Recording(terminal.columns, terminal.lines, emulator.term, self.command)
        self.events: list[events.Event] = []
        self.closed = False
        self.last_output = time.monotonic()
        self._loop = SelectorLoop()
        self.channel = _Channel(self._loop, emulator)
        self.channel.subscribe(self._on_event)
        marker = f"TTYSW_TEST_{uuid.uuid4().hex}"  # a name of its own, so that tests can be nested
        env = with_background(env, terminal.palette.scheme.background) | {marker: "1"}
        self.channel.start(argv, env=env, cwd=cwd)
        self.pid = self.channel.pid or 0
        self._processes = ProcessTree(self.pid, None if keep_daemons else f"{marker}=1")

    @property
    def running(self) -> bool:
        return not self.closed and self.channel.exit_status is None

    def poll(self, seconds: float = 0) -> None:
        self._loop.run_once(seconds)

    def send(self, data: bytes) -> None:
        if data:
            self.recording.add("i", data)
            self.channel.send(data)

    def until(self, condition: Callable[[], T], timeout: float, *, past_exit: bool) -> T:
        """The condition's first true value, or its last false one."""
        deadline = time.monotonic() + timeout
        self.poll()
        while not (value := condition()) and (self.running or past_exit):
            left = deadline - time.monotonic()
            if left <= 0:
                break
            self.poll(min(left, POLL_SECONDS))
        return value

    def is_idle(self) -> bool:
        """Whether the program has finished its frame and gone to sleep, and we have read all it wrote."""
        before = self.last_output
        busy = self.running and self._processes.activity()[0]
        self.poll()
        drawing = self.running and modes.SYNCHRONIZED in self.channel.terminal.modes
        return not (busy or drawing) and self.last_output == before

    def settle(self) -> None:
        """Let the program finish what it is drawing."""
        deadline = time.monotonic() + SETTLE_SECONDS
        budget = self._processes.activity()[1] + SETTLE_CPU_SECONDS
        while not self.is_idle() and time.monotonic() < deadline and self._processes.activity()[1] < budget:
            self.poll(BUSY_POLL_SECONDS)

    def close(self) -> None:
        if self.closed:
            return
        self.closed = True
        processes = self._processes
        try:
            processes.remaining()  # while children can still be known by their parents
            self.channel.close()
            processes.terminate_others()
            self.until(lambda: not processes.remaining(), HANGUP_PATIENCE, past_exit=True)
        finally:
            self.until(lambda: not processes.kill(), KILL_PATIENCE, past_exit=True)

    def _on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Output):
            self.recording.add("o", event.data)
            self.last_output = time.monotonic()
        elif isinstance(event, events.Resized):
            self.recording.add("r", b"%dx%d" % (event.columns, event.lines))
        else:
            self.events.append(event)
            if isinstance(event, events.Exited):
                self._processes.leader_reaped()
