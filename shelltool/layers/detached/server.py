"""A named group's layers, shared among whichever clients are attached."""

from __future__ import annotations

import contextlib
import functools
import itertools
import os
import socket
from collections.abc import Callable

from shelltool.layers.detached.client_session import ClientSession
from shelltool.layers.detached.journal import Journal
from shelltool.layers.detached.listener import Listener
from shelltool.layers.detached.protocol import FEATURES, Kind
from shelltool.layers.detached.sockets import CHECK_INTERVAL, CHECK_SIGNAL
from shelltool.layers.detached.ssh_agent import VARIABLE, AgentLink
from shelltool.layers.group import (
    CAPACITY,
    CurrentChanged,
    GroupEvent,
    Launch,
    Layer,
    LayerAdded,
    LayerChanged,
    LayerRemoved,
    LayoutChanged,
    Notice,
)
from shelltool.layers.local import LocalGroup
from shelltool.layers.messages import describe
from shelltool.signals import FATAL, signals_as_events
from ttysw.child import wait_for_hangups
from ttysw.events import Event, Output, PageStopped, Resized, ScreenReplaced, WindowRequest
from ttysw.loop import Loop, SelectorLoop
from ttysw.pty.channel import TtyModes

_LINGER = 1.0  # seconds for which a client that lags is waited for at the end
_MOST_DEPARTED = 64


