"""What the user can ask of the window, with the keys and menu items for it."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from shelltool.layers.group import MAX_LAYERS, Layer, LayerError
from shelltool.window.config import catalogue
from shelltool.window.shortcuts import SHORTCUTS
from shelltool.window.switch_key import SwitchKey

if TYPE_CHECKING:
    from shelltool.window.config.properties import Properties
    from shelltool.window.window import Window


class Commands:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self._group = group = window.group
        self._properties: Properties | None = None
        self._asking = False
        deeds: dict[str, Callable[[], object]] = {
            "create": self.create,
            "toggle": self.toggle,
            "next": partial(self._step, 1),
            "previous": partial(self._step, -1),
            "rename": lambda: self._on_current(self.rename),
            "block": lambda: self._on_current(self.toggle_block),
            "delete": lambda: self._on_current(self.delete),
            "panel": lambda: window.show_panel(not window.panel_shown),
            "list": self._focus_list,
            "prompt": self._focus_prompt,
            "detach": window.close,
            "quit": self.quit,
            "properties": self.show_properties,
            "shortcuts": self._show_shortcuts,
            "close": window.close,
        }
        self.actions = {
            each.command: self._action(each.label, each.keys, deeds[each.command])
            for each in SHORTCUTS
            if each.command in deeds
        }
        self.actions["detach"].setVisible(group.name is not None)
        self.actions["quit"].setVisible(group.name is not None)
        for name in ("panel", "block"):
            self.actions[name].setCheckable(True)
        numbers = () if window.config.get(catalogue.YIELD_MODIFIERS) else range(1, MAX_LAYERS + 1)
        # With one layer, these keys are the program's.
        self._switches = [self.actions[name] for name in ("toggle", "next", "previous")]
        self._switches += [self._action("", f"Alt+{n}", partial(self._resume_number, n)) for n in numbers]
        window.panes.menu_actions += self._menu_items()
        self._switch_key = SwitchKey(window, self._focus_prompt)

    def update(self) -> None:
        several = len(self._group.layers) > 1
        for action in self._switches:
            action.setEnabled(several)
        self._window.panes.reserve_keys([action.shortcut() for action in self._switches if several])

    def create(self) -> None:
        self._attempt(self._group.create)
        self._window.focus_terminal()

    def resume(self, layer: Layer) -> None:
        self._attempt(lambda: self._group.resume(layer))
        self._window.focus_terminal()

    def toggle(self) -> None:
        self._attempt(self._group.toggle)
        self._window.focus_terminal()

    def toggle_block(self, layer: Layer) -> None:
        self._attempt(lambda: (self._group.unblock if layer.blocked else self._group.block)(layer))

    def rename(self, layer: Layer) -> None:
        self._window.show_panel(True)
        self._window.panel.rows.edit_name(layer)

    def delete(self, layer: Layer) -> None:
        def delete() -> None:
            if layer in self._group.layers:  # it may have ended while the user was thinking
                self._attempt(lambda: self._group.delete(layer))

        self.confirm([layer], "Delete Layer", delete)

    def quit(self) -> None:
        self.confirm(self._group.layers, "End Group", lambda: self._attempt(self._group.quit))

    def close_window(self) -> None:
        if self._group.name is None:
            self.confirm(self._group.layers, "Close Window", lambda: self._window.finish(0))
        elif self._editors_agree(self._group.layers):
            self._window.finish(0)

    def confirm(self, layers: list[Layer], verb: str, proceed: Callable[[], object]) -> None:
        """Go ahead at once, unless that would end a program or lose an edit."""
        if self._asking or not self._editors_agree(layers):
            return
        self._group.refresh()
        busy = [layer for layer in layers if layer.busy]
        wants_asking = self._window.config.get(catalogue.CONFIRM_CLOSE, True)
        if busy and wants_asking:
            from shelltool.window.dialogs import ask_to_hang_up

            def answered(yes: bool) -> None:
                self._asking = False
                if yes:
                    proceed()

            ask_to_hang_up(self._window, busy, verb, answered)
            self._asking = True
        else:
            proceed()

    def show_properties(self) -> "Properties":
        from shelltool.window.config.properties import Properties

        if self._properties is None:
            self._properties = Properties(self._window)
        self._properties.present()
        return self._properties

    def _action(self, label: str, keys: str, deed: Callable[[], object]) -> QAction:
        action = QAction(label, self._window)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutVisibleInContextMenu(True)
        action.triggered.connect(lambda: deed())
        self._window.addAction(action)
        return action

    def _menu_items(self) -> list[QAction]:
        layers = QMenu("Layers", self._window)
        for section in ("create toggle next previous", "rename block delete", "panel prompt", "detach quit"):
            layers.addActions([self.actions[name] for name in section.split()])
            layers.addSeparator()
        layers.aboutToShow.connect(self._check_items)
        return [layers.menuAction(), self.actions["properties"], self.actions["shortcuts"]]

    def _check_items(self) -> None:
        self.actions["panel"].setChecked(self._window.panel_shown)
        self.actions["block"].setChecked(bool(self._group.current and self._group.current.blocked))

    def _attempt(self, deed: Callable[[], object]) -> None:
        try:
            deed()
        except LayerError as error:
            if self._window.status is None:
                self._window.notify(str(error))

    def _editors_agree(self, layers: list[Layer]) -> bool:
        # Each question runs the event loop, during which a layer or the window may go.
        return all(
            layer not in self._group.layers or self._window.panes[layer].confirm_close()
            for layer in [*layers]
        )

    def _on_current(self, deed: Callable[[Layer], object]) -> None:
        if self._group.current:
            deed(self._group.current)

    def _resume_number(self, number: int) -> None:
        for layer in self._group.layers:
            if layer.number == number:
                self.resume(layer)

    def _step(self, step: int) -> None:
        layers, current = self._group.layers, self._group.current
        if current:
            self.resume(layers[(layers.index(current) + step) % len(layers)])

    def _focus_list(self) -> None:
        self._window.show_panel(True)
        self._window.panel.rows.setFocus()

    def _focus_prompt(self) -> None:
        self._window.show_panel(True)
        self._window.panel.prompt.setFocus()

    def _show_shortcuts(self) -> None:
        from shelltool.window.dialogs import show_shortcuts

        show_shortcuts(self._window)
