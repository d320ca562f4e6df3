"""The window: a view of a group of layers."""

import contextlib
import os
from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Signal
from PySide6.QtGui import QCloseEvent, QMoveEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from shelltool.layers.group import (
    CurrentChanged,
    Ended,
    Group,
    GroupEvent,
    Layer,
    LayerAdded,
    LayerRemoved,
    Notice,
)
from shelltool.window.commands import Commands
from shelltool.window.config import catalogue
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.desktop.frame import Frame, starting_size
from shelltool.window.desktop.labels import Labels
from shelltool.window.desktop.operations import Operations
from shelltool.window.panes import Panes
from ttysw import events
from ttysw.loop import Callback
from ttysw.pty.background import with_background

if TYPE_CHECKING:
    from shelltool.window.panel.widget import Panel

_UNPLACED = "the window is not on the desktop yet"
_LABEL_EVENTS = (events.TitleChanged, events.IconLabelChanged, events.ScreenReplaced)


class Window(QWidget):
    finished = Signal(int)

    def __init__(self, group: Group, config: Config, warn: Warn) -> None:
        super().__init__()
        self.group = group
        self.config = config
        self.warn = warn
        self.status: int | None = None  # the exit status, once it has finished
        self.panel_shown = False
        self._panel_is_automatic = True
        self._refits = 0
        self._at_finish = contextlib.ExitStack()
        self.panes = Panes(self, config, warn)
        self.panes.outgrown.connect(self._keep_grid)
        self.frame = Frame(self, group.loop)
        self.labels = Labels(self.frame.real, config, warn)
        self._operations = Operations(self)
        self.commands = Commands(self)
        self.setMinimumSize(16, 16)
        for layer in group.layers:
            self._add(layer)
        self._switch()
        self._at_finish.callback(group.subscribe(self._on_group_event))

    def present(self) -> None:
        """Show the window as the resources say. Output waits for that, so that the first report is true."""
        channels = [layer.channel for layer in self.group.layers]
        for channel in channels:
            channel.hold(_UNPLACED)

        def release() -> None:
            self._thaw()
            self._operations.begin()
            for channel in channels:
                channel.release(_UNPLACED)

        launch, geometry = self.group.launch, self.config.geometry()
        size = starting_size(self.size_for(launch.lines, launch.columns) * self.frame.real.scale, geometry)
        self._freeze()
        self.frame.show(size, geometry, self.config.get(catalogue.ICONIC, False), release)

    def finish(self, status: int) -> None:
        """Close without asking: a local group is hung up, and a named one is left running."""
        if self.status is None:
            self.status = status
            self._at_finish.close()
            self.frame.close()
            self.hide()
            self.panes.remove_all()
            self.group.close()
            self.finished.emit(status)

    def configure(self, config: Config) -> None:
        self.config = config
        launch = self.group.launch
        launch.scheme = config.scheme()
        launch.env = with_background(
            os.environ if launch.env is None else launch.env, launch.scheme.background
        )
        self._keep_grid(lambda: self.panes.configure(config))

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
        console.start(self.config.get(catalogue.CONSOLE_SOURCE))

    def current_directory(self) -> str:
        process = self.group.current.channel.foreground() if self.group.current else None
        return process.directory if process else ""

    def focus_terminal(self) -> None:
        if self.panes.current:
            self.panes.current.setFocus()

    # The layers panel.

    @cached_property
    def panel(self) -> "Panel":
        from shelltool.window.panel.widget import Panel

        panel = Panel(self)
        panel.hide()
        panel.width_dragged.connect(self._share_width)
        self._at_finish.callback(panel.detach)
        return panel

    def show_panel(self, shown: bool, *, automatic: bool = False) -> None:
        """Once the user has opened or closed the panel, it no longer comes and goes with the second layer."""
        if automatic and not self._panel_is_automatic:
            return
        self._panel_is_automatic = automatic
        if shown != self.panel_shown:
            self.panel.setVisible(shown)
            self.panel_shown = shown
            self._keep_grid()
        if not shown:
            self.focus_terminal()

    def notify(self, text: str) -> None:
        try:
            self.show_panel(True)
        except OSError:  # no descriptor is left to load the panel with
            self.warn(text)
        else:
            self.panel.print(text)

    def _panel_width(self) -> int:
        return self.panel.wanted_width if self.panel_shown else 0

    def _share_width(self) -> None:
        self._lay_out()
        self._follow_size()

    # Sizes, in Qt's logical pixels.

    def size_for(self, lines: int, columns: int) -> QSize:
        pane = self.panes.current
        return pane.size_for(lines, columns) + QSize(self._panel_width(), 0) if pane else self.size()

    def grid_for(self, size: QSize) -> tuple[int, int]:
        pane = self.panes.current
        if pane is None:
            return self.group.launch.lines, self.group.launch.columns
        return pane.grid_for(QSize(self._terminal_width(size), size.height()))

    def publish_state(self) -> None:
        """Tell every layer's emulator the truth, which is what its reports give."""
        if self.status is not None:
            return
        real = self.frame.real
        position, size, desktop, iconic = real.position(), real.size(), real.desktop(), real.is_iconic()
        for layer in self.group.layers:
            state, cell = layer.channel.emulator.window, self.panes[layer].terminal.cell_size * real.scale
            terminal = self.panes[layer].terminal
            corner = terminal.mapToGlobal(terminal.rect().topLeft()) - self.pos()
            state.text_top = max(0, round((corner.y() + terminal.settings.margin) * real.scale))
            state.text_left = max(0, round((corner.x() + terminal.settings.margin) * real.scale))
            state.iconic = iconic
            state.top, state.left = position.y(), position.x()
            state.height, state.width = size.height(), size.width()
            state.cell_height, state.cell_width = round(cell.height()), round(cell.width())
            self.group.launch.cell = state.cell_width, state.cell_height
            state.desktop_height, state.desktop_width = desktop.height(), desktop.width()
        self.group.window_changed()

    def _terminal_width(self, size: QSize) -> int:
        width = size.width() - self._panel_width()
        return width if width > 0 else size.width() // 2

    def _lay_out(self) -> None:
        width = self._terminal_width(self.size())
        self.panes.setGeometry(0, 0, width, self.height())
        if self.panel_shown:
            self.panel.setGeometry(width, 0, self.width() - width, self.height())

    def _follow_size(self) -> None:
        if not self._refits and self.status is None:
            self._fit_layers()
        self.publish_state()

    def _fit_layers(self) -> None:
        """Hidden panes do not follow the window by themselves, and frozen ones have fallen behind."""
        grid, launch = self.grid_for(self.size()), self.group.launch
        grids = {layer: self.panes[layer].grid_for(self.panes.size()) for layer in self.group.layers}
        if set(grids.values()) == {grid}:
            self.group.resize(*grid)
        else:  # some have a scrollbar or a file editor
            launch.lines, launch.columns = grid
            for layer, own in grids.items():
                layer.channel.resize(*own)

    def _keep_grid(self, change: Callable[[], object] = lambda: None) -> None:
        """After a change of font, panel or scrollbar, resize the window so that programs notice nothing."""
        if not self.isVisible():
            change()
            return
        self._freeze()
        change()
        self._lay_out()
        launch = self.group.launch
        self.frame.refit(self.size_for(launch.lines, launch.columns) * self.frame.real.scale, self._thaw)

    def _freeze(self) -> None:
        self._refits += 1
        self.panes.freeze(True)

    def _thaw(self) -> None:
        self._refits -= 1
        self.panes.freeze(self._refits > 0)
        self._follow_size()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()
        if self.isVisible():
            self._follow_size()

    def moveEvent(self, event: QMoveEvent) -> None:
        self.publish_state()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.WindowStateChange:
            self.publish_state()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # first, or a fault below would hide the window and leave its programs running
        if self.status is None:
            self.commands.close_window()
        event.setAccepted(self.status is not None)

    # Following the group.

    def _on_group_event(self, event: GroupEvent) -> None:
        match event:
            case LayerAdded(layer):
                self._add(layer)
                self.publish_state()
            case LayerRemoved(layer, status):
                self.panes.remove(layer)
                if not self.group.layers:
                    self.finish(status or 0)
                elif self.panes.current:
                    self._count_layers()
            case CurrentChanged(layer) if layer:
                self._switch()
                self._count_layers()
                self._follow_size()
            case Notice(text):
                self.warn(text)
                self.notify(text)
            case Ended(reason):
                if reason == "lost":
                    self.warn(f"lost the connection to the group {self.group.name}")
                self.finish(1 if reason == "lost" else 0)

    def _add(self, layer: Layer) -> None:
        self.panes.add(layer)
        layer.channel.window_handler = partial(self._on_request, layer)
        layer.channel.subscribe(partial(self._on_channel_event, layer))
        self._count_layers()

    def _count_layers(self) -> None:
        self.commands.update()
        self.show_panel(len(self.group.layers) > 1, automatic=True)

    def _switch(self) -> None:
        if layer := self.group.current:
            self.panes.switch_to(layer)
            self._show_labels(layer)

    def _on_request(self, layer: Layer, request: events.WindowRequest, done: Callback) -> None:
        if layer.current and self.status is None:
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
        self.labels.set(title, icon_label)