class Server:
    def __init__(self, loop: Loop, name: str) -> None:
        self.group = LocalGroup(loop, Launch(), CAPACITY, name)
        self.agent = AgentLink()
        self.clients: list[ClientSession] = []
        self.viewers: list[ClientSession] = []  # the first sets the size: it is the one that typed last
        # Unlike a layer's number, never used again. Clients that come back know the layers by it.
        self._serials: dict[Layer, int] = {}
        self._journals: dict[Layer, Journal] = {}  # once a client on another machine has seen the layer
        self._departed: dict[str, int] = {}  # how much each front end had typed, by its token
        self._next_serial = itertools.count(1)
        self._modes: dict[Layer, TtyModes | None] = {}
        self.group.subscribe(self._on_group_event)
        self.group.adapt_environment = self._layer_environment
        self.group.on_inspected = self._check_modes
        self.update_keyboard_owner()

    @property
    def finished(self) -> bool:
        return self.group.ended or not (self.group.layers or self.clients)

    def accept(self, peer: socket.socket) -> None:
        self.clients.append(ClientSession(self, self.group, peer))

    def add_viewer(self, viewer: ClientSession) -> None:
        if not self.viewers and not viewer.returning:  # which is about to repeat its sizes
            viewer.fit_layers()
        self.group.refresh()
        self._modes.clear()
        self.viewers.append(viewer)
        self.agent.prefer(viewer.agent)
        viewer.send_layers(self._serials)
        if self.group.layout.trees or viewer.returning:
            viewer.send_layout()
        if self.group.current:
            viewer.connection.send(Kind.CURRENT, self._serials[self.group.current])
        self.update_keyboard_owner()

    def remove_viewer(self, viewer: ClientSession) -> None:
        if viewer in self.viewers:
            self.viewers.remove(viewer)
            viewer.stream.close()
            for other in reversed(self.viewers):
                self.agent.prefer(other.agent)
            self.agent.update()
            self.fit_layers()
            self.update_keyboard_owner()

    def remove_client(self, client: ClientSession) -> None:
        if client in self.clients:
            self.clients.remove(client)
            if client.token:
                self._departed[client.token] = client.typed
            if len(self._departed) > _MOST_DEPARTED:
                del self._departed[next(iter(self._departed))]
        self.remove_viewer(client)

    def take_over(self, client: ClientSession) -> None:
        """End a front end's earlier connection, so that no key can still arrive by it."""
        for other in list(self.clients):
            if other is not client and other.token == client.token:
                other.hang_up()
        client.typed = self._departed.pop(client.token, client.typed)

    def make_primary(self, viewer: ClientSession) -> None:
        self.agent.prefer(viewer.agent)
        if viewer in self.viewers[1:]:
            self.viewers.remove(viewer)
            self.viewers.insert(0, viewer)
            self.fit_layers()

    def fit_layers(self) -> None:
        if self.viewers:
            self.viewers[0].fit_layers()

    def update_keyboard_owner(self) -> None:
        """The current layer runs on, loblk or not, unless everybody who is attached is at a prompt."""
        self.group.unattended = not self.viewers
        if self.viewers and all(viewer.at_prompt for viewer in self.viewers):
            self.group.suspend()
        elif self.group.current:
            self.group.resume(self.group.current)

    def layer_with(self, serial: int) -> Layer | None:
        return next((layer for layer, own in self._serials.items() if own == serial), None)

    def journal_of(self, layer: Layer) -> Journal:
        if layer not in self._journals:
            self._journals[layer] = Journal(layer.channel)
        return self._journals[layer]

    def screen_replaced(self, layer: Layer) -> None:
        if layer in self._journals:
            self._journals[layer].restart()
        for viewer in self.viewers:
            viewer.stream.replaced(layer)

    def summary(self) -> dict[str, object]:
        layers = [layer.name for layer in self.group.layers]
        return {
            "pid": os.getpid(),
            "boot": _boot_id(),  # with the pid, it tells this group from a later one of the same name
            "features": sorted(FEATURES),
            "layers": layers,
            "attached": len(self.viewers),
        }

    def send_notice(self, text: str) -> None:
        for client in self.clients:
            client.connection.send(Kind.NOTICE, 0, {"text": text})

    def close(self) -> None:
        self.group.close()
        self.agent.close()
        for client in list(self.clients):
            client.disconnect("quit", linger=_LINGER)

    def _layer_environment(self, env: dict[str, str]) -> dict[str, str]:
        if not self.viewers:
            self.agent.prefer(env.get(VARIABLE, ""))
        return self.agent.environment(env)

    def _on_group_event(self, event: GroupEvent) -> None:
        match event:
            case LayerAdded(layer):
                self._serials[layer] = next(self._next_serial)
                layer.channel.subscribe(lambda event: self._on_layer_event(layer, event))
                layer.channel.window_handler = lambda request, done: self._ask_window(layer, request, done)
                for viewer in self.viewers:
                    viewer.send_layers(self._serials)
            case LayerRemoved(layer, status):
                del self._serials[layer]
                self._modes.pop(layer, None)
                self._journals.pop(layer, None)
                for viewer in self.viewers:
                    viewer.stream.remove(layer, status)
                    viewer.forget(layer)
                    viewer.send_layers(self._serials)
            case LayerChanged(layer):
                self._send_state(layer)
            case CurrentChanged(current):
                for viewer in self.viewers:
                    viewer.send_layers(self._serials)
                    viewer.connection.send(Kind.CURRENT, self._serials[current] if current else 0)
                    viewer.stream.catch_up_soon()
            case LayoutChanged():
                self.fit_layers()
                for viewer in self.viewers:
                    viewer.send_layout()
                    viewer.stream.catch_up_soon()
            case Notice(text):
                self.send_notice(text)

    def _on_layer_event(self, layer: Layer, event: Event) -> None:
        if layer not in self._serials or not self.viewers:
            return
        if isinstance(event, Output):
            self._check_modes(layer)
            for viewer in self.viewers:
                viewer.stream.output(layer, event.data)
        elif isinstance(event, Resized):
            for viewer in self.viewers:
                viewer.stream.resized(layer, event.lines, event.columns)
        elif isinstance(event, ScreenReplaced):
            self.screen_replaced(layer)
        elif isinstance(event, PageStopped):
            self._send_state(layer)

    def _check_modes(self, layer: Layer) -> None:
        """Linux tells nobody when a tty's modes change, so we look whenever the layer has been active."""
        if self.viewers and layer.channel.tty_modes() != self._modes.get(layer):
            self._send_state(layer)

    def _send_state(self, layer: Layer) -> None:
        self._modes[layer] = layer.channel.tty_modes()
        for viewer in self.viewers:
            viewer.stream.state_changed(layer)

    def _ask_window(self, layer: Layer, request: WindowRequest, done: Callable[[], None]) -> None:
        if layer.current and self.viewers:
            self.viewers[0].ask_window(self._serials[layer], request, done)
        else:
            done()


@functools.cache
def _boot_id() -> str:
    with contextlib.suppress(OSError), open("/proc/sys/kernel/random/boot_id") as file:
        return file.read().strip()
    return ""


def serve(name: str, fd: int) -> None:
    """The life of a group's process."""
    loop = SelectorLoop()
    server = Server(loop, name)
    listener = Listener(loop, name, socket.socket(fileno=fd), server.accept)
    os.chdir("/")  # so as not to keep a file system busy

    def check_files() -> None:
        loop.call_later(CHECK_INTERVAL, check_files)
        listener.check()
        server.agent.repair()

    def on_signal(number: int) -> None:
        if number == CHECK_SIGNAL:
            listener.check()
        else:
            server.group.close()

    loop.call_later(CHECK_INTERVAL, check_files)
    with signals_as_events(loop, (*FATAL, CHECK_SIGNAL), on_signal), contextlib.closing(listener):
        loop.run_once(0)  # whoever started us has connected already
        while not server.finished:
            try:
                loop.run_once()
            except Exception as fault:  # the layers matter more than whatever went wrong
                server.send_notice(describe(fault))
    server.close()
    wait_for_hangups()
