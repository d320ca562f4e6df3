"""The layers' notifications in a window: which are shown, and where a click on one leads."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QWidget

from shelltool.layers.group import Group, Layer
from shelltool.layers.messages import printable
from shelltool.layers.notifications import click_report, close_report, is_wanted
from shelltool.window.desktop.notifier import Notifier, Popup
from ttysw.events import Notification


class Notifications:
    def __init__(self, window: QWidget, group: Group, resume: Callable[[Layer], object]) -> None:
        self._window = window
        self._group = group
        self._resume = resume
        self._notifier = Notifier(group.loop)
        self._closed = False

    def show(self, layer: Layer, notification: Notification) -> None:
        focused = layer.current and self._window.isActiveWindow()
        if is_wanted(notification, focused=focused, visible=layer.visible and self._window.isActiveWindow()):
            self._notifier.show(
                Popup(
                    (layer, notification.id or object()),
                    "" if notification.withdraws else notification.title or self._name_of(layer),
                    notification.body,
                    notification.urgency,
                    clicked=lambda: self._clicked(layer, notification),
                    closed=lambda: self._tell(layer, close_report(notification)),
                    failed=lambda: QApplication.alert(self._window),
                )
            )

    def close(self) -> None:
        self._closed = True
        self._notifier.close()

    def _name_of(self, layer: Layer) -> str:
        return printable(f"{layer.command or 'shelltool'} in {layer.name}")

    def _clicked(self, layer: Layer, notification: Notification) -> None:
        if notification.focus and not self._closed:
            if layer in self._group.layers:
                self._resume(layer)
            self._window.setWindowState(self._window.windowState() & ~Qt.WindowState.WindowMinimized)
            self._window.raise_()
            self._window.activateWindow()
        self._tell(layer, click_report(notification))

    def _tell(self, layer: Layer, report: bytes) -> None:
        # Input would remove a layer that has ended.
        if report and layer in self._group.layers and layer.exit_status is None:
            layer.channel.send(report)
