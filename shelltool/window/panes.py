"""One Term Pane for each layer, of which the current one shows."""

import shiboken6
from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QWidget

from shelltool.layers.group import Launch, Layer
from shelltool.window.config import appearance
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.config.values import Geometry
from shelltool.window.desktop.frame import starting_size
from ttysw.buffer.limits import MAX_SIZE
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane


class Panes(QWidget):
    # The current pane now needs another size for the same lines and columns.
    size_hint_changed = Signal()

    def __init__(self, parent: QWidget | None, config: Config, warn: Warn) -> None:
        super().__init__(parent)
        self.current: TermPane | None = None
        self._menu_actions: list[QAction] = []
        self._warn = warn
        self._panes: dict[Layer, TermPane] = {}
        self._key_map = appearance.read_key_map(config, warn)
        self._host_keys: list[QKeySequence] = []
        self._zoom = 0
        self._frozen = False
        self.configure(config)

    def __getitem__(self, layer: Layer) -> TermPane:
        return self._panes[layer]

    def configure(self, config: Config) -> None:
        self.settings = appearance.terminal_settings(config, self._key_map, self._warn)
        self._text_settings = appearance.text_settings(config)
        for pane in self._panes.values():
            pane.apply_settings(self.settings, self._text_settings)

    def add(self, layer: Layer) -> None:
        pane = self._panes[layer] = TermPane(layer.channel, self.settings, self._text_settings, self)
        pane.hide()
        pane.extra_actions = self._menu_actions
        pane.terminal.host_keys = self._host_keys
        pane.terminal.zoom = self._zoom
        pane.terminal.follows_size = not self._frozen
        pane.terminal.cell_size_changed.connect(lambda: self._on_metrics_changed(pane))
        pane.strip_changed.connect(lambda _: self._on_metrics_changed(pane))

    def remove(self, layer: Layer) -> None:
        pane = self._panes.pop(layer)
        if pane is self.current:
            self.current = None
        pane.detach()
        pane.hide()
        pane.deleteLater()

    def remove_all(self) -> None:
        for layer in list(self._panes):
            self.remove(layer)

    def switch_to(self, layer: Layer) -> None:
        before, self.current = self.current, self._panes[layer]
        self.current.setGeometry(self.rect())
        self.current.show()
        if before is None or before.isAncestorOf(self.window().focusWidget() or before):
            self.current.setFocus()
        if before and before is not self.current:
            before.hide()

    def focus_current(self) -> None:
        if self.current:
            self.current.setFocus()

    def confirm_close(self, layers: list[Layer]) -> bool:
        """Lets each file editor with unsaved text ask the user about it."""
        # Each question runs the event loop, during which a layer or the window may go.
        return all(layer not in self._panes or self._panes[layer].confirm_close() for layer in [*layers])

    def add_menu_actions(self, actions: list[QAction]) -> None:
        self._menu_actions += actions  # in place, since every pane shares the list

    def reserve_keys(self, keys: list[QKeySequence]) -> None:
        self._host_keys = keys
        for pane in self._panes.values():
            pane.terminal.host_keys = keys

    def freeze(self, frozen: bool) -> None:
        """While frozen, programs are not told of the sizes that the panes pass through."""
        self._frozen = frozen
        for pane in self._panes.values():
            pane.terminal.follows_size = not frozen

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.current:
            self.current.setGeometry(self.rect())

    def _on_metrics_changed(self, pane: TermPane) -> None:
        if pane is self.current:
            self._zoom = pane.terminal.zoom
            for other in self._panes.values():
                if other.terminal.zoom != self._zoom:
                    other.terminal.zoom = self._zoom
            self.size_hint_changed.emit()


def grid_for_pixels(launch: Launch, config: Config, geometry: Geometry) -> tuple[int, int]:
    """Measured on a spare pane, so that the program starts at its true size."""
    layer = Layer(0, "", Channel(QtLoop.shared(), Emulator(launch.columns, launch.lines, history=0)))
    for option in launch.options:
        layer.channel.set_option(option, True)
    panes = Panes(None, config, lambda _: None)
    panes.add(layer)
    scale = panes.devicePixelRatioF()
    size = starting_size(panes[layer].size_for(launch.lines, launch.columns) * scale, geometry)
    lines, columns = panes[layer].grid_for(size / scale)
    panes[layer].detach()
    shiboken6.delete(panes)  # now, not whenever the garbage collector interrupts Qt
    return min(lines, MAX_SIZE), min(columns, MAX_SIZE)
