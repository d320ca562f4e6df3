"""A group on another machine, as its front ends see it."""

import struct
from collections.abc import Callable
from dataclasses import replace

from shelltool.layers.commands.interpreter import parse
from shelltool.layers.detached.client import RemoteGroup
from shelltool.layers.detached.link import Link
from shelltool.layers.detached.mirror import Mirror
from shelltool.layers.detached.protocol import (
    MOST_FROM_AFAR,
    SNAPSHOT_HEADER,
    Fields,
    Kind,
    Message,
    ProtocolError,
)
from shelltool.layers.detached.script import pack_launch
from shelltool.layers.group import Done, GroupEvent, Launch, Layer, LayerError, Notice, Result, Wait
from shelltool.layers.remote import limits
from shelltool.layers.remote.link import SshLink
from shelltool.layers.remote.mirror import FarMirror
from ttysw.emulator import Emulator
from ttysw.loop import Loop


class SshGroup(RemoteGroup):
    """Only `connect` and `create` wait, by running the front end's loop. The rest fail with a Notice."""

    def __init__(self, loop: Loop, launch: Launch, address: str, wait: Wait) -> None:
        super().__init__(loop, launch, address, None)
        self.host = self._link.host
        self._wait = wait
        self._notices = limits.NoticeLimit()
        self._pieces = bytearray()  # of a PAST_SNAPSHOT
        self._pieces_of = (0, 0)  # its layer's serial number and its position

    def connect(self) -> None:
        self._link.start()
        try:
            self._wait(self, lambda: self._ready or self.ended)
        finally:
            if not self._ready:
                self.close()
        if self.ended:
            raise LayerError(self._explained(self._problem or "the connection was closed"))

    def execute(self, line: str, done: Done) -> Callable[[], None]:
        if self._is_detach(line):  # the user can always give up
            self.close()
            done(Result())
            return lambda: None
        return super().execute(
            line, lambda result: done(replace(result, text=limits.without_controls(result.text)))
        )

    def start_layer(self) -> None:
        self._request(Kind.CREATE, {"name": "", "argv": [], "launch": self._packed_launch()}, self._complain)

    def refresh(self) -> None:
        """The group reports changes by itself, a moment later."""

    def greeting(self) -> dict[str, object]:
        self._pieces = bytearray()
        known = {
            str(serial): mirror.positions()
            for serial, (layer, mirror) in self._mirrors.items()
            if isinstance(mirror, FarMirror) and layer in self.layers
        }
        return super().greeting() | {"agent": None, "known": known}

    def _new_link(self, name: str) -> Link:
        self._link = SshLink(self.loop, name, self)
        return self._link

    def _new_mirror(self, emulator: Emulator, serial: int) -> Mirror:
        return FarMirror(
            self.loop, emulator, self._link, serial, max(self.launch.history, limits.LEAST_HISTORY)
        )

    def _packed_launch(self) -> dict[str, object]:
        return pack_launch(self.launch) | {"env": {}, "directory": ""}

    def _unpack_status(self, fields: Fields) -> dict[str, object]:
        status = super()._unpack_status(fields)
        return status | {
            name: limits.one_line(text) for name, text in status.items() if isinstance(text, str)
        }

    def _ensure_connected(self) -> None:
        if not (self._link.up or self.ended):
            raise ProtocolError(f"{self.name} is out of reach; wait for it, or give up with detach")

    def _send_command(self, *words: object) -> None:
        self.execute(" ".join(map(str, words)), self._complain)

    def _await(self, results: list[Result]) -> Result:
        self._wait(self, lambda: results)
        return replace(results[0], text=limits.one_line(results[0].text))

    def _complain(self, result: Result) -> None:
        if not result.ok and not self.ended:
            self._announce(Notice(result.text))

    def _is_detach(self, line: str) -> bool:
        try:
            command, text = parse(line, self.layers)
        except LayerError:
            return False
        return command is not None and command.name == "detach" and not text

    def _explained(self, problem: str) -> str:
        """Our own messages name the host, and the relay's name the group."""
        if problem.startswith(f"{self.host}: "):
            return problem
        return limits.one_line(f"{self.name}: {problem.removeprefix(f'{self._link.group}: ')}")

    def _announce(self, event: GroupEvent) -> None:
        if not isinstance(event, Notice):
            super()._announce(event)
        elif self.ended or self._notices.allows():
            super()._announce(Notice(limits.one_line(event.text)))

    def _handle_for_layer(self, message: Message, layer: Layer, mirror: Mirror) -> None:
        assert isinstance(mirror, FarMirror)
        match message.kind:
            case Kind.PREVIEW:
                position, complete, cell, data = _split(message.body)
                mirror.expect_preview(position, complete)
                super()._handle_for_layer(Message(Kind.SNAPSHOT, message.serial, data), layer, mirror)
                mirror.finish_preview(cell)
            case Kind.PAST_SNAPSHOT:
                self._take_piece(message, mirror)
            case Kind.PAST_OUTPUT:
                mirror.apply_past_output(message.body)
            case Kind.PAST_RESIZED:
                mirror.apply_past_size(message.fields())
            case Kind.CAUGHT_UP:
                mirror.apply_caught_up()
            case _:
                super()._handle_for_layer(message, layer, mirror)

    def _take_piece(self, message: Message, mirror: FarMirror) -> None:
        position, last, cell, data = _split(message.body)
        if self._pieces_of != (message.serial, position):
            self._pieces_of, self._pieces = (message.serial, position), bytearray()
        self._pieces += data
        if len(self._pieces) > MOST_FROM_AFAR:
            raise ProtocolError("a layer's history is too large")
        if last:
            data, self._pieces = bytes(self._pieces), bytearray()
            mirror.apply_past_snapshot(position, cell, data)


def _split(body: bytes) -> tuple[int, bool, tuple[int, int], bytes]:
    try:
        position, flag, width, height = SNAPSHOT_HEADER.unpack_from(body)
    except struct.error as error:
        raise ProtocolError("a snapshot is too short") from error
    return position, flag, (width, height), body[SNAPSHOT_HEADER.size :]
