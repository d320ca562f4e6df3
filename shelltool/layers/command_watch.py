"""Following what a layer's shell says of its commands, to tell of a long one that ends out of sight."""

import time

from shelltool.layers.group import Layer
from ttysw.events import CommandEnded, CommandStarted, Notification

LONG_SECONDS = 10.0


class CommandWatch:
    def __init__(self, layer: Layer) -> None:
        self._layer = layer
        self._started: float | None = None

    def follow(self, event: CommandStarted | CommandEnded) -> None:
        started, now, layer = self._started, time.monotonic(), self._layer
        self._started = now if isinstance(event, CommandStarted) else None
        if isinstance(event, CommandStarted) or started is None or layer.visible:
            return
        if now - started >= LONG_SECONDS:
            # The layer's status still names the program, since it is looked at some time after output.
            title = f"{layer.command} {'failed' if event.status else 'finished'} in {layer.name}"
            body = f"Exit status {event.status}, after {_duration(round(now - started))}"
            layer.channel.announce(Notification(title, body))


def _duration(seconds: int) -> str:
    return f"{seconds} s" if seconds < 120 else f"{seconds // 60} min"
