"""Keeping one client's mirrors in step with the layers, however slowly it reads.

A client gets each layer's bytes and resizes in order. When it falls behind on a layer, the rest is dropped,
and a snapshot follows once it has read what was queued. A flood in a layer that is not visible is dropped
too, until it slows or the layer is resumed, because the current layer's echo would wait behind it.
Of a flood beside the current layer, the client meanwhile gets snapshots of the screen alone.
"""

import time
from collections.abc import Collection
from dataclasses import dataclass

from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.protocol import Fields, Kind, ProtocolError
from shelltool.layers.detached.states import pack_layer
from shelltool.layers.group import Layer
from ttysw.loop import Loop, Timer
from ttysw.vt import modes

_MOST_LAG = 1 << 20  # bytes of one layer's output
_MOST_IMAGE_LAG = 16 << 20
_FLOOD = 1 << 17  # bytes within
_FLOOD_TIME = 0.25  # so many seconds
_VISIBLE_FLOOD = 4 * _FLOOD
_FRAME_TIME = 0.05  # seconds between two snapshots of a screen alone, at least
_REST = 8  # times as long as a snapshot took, before the next
_LONGEST_REST = 2.0


@dataclass
class Progress:
    serial: int
    lag: int = 0  # bytes of output sent since the queue was last empty
    stale: bool = False
    state_due: bool = False
    next_snapshot: float = 0.0  # at the earliest
    recent: int = 0  # bytes of output since
    recent_start: float = 0.0
    flood_until: float = 0.0
    cell: tuple[int, int] = (0, 0)  # the size in pixels that the mirror was last told


class OutputStream:
    def __init__(self, loop: Loop, connection: Connection) -> None:
        self._loop = loop
        self._connection = connection
        self._layers: dict[Layer, Progress] = {}
        self._timer: Timer | None = None
        self.with_images = False  # whether the client knows of them
        connection.on_drained = self.catch_up_soon

    @property
    def layers(self) -> Collection[Layer]:
        """Those that the client has. News of any other is dropped."""
        return self._layers.keys()

    def add(self, layer: Layer, serial: int) -> None:
        self._layers[layer] = Progress(serial)
        self._connection.send(Kind.LAYER, serial, pack_layer(layer))
        self._send_snapshot(layer)

    def remove(self, layer: Layer, status: int | None) -> None:
        if progress := self._layers.get(layer):
            if progress.stale and self._connection.queued <= _MOST_LAG:
                self._send_snapshot(layer)  # its last output
            del self._layers[layer]
            self._connection.send(Kind.REMOVED, progress.serial, {"status": status})

    def output(self, layer: Layer, data: bytes) -> None:
        if self.with_images and self._layers[layer].cell != layer.channel.terminal.image_cell:
            self._stream(layer, Kind.RESIZED, self._size_and_cell(layer), 64)
        self._stream(layer, Kind.OUTPUT, data, len(data))

    def resized(self, layer: Layer, lines: int, columns: int) -> None:
        self._stream(layer, Kind.RESIZED, {"lines": lines, "columns": columns}, 64)

    def replaced(self, layer: Layer) -> None:
        """The screen has changed in a way that only a snapshot can tell."""
        if progress := self._layers.get(layer):
            progress.stale, progress.next_snapshot = True, 0.0
            self.catch_up_soon()

    def state_changed(self, layer: Layer) -> None:
        if progress := self._layers.get(layer):
            progress.state_due = True
        if self._connection.queued <= _MOST_LAG:
            self.send_states()

    def acknowledged(self, fields: Fields) -> None:
        raise ProtocolError("ACK needs pacing")

    def typed(self, layer: Layer, size: int) -> None:
        """The client has sent so many bytes of input."""

    def send_states(self) -> None:
        for layer, progress in self._layers.items():
            if progress.state_due:
                progress.state_due = False
                self._connection.send(Kind.LAYER, progress.serial, pack_layer(layer))

    def catch_up_soon(self) -> None:
        # Never at once: a snapshot is true only between two batches of output.
        self._wake_in(0)

    def close(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _size_and_cell(self, layer: Layer) -> dict[str, object]:
        """A mirror's own font may differ, but its images must cover the same cells as ours."""
        terminal = layer.channel.terminal
        self._layers[layer].cell = terminal.image_cell
        return {"lines": terminal.lines, "columns": terminal.columns, "cell": terminal.image_cell}

    def _stream(self, layer: Layer, kind: Kind, body: bytes | dict[str, object], size: int) -> None:
        progress = self._layers.get(layer)
        if progress is None:
            return
        now = time.monotonic()
        if now - progress.recent_start > _FLOOD_TIME:
            progress.recent, progress.recent_start = 0, now
        progress.recent += size
        if progress.recent > _FLOOD:
            progress.flood_until = now + 2 * _FLOOD_TIME
        if progress.stale:
            return
        queued = self._connection.queued
        progress.lag = progress.lag + size if queued else 0
        images = layer.channel.terminal.images  # dropping output saves nothing while a snapshot is larger
        most = _MOST_LAG + (min(2 * images.weight, _MOST_IMAGE_LAG) if images else 0)
        if min(queued, progress.lag) > most or _floods(layer, progress.recent):
            progress.stale = True
            self.catch_up_soon()
        else:
            self._connection.send(kind, progress.serial, body)

    def _wake_in(self, seconds: float) -> None:
        self.close()
        self._timer = self._loop.call_later(seconds, self._catch_up)

    def _catch_up(self) -> None:
        self._timer = None
        self.send_states()
        waits = []
        for layer, progress in sorted(self._layers.items(), key=lambda item: not item[0].current):
            if self._connection.queued:
                return  # we are called again when it has drained
            if progress.stale:
                due = max(progress.next_snapshot, 0 if layer.visible else progress.flood_until)
                wait = due - time.monotonic()
                if wait > 0:
                    waits.append(wait)
                elif time.monotonic() < progress.flood_until and _may_lack_history(layer):
                    self._send_snapshot(layer, with_history=False)
                    waits.append(_FRAME_TIME)
                else:
                    self._send_snapshot(layer)
        if waits:
            self._wake_in(min(waits))

    def _send_snapshot(self, layer: Layer, with_history: bool = True) -> None:
        progress = self._layers[layer]
        began = time.monotonic()
        try:
            snapshot = layer.channel.emulator.snapshot(images=self.with_images, with_history=with_history)
            self._connection.send(Kind.SNAPSHOT, progress.serial, snapshot)
            if self.with_images:
                self._connection.send(Kind.RESIZED, progress.serial, self._size_and_cell(layer))
        except ProtocolError:
            self._connection.send(Kind.NOTICE, 0, {"text": f"{layer.name}: its history is too large to show"})
        progress.stale, progress.lag = not with_history, 0
        now = time.monotonic()
        rest = min(_REST * (now - began), _LONGEST_REST)
        progress.next_snapshot = now + (rest if with_history else max(rest, _FRAME_TIME))


def _may_lack_history(layer: Layer) -> bool:
    """Scrolling mode's log would start again without it, and images would make each snapshot large."""
    terminal = layer.channel.terminal
    return not (layer.current or modes.SCROLLING in terminal.options or terminal.images)


def _floods(layer: Layer, recent: int) -> bool:
    return recent > _VISIBLE_FLOOD and _may_lack_history(layer) if layer.visible else recent > _FLOOD
