"""What the shortcuts do. Each command of `SHORTCUTS` is a method here."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QWidget

from ttysw.pty.channel import Channel
from ttysw.pty.named_files import is_elsewhere, resolve_path
from ttysw.qt.clipboard import read_clipboard, write_clipboard
from ttysw.qt.notice import Notice
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.weak_references import WidgetHelper

if TYPE_CHECKING:
    from ttysw.qt.search_bar import SearchBar
    from ttysw.view.keyboard_mode import KeyboardMode, Outcome


class Commands(WidgetHelper):
    def __init__(
        self,
        widget: QWidget,
        channel: Channel,
        view: ScreenView,
        notice: Notice,
        *,
        paste: Callable[[str], object],
        set_zoom: Callable[[int], object],
        selection_changed: Callable[[], object],
        mode_changed: Callable[[bool], object],
    ) -> None:
        super().__init__(widget)
        self._channel, self._view, self._notice = channel, view, notice
        self._screen = view.screen
        self._paste, self._set_zoom = paste, set_zoom
        self._selection_changed, self._mode_changed = selection_changed, mode_changed
        self._search_bar: SearchBar | None = None

    @property
    def searching(self) -> bool:
        """Whether the search bar has the focus."""
        bar = self._search_bar
        return bar is not None and bar.isAncestorOf(QApplication.focusWidget() or self.widget)

    def place_search_bar(self) -> None:
        if self._search_bar:
            self._search_bar.place()

    def copy(self) -> None:
        if text := self._view.selection.text():
            write_clipboard(text)
        else:
            self._notice.show("Nothing is selected", briefly=True)

    def paste(self) -> None:
        self._paste(read_clipboard())

    def paste_primary(self) -> None:
        self._paste(read_clipboard(primary=True))

    def publish_selection(self) -> None:
        selection = self._view.selection
        selection.settle()
        if text := selection.text():
            write_clipboard(text, primary=True)
        self._view.changed()
        self._selection_changed()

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

        if self._search_bar is None:
            self._search_bar = SearchBar(self.widget, self._view, self.publish_selection)
        self._search_bar.open()

    def hints(self) -> None:
        from ttysw.view.hints import Hints

        self._begin(Hints(self._screen, self._view.viewport))

    def copy_mode(self) -> None:
        from ttysw.view.copy_mode import CopyMode

        view = self._view
        self._begin(CopyMode(self._screen, view.viewport, view.selection, view.settings.copy_keys))

    def _begin(self, mode: "KeyboardMode") -> None:
        from ttysw.qt.mode_overlay import ModeOverlay

        self._notice.hide()
        self._mode_changed(True)
        ModeOverlay(self.widget, self._view, mode, self._carry_out)

    def _carry_out(self, outcome: "Outcome") -> None:
        self._mode_changed(False)
        action, text = outcome
        refusal = ""
        from ttysw.qt.link_opening import open_link, open_path

        if action == "paste":
            self._paste(text)
        elif action == "open_url":
            refusal = open_link(text, remote=is_elsewhere(self._channel))
        elif action == "open_path":
            refusal = open_path(resolve_path(text, self._channel))
        if action == "copy" or refusal:
            write_clipboard(text)
            write_clipboard(text, primary=True)
            copied = f"Copied {text}" if text.isprintable() else f"Copied {len(text):,} characters"
            self._notice.show(f"Copied instead. {refusal}" if refusal else copied, briefly=True)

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
        self._channel.clear_history()

    def zoom_by(self, steps: int) -> None:
        self._set_zoom(self._view.zoom + steps)

    def zoom_in(self) -> None:
        self.zoom_by(1)

    def zoom_out(self) -> None:
        self.zoom_by(-1)

    def zoom_reset(self) -> None:
        self._set_zoom(0)

    def menu(self) -> None:
        """As an event, so that a host's context menu policy has its say."""
        reason, at = QContextMenuEvent.Reason.Keyboard, self._view.cursor_rectangle().bottomLeft()
        event = QContextMenuEvent(reason, at, self.widget.mapToGlobal(at), Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(self.widget, event)
