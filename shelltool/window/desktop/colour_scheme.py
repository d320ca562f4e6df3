"""Whether the desktop is light or dark, as its settings portal says."""

from contextlib import suppress
from typing import Any

from shelltool.window.config.sources import Config
from shelltool.window.desktop.session_bus import SessionBus
from ttysw.loop import Callback, Loop

_PORTAL = (
    "org.freedesktop.portal.Desktop",
    "/org/freedesktop/portal/desktop",
    "org.freedesktop.portal.Settings",
)
_SETTING = "org.freedesktop.appearance", "color-scheme"
_PREFERS_DARK = 1
_PATIENCE = 0.5  # seconds


class DesktopScheme:
    """Keeps `Config.desktop_is_dark` true until it is closed."""

    def __init__(self, loop: Loop, changed: Callback) -> None:
        self._changed = changed
        self._bus: SessionBus | None = None
        with suppress(OSError):  # with no bus, the desktop counts as light
            self._bus = SessionBus(loop, *_PORTAL)
            self._bus.on_signal = self._on_signal
            self._bus.call("Read", "ss", _SETTING, lambda answer: self._take(answer[0]) if answer else None)

    def close(self) -> None:
        if self._bus:
            self._bus.close()

    @classmethod
    def read_now(cls, loop: Loop) -> None:
        """Before the first program starts, since it may ask at once."""
        scheme = cls(loop, lambda: None)
        if scheme._bus:
            scheme._bus.wait(_PATIENCE)
        scheme.close()

    def _on_signal(self, name: str, arguments: tuple[Any, ...]) -> None:
        if name == "SettingChanged" and arguments[:2] == _SETTING:
            self._take(arguments[2])

    def _take(self, value: object) -> None:
        while isinstance(value, tuple):  # Read wraps it in two variants, each a signature and a value
            value = value[1]
        if Config.desktop_is_dark != (value == _PREFERS_DARK):
            Config.desktop_is_dark = value == _PREFERS_DARK
            self._changed()
