"""The Edit, Find and Extras menus, which the log and the file editor both have."""

from collections.abc import Callable
from functools import cached_property, partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QMenu, QProgressDialog

from ttysw.qt.clipboard import write_clipboard
from ttysw.qt.menus import plain_label
from ttysw.qt.scrolling import dialogs, extras_menu, marked_text
from ttysw.qt.scrolling.filter_run import FilterRun
from ttysw.qt.scrolling.split_views import SplitViews

PATIENCE_MS = 700


class TextMenus(QObject):
    def __init__(self, views: SplitViews, directory: Callable[[], str]) -> None:
        super().__init__(views)
        self._views = views
        self._commands = views.commands
        self._directory = directory
        self._end_filter: Callable[[], None] | None = None
        views.find_requested.connect(self._show_find_dialog)

    @cached_property
    def edit(self) -> QMenu:
        commands, menu = self._commands, QMenu("Edit", self._views, tearOffEnabled=True)
        menu.addAction("Again", commands.again)
        undo = menu.addMenu("Undo")
        undo.addAction("Undo Last Edit", lambda: commands.undo())
        undo.addAction("Undo All Edits", lambda: commands.undo(everything=True))
        menu.addAction("Copy", commands.copy)
        menu.addAction("Paste", lambda: self._views.current.paste_clipboard())
        menu.addAction("Cut", commands.cut)
        return menu

    @cached_property
    def find(self) -> QMenu:
        commands, menu = self._commands, QMenu("Find", self._views)
        menu.addAction("Find and Replace...", self._show_find_dialog)
        selection = menu.addMenu("Find Selection")
        selection.addAction("Forward", lambda: commands.find_selection())
        selection.addAction("Backward", lambda: commands.find_selection(backward=True))
        menu.addAction("Find Marked Text...", lambda: self.marked_text_dialog.present())
        fields = menu.addMenu("Replace |>field<|")
        fields.addAction("Expand", lambda: commands.expand(marked_text.FIELD))
        fields.addAction("Next", lambda: commands.find_marked(marked_text.FIELD))
        fields.addAction("Previous", lambda: commands.find_marked(marked_text.FIELD, backward=True))
        return menu

    @cached_property
    def find_dialog(self) -> dialogs.FindDialog:
        return dialogs.FindDialog(self._commands, self._views)

    @cached_property
    def marked_text_dialog(self) -> dialogs.MarkedTextDialog:
        return dialogs.MarkedTextDialog(self._commands, self._views)

    def add_to(self, menu: QMenu) -> None:
        """The menu file is read each time, so that a change to it shows at once."""
        menu.addMenu(self.edit)
        menu.addMenu(self.find)
        extras = menu.addMenu("Extras")
        items, warnings = extras_menu.load(self._commands.text.settings.extras_menu)
        self._add_items(extras, items)
        for warning in warnings:
            extras.addAction(plain_label(warning)).setEnabled(False)

    def end_filter(self) -> None:
        if end := self._end_filter:
            self._end_filter = None
            end()

    def put_away(self) -> None:
        """The text is going out of sight, and Qt does not hide a widget's windows along with it."""
        self.end_filter()
        self.edit.hideTearOffMenu()
        for dialog in self._views.findChildren(QDialog):
            dialog.reject()

    def _show_find_dialog(self) -> None:
        self.find_dialog.present()

    def _add_items(self, menu: QMenu, items: list[extras_menu.Item]) -> None:
        for item in items:
            if item.command:
                menu.addAction(plain_label(item.label), partial(self._choose_filter, item))
            elif item.label:
                self._add_items(menu.addMenu(plain_label(item.label)), item.items)
            else:
                menu.addSeparator()

    def _choose_filter(self, item: extras_menu.Item) -> None:
        self._commands.perform(partial(self._start_filter, item), starts_script=True)
        self._commands.end_script()

    def _start_filter(self, item: extras_menu.Item) -> bool:
        self.end_filter()
        place, selected = self._views.current.textCursor(), self._views.current.selected_text()
        run = FilterRun(self)
        progress = QProgressDialog("A filter is still running.", "Stop It", 0, 0, self._views)
        progress.setMinimumDuration(PATIENCE_MS)
        progress.setValue(0)
        progress.canceled.connect(self.end_filter)

        def end() -> None:
            run.cancel()
            run.deleteLater()
            progress.reset()
            progress.deleteLater()

        self._end_filter = end
        run.succeeded.connect(partial(self._take_output, place, selected))
        run.failed.connect(partial(self._report_failure, item))
        run.start(item.command, selected, self._directory())
        return True

    def _take_output(self, place: QTextCursor, selected: str, output: str) -> None:
        self.end_filter()
        text, span = self._commands.text, (place.selectionStart(), place.selectionEnd())
        if not selected.endswith("\n"):
            output = output.removesuffix("\n")
        if text.can_edit(*span) and text.export(*span) == selected:
            text.undo_list.begin_step()
            self._views.current.select(span[0], text.replace(*span, output))
        else:
            write_clipboard(output)
            self._commands.notice.emit("That text cannot be changed, so the result is on the clipboard.")

    def _report_failure(self, item: extras_menu.Item, reason: str) -> None:
        self.end_filter()
        dialogs.warn(self._views, "Extras", f"{item.label} failed, so the text is unchanged: {reason}")
