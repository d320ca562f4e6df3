"""The window's keys and menu items, as Qt actions."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from shelltool.layers.group import MAX_LAYERS, Group, Layer
from shelltool.window.commands import LayerCommands
from shelltool.window.panel.sidebar import Sidebar
from shelltool.window.shortcuts import SHORTCUTS, default_keys
from ttysw.input.bindings import Bindings

Handler = Callable[[], object]

_LAYERS_MENU = (
    "create toggle next previous",
    "rename block delete",
    "pager pager_output",
    "panel filter prompt",
    "detach quit",
)
_SIDES = ("left", "right", "up", "down")
_SPLITS_MENU = (
    "split_right split_down",
    "zoom swap unsplit",
    " ".join(f"focus_{side}" for side in _SIDES),
    " ".join(f"resize_{side}" for side in _SIDES) + " even",
)
_RESIZE_STEPS = {"left": 2, "right": 2, "up": 1, "down": 1}  # a cell is about half as wide as it is high


class Actions:
    def __init__(
        self,
        parent: QWidget,
        group: Group,
        commands: LayerCommands,
        sidebar: Sidebar,
        show_properties: Handler,
        bindings: Bindings,
        *,
        new_window: Handler,
        number_keys: bool,
    ) -> None:
        self._parent = parent
        self._group = group
        self._sidebar = sidebar
        handlers: Mapping[str, Handler] = {
            "new_window": new_window,
            "create": commands.create,
            "toggle": commands.toggle,
            "next": partial(commands.cycle, 1),
            "previous": partial(commands.cycle, -1),
            "rename": partial(self._on_current, sidebar.edit_name),
            "block": partial(self._on_current, commands.toggle_block),
            "delete": partial(self._on_current, commands.delete),
            "panel": lambda: sidebar.set_shown(not sidebar.shown),
            "list": sidebar.focus_list,
            "filter": sidebar.focus_filter,
            "prompt": sidebar.focus_prompt,
            "detach": parent.close,
            "quit": commands.quit,
            "properties": show_properties,
            "shortcuts": self._show_shortcuts,
            "close": parent.close,
            "pager": partial(commands.run_on_current, "pager"),
            "pager_output": partial(commands.run, "pager -o"),
            **(
                numbers := {
                    f"layer_{n}": partial(commands.resume_number, n) for n in range(1, MAX_LAYERS + 1)
                }
            ),
            "split_right": partial(commands.run, "split right"),
            "split_down": partial(commands.run, "split down"),
            **(in_split := _split_handlers(commands)),
        }
        self._warnings = bindings.warnings
        defaults = {
            command: tuple(key for key in keys if number_keys or not key.startswith("Alt+"))
            for command, keys in default_keys().items()
        }
        self._keys = {**defaults, **bindings.keys}
        self._actions = {
            each.command: self._add(each.label, self._keys[each.command], handlers[each.command])
            for each in SHORTCUTS
            if each.command in handlers
        }
        for action in self.named("detach", "quit"):
            action.setVisible(group.name is not None)
        for action in self.named("panel", "block"):
            action.setCheckable(True)
        self._in_split = self.named(*in_split)
        self._switches = self.named("toggle", "next", "previous", *numbers)

    def named(self, *names: str) -> list[QAction]:
        return [self._actions[name] for name in names]

    def menu_items(self) -> list[QAction]:
        """What the window adds to the terminal's menu."""
        layers, splits = QMenu("Layers", self._parent), QMenu("Splits", self._parent)
        for menu, sections in ((layers, _LAYERS_MENU), (splits, _SPLITS_MENU)):
            for section in sections:
                menu.addActions(self.named(*section.split()))
                menu.addSeparator()
        layers.aboutToShow.connect(self._update_check_marks)
        return [
            *self.named("new_window"),
            layers.menuAction(),
            splits.menuAction(),
            *self.named("properties", "shortcuts"),
        ]

    def enable_switching(self, enabled: bool) -> list[QKeySequence]:
        """Returns the keys of the commands that now apply, which the terminal must leave to us."""
        for action in self._switches:
            action.setEnabled(enabled)
        current = self._group.current
        for action in self._in_split:
            action.setEnabled(bool(current and self._group.layout.tree_of(current.number)))
        return [key for action in self._actions.values() if action.isEnabled() for key in action.shortcuts()]

    def _add(self, label: str, keys: tuple[str, ...], handler: Handler) -> QAction:
        action = QAction(label, self._parent)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutVisibleInContextMenu(True)
        action.triggered.connect(lambda: handler())
        self._parent.addAction(action)
        return action

    def _update_check_marks(self) -> None:
        self._actions["panel"].setChecked(self._sidebar.shown)
        self._actions["block"].setChecked(bool(self._group.current and self._group.current.blocked))

    def _on_current(self, command: Callable[[Layer], object]) -> None:
        if self._group.current:
            command(self._group.current)

    def _show_shortcuts(self) -> None:
        from shelltool.window.dialogs import show_shortcuts

        show_shortcuts(self._parent, self._keys, self._warnings)


def _split_handlers(commands: LayerCommands) -> dict[str, Handler]:
    """The commands that need the current layer to be in a split. Going past its edge is no error."""
    return {
        "zoom": partial(commands.run_on_current, "zoom"),
        "unsplit": partial(commands.run_on_current, "unsplit"),
        "swap": partial(commands.run, "swap next"),
        "even": partial(commands.run, "resize even"),
        **{f"focus_{side}": partial(commands.run, f"focus {side}", quiet=True) for side in _SIDES},
        **{
            f"resize_{side}": partial(commands.run, f"resize {side} {step}", quiet=True)
            for side, step in _RESIZE_STEPS.items()
        },
    }
