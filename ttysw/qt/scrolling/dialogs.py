"""The small windows of scrolling mode. None of them blocks the terminal's output."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QWidget,
)

from ttysw.qt.scrolling import marked_text
from ttysw.qt.scrolling.edit_commands import EditCommands


def message_box(parent: QWidget, title: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def warn(parent: QWidget, title: str, text: str) -> None:
    message_box(parent, title, text).open()


def choose_file(
    parent: QWidget, title: str, directory: str, then: Callable[[Path], object], saving: bool
) -> None:
    """When saving, the dialog itself asks before it lets an existing file be chosen."""
    dialog = QFileDialog(parent, title, directory)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave if saving else QFileDialog.AcceptMode.AcceptOpen)
    dialog.setFileMode(QFileDialog.FileMode.AnyFile if saving else QFileDialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(lambda name: then(Path(name)))
    dialog.open()


class _CommandDialog(QDialog):
    def __init__(self, title: str, commands: EditCommands, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout(self)
        self.status = QLabel(self)
        self.status.setTextFormat(Qt.TextFormat.PlainText)
        commands.notice.connect(self.status.setText)

    def add_buttons(self, buttons: Iterable[tuple[str, Callable[[], object]]]) -> None:
        row = QHBoxLayout()
        for label, command in buttons:
            button = QPushButton(label)
            button.clicked.connect(self.status.clear)
            button.clicked.connect(lambda _=False, command=command: command())
            row.addWidget(button)
        self.form.addRow(row)

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()


class FindDialog(_CommandDialog):
    def __init__(self, commands: EditCommands, parent: QWidget) -> None:
        super().__init__("Find and Replace", commands, parent)
        self._commands = commands
        self.wanted, self.replacement, self.scope = QLineEdit(), QLineEdit(), QComboBox()
        self.scope.addItems(["All Text", "To End"])
        self.form.addRow("Find:", self.wanted)
        self.form.addRow("Replace with:", self.replacement)
        self.form.addRow("Look in:", self.scope)
        self.add_buttons(
            [("Find", self._find), ("Find Backward", lambda: self._find(True)), ("Replace", self._replace)]
        )
        self.add_buttons(
            [
                ("Find then Replace", lambda: self._find() and self._replace()),
                ("Replace then Find", lambda: self._replace() and self._find()),
                ("Replace All", self._replace_all),
            ]
        )
        self.form.addRow(self.status)

    def present(self) -> None:
        selected = self._commands.view.selected_text()
        if selected and "\n" not in selected:
            self.wanted.setText(selected)
        self.wanted.selectAll()
        self.wanted.setFocus()
        super().present()

    def _find(self, backward: bool = False) -> bool:
        return self._commands.find(self.wanted.text(), backward, wrap=self.scope.currentIndex() == 0)

    def _replace(self) -> bool:
        return self._commands.replace_selection(self.replacement.text())

    def _replace_all(self) -> None:
        self._commands.replace_all(
            self.wanted.text(), self.replacement.text(), self.scope.currentIndex() == 1
        )


class MarkedTextDialog(_CommandDialog):
    def __init__(self, commands: EditCommands, parent: QWidget) -> None:
        super().__init__("Find Marked Text", commands, parent)
        self.pairs = QComboBox()
        self.pairs.addItems([" ".join(pair) for pair in marked_text.PAIRS])
        self.form.addRow("Delimiters:", self.pairs)
        self.add_buttons(
            [
                ("Forward", lambda: commands.find_marked(self._pair())),
                ("Backward", lambda: commands.find_marked(self._pair(), backward=True)),
                ("Expand", lambda: commands.expand(self._pair())),
            ]
        )
        self.add_buttons(
            [
                ("Insert Pair", lambda: commands.insert_pair(self._pair())),
                ("Remove Pair", lambda: commands.remove_pair(self._pair())),
            ]
        )
        self.form.addRow(self.status)

    def _pair(self) -> marked_text.Pair:
        return marked_text.PAIRS[self.pairs.currentIndex()]
