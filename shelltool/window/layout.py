"""Sharing the window between the panes and the panel, and keeping the layers' sizes in step with it."""

from collections.abc import Callable

from PySide6.QtCore import QSize

from shelltool.layers.group import Group
from shelltool.layers.tiling import Rect
from shelltool.window.desktop.frame import Frame
from shelltool.window.panel.sidebar import Sidebar
from shelltool.window.panel.tab_row import TabRow
from shelltool.window.panes import Panes


class Layout:
    """Sizes are in Qt's logical pixels, and a grid is a number of lines and of columns."""

    def __init__(self, frame: Frame, panes: Panes, sidebar: Sidebar, tabs: TabRow, group: Group) -> None:
        self._frame = frame
        self._widget = frame.native.widget
        self._panes = panes
        self._sidebar = sidebar
        self._tabs = tabs
        self._group = group
        self._freezes = 0
        panes.size_hint_changed.connect(self.keep_grid)
        sidebar.toggled.connect(self.keep_grid)
        tabs.toggled.connect(self.keep_grid)
        sidebar.width_dragged.connect(self.update)

    def size_for(self, lines: int, columns: int) -> QSize:
        pane = self._panes.measure
        around = QSize(self._sidebar.width, self._tabs.height)
        return pane.size_for(lines, columns) + around if pane else self._widget.size()

    def grid_for(self, size: QSize) -> tuple[int, int]:
        pane = self._panes.measure
        if pane is None:
            return self._group.launch.lines, self._group.launch.columns
        return pane.grid_for(QSize(self._terminal_width(size), size.height() - self._tabs.height))

    def publish_state(self) -> None:
        """Give every layer's emulator the window's place and size, for its replies to programs."""
        if self._frame.closed:
            return
        native = self._frame.native
        position, size, desktop, iconic = (
            native.position(),
            native.size(),
            native.desktop(),
            native.is_iconic(),
        )
        for layer in self._group.layers:
            state, cell = layer.channel.emulator.window, self._panes[layer].terminal.cell_size * native.scale
            terminal = self._panes[layer].terminal
            corner = terminal.mapToGlobal(terminal.rect().topLeft()) - self._widget.pos()
            state.text_top = max(0, round((corner.y() + terminal.settings.margin) * native.scale))
            state.text_left = max(0, round((corner.x() + terminal.settings.margin) * native.scale))
            state.iconic = iconic
            state.top, state.left = position.y(), position.x()
            state.height, state.width = size.height(), size.width()
            state.cell_height, state.cell_width = round(cell.height()), round(cell.width())
            self._group.launch.cell = state.cell_width, state.cell_height
            state.desktop_height, state.desktop_width = desktop.height(), desktop.width()
        self._group.window_changed()

    def update(self) -> None:
        """Follow a change in the window's size, or in the panel's share of it."""
        self._place_children()
        if self._widget.isVisible():
            self.update_layers()

    def update_layers(self) -> None:
        if not self._freezes and not self._frame.closed:
            self._fit_layers()
        self.publish_state()

    def keep_grid(self, change: Callable[[], object] = lambda: None) -> None:
        """After a change of font, panel or scrollbar, resize the window so that programs notice nothing."""
        if not self._widget.isVisible():
            change()
            return
        self.freeze()
        change()
        self._place_children()
        launch = self._group.launch
        self._frame.refit(self.size_for(launch.lines, launch.columns) * self._frame.native.scale, self.thaw)

    def freeze(self) -> None:
        """Until the matching `thaw`, programs are not told of the sizes that the window passes through."""
        self._freezes += 1
        self._panes.freeze(True)

    def thaw(self) -> None:
        self._freezes -= 1
        self._panes.freeze(self._freezes > 0)
        self.update_layers()

    def _terminal_width(self, size: QSize) -> int:
        width = size.width() - self._sidebar.width
        return width if width > 0 else size.width() // 2

    def _place_children(self) -> None:
        width = self._terminal_width(self._widget.size())
        top = self._tabs.height
        self._tabs.place(width)
        self._panes.setGeometry(0, top, width, self._widget.height() - top)
        if self._sidebar.shown:
            self._sidebar.panel.setGeometry(width, 0, self._widget.width() - width, self._widget.height())

    def _fit_layers(self) -> None:
        """Hidden panes do not follow the window by themselves, and frozen ones have fallen behind."""
        area = Rect(0, 0, *self.grid_for(self._widget.size()))
        places = self._group.layout.places(area)
        # Some have less than their place, because of a scrollbar or a file editor.
        grids = self._panes.grids().items()
        own = {layer: grid for layer, grid in grids if grid != places.get(layer.number, area).size}
        self._group.resize(*area.size, own)
