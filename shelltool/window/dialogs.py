"""The small dialogs. None runs a loop of its own, so the window may end while one is open."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import Layer
from shelltool.window.shortcuts import SHORTCUTS
from ttysw.input import bindings
from ttysw.qt import shortcuts as terminal_keys


def ask_to_hang_up(parent: QWidget, busy: list[Layer], verb: str, answered: Callable[[bool], object]) -> None:
    running = "\n".join(f"{layer.command or 'A program'} is running in layer {layer.name}." for layer in busy)
    box = QMessageBox(QMessageBox.Icon.Warning, verb, "", QMessageBox.StandardButton.Cancel, parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{running}\n\nHang {'it' if len(busy) == 1 else 'them'} up?")
    go_ahead = box.addButton(f"&{verb}", QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    box.finished.connect(lambda: answered(box.clickedButton() is go_ahead))
    box.open()


def show_shortcuts(parent: QWidget, keys: bindings.Keys, mistakes: tuple[str, ...]) -> None:
    dialog = parent.findChild(QDialog, "shortcuts") or _shortcuts_dialog(parent, keys, mistakes)
    dialog.show()
    dialog.raise_()


def _shortcuts_dialog(parent: QWidget, keys: bindings.Keys, mistakes: tuple[str, ...]) -> QDialog:
    dialog = QDialog(parent)
    dialog.setObjectName("shortcuts")
    dialog.setWindowTitle("Shortcuts")
    table = QTreeWidget()
    table.setHeaderLabels(["Keys", "Action", "Name"])
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    rows = [(each.command, each.description) for each in terminal_keys.SHORTCUTS]
    rows += [(each.command, each.description) for each in terminal_keys.SCROLLING_SHORTCUTS]
    rows += [(each.command, each.label.rstrip(".")) for each in SHORTCUTS]
    rows.sort(key=lambda row: not keys[row[0]])
    table.addTopLevelItems([QTreeWidgetItem([", ".join(keys[name]), label, name]) for name, label in rows])
    table.resizeColumnToContents(0)
    table.resizeColumnToContents(1)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(table)
    advice = f"To change one, add a line such as “copy: Ctrl+Alt+C” or “copy: none” to {bindings.path()}."
    layout.addWidget(
        QLabel("\n".join((advice, *mistakes)), textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    )
    layout.addWidget(buttons)
    dialog.resize(720, 640)
    return dialog
