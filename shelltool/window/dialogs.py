"""The small dialogs. None runs a loop of its own, so the window may end while one is open."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import Layer
from shelltool.window.shortcuts import SCROLLING_KEYS, SHORTCUTS
from ttysw.qt import shortcuts as terminal_keys


def ask_to_hang_up(parent: QWidget, busy: list[Layer], verb: str, answered: Callable[[bool], object]) -> None:
    running = "\n".join(f"{layer.command or 'A program'} is running in layer {layer.name}." for layer in busy)
    box = QMessageBox(QMessageBox.Icon.Warning, verb, "", QMessageBox.StandardButton.Cancel, parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{running}\n\nHang {'it' if len(busy) == 1 else 'them'} up?")
    go_ahead = box.addButton(f"&{verb}", QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(go_ahead)
    box.finished.connect(lambda: answered(box.clickedButton() is go_ahead))
    box.open()


def show_shortcuts(parent: QWidget) -> None:
    dialog = parent.findChild(QDialog, "shortcuts") or _shortcuts_dialog(parent)
    dialog.show()
    dialog.raise_()


def _shortcuts_dialog(parent: QWidget) -> QDialog:
    dialog = QDialog(parent)
    dialog.setObjectName("shortcuts")
    dialog.setWindowTitle("Shortcuts")
    table = QTreeWidget()
    table.setHeaderLabels(["Keys", "Action"])
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    rows = [(", ".join(each.keys), each.description) for each in terminal_keys.SHORTCUTS]
    rows += [(keys, f"{label}, in scrolling mode") for keys, label in SCROLLING_KEYS.items()]
    rows += [(each.keys, each.label.rstrip(".")) for each in SHORTCUTS if each.keys]
    table.addTopLevelItems([QTreeWidgetItem(list(row)) for row in rows])
    table.resizeColumnToContents(0)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(table)
    layout.addWidget(buttons)
    dialog.resize(600, 640)
    return dialog
