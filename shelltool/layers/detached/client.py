"""A detached group as its front ends see it."""

import itertools
import os
import socket
from collections.abc import Callable, Mapping, Sequence
from typing import Literal, Self

from shelltool.layers.detached import sockets, states
from shelltool.layers.detached.launches import unpack_size
from shelltool.layers.detached.link import Link
from shelltool.layers.detached.mirror import Mirror
from shelltool.layers.detached.protocol import Fields, Kind, Message, ProtocolError
from shelltool.layers.detached.script import ATTEMPTS, pack_launch, unpack_result
from shelltool.layers.group import (
    CAPACITY,
    CurrentChanged,
    Done,
    Ended,
    Group,
    GroupEvent,
    Launch,
    Layer,
    LayerAdded,
    LayerChanged,
    LayerError,
    LayerRemoved,
    LayoutChanged,
    Notice,
    Notified,
    Result,
)
from shelltool.layers.layout import Layout
from shelltool.layers.messages import printable
from shelltool.layers.names import check_one_word
from shelltool.layers.notifications import NotificationLimit
from ttysw.emulator import Emulator
from ttysw.events import Notification
from ttysw.loop import Loop

_LINGER = 1.0  # seconds spent on sending the last input


class RemoteGroup(Group):
    def __init__(self, loop: Loop, launch: Launch, name: str, peer: socket.socket | None) -> None:
        super().__init__(loop, launch, name)
        self._connection = self._new_link(name)
        self._mirrors: dict[int, tuple[Layer, Mirror]] = {}  # by serial number
        self._unconfirmed: set[int] = set()  # layers that the group has not mentioned since a break
        self._requests: dict[int, Done] = {}
        self._next_request = itertools.count(1)
        self._ready = False
        self._has_splits = False  # a group of the first release has none
        self._problem = ""
        self._notification_limit = NotificationLimit()
        self._connection.send(Kind.RESIZE, 0, {"lines": launch.lines, "columns": launch.columns})
        if peer:
            self._connection.connect(peer)

    @classmethod
    def attach(cls, loop: Loop, launch: Launch, name: str) -> Self:
        for _ in range(ATTEMPTS):
            group = cls(loop, launch, name, sockets.connect(name, start=True))
            while not group._ready and not group.ended:
                if not group._connection.pump(sockets.PATIENCE):
                    group.close()
                    raise LayerError(f"{name}: the group does not answer")
            if not group.ended:
                return group
            if group._problem:
                raise LayerError(f"{name}: cannot talk to the group: {group._problem}")
        raise LayerError(f"{name}: the group's process ended as it started")

    def execute(self, line: str, done: Done) -> Callable[[], None]:
        return self._request(Kind.EXECUTE, {"line": line, "launch": self._packed_launch()}, done)

    def create(self, name: str = "", argv: Sequence[str] = ()) -> Layer:
        results: list[Result] = []
        events: list[GroupEvent] = []  # the layer may have ended again by the time that we return
        unsubscribe = self.subscribe(events.append)
        try:
            fields = {"name": name, "argv": list(argv), "launch": self._packed_launch()}
            self._request(Kind.CREATE, fields, results.append)
            result = self._await(results)
        finally:
            unsubscribe()
        added = [event.layer for event in reversed(events) if isinstance(event, LayerAdded)]
        layer = next((layer for layer in added if result.ok and str(layer.number) == result.text), None)
        if layer is None:
            raise LayerError(result.text)
        return layer

    # A command line is how these travel, since groups of every release understand it.

    def resume(self, layer: Layer) -> None:
        self._send_command("resume", layer.number)

    def toggle(self) -> None:
        self._send_command("toggle")

    def block(self, layer: Layer) -> None:
        self._send_command("block", layer.number)

    def unblock(self, layer: Layer) -> None:
        self._send_command("unblock", layer.number)

    def rename(self, layer: Layer, name: str) -> None:
        check_one_word(name)
        self._send_command("name", layer.number, name)

    def delete(self, layer: Layer) -> None:
        self._send_command("delete", layer.number)

    def quit(self) -> None:
        self._send_command("quit")

    def suspend(self) -> None:
        self._connection.send(Kind.SUSPEND)

    def refresh(self) -> None:
        results: list[Result] = []
        self._request(Kind.REFRESH, {}, results.append)
        self._await(results)

    def resize(self, lines: int, columns: int, own: Mapping[Layer, tuple[int, int]] | None = None) -> None:
        self.launch.lines, self.launch.columns = lines, columns
        own = own or {}
        if self._has_splits or not own:
            sizes = {str(layer.number): size for layer, size in own.items()}
            self._connection.send(Kind.RESIZE, 0, {"lines": lines, "columns": columns, "own": sizes})
        else:
            for layer in self.layers:
                layer.channel.resize(*own.get(layer, (lines, columns)))
        self._update_visible()

    def window_changed(self) -> None:
        for _, mirror in self._mirrors.values():
            mirror.send_window_info()

    def close(self) -> None:
        self._connection.close(_LINGER)
        self._end("detached")

    # For the link

    def greeting(self) -> dict[str, object]:
        launch = self.launch
        return {
            "viewer": True,
            "returning": self._ready,
            "lines": launch.lines,
            "columns": launch.columns,
            "agent": (os.environ if launch.env is None else launch.env).get("SSH_AUTH_SOCK"),
        }

    def handle(self, message: Message) -> None:
        if message.kind is Kind.LAYER:
            self._unconfirmed.discard(message.serial)
        self._handle(message)

    def interrupted(self) -> None:
        self._unconfirmed = set(self._mirrors)
        broken = Result(False, f"{self.name}: the connection broke; the command may not have been run")
        while self._requests:
            self._requests.popitem()[1](broken)

    def lost(self, problem: str) -> None:
        self._problem = printable(problem)
        self._end("lost")

    def report(self, event: GroupEvent) -> None:
        self._announce(event)

    # What a group on another machine does otherwise

    def _new_mirror(self, emulator: Emulator, serial: int) -> Mirror:
        return Mirror(self.loop, emulator, self._connection, serial)

    def _packed_launch(self) -> dict[str, object]:
        return pack_launch(self.launch)

    def _unpack_status(self, fields: Fields) -> dict[str, object]:
        return states.unpack_status(fields)

    def _new_link(self, name: str) -> Link:
        return Link(self.loop, name, self)

    def _explained(self, problem: str) -> str:
        return f"{self.name}: {problem}"

    def _ensure_connected(self) -> None:
        while not (self._connection.up or self.ended):
            if not self._connection.pump(sockets.PATIENCE):
                raise ProtocolError(f"{self.name}: the group does not answer")

    def _send_command(self, *words: object) -> None:
        results: list[Result] = []
        self.execute(" ".join(map(str, words)), results.append)
        if not (result := self._await(results)).ok:
            raise LayerError(result.text)

    def _request(self, kind: Kind, fields: Mapping[str, object], done: Done) -> Callable[[], None]:
        number = next(self._next_request)
        try:
            self._ensure_connected()
            if self.ended:
                raise ProtocolError("the group has ended, or we have left it")
            self._connection.send(kind, 0, {"id": number, **fields})
            self._requests[number] = done
        except ProtocolError as error:
            done(Result(False, str(error)))

        def cancel() -> None:
            if self._requests.pop(number, None):
                self._connection.send(Kind.CANCEL, 0, {"id": number})

        return cancel

    def _await(self, results: list[Result]) -> Result:
        while not results:
            if not self._connection.pump(sockets.PATIENCE):
                raise LayerError(f"{self.name}: the group does not answer")
        return results[0]

    def _handle(self, message: Message) -> None:
        match message.kind:
            case Kind.READY:
                self._ready, self._has_splits = True, "splits" in message.fields().features()
                self.unrestored = states.unpack_unrestored(message.fields())
                for serial in self._unconfirmed & self._mirrors.keys():  # they ended while we were away
                    if not self.ended:
                        self._remove(serial, None)
                self._unconfirmed.clear()
            case Kind.LAYOUT:
                self._set_layout(message.fields().layout("layout"))
            case Kind.RESULT:
                fields = message.fields()
                result = unpack_result(fields, self._has_splits)
                if result.resumed:
                    self._connection.forget(0, Kind.SUSPEND)
                if done := self._requests.pop(fields.number("id"), None):
                    done(result)
            case Kind.NOTICE:
                self._announce(Notice(printable(message.fields().text("text"))))
            case Kind.NOTIFICATION:
                if message.serial in self._mirrors:
                    self._notify(
                        self._mirror(message.serial)[0], states.unpack_notification(message.fields())
                    )
            case Kind.ENDED:
                fields = message.fields()
                reason, self._problem = fields.text("reason"), printable(fields.text("why"))
                self._end("quit" if reason == "quit" else "detached" if reason == "detached" else "lost")
            case Kind.CURRENT:
                self._make_current(self._mirror(message.serial)[0] if message.serial else None)
            case Kind.LAYER if message.serial not in self._mirrors:
                self._prepare(message.serial, message.fields())
            case _:
                self._handle_for_layer(message, *self._mirror(message.serial))

    def _handle_for_layer(self, message: Message, layer: Layer, mirror: Mirror) -> None:
        match message.kind:
            case Kind.OUTPUT:
                mirror.apply_output(message.body)
            case Kind.RESIZED:
                mirror.apply_size(*unpack_size(message.fields()))
                mirror.apply_cell(message.fields())
            case Kind.SNAPSHOT:
                mirror.apply_snapshot(message.body)
                if layer not in self.layers:
                    self.layers.append(layer)
                    self.layers.sort(key=lambda each: each.number)
                    self._announce(LayerAdded(layer))
            case Kind.LAYER:
                fields = message.fields()
                status_fields = self._unpack_status(fields)
                mirror.apply_state(fields)
                if any(getattr(layer, name) != value for name, value in status_fields.items()):
                    vars(layer).update(status_fields)
                    self._announce(LayerChanged(layer))
            case Kind.REMOVED:
                self._remove(message.serial, message.fields().maybe_number("status"))
            case Kind.WINDOW_REQUEST:
                mirror.apply_request(states.unpack_request(message.fields()))
            case _:
                raise ProtocolError(f"{message.kind.name} is not for a group to send")

    def _notify(self, layer: Layer, notification: Notification) -> None:
        def announce() -> None:
            if not self.ended:
                self._announce(Notified(layer, notification))

        if self._notification_limit.allows(layer, notification):
            # From the loop: a front end that is still attaching does not listen yet.
            self.loop.call_later(0, announce)

    def _remove(self, serial: int, status: int | None) -> None:
        layer, mirror = self._mirrors.pop(serial)
        self._connection.forget(serial)
        mirror.apply_exit(status)
        layer.current = False
        if layer in self.layers:
            self.layers.remove(layer)
            self.layout = self.layout.restricted({each.number for each in self.layers})  # LAYOUT follows
            self._announce(LayerRemoved(layer, status))

    def _prepare(self, serial: int, fields: Fields) -> None:
        """The layer is announced when its first snapshot has come."""
        if len(self._mirrors) >= CAPACITY * (2 if self._unconfirmed else 1):
            raise ProtocolError("too many layers")
        try:
            emulator = Emulator(term=fields.text("term"), policy=self.launch.policy)
        except ValueError as error:
            raise ProtocolError(str(error)) from error
        mirror = self._new_mirror(emulator, serial)
        mirror.apply_state(fields)
        layer = Layer(fields.number("number"), "", mirror)
        vars(layer).update(self._unpack_status(fields))
        self._mirrors[serial] = layer, mirror

    def _mirror(self, serial: int) -> tuple[Layer, Mirror]:
        if serial not in self._mirrors:
            raise ProtocolError(f"there is no layer {serial}")
        return self._mirrors[serial]

    def _make_current(self, layer: Layer | None) -> None:
        changed = [each for each in self.layers if each.current != (each is layer)]
        for each in changed:
            each.current = each is layer
        for each in changed:
            self._announce(LayerChanged(each))
        self._update_visible()
        self._announce(CurrentChanged(layer))

    def _set_layout(self, layout: Layout) -> None:
        self.layout = layout.restricted({layer.number for layer in self.layers})
        self._update_visible()
        self._announce(LayoutChanged())

    def _end(self, reason: Literal["quit", "detached", "lost"]) -> None:
        if self.ended:
            return
        self.ended = True
        self._connection.close()
        self._mirrors.clear()
        self.layers.clear()
        self.layout = Layout()
        if self._problem:
            self._announce(Notice(self._explained(self._problem)))
        self._announce(Ended(reason))
        while self._requests:  # `detach` is answered by the end itself
            lost = Result(False, f"{self.name}: the connection to the group was lost")
            self._requests.popitem()[1](lost if reason == "lost" else Result())
