"""Keeping the mirrors of a client on another machine in step, with little in flight.

The client follows each layer's journal, from where it left off if it has been here before. When it is new or
too far behind, it gets a PREVIEW of the screen and follows on from there. It puts its complete copy aside
meanwhile. Whenever the link has room to spare, that copy gets the PAST, from the journal or as a whole
snapshot, until it has CAUGHT_UP and takes the preview's place.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from shelltool.layers.detached import previews
from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.journal import Journal, Size, length_of
from shelltool.layers.detached.output_stream import OutputStream, Progress
from shelltool.layers.detached.pacer import Pacer
from shelltool.layers.detached.protocol import LAST_POSITION, SNAPSHOT_HEADER, Fields, Kind
from shelltool.layers.detached.states import pack_layer
from shelltool.layers.group import Layer
from ttysw.loop import Loop

_PIECE = 8 << 10  # bytes in a message
_FLOOD = 64 << 10  # bytes behind, for a layer that is hidden or has just needed a preview
_MOST_AT_THE_END = 256 << 10  # bytes of a layer's last output
_LAG = 2.0  # seconds by which the screen may be late
_LAG_WHILE_TYPING = 0.1
_HURRY = 1.0  # seconds for which a key counts
_CALM = 0.5  # seconds without a preview, after which a flood is over
_PREVIEW_INTERVAL = 0.05
_HIDDEN_PREVIEW_INTERVAL = 0.4
_TURN = 0.01  # seconds of work, before the group attends to others


@dataclass
class _Place:
    serial: int
    journal: Journal
    live: int = 0  # the position of what the client shows
    past: int | None = None  # that of its complete copy, while it shows a preview
    previewed_at: float = -math.inf


@dataclass
class _Transfer:
    place: _Place
    position: int
    cell: tuple[int, int]
    rest: memoryview


class PacedStream(OutputStream):
    def __init__(
        self, loop: Loop, connection: Connection, journal_of: Callable[[Layer], Journal], known: Fields
    ) -> None:
        """`known` has the positions that the client has reached, by serial number."""
        super().__init__(loop, connection)
        self._pacer = Pacer()
        self._journal_of = journal_of
        self._known = known
        self._places: dict[Layer, _Place] = {}
        self._transfer: _Transfer | None = None
        self._began = time.monotonic()
        self._hurry_until = 0.0
        connection.pack = self._pacer.pack

    def add(self, layer: Layer, serial: int) -> None:
        self._layers[layer] = Progress(serial)
        place = self._places[layer] = _Place(serial, self._journal_of(layer))
        self._connection.send(Kind.LAYER, serial, pack_layer(layer))
        if self._known.has(str(serial)):
            known = self._known.part(str(serial))
            place.live = known.number("live", 0, LAST_POSITION)
            place.past = known.number("past", 0, LAST_POSITION) if known.has("past") else None
        else:
            self._send_preview(layer, place, first=layer.current)
        self.catch_up_soon()

    def remove(self, layer: Layer, status: int | None) -> None:
        if place := self._places.pop(layer, None):
            journal = place.journal
            if not journal.holds(place.live) or journal.end - place.live > _MOST_AT_THE_END:
                self._send_preview(layer, place)
            while place.live != journal.end:
                self._send_next(layer, place)
            if self._transfer and self._transfer.place is place:
                self._transfer = None
        super().remove(layer, status)

    def output(self, layer: Layer, data: bytes) -> None:
        self.catch_up_soon()

    def resized(self, layer: Layer, lines: int, columns: int) -> None:
        self.catch_up_soon()

    def replaced(self, layer: Layer) -> None:
        self.catch_up_soon()

    def state_changed(self, layer: Layer) -> None:
        self._layers[layer].state_due = True
        self.catch_up_soon()

    def acknowledged(self, fields: Fields) -> None:
        self._pacer.acknowledge(fields.number("count"))
        if fields.has("ping"):
            self._connection.send(Kind.PONG)
        self.catch_up_soon()

    def typed(self, layer: Layer, size: int) -> None:
        """A key that comes while the screen is late may be Ctrl-C, so the user wants to see the present."""
        place = self._places.get(layer)
        if place and place.live != place.journal.end:
            self._hurry_until = time.monotonic() + _HURRY
        if size >= _PIECE:  # the client's pings wait behind a long paste
            self._connection.send(Kind.PONG)

    def _catch_up(self) -> None:
        self._timer = None
        if self._pacer.has_room(urgent=True):
            self.send_states()
        deadline = time.monotonic() + _TURN
        places = sorted(self._places.items(), key=lambda item: (not item[0].current, not item[0].visible))
        wait = min((self._send_present(layer, place, deadline) for layer, place in places), default=math.inf)
        for layer, place in places:
            if place.past is not None:
                wait = min(wait, self._send_past(layer, place, deadline))
        if wait < math.inf:
            self._wake_in(wait)

    # These two return the seconds until they have more to do. An acknowledgement also wakes them.

    def _send_present(self, layer: Layer, place: _Place, deadline: float) -> float:
        while place.live != place.journal.end and self._pacer.has_room(urgent=layer.current):
            now = time.monotonic()
            if self._is_too_late(layer, place, now):
                due = place.previewed_at + (_PREVIEW_INTERVAL if layer.visible else _HIDDEN_PREVIEW_INTERVAL)
                if now < due:
                    return due - now
                self._send_preview(layer, place)
                place.previewed_at = time.monotonic()
            else:
                self._send_next(layer, place)
                if now > deadline:
                    return 0
        return math.inf

    def _send_past(self, layer: Layer, place: _Place, deadline: float) -> float:
        journal = place.journal
        if self._transfer and not self._transfer.place.journal.holds(self._transfer.position):
            self._transfer = None
        if (wait := place.previewed_at + _CALM - time.monotonic()) > 0:
            return wait
        while place.past is not None and place.live == journal.end and self._pacer.has_room():
            if place.past == place.live:
                self._connection.send(Kind.CAUGHT_UP, place.serial)
                place.past = None
            elif journal.holds(place.past):
                change = journal.read(place.past, _PIECE)
                self._send_change(place, change, Kind.PAST_OUTPUT, Kind.PAST_RESIZED)
                place.past += length_of(change)
            elif self._transfer is None:
                self._transfer = _Transfer(
                    place, journal.end, journal.cell, memoryview(previews.whole(layer.channel.emulator))
                )
            elif self._transfer.place is place:
                self._send_piece(self._transfer)
            else:
                break  # one at a time, to bound the memory at both ends
            if time.monotonic() > deadline:
                return 0
        return math.inf

    def _is_too_late(self, layer: Layer, place: _Place, now: float) -> bool:
        if not place.journal.holds(place.live):
            return True
        behind = place.journal.end - place.live
        if behind > _FLOOD and (not layer.visible or now - place.previewed_at < _CALM):
            return True
        lag = now - max(place.journal.time_of(place.live), self._began)
        return behind > _PIECE and lag > (_LAG_WHILE_TYPING if now < self._hurry_until else _LAG)

    def _send_next(self, layer: Layer, place: _Place) -> None:
        change = place.journal.read(place.live, _PIECE)
        if isinstance(change, Size) and place.past is not None:
            self._send_preview(layer, place)  # rewrapping needs the history
        else:
            self._send_change(place, change, Kind.OUTPUT, Kind.RESIZED)
            place.live += length_of(change)

    def _send_change(self, place: _Place, change: bytes | Size, output: Kind, resized: Kind) -> None:
        if isinstance(change, bytes):
            self._connection.send(output, place.serial, change)
        else:
            self._connection.send(resized, place.serial, change._asdict())

    def _send_preview(self, layer: Layer, place: _Place, *, first: bool = False) -> None:
        data, complete = previews.preview(layer.channel.emulator, first=first)
        self._connection.send(
            Kind.PREVIEW,
            place.serial,
            SNAPSHOT_HEADER.pack(place.journal.end, complete, *place.journal.cell) + data,
        )
        if complete:
            place.past = None
            if self._transfer and self._transfer.place is place:
                self._transfer = None
        elif place.past is None:
            place.past = place.live
        place.live = place.journal.end

    def _send_piece(self, transfer: _Transfer) -> None:
        piece, transfer.rest = transfer.rest[: 2 * _PIECE], transfer.rest[2 * _PIECE :]
        header = SNAPSHOT_HEADER.pack(transfer.position, not transfer.rest, *transfer.cell)
        self._connection.send(Kind.PAST_SNAPSHOT, transfer.place.serial, header + piece)
        if not transfer.rest:
            transfer.place.past, self._transfer = transfer.position, None
