"""The window: a view of a group of layers. It builds its parts and passes events between them."""

import contextlib
import os
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QCloseEvent, QMoveEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from shelltool.layers.group import (
    ConnectionChanged,
    CurrentChanged,
    Ended,
    Group,
    GroupEvent,
    Layer,
    LayerAdded,
    LayerChanged,
    LayerRemoved,
    LayoutChanged,
    Notice,
    Notified,
    Question,
    QuestionWithdrawn,
)
from shelltool.window.actions import Actions
from shelltool.window.commands import LayerCommands
from shelltool.window.config import catalogue
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.desktop.frame import Frame, starting_size
from shelltool.window.desktop.labels import Labels
from shelltool.window.desktop.operations import Operations
from shelltool.window.layout import Layout
from shelltool.window.panel.sidebar import Sidebar
from shelltool.window.panel.tab_row import TabRow
from shelltool.window.panes import Panes
from shelltool.window.switch_key import SwitchKey
from ttysw import events
from ttysw.loop import Callback
from ttysw.pty.background import with_background

if TYPE_CHECKING:
    from shelltool.window.config.properties import Properties
    from shelltool.window.connection import TroubleBar
    from shelltool.window.desktop.colour_scheme import DesktopScheme
    from shelltool.window.notifications import Notifications
    from shelltool.window.panel.tabs import Tabs
    from shelltool.window.panel.widget import Panel

_UNPLACED = "the window is not on the desktop yet"
_LABEL_EVENTS = (events.TitleChanged, events.IconLabelChanged, events.ScreenReplaced)


