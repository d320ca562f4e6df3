"""What the shortcuts and the Term Pane menu do. Each command of `SHORTCUTS` is a method here."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu

from ttysw.qt.clipboard import read_clipboard, write_clipboard
from ttysw.qt.notice import Notice
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.shortcuts import SHORTCUTS
from ttysw.qt.weak_references import WidgetHelper, weakly
from ttysw.vt import modes

if TYPE_CHECKING:
    from ttysw.qt.search_bar import SearchBar
    from ttysw.qt.widget import TerminalWidget


class Commands(WidgetHelper["TerminalWidget"]):
    def __init__(self, widget: "TerminalWidget", view: ScreenView, notice: Notice) -> None:
        super().__init__(widget)
        self._view, self._notice = view, notice
        self._screen = view.screen
        self.search_bar: SearchBar | None = None

    def copy(self) -> None:
        if text := self._view.selection.text():
            write_clipboard(text)
        else:
            self._notice.show("Nothing is selected", briefly=True)

    def paste(self) -> None:
        self.widget.paste(read_clipboard())

    def paste_primary(self) -> None:
        self.widget.paste(read_clipboard(primary=True))

    def publish_selection(self) -> None:
        selection = self._view.selection
        selection.settle()
        if text := selection.text():
            write_clipboard(text, primary=True)
        self._view.changed()
        self.widget.selection_changed.emit()

    def select_all(self) -> None:
        self._view.selection.select_all()
        self.publish_selection()

    def select_output(self) -> None:
        if span := self._view.viewport.command_output():
            self._view.selection.select(span)
            self.publish_selection()
        else:
            self._notice.show("The shell has marked no command's output here (OSC 133)", briefly=True)

    def search(self) -> None:
        from ttysw.qt.search_bar import SearchBar  # most windows never need it

        if self.search_bar is None:
            self.search_bar = SearchBar(self.widget, self._view, self.publish_selection)
        self.search_bar.open()

    def page_up(self) -> None:
        self._view.scroll_by(-max(1, self._screen.lines - 1))

    def page_down(self) -> None:
        self._view.scroll_by(max(1, self._screen.lines - 1))

    def scroll_to_start(self) -> None:
        self._view.scroll_to(self._screen.first_line)

    def scroll_to_end(self) -> None:
        self._view.scroll_to(self._screen.top_line)

    def previous_prompt(self) -> None:
        self._view.viewport.jump_to_prompt(backward=True)
        self._view.changed()

    def next_prompt(self) -> None:
        self._view.viewport.jump_to_prompt(backward=False)
        self._view.changed()

    def clear_history(self) -> None:
        self.widget.channel.clear_history()

    def zoom_in(self) -> None:
        self.widget.zoom += 1

    def zoom_out(self) -> None:
        self.widget.zoom -= 1

    def zoom_reset(self) -> None:
        self.widget.zoom = 0

    def menu(self) -> None:
        """As an event, so that a host's context menu policy has its say."""
        reason, at = QContextMenuEvent.Reason.Keyboard, self._view.cursor_rectangle().bottomLeft()
        event = QContextMenuEvent(reason, at, self.widget.mapToGlobal(at), Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(self.widget, event)

    def term_pane_menu(self) -> QMenu:
        channel = self.widget.channel
        menu = QMenu("Term Pane", self.widget)
        menu.addSection("Term Pane")
        if channel.page_stopped:
            menu.addAction("Continue", lambda: channel.continue_output())
        else:
            on = modes.PAGE_MODE in self._screen.options
            label = "Disable Page Mode" if on else "Enable Page Mode"
            menu.addAction(label, lambda: channel.set_option(modes.PAGE_MODE, not on))
        keys = {shortcut.command: shortcut.keys[0] for shortcut in SHORTCUTS}
        for label, command in (("Copy", "copy"), ("Paste", "paste")):
            action = menu.addAction(label)
            action.setShortcut(keys[command])
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.setShortcutVisibleInContextMenu(True)
            call = weakly(getattr(self, command))
            action.triggered.connect(lambda _checked=False, call=call: call())
        return menu
