"""The File Editor: a plain text editor below the log."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QInputDialog, QLabel, QMenu, QMenuBar, QMessageBox, QVBoxLayout, QWidget

from ttysw.qt.menus import show_once
from ttysw.qt.scrolling import dialogs, storage
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.edit_commands import EditCommands
from ttysw.qt.scrolling.edit_view import EditView
from ttysw.qt.scrolling.split_views import SplitViews
from ttysw.qt.scrolling.text import Text
from ttysw.qt.scrolling.text_menus import TextMenus
from ttysw.qt.scrolling.text_settings import LineBreak, TextSettings
from ttysw.system.files import FileError

_Button = QMessageBox.StandardButton
_TITLE = "File Editor"
_LINE_BREAKS: dict[str, LineBreak] = {
    "Wrap at Character": "char",
    "Wrap at Word": "word",
    "Clip Lines": "clip",
}


class FileEditor(QWidget):
    def __init__(
        self, settings: TextSettings, appearance: Appearance, directory: Callable[[], str], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.text = Text(settings, self)
        self.commands = EditCommands(self.text, self)
        self.views = SplitViews(self.commands, appearance, partial(EditView, self.commands), self)
        self.menus = TextMenus(self.views, directory)
        self._directory = directory
        self._format = storage.Format()
        self._saved_text = ""
        self._saved_stamp: tuple[int, int] | None = None
        self._checkpoint = storage.Checkpoint()
        self._name = QLabel(textFormat=Qt.TextFormat.PlainText, margin=3)
        self._name.setMinimumWidth(200)
        self._name.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.bar = QMenuBar(self, nativeMenuBar=False)
        self._file, self._view = self._file_menu(), self._view_menu()
        for menu in (self._file, self._view, self.menus.edit, self.menus.find):
            self.bar.addMenu(menu)
        self.bar.setCornerWidget(self._name)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.bar)
        layout.addWidget(self.views)
        self.setAutoFillBackground(True)
        self.setFocusProxy(self.views)
        self.views.menu_requested.connect(self._show_menu)
        self.text.checkpoint_due.connect(self._write_checkpoint)
        self.text.document.contentsChanged.connect(self._show_name)
        self._show_name()

    @property
    def modified(self) -> bool:
        return self.text.between(0, self.text.end) != self._saved_text

    def load(self, path: Path) -> None:
        try:
            text, self._format = storage.load(path)
        except FileError as error:
            dialogs.warn(self, _TITLE, str(error))
            return
        self._start_with(text, path)

    def save(self) -> bool:
        if self.path is None:
            self._choose("Store as New File", self.store, saving=True)
            return False
        if _stamp(self.path) not in (None, self._saved_stamp):
            question = f"{self.path} has been changed by another program. Overwrite it?"
            if self._ask(question, _Button.Yes | _Button.Cancel) != _Button.Yes:
                return False
        return self._write(self.path, self._format)

    def store(self, path: Path) -> None:
        self._write(path, storage.Format())

    def detach(self) -> None:
        """If the user had no say, as when the shell exits, unsaved text stays in its checkpoint."""
        self.menus.end_filter()
        if self.modified:
            self._write_checkpoint()
        else:
            self._checkpoint.remove()

    def empty(self) -> bool:
        """Returns False if the user would rather keep the text."""
        if not self._confirm_discard():
            return False
        self._format = storage.Format()
        self._start_with("", None)
        return True

    def _file_menu(self) -> QMenu:
        menu = QMenu("File", self)
        menu.addAction("Load File...", self._ask_what_to_load)
        menu.addAction("Save Current File", self.save)
        menu.addAction("Store as New File...", lambda: self._choose("Store as New File", self.store, True))
        menu.addAction("Include File...", lambda: self._choose("Include File", self._include))
        menu.addAction("Empty Document", self.empty)
        return menu

    def _view_menu(self) -> QMenu:
        menu = QMenu("View", self)
        menu.addAction("Select Line at Number...", self._ask_for_line)
        menu.addAction("What Line Number?", self._tell_line)
        menu.addAction("Show Caret at Top", lambda: self.views.current.show_caret_at_top())
        wrapping = menu.addMenu("Change Line Wrap")
        for label, line_break in _LINE_BREAKS.items():
            wrapping.addAction(label, partial(self._set_line_break, line_break))
        return menu

    def _show_menu(self, position: QPoint) -> None:
        menu = QMenu("Text Pane", self)
        menu.addMenu(self._file)
        menu.addMenu(self._view)
        self.menus.add_to(menu)
        show_once(menu, position)

    def _confirm_discard(self) -> bool:
        """Returns whether the text may now be thrown away."""
        if not self.modified:
            return True
        question = (
            f"The changes to {self.path.name if self.path else 'the text in the editor'} are not saved."
        )
        answer = self._ask(question, _Button.Save | _Button.Discard | _Button.Cancel)
        return answer == _Button.Discard or (answer == _Button.Save and self.save())

    def _ask_what_to_load(self) -> None:
        if self._confirm_discard():
            self._choose("Load File", self.load)

    def _choose(self, title: str, then: Callable[[Path], object], saving: bool = False) -> None:
        dialogs.choose_file(
            self, title, str(self.path.parent) if self.path else self._directory(), then, saving
        )

    def _ask(self, question: str, buttons: QMessageBox.StandardButton) -> int:
        box = dialogs.message_box(self, _TITLE, question)
        box.setStandardButtons(buttons)
        return box.exec()

    def _include(self, path: Path) -> None:
        try:
            self.commands.paste(storage.load(path)[0])
        except FileError as error:
            dialogs.warn(self, _TITLE, str(error))

    def _write(self, path: Path, file_format: storage.Format) -> bool:
        try:
            storage.save(path, file_format.encode(self.text.between(0, self.text.end), path))
        except FileError as error:
            dialogs.warn(self, _TITLE, f"Not saved. {error}")
            return False
        self._format = file_format
        self._note_saved(path)
        return True

    def _start_with(self, text: str, path: Path | None) -> None:
        self.text.reset(text)
        self.views.current.select(0)
        self._note_saved(path)

    def _note_saved(self, path: Path | None) -> None:
        self.path, self._saved_stamp = path, _stamp(path) if path else None
        self._saved_text = self.text.between(0, self.text.end)
        self.text.document.setModified(False)
        self._checkpoint.remove()
        self._show_name()

    def _show_name(self) -> None:
        edited = " (edited)" if self.text.document.isModified() else ""
        self._name.setText((self.path.name if self.path else "No file") + edited)

    def _write_checkpoint(self) -> None:
        try:
            self._checkpoint.write(self.text.export(), self.path)
        except FileError as error:
            self.commands.notice.emit(f"No checkpoint. {error}")

    def _ask_for_line(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle("Select Line at Number")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setLabelText("Line number:")
        dialog.setIntRange(1, self.text.document.blockCount())
        dialog.setIntValue(self.views.current.textCursor().blockNumber() + 1)
        dialog.intValueSelected.connect(self._select_line)
        dialog.open()

    def _select_line(self, number: int) -> None:
        block = self.text.document.findBlockByNumber(number - 1)
        self.views.current.select(block.position(), min(block.position() + block.length(), self.text.end))

    def _tell_line(self) -> None:
        number = self.text.document.findBlock(self.views.current.selection[0]).blockNumber() + 1
        self.commands.notice.emit(f"Line {number} of {self.text.document.blockCount()}.")

    def _set_line_break(self, line_break: LineBreak) -> None:
        for view in self.views.views:
            view.set_line_break(line_break)


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
