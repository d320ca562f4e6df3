"""The layers as a row of tabs, for those who do not want the panel."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QTabBar, QWidget

from shelltool.layers.group import Group, GroupEvent, Layer, LayerChanged
from shelltool.window.commands import LayerCommands
from shelltool.window.panel.layer_list import MARK_COLOURS, marks, short_directory


class Tabs(QTabBar):
    def __init__(
        self, parent: QWidget, group: Group, commands: LayerCommands, rename: Callable[[Layer], object]
    ) -> None:
        super().__init__(parent)
        self._group = group
        self._commands = commands
        self._rename = rename
        self._layers: list[Layer] = []
        self.setAccessibleName("Layers")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAutoFillBackground(True)
        self.setDocumentMode(True)
        self.setExpanding(False)
        self.setTabsClosable(True)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.currentChanged.connect(lambda index: commands.resume(self._layers[index]))
        self.tabCloseRequested.connect(lambda index: commands.delete(self._layers[index]))
        self.detach = group.subscribe(self._on_event)
        self._refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.tabAt(event.position().toPoint()) < 0:
            self._commands.create()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("New Layer").triggered.connect(lambda: self._commands.create())
        if (index := self.tabAt(event.pos())) >= 0:
            layer = self._layers[index]
            for label, handler in (
                ("Rename", self._rename),
                ("Unblock" if layer.blocked else "Block", self._commands.toggle_block),
                ("Delete", self._commands.delete),
            ):
                # The layer may end while the menu is up.
                menu.addAction(label).triggered.connect(
                    lambda _=False, handler=handler: layer in self._layers and handler(layer)
                )
        menu.popup(event.globalPos())

    def _on_event(self, event: GroupEvent) -> None:
        if not isinstance(event, LayerChanged):
            self._refresh()
        elif event.layer in self._layers:
            self._label(self._layers.index(event.layer))

    def _refresh(self) -> None:
        self._layers = self._group.by_split()
        self.blockSignals(True)  # only the user's choice of a tab resumes a layer
        while self.count() > len(self._layers):
            self.removeTab(self.count() - 1)
        while self.count() < len(self._layers):
            self.addTab("")
        for index, layer in enumerate(self._layers):
            self._label(index)
            if layer.current:
                self.setCurrentIndex(index)
        self.blockSignals(False)

    def _label(self, index: int) -> None:
        layer = self._layers[index]
        shown = [mark for mark in marks(layer) if mark != "waiting"]  # as every idle shell is
        joined = self._group.layout.together(layer.number)[1:]
        text = "+ " * (layer.number in joined) + f"{layer.name} {layer.command}" + " •" * bool(shown)
        text = text.replace("&", "&&")
        if text != self.tabText(index):  # each change lays all the tabs out again
            self.setTabText(index, text)
        self.setTabTextColor(index, QColor(MARK_COLOURS[shown[-1]]) if shown else QColor())
        self.setTabToolTip(index, f"<qt>{html.escape(', '.join([short_directory(layer), *shown]))}</qt>")