class Window(QWidget):
    finished = Signal(int)
    new_window_requested = Signal()

    def __init__(self, group: Group, config: Config, warn: Warn) -> None:
        super().__init__()
        self.group = group
        self._config = config
        self._warn = warn
        self.status: int | None = None  # the exit status, once it has finished
        self._properties: Properties | None = None
        self._trouble_bar: TroubleBar | None = None
        self._notifications: Notifications | None = None
        self._desktop_scheme: DesktopScheme | None = None
        self._at_finish = contextlib.ExitStack()
        self.panes = panes = Panes(self, config, warn)
        self.sidebar = sidebar = Sidebar(self, self._build_panel, panes.focus_current)
        self._frame = frame = Frame(self, group.loop)
        self.tabs = TabRow(self, self._build_tabs)
        self._layout = layout = Layout(frame, panes, sidebar, self.tabs, group)
        self._labels = Labels(frame.native, config, warn)
        self._operations = Operations(frame, group.loop, layout, self._load_icon, layout.publish_state)
        self._commands = LayerCommands(
            group, panes, self.notify, lambda: self._config.get(catalogue.CONFIRM_CLOSE, True)
        )
        number_keys = not config.get(catalogue.YIELD_MODIFIERS)
        self._actions = Actions(
            self,
            group,
            self._commands,
            sidebar,
            self.show_properties,
            panes.bindings,
            number_keys=number_keys,
            new_window=self.new_window_requested.emit,
        )
        self._switch_key = SwitchKey(panes, group, sidebar.focus_prompt)
        panes.add_menu_actions(self._actions.menu_items())
        self.setMinimumSize(16, 16)
        for layer in group.layers:
            self._add(layer)
        self._switch()
        self._at_finish.callback(group.subscribe(self._on_group_event))
        self._follow_desktop()

    @property
    def config(self) -> Config:
        return self._config

    def present(self) -> None:
        """Show the window as the resources say. Output waits for that, so that the first report is true."""
        channels = [layer.channel for layer in self.group.layers]
        for channel in channels:
            channel.hold(_UNPLACED)

        def release() -> None:
            self._layout.thaw()
            self._operations.begin()
            for channel in channels:
                channel.release(_UNPLACED)

        launch, geometry = self.group.launch, self._config.geometry()
        size = starting_size(
            self._layout.size_for(launch.lines, launch.columns) * self._frame.native.scale, geometry
        )
        self._layout.freeze()
        self._frame.show(size, geometry, self._config.get(catalogue.ICONIC, False), release)

    def finish(self, status: int) -> None:
        """Close without asking: a local group is hung up, and a named one is left running."""
        if self.status is None:
            self.status = status
            self._frame.close()
            self.sidebar.close()
            self.tabs.close()
            self._at_finish.close()
            self.hide()
            self.panes.remove_all()
            self.group.close()
            self.finished.emit(status)

    def configure(self, config: Config) -> None:
        self._config = config
        launch = self.group.launch
        launch.scheme = config.scheme()
        launch.env = with_background(
            os.environ if launch.env is None else launch.env, launch.scheme.background
        )
        self._layout.keep_grid(lambda: self.panes.configure(config))
        self.group.window_changed()
        self._follow_desktop()
        self._show_layers()

    def show_console(self) -> None:
        from shelltool.window.desktop.console import Console

        def show(data: bytes) -> None:
            if self.group.current:
                self.group.current.channel.receive(data)

        def busy() -> bool:
            layer = self.group.current
            return not layer or layer.channel.held or layer.channel.page_stopped

        console = Console(self.group.loop, show, busy)
        self._at_finish.callback(console.close)
        console.start(self._config.get(catalogue.CONSOLE_SOURCE))

    def show_properties(self) -> "Properties":
        from shelltool.window.config.properties import Properties

        if self._properties is None:
            self._properties = Properties(
                self, self._config, self.group.launch.term, lambda: self.panes.settings
            )
            self._properties.changed.connect(self.configure)
        self._properties.present()
        return self._properties

    def _build_panel(self) -> "Panel":
        from shelltool.window.panel.widget import Panel

        return Panel(
            self, self.group, self._commands, self._actions.named("create", "toggle", "detach", "quit")
        )

    def _build_tabs(self) -> "Tabs":
        from shelltool.window.panel.tabs import Tabs

        return Tabs(self, self.group, self._commands, self.sidebar.edit_name)

    def notify(self, text: str) -> None:
        if self.status is None:
            try:
                self.sidebar.print(text)
            except OSError:  # no descriptor is left to load the panel with
                self._warn(text)

    def _show_notification(self, event: Notified) -> None:
        from shelltool.window.notifications import Notifications

        if self._notifications is None:
            self._notifications = Notifications(self, self.group, self._commands.resume)
            self._at_finish.callback(self._notifications.close)
        self._notifications.show(event.layer, event.notification)

    def _follow_desktop(self) -> None:
        if self._desktop_scheme is None and self._config.scheme_name() == "desktop":
            from shelltool.window.desktop.colour_scheme import DesktopScheme

            self._desktop_scheme = DesktopScheme(self.group.loop, lambda: self.configure(self._config))
            self._at_finish.callback(self._desktop_scheme.close)

    def _show_trouble(self, event: GroupEvent) -> None:
        from shelltool.window.connection import TroubleBar

        self._trouble_bar = self._trouble_bar or TroubleBar(self, self.group, self._request_close)
        self._trouble_bar.handle(event)

    def _load_icon(self, path: str) -> None:
        process = self.group.current.channel.foreground() if self.group.current else None
        self._labels.load_icon(path, process.directory if process else "")

    def _request_close(self) -> None:
        if self.group.name is None:
            self._commands.confirm(self.group.layers, "Close Window", lambda: self.finish(0))
        elif self._commands.confirm_edits(self.group.layers):
            self.finish(0)

    # Following the window system.

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._layout.update()

    def moveEvent(self, event: QMoveEvent) -> None:
        self._layout.publish_state()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.WindowStateChange:
            self._layout.publish_state()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # first, or a fault below would hide the window and leave its programs running
        if self.status is None:
            self._request_close()
        event.setAccepted(self.status is not None)

    # Following the group.

    def _on_group_event(self, event: GroupEvent) -> None:
        match event:
            case LayerAdded(layer):
                self._add(layer)
                self._layout.publish_state()
            case LayerRemoved(layer, status):
                self.panes.remove(layer)
                if not self.group.layers:
                    self.finish(status or 0)
                elif self.panes.current:
                    self._on_layer_count_changed()
            case CurrentChanged(layer) if layer:
                self._switch()
                self._on_layer_count_changed()
                self._layout.update_layers()
            case LayoutChanged() if self.group.current:
                self._switch()
                self._on_layer_count_changed()
                self._layout.update_layers()
            case LayerChanged(layer):
                self.panes.update_name_bar(layer)
            case ConnectionChanged() | Question() | QuestionWithdrawn():
                self._show_trouble(event)
            case Notified() if self._config.get(catalogue.NOTIFICATIONS, True):
                self._show_notification(event)
            case Notice(text):
                self._warn(text)
                self.notify(text)
            case Ended(reason):
                if reason == "lost":
                    self._warn(f"lost the connection to the group {self.group.name}")
                self.finish(1 if reason == "lost" else 0)

    def _add(self, layer: Layer) -> None:
        self.panes.add(layer)
        layer.channel.window_handler = partial(self._on_request, layer)
        layer.channel.subscribe(partial(self._on_channel_event, layer))
        self._on_layer_count_changed()

    def _on_layer_count_changed(self) -> None:
        several = len(self.group.layers) > 1  # with only one, the keys that switch are the program's
        self.panes.reserve_keys(self._actions.enable_switching(several))
        self._show_layers()

    def _show_layers(self) -> None:
        # A look at the pager should not move the window about.
        several = sum(each.name != "pager" for each in self.group.layers) > 1
        as_tabs = self._config.get(catalogue.LAYER_TABS, False)
        self.tabs.set_shown(several and as_tabs)
        self.sidebar.set_shown(several and not as_tabs, automatic=True)

    def _switch(self) -> None:
        if layer := self.group.current:
            self.panes.switch_to(layer, self.group.layout)
            self._show_labels(layer)

    def _on_request(self, layer: Layer, request: events.WindowRequest, done: Callback) -> None:
        shared = bool(self.group.arrangement().dividers)  # the window's lines and columns are not its own
        if layer.current and self.status is None and not (shared and isinstance(request, events.ResizeText)):
            self._operations.handle(request, done)
        else:
            done()

    def _on_channel_event(self, layer: Layer, event: events.Event) -> None:
        if isinstance(event, _LABEL_EVENTS) and layer.current and self.status is None:
            self._show_labels(layer)

    def _show_labels(self, layer: Layer) -> None:
        title, icon_label = layer.channel.terminal.title, layer.channel.terminal.icon_name
        if self.group.name is not None:  # whose layers have no title if shl made them
            title = title or self.group.launch.title
        self._labels.set(title, icon_label)
