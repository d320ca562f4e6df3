"""Showing notifications through the desktop's notification server, and hearing what becomes of them."""

import html
from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from shelltool.window.desktop.session_bus import SessionBus
from ttysw.loop import Callback, Loop

_SERVICE = "org.freedesktop.Notifications"
_MOST_KEPT = 100


@dataclass
class Popup:
    key: Hashable  # it replaces the one with an equal key; with no text, it only takes that away
    summary: str
    body: str
    urgency: int
    clicked: Callback
    closed: Callback
    failed: Callback


class Notifier:
    """One request is under way at a time, since the next may need the number that the server gives it."""

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._bus: SessionBus | None = None
        self._waiting: deque[Popup] = deque(maxlen=_MOST_KEPT)
        self._busy = False
        self._shown: dict[int, Popup] = {}  # by the server's number

    def show(self, popup: Popup) -> None:
        self._waiting.append(popup)
        if not self._busy:
            self._next()

    def close(self) -> None:
        """A layer's last words may be a notification, so what is under way gets a moment to leave."""
        if self._bus:
            self._bus.wait(1.0)
            self._bus.close()

    def _next(self) -> None:
        self._busy = bool(self._waiting)
        if not self._waiting:
            return
        if self._bus is None or self._bus.closed:
            self._shown.clear()
            try:
                self._bus = SessionBus(self._loop, _SERVICE, "/org/freedesktop/Notifications", _SERVICE)
            except OSError:
                self._busy = False
                while self._waiting:
                    self._waiting.popleft().failed()
                return
            self._bus.on_signal = self._on_signal
        bus, popup = self._bus, self._waiting.popleft()
        if popup.summary:  # asked each time, because another server may have taken over
            bus.call("GetCapabilities", "", (), lambda answer: self._notify(bus, popup, answer))
        elif number := self._number_of(popup):
            bus.call("CloseNotification", "u", (number,), lambda _: self._next())
        else:
            self._next()

    def _number_of(self, popup: Popup) -> int:
        return next((number for number, shown in self._shown.items() if shown.key == popup.key), 0)

    def _notify(self, bus: SessionBus, popup: Popup, capabilities: tuple[Any, ...] | None) -> None:
        def answered(answer: tuple[Any, ...] | None) -> None:
            if answer:
                self._shown[answer[0]] = popup
                if len(self._shown) > _MOST_KEPT:
                    del self._shown[next(iter(self._shown))]
            else:
                popup.failed()
            self._next()

        if not capabilities:
            answered(None)
            return
        body = html.escape(popup.body, quote=False) if "body-markup" in capabilities[0] else popup.body
        actions = ["default", "Show"] if "actions" in capabilities[0] else []
        hints = {"urgency": ("y", popup.urgency), "desktop-entry": ("s", "shelltool")}
        arguments = "shelltool", self._number_of(popup), "shelltool", popup.summary, body, actions, hints, -1
        bus.call("Notify", "susssasa{sv}i", arguments, answered)

    def _on_signal(self, name: str, arguments: tuple[Any, ...]) -> None:
        if name == "ActionInvoked" and arguments[0] in self._shown:
            self._shown[arguments[0]].clicked()
        elif name == "NotificationClosed" and arguments[0] in self._shown:
            self._shown.pop(arguments[0]).closed()
