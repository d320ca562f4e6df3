"""The group's side of one client: its requests, and what it has said about its terminal."""

from __future__ import annotations

import socket
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from shelltool.layers.catching_loop import CatchingLoop
from shelltool.layers.commands.call import Persistence
from shelltool.layers.commands.interpreter import interpret
from shelltool.layers.detached import ssh_agent
from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.journal import Journal
from shelltool.layers.detached.launches import unpack_launch, unpack_size
from shelltool.layers.detached.output_stream import OutputStream
from shelltool.layers.detached.paced_stream import PacedStream
from shelltool.layers.detached.protocol import (
    MOST_FROM_CLIENT,
    MOST_FROM_GROUP,
    Fields,
    Kind,
    Message,
    ProtocolError,
)
from shelltool.layers.detached.states import WindowInfo, pack_request, unpack_window_info
from shelltool.layers.group import MAX_LAYERS, Launch, Layer, LayerError, OwningGroup, Result
from shelltool.layers.messages import describe
from shelltool.layers.tiling import Rect
from ttysw.events import WindowRequest

Size = tuple[int, int]  # lines and columns

_MOST_WAITS = 100
_MOST_UNREAD = MOST_FROM_GROUP // 4  # bytes of answers, past which a client may ask no more


class SessionHost(Protocol):
    """What a session asks of the server: all that concerns more than one client."""

    @property
    def viewers(self) -> Sequence[ClientSession]: ...
    @property
    def persistence(self) -> Persistence | None: ...
    def add_viewer(self, viewer: ClientSession) -> None: ...
    def remove_viewer(self, viewer: ClientSession) -> None: ...
    def remove_client(self, client: ClientSession) -> None: ...
    def make_primary(self, viewer: ClientSession) -> None: ...
    def take_over(self, client: ClientSession) -> None: ...
    def fit_layers(self) -> None: ...
    def update_keyboard_owner(self) -> None: ...
    def layer_with(self, serial: int) -> Layer | None: ...
    def journal_of(self, layer: Layer) -> Journal: ...
    def screen_replaced(self, layer: Layer) -> None: ...
    def warnings(self) -> list[str]: ...
    def summary(self) -> dict[str, object]: ...


