"""One Term Pane for each layer, of which the current one shows, with those that share its split."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import shiboken6
from PySide6.QtCore import QRect, QSize, Signal
from PySide6.QtGui import QAction, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QWidget

from shelltool.layers.group import Launch, Layer
from shelltool.layers.layout import Arrangement, Layout
from shelltool.layers.tiling import Rect
from shelltool.window.config import appearance
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.config.values import Geometry
from shelltool.window.desktop.frame import starting_size
from shelltool.window.shortcuts import default_keys
from ttysw.buffer.limits import MAX_SIZE
from ttysw.emulator import Emulator
from ttysw.input import bindings
from ttysw.pty.channel import Channel
from ttysw.qt.loop import QtLoop
from ttysw.qt.scrolling import TermPane
from ttysw.qt.widget import TerminalWidget

if TYPE_CHECKING:
    from shelltool.window.borders import Border, CellGrid


class Panes(QWidget):
    # The current pane now needs another size for the same lines and columns.
    size_hint_changed = Signal()
    # What the user asks for with the mouse.
    resume_requested = Signal(object)  # a Layer
    zoom_requested = Signal(object)
    divider_dragged = Signal(object, int)  # a Divider, and its new column or line

    def __init__(self, parent: QWidget | None, config: Config, warn: Warn) -> None:
        super().__init__(parent)
        self.current: TermPane | None = None
        self._menu_actions: list[QAction] = []
        self._warn = warn
        self._panes: dict[Layer, TermPane] = {}
        self._key_map = appearance.read_key_map(config, warn)
        self.bindings = bindings.load(default_keys())
        for warning in self.bindings.warnings:
            warn(warning)
        self._host_keys: list[QKeySequence] = []
        self._zoom = 0
        self._frozen = False
        self._layer: Layer | None = None  # the current pane's
        self._splits = Layout()
        self._borders: list[Border] = []
        self._moving_focus = False
        application = QApplication.instance()
        if isinstance(application, QApplication):
            application.focusChanged.connect(self._on_focus_changed)
        self.configure(config)

    def __getitem__(self, layer: Layer) -> TermPane:
        return self._panes[layer]

    def configure(self, config: Config) -> None:
        settings = appearance.terminal_settings(config, self._key_map, self._warn)
        self.settings = replace(settings, shortcuts=self.bindings.keys, copy_keys=self.bindings.copy_keys)
        self._text_settings = appearance.text_settings(config)
        for pane in self._panes.values():
            pane.apply_settings(self.settings, self._text_settings)
        self._arrange()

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
            self.current = self._layer = None
        self._splits = self._splits.restricted({each.number for each in self._panes})
        pane.detach()
        with self._own_focus_changes():
            pane.hide()
        pane.deleteLater()

    def remove_all(self) -> None:
        for layer in list(self._panes):
            self.remove(layer)

    def switch_to(self, layer: Layer, splits: Layout) -> None:
        before, self.current = self.current, self._panes[layer]
        self._layer, self._splits = layer, splits
        elsewhere = before and self.window().focusWidget() and not self.has_keyboard()
        self._arrange(take_focus=not elsewhere and before is not self.current)

    @property
    def measure(self) -> TermPane | TerminalWidget | None:
        """What converts between pixels and the group's area. With splits, one pane's scrollbar must not."""
        return self.current.terminal if self.current and self._splits.trees else self.current

    def grids(self) -> dict[Layer, tuple[int, int]]:
        """The lines and columns that each pane has room for, hidden or not."""
        sizes: dict[int, QSize] = {}
        if self._splits.trees and self.current:
            cells = self._cell_grid()
            sizes = {n: cells.pane(place).size() for n, place in self._splits.places(self._area()).items()}
        size = self.size()
        return {layer: pane.grid_for(sizes.get(layer.number, size)) for layer, pane in self._panes.items()}

    def update_name_bar(self, layer: Layer) -> None:
        for border in self._borders:
            if border.layer is layer:
                border.update()

    def has_keyboard(self) -> bool:
        focused = self.window().focusWidget()
        return focused is not None and self.isAncestorOf(focused)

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
        self._arrange()

    def _arrange(self, *, take_focus: bool = False) -> None:
        if self._layer is None:
            return
        arrangement = self._splits.arrangement(self._layer.number, self._area())
        rects: dict[int, QRect] = {self._layer.number: self.rect()}
        if arrangement.dividers:
            cells = self._cell_grid()
            rects = {number: cells.pane(place) for number, place in arrangement.places.items()}
        with self._own_focus_changes():
            for layer, pane in self._panes.items():
                if layer.number in rects:
                    pane.setGeometry(rects[layer.number])
                    pane.show()
            if take_focus:
                self.focus_current()
            for layer, pane in self._panes.items():
                if layer.number not in rects:
                    pane.hide()
        self._place_borders(arrangement, self._layer)

    def _place_borders(self, arrangement: Arrangement, current: Layer) -> None:
        """The widgets are used again in the same order, so that one which is being dragged stays."""
        upright = [each for each in arrangement.dividers if each.split.direction == "right"]
        named = [each for each in self._panes if arrangement.dividers and each.number in arrangement.places]
        while len(self._borders) < len(upright) + len(named):
            self._borders.append(self._new_border())
        borders = iter(self._borders)
        for divider in upright:
            next(borders).assign(self._cell_grid().divider(divider.rect), None, divider, current)
        for layer in named:
            place = arrangement.places[layer.number]
            above = (each for each in arrangement.dividers if each.rect.contains(place.top - 1, place.left))
            next(borders).assign(self._cell_grid().name_bar(place), layer, next(above, None), current)
        for spare in borders:
            spare.layer = None
            spare.hide()
        self.setAutoFillBackground(bool(named))

    def _new_border(self) -> "Border":
        from shelltool.window.borders import Border

        border = Border(self, lambda point: self._cell_grid().cell_at(point))
        border.clicked.connect(self.resume_requested)
        border.double_clicked.connect(self.zoom_requested)
        border.dragged.connect(self.divider_dragged)
        return border

    def _area(self) -> Rect:
        measure = self.measure
        return Rect(0, 0, *(measure.grid_for(self.size()) if measure else (1, 1)))

    def _cell_grid(self) -> "CellGrid":
        from shelltool.window.borders import CellGrid

        terminal = (self.current or next(iter(self._panes.values()))).terminal
        return CellGrid(self._area(), self.size(), terminal.cell_size, max(0, self.settings.margin))

    @contextmanager
    def _own_focus_changes(self) -> Iterator[None]:
        """Qt hands the focus of a pane that is hidden to any other, which is not the user's choice."""
        before, self._moving_focus = self._moving_focus, True
        try:
            yield
        finally:
            self._moving_focus = before

    def _on_focus_changed(self, _: QWidget | None, focused: QWidget | None) -> None:
        if focused and self._splits.trees and not self._moving_focus:
            for layer, pane in self._panes.items():
                if pane is not self.current and pane.isAncestorOf(focused):
                    self.resume_requested.emit(layer)
                    return

    def _on_metrics_changed(self, pane: TermPane) -> None:
        if pane is self.current:
            self._zoom = pane.terminal.zoom
            for other in self._panes.values():
                if other.terminal.zoom != self._zoom:
                    other.terminal.zoom = self._zoom
            self.size_hint_changed.emit()
            self._arrange()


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
