"""A named group's layers, shared among whichever clients are attached."""

from __future__ import annotations

import contextlib
import functools
import itertools
import os
import socket
from collections import deque
from collections.abc import Callable, Iterator

from shelltool.layers.commands.call import Persistence
from shelltool.layers.detached.client_session import ClientSession
from shelltool.layers.detached.journal import Journal
from shelltool.layers.detached.protocol import FEATURES, UPGRADED, Fields, Kind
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
    Notified,
)
from shelltool.layers.local import LocalGroup
from ttysw.events import Event, Output, PageStopped, Resized, ScreenReplaced, WindowRequest
from ttysw.loop import Loop, Timer
from ttysw.pty.channel import TtyModes

_LINGER = 1.0  # seconds for which a client that lags is waited for at the end
_MOST_DEPARTED = 64
_LINGER_AT_UPGRADE = 0.25  # for a front end, which will get the screens afresh
_MOST_UNSENT = 5  # notifications that wait for somebody to attach


class Server:
    def __init__(self, loop: Loop, name: str) -> None:
        self.group = LocalGroup(loop, Launch(), CAPACITY, name)
        self.agent = AgentLink()
        self.persistence: Persistence | None = None
        self.clients: list[ClientSession] = []
        self.viewers: list[ClientSession] = []  # the first sets the size: it is the one that typed last
        # Unlike a layer's number, never used again. Clients that come back know the layers by it.
        self._serials: dict[Layer, int] = {}
        self._journals: dict[Layer, Journal] = {}  # once a client on another machine has seen the layer
        self._departed: dict[str, int] = {}  # how much each front end had typed, by its token
        self._next_serial: Iterator[int] = itertools.count(1)
        self._expecting: Timer | None = None  # while clients may be coming back from an upgrade
        self._news = ""  # for those clients
        self._unsent: deque[Notified] = deque(maxlen=_MOST_UNSENT)
        self._modes: dict[Layer, TtyModes | None] = {}
        self.group.subscribe(self._on_group_event)
        self.group.adapt_environment = self._layer_environment
        self.group.on_inspected = self._check_modes
        self.update_keyboard_owner()

    @property
    def finished(self) -> bool:
        return self.group.ended or not (self.group.layers or self.clients or self._expecting)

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
        self._send_notifications()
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
            if other is not client and client.token and other.token == client.token:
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
            "unrestored": self.persistence and self.persistence.unrestored,
            "attached": len(self.viewers),
        }

    def send_notice(self, text: str) -> None:
        for client in self.clients:
            client.connection.send(Kind.NOTICE, 0, {"text": text})

    def warnings(self) -> list[str]:
        """For a front end that has just attached."""
        return [text for text in (self._news, self.persistence and self.persistence.problem) if text]

    def hand_over(self) -> dict[str, object]:
        """What clients rely on when they come back from an upgrade."""
        return {
            "serials": [self._serials[layer] for layer in self.group.recent],
            "next_serial": next(self._next_serial),
            "typed": self._departed | {each.token: each.typed for each in self.clients if each.token},
            "agent": self.agent.hand_over(),
            "viewers": len(self.viewers),
        }

    def take_over_from(self, fields: Fields, patience: float) -> None:
        """The layers must be added next, in the order in which they were current."""
        serials, typed = fields.numbers("serials", 2**32), fields.part("typed")
        self._next_serial = itertools.chain(serials, itertools.count(fields.number("next_serial")))
        self._departed = {token: typed.number(token, 0, 2**62) for token in typed.names()}
        self.agent.take_over_from(fields.part("agent"))
        if fields.number("viewers"):
            self.expect_clients(patience)

    def dismiss_clients(self) -> None:
        """Before an upgrade. The layers must not change now, so the clients stay in the lists."""
        for client in self.clients:
            if not client.is_viewer:
                client.connection.send(Kind.ENDED, 0, {"reason": UPGRADED, "why": "the group was upgraded"})
            elif "reconnect" not in client.features:
                why = "the group was upgraded; attach again"
                client.connection.send(Kind.ENDED, 0, {"reason": "lost", "why": why})
            client.connection.close(_LINGER_AT_UPGRADE if client.is_viewer else _LINGER)

    def expect_clients(self, seconds: float, news: str = "") -> None:
        """After an upgrade, or a failed one. Even a group with no layers waits for them."""

        def stop() -> None:
            self._expecting, self._news = None, ""

        self._expecting, self._news = self.group.loop.call_later(seconds, stop), news
        for client in list(self.clients):
            client.hang_up()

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
            case Notified():
                self._unsent.append(event)
                self._send_notifications()

    def _send_notifications(self) -> None:
        """To one viewer only, since several may be on the same desktop."""
        viewer = next((each for each in self.viewers if "notifications" in each.features), None)
        while viewer and self._unsent:
            event = self._unsent.popleft()
            if serial := self._serials.get(event.layer):
                viewer.connection.send(Kind.NOTIFICATION, serial, vars(event.notification))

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