class ClientSession:
    def __init__(self, server: SessionHost, group: OwningGroup, peer: socket.socket) -> None:
        self._server = server
        self._group = group
        self._loop = loop = CatchingLoop(group.loop, lambda fault: self.disconnect("lost", describe(fault)))
        self.connection = Connection(loop, peer, MOST_FROM_CLIENT, self.handle, self._lost)
        self.stream = OutputStream(loop, self.connection)
        self.is_viewer = False  # a front end, as opposed to a script
        self.at_prompt = False
        self.agent = ""  # its SSH_AUTH_SOCK
        self.features: frozenset[str] = frozenset()  # that both ends understand
        self.token = ""  # the same on each connection that a front end makes
        self.typed = 0  # INPUT messages, on all of those connections
        self.returning = False
        self._greeted = False
        self._attached = False
        self._said: set[str] = set()
        self._unsaid: list[str] = []
        self._size = (24, 80)
        self.has_splits = False  # a client of the first release shows one layer, and holds seven
        self._sizes: dict[Layer, tuple[Size, Size]] = {}  # its place's size, and its own while that lasts
        self._window_info: dict[Layer, WindowInfo] = {}
        self._waits: dict[int, Callable[[], None]] = {}
        self._window_done: Callable[[], None] | None = None

    def fit_layers(self) -> None:
        """Fit the layers to this client's terminal."""
        sizes = self._place_sizes()
        sizes |= {layer: own for layer, (place, own) in self._sizes.items() if sizes.get(layer) == place}
        for layer, info in self._window_info.items():
            info.apply_to_channel(layer.channel)
        if self._size != self._group.area.size or any(
            size != (layer.channel.terminal.lines, layer.channel.terminal.columns)
            for layer, size in sizes.items()
        ):
            self._group.resize(*self._size, sizes)
        self._group.window_changed()

    def _place_sizes(self) -> dict[Layer, Size]:
        area = Rect(0, 0, *self._size)
        places = self._group.layout.places(area) if self.has_splits else {}
        return {layer: places.get(layer.number, area).size for layer in self._group.layers}

    def _take_size(self, fields: Fields) -> None:
        self._size = unpack_size(fields)
        own = fields.part("own") if fields.has("own") else Fields({})
        self._sizes.clear()
        for layer, place in self._place_sizes().items():
            if own.has(str(layer.number)):
                lines, columns = own.numbers(str(layer.number), 2**31, 2)
                self._sizes[layer] = place, (lines, columns)

    def send_layers(self, serials: Mapping[Layer, int]) -> None:
        """Send those that the client lacks. One of the first release hangs up at an eighth."""
        group, held = self._group, self.stream.layers
        missing = [layer for layer in group.layers if layer not in held and layer in serials]
        if not self.has_splits and len(held) + len(missing) > MAX_LAYERS:
            self._say_once("this older shelltool shows only seven layers at once; resume reaches the others")
            if group.current in missing and len(held) == MAX_LAYERS:
                self.stream.remove(next(layer for layer in group.recent if layer in held), None)
            missing = sorted(missing, key=lambda layer: not layer.current)[: MAX_LAYERS - len(held)]
        for layer in missing:
            self.stream.add(layer, serials[layer])

    def send_layout(self) -> None:
        if self.has_splits:
            self.connection.send(Kind.LAYOUT, 0, {"layout": self._group.layout.to_data()})
        elif self._group.layout.trees:
            self._say_once("this group has splits, but this older shelltool shows one layer at a time")

    def _say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self._unsaid.append(text)
            self._send_unsaid()

    def _send_unsaid(self) -> None:
        """A front end hears no notice until it has attached, which it shows by its next message."""
        while self._attached and self._unsaid:
            self.connection.send(Kind.NOTICE, 0, {"text": self._unsaid.pop(0)})

    def forget(self, layer: Layer) -> None:
        self._sizes.pop(layer, None)
        self._window_info.pop(layer, None)

    def ask_window(self, serial: int, request: WindowRequest, done: Callable[[], None]) -> None:
        if self._window_done or self.connection.queued:
            done()  # it is slow or stopped, and must not hold up the program
        else:
            self._window_done = done
            self.connection.send(Kind.WINDOW_REQUEST, serial, pack_request(request))

    def disconnect(self, reason: str, why: str = "", linger: float = 0) -> None:
        self.connection.send(Kind.ENDED, 0, {"reason": reason, "why": why})
        self.connection.close(linger)
        self._leave()

    def hang_up(self) -> None:
        """With no ENDED, so that a front end which is still there comes back."""
        self.connection.close()
        self._leave()

    def handle(self, message: Message) -> None:
        kind = message.kind
        if (kind is Kind.HELLO) == self._greeted:
            raise ProtocolError("a client says hello first, and once")
        self.typed += kind is Kind.INPUT
        self._attached = self._greeted
        self._send_unsaid()
        if kind is Kind.HELLO:
            self._greet(message.fields())
        elif kind in (Kind.EXECUTE, Kind.CREATE, Kind.REFRESH):
            self._answer(kind, message.fields())
        elif kind is Kind.CANCEL:
            self._waits.pop(message.fields().number("id"), lambda: None)()
        elif not self.is_viewer or kind >= Kind.READY:
            raise ProtocolError(f"{kind.name} is not for this client to send")
        elif kind is Kind.ACK:
            self.stream.acknowledged(message.fields())
        elif kind is Kind.SUSPEND:
            self.at_prompt = True
            self._server.update_keyboard_owner()
        elif kind is Kind.WINDOW_DONE:
            self._finish_window()
        elif kind is Kind.RESIZE and not message.serial:
            self._take_size(message.fields())
            self._server.fit_layers()
        elif layer := self._server.layer_with(message.serial):  # it may have just gone
            self._handle_for_layer(layer, message)

    def _handle_for_layer(self, layer: Layer, message: Message) -> None:
        channel = layer.channel
        match message.kind:
            case Kind.INPUT:
                self._server.make_primary(self)
                self.stream.typed(layer, len(message.body))
                channel.send(message.body)
            case Kind.PRINT:
                channel.receive(message.body)
            case Kind.RESIZE:
                self._sizes[layer] = self._place_sizes()[layer], unpack_size(message.fields())
                self._server.fit_layers()
            case Kind.WINDOW:
                self._window_info[layer] = unpack_window_info(message.fields())
                if self in self._server.viewers[:1]:
                    self._window_info[layer].apply_to_channel(channel)
                    channel.report_changes()
            case Kind.SET_OPTION:
                fields = message.fields()
                channel.set_option(fields.number("option", 0, 31), fields.flag("on"))
                self._server.screen_replaced(layer)
            case Kind.CLEAR_HISTORY:
                channel.clear_history()
            case Kind.CONTINUE:
                channel.continue_output(message.fields().number("spare_lines"))

    def _greet(self, fields: Fields) -> None:
        self._greeted = True
        self.features = fields.features()
        self.stream.with_images = "images" in self.features
        if fields.flag("viewer"):
            if "reconnect" in self.features:
                self.token, self.typed = fields.text("client")[:64], fields.number("typed", 0, 2**62)
                self.returning = fields.flag("returning")
                self._server.take_over(self)
            if "pacing" in self.features:
                self.stream = PacedStream(
                    self._loop, self.connection, self._server.journal_of, fields.part("known")
                )
            self._size = unpack_size(fields)
            self.is_viewer, self.has_splits = True, "splits" in self.features
            self.agent = fields.text("agent") if fields.has("agent") else ""
            self._server.add_viewer(self)
            for warning in self._server.warnings():
                self._say_once(warning)
        self.connection.send(Kind.READY, 0, {**self._server.summary(), "typed": self.typed})

    def _answer(self, kind: Kind, fields: Fields) -> None:
        number = fields.number("id")
        if number in self._waits or len(self._waits) >= _MOST_WAITS or self.connection.queued > _MOST_UNREAD:
            raise ProtocolError("too many requests are open")
        answered = False

        def done(result: Result) -> None:
            nonlocal answered
            answered = True
            self._waits.pop(number, None)
            if self._group.ended and self.is_viewer:
                return  # the news of the end is its answer
            if result.resumed:
                self.at_prompt = False
            self._server.update_keyboard_owner()
            self.stream.send_states()
            self.connection.send(Kind.RESULT, 0, {"id": number, **vars(result)})

        if kind is Kind.REFRESH:
            self._group.refresh()
            done(Result())
            return
        launch = self._launch(fields)
        if kind is Kind.CREATE:
            done(self._create(launch, fields.text("name"), fields.texts("argv")))
            return
        line = fields.text("line")
        cancel = interpret(self._group, line, done, launch, self._detach, self._server.persistence)
        if not answered:
            self._waits[number] = cancel

    def _launch(self, fields: Fields) -> Launch:
        launch = unpack_launch(fields.part("launch"))
        self.agent = (launch.env or {}).get(ssh_agent.VARIABLE, "")
        if self.is_viewer:
            self._server.make_primary(self)
        elif self._group.layers:
            # A script has no terminal to give a layer its size, and somebody may be typing in this one.
            area, watched = self._group.area, bool(self._server.viewers)
            launch = replace(launch, lines=area.lines, columns=area.columns, background=watched)
        return launch

    def _create(self, launch: Launch, name: str, argv: list[str]) -> Result:
        try:
            return Result(text=str(self._group.add_layer(launch, name, argv).number), resumed=True)
        except LayerError as error:
            return Result(False, str(error))

    def _detach(self) -> None:
        """From a script, it is the front ends that go."""
        for viewer in [self] if self.is_viewer else list(self._server.viewers):
            viewer.connection.send(Kind.ENDED, 0, {"reason": "detached", "why": ""})
            self._server.remove_viewer(viewer)

    def _finish_window(self) -> None:
        done, self._window_done = self._window_done, None
        if done:
            done()

    def _lost(self, error: ProtocolError | None) -> None:
        if error:
            self.disconnect("lost", str(error))
        else:
            self._leave()

    def _leave(self) -> None:
        while self._waits:
            self._waits.popitem()[1]()
        self.stream.close()
        self._server.remove_client(self)
        self._finish_window()
