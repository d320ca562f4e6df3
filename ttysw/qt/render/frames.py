"""When to paint: at once for an echo, sparingly under a flood, and never while idle."""

import time
from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from ttysw.qt.weak_references import WidgetHelper, weakly
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

SYNCHRONIZED_TIMEOUT = 0.25
_INTERVAL = 1 / 90
_FLOOD_INTERVAL = 1 / 32
_FLOOD_BYTES = 32_768  # in one frame
_STREAM_BYTES = 4000  # in each of two frames: a slow frame leaves time for only one read of the pty
_ECHO_BYTES = 256
_LULL = 0.001  # a program's update often comes in several writes
# Seconds of a frame for drawing new glyphs, at a tenth of a millisecond or more each. In a flood most
# would be gone by the next frame. At other times, a screenful must still not keep Ctrl-C waiting.
_GLYPH_TIME = 0.02
_FLOOD_GLYPH_TIME = 0.001

_BLINK_MS = 530
_BLINKS = 20


class FrameClock(WidgetHelper):
    def __init__(self, widget: QWidget, screen: Terminal, frame: Callable[[], object]) -> None:
        super().__init__(widget)
        self._screen = screen
        self._frame = weakly(frame)
        self._alarm = self._timer(self._tick)
        self._due: float | None = None
        self._earliest = 0.0  # when output may next cause a frame
        self._bytes = 0
        self._bytes_before = 0
        self._streaming = False
        self._synchronized_since: float | None = None

    @property
    def held(self) -> bool:
        """Whether the program is in the middle of an update that it wants shown whole."""
        return self._hold_remaining() > 0

    @property
    def glyph_time(self) -> float:
        return _FLOOD_GLYPH_TIME if self._streaming else _GLYPH_TIME

    def request_next(self) -> None:
        """The frame is incomplete. Another follows, but no sooner than output would have caused one."""
        self._schedule(max(self._earliest, time.monotonic()))

    def request(self) -> None:
        """The user has done something."""
        self._schedule(time.monotonic())

    def expect_echo(self) -> None:
        self._earliest = 0.0

    def note_output(self, count: int) -> None:
        self._bytes += count
        now = time.monotonic()
        if modes.SYNCHRONIZED in self._screen.modes:
            self._synchronized_since = self._synchronized_since or now
        elif self._synchronized_since:
            self._synchronized_since = None
            if now >= self._earliest:  # by the next turn of the loop, another update may have begun
                self._alarm.stop()
                self._due = now
                self._tick()
                return
        self._schedule(max(self._earliest, now if self._bytes <= _ECHO_BYTES else now + _LULL))

    def _hold_remaining(self) -> float:
        if self._synchronized_since is None or modes.SYNCHRONIZED not in self._screen.modes:
            return 0
        return self._synchronized_since + SYNCHRONIZED_TIMEOUT - time.monotonic()

    def _schedule(self, due: float) -> None:
        if self._due is None or due < self._due:
            self._due = due
            self._alarm.start(max(0, round((due - time.monotonic()) * 1000)))

    def _tick(self) -> None:
        now = time.monotonic()
        due, self._due = self._due or now, None
        if (remaining := self._hold_remaining()) > 0:
            self._schedule(now + remaining)
            return
        flooded = self._bytes > _FLOOD_BYTES
        interval = _FLOOD_INTERVAL if flooded else _INTERVAL
        self._streaming = flooded or min(self._bytes, self._bytes_before) > _STREAM_BYTES
        self._bytes_before, self._bytes = self._bytes, 0
        # Counted from when this frame was due, so that late timers do not lower the rate.
        self._earliest = max(due, now - interval / 2) + interval
        self._frame()


class Blinker(WidgetHelper):
    """The phase of blinking. It comes to rest when nothing has happened for ten seconds."""

    def __init__(self, widget: QWidget, changed: Callable[[], object]) -> None:
        super().__init__(widget)
        self.off = False
        self._changed = weakly(changed)
        self._alarm = self._timer(self._toggle)
        self._left = _BLINKS

    def note_output(self) -> None:
        self._left = max(self._left, _BLINKS - self.off)

    def restart(self) -> None:
        self.off, self._left = False, _BLINKS
        self._alarm.stop()

    def run(self, wanted: bool) -> None:
        if (self.off or (wanted and self._left > 0)) and not self._alarm.isActive():
            self._alarm.start(_BLINK_MS)

    def _toggle(self) -> None:
        self.off = not self.off
        self._left -= 1
        self._changed()
