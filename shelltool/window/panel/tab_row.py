"""Whether the row of tabs shows, and how high it is. It is built at first use."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

if TYPE_CHECKING:
    from shelltool.window.panel.tabs import Tabs


class TabRow(QObject):
    toggled = Signal()

    def __init__(self, parent: QObject, build: "Callable[[], Tabs]") -> None:
        super().__init__(parent)
        self.height = 0
        self.bar: Tabs | None = None
        self._build = build

    def set_shown(self, shown: bool) -> None:
        if shown != bool(self.height):
            self.bar = self.bar or self._build()
            self.bar.setVisible(shown)
            self.height = self.bar.sizeHint().height() if shown else 0
            self.toggled.emit()

    def place(self, width: int) -> None:
        if self.bar:
            self.bar.setGeometry(0, 0, width, self.height)

    def close(self) -> None:
        if self.bar:
            self.bar.detach()
