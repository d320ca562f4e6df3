"""Whether the panel shows, and how wide it is. Most windows never show it, so it is built at first use."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from shelltool.layers.group import Layer

if TYPE_CHECKING:
    from shelltool.window.panel.widget import Panel


class Sidebar(QObject):
    toggled = Signal()
    width_dragged = Signal()

    def __init__(
        self, parent: QObject, build_panel: "Callable[[], Panel]", focus_terminal: Callable[[], object]
    ) -> None:
        super().__init__(parent)
        self.shown = False
        self._build_panel = build_panel
        self._focus_terminal = focus_terminal
        self._panel: Panel | None = None
        self._width = 0
        self._automatic = True

    @property
    def panel(self) -> "Panel":
        if self._panel is None:
            self._panel = panel = self._build_panel()
            self._width = panel.preferred_width()
            panel.hide()
            panel.width_requested.connect(self._set_width)
            panel.hide_requested.connect(lambda: self.set_shown(False))
        return self._panel

    @property
    def width(self) -> int:
        return self._width if self.shown else 0

    def close(self) -> None:
        if self._panel:
            self._panel.detach()

    def set_shown(self, shown: bool, *, automatic: bool = False) -> None:
        """Once the user has opened or closed the panel, it no longer comes and goes with the second layer."""
        if automatic and not self._automatic:
            return
        self._automatic = automatic
        if shown != self.shown:
            self.panel.setVisible(shown)
            self.shown = shown
            self.toggled.emit()
        if not shown:
            self._focus_terminal()

    def print(self, text: str) -> None:
        self._open().print(text)

    def edit_name(self, layer: Layer) -> None:
        self._open().rows.edit_name(layer)

    def focus_list(self) -> None:
        self._open().rows.setFocus()

    def focus_filter(self) -> None:
        self._open().filter.setFocus()

    def focus_prompt(self) -> None:
        self._open().prompt.setFocus()

    def _open(self) -> "Panel":
        self.set_shown(True)
        return self.panel

    def _set_width(self, width: int) -> None:
        self._width = width
        self.width_dragged.emit()
