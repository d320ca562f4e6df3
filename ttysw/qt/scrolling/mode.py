"""Scrolling mode of one pane: the log, when it is brought up to date, and its menu."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QRect, QTimer, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from ttysw.events import Bell, Event, Output, Resized, ScreenReplaced
from ttysw.qt.bell import BellRinger
from ttysw.qt.scrolling import dialogs, paragraphs, storage
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.char_formats import CharFormats
from ttysw.qt.scrolling.command_line import CommandLine
from ttysw.qt.scrolling.edit_commands import EditCommands
from ttysw.qt.scrolling.file_editor import FileEditor
from ttysw.qt.scrolling.log import Log
from ttysw.qt.scrolling.log_updater import LogUpdater
from ttysw.qt.scrolling.log_view import LogView
from ttysw.qt.scrolling.restore_log import LogRestorer
from ttysw.qt.scrolling.split_views import SplitViews
from ttysw.qt.scrolling.text_menus import TextMenus
from ttysw.qt.scrolling.text_settings import TextSettings
from ttysw.qt.widget import TerminalWidget
from ttysw.system.files import FileError

FRAME = 0.016  # seconds
LULL_MS = 150  # after a flood, before its gaps are filled


class ScrollingMode(QObject):
    editor_toggled = Signal()

    def __init__(self, terminal: TerminalWidget, settings: TextSettings, pane: QWidget) -> None:
        super().__init__(pane)
        self._pane = pane
        self._terminal = terminal
        self._channel = channel = terminal.channel
        self._appearance = Appearance.of(terminal)
        self.log = Log(settings, self)
        self.log.bring_in = self.complete
        self.line = CommandLine(channel, self.log)
        self.commands = EditCommands(self.log, self)
        make_view = partial(LogView, self.commands, log=self.log, line=self.line, terminal=terminal)
        self.views = SplitViews(self.commands, self._appearance, make_view, pane)
        self.views.hide()
        self.menus = TextMenus(self.views, self._directory)
        self.restorer = LogRestorer(channel, self)
        self.editor: FileEditor | None = None
        self.editor_enabled = False
        self._styles = CharFormats(channel.terminal, self._appearance)
        self._updater = LogUpdater(channel.terminal, self.log, self._styles)
        self._checkpoint = storage.Checkpoint()
        self._ringer = BellRinger(self.views)
        self._stale = True
        self._on_main = not channel.terminal.alternate
        self._next_update = 0.0
        self._update_timer = QTimer(self, singleShot=True)
        self._update_timer.timeout.connect(self.update)
        self._filler = QTimer(self, singleShot=True)
        self._filler.timeout.connect(self._fill)
        self.log.checkpoint_due.connect(self._write_checkpoint)
        self.views.zoom_requested.connect(self._zoom_by)
        terminal.cell_size_changed.connect(self.follow_appearance)

    def hear(self, event: Event) -> None:
        if type(event) is Output:
            was_on_main, self._on_main = self._on_main, not self._channel.terminal.alternate
            self._stale |= was_on_main or self._on_main
            self.restorer.note_output()
            if self.log.has_command:
                self.line.check_tty()
        elif isinstance(event, Bell):
            self._ringer.ring(replace(self._terminal.settings, audible_bell=False))  # the terminal beeps
        elif isinstance(event, Resized | ScreenReplaced):
            screen = self._channel.terminal
            with self.views.keeping_places():
                if isinstance(event, Resized) and not self._stale:
                    self._updater.renumber()
                elif isinstance(event, ScreenReplaced) and screen.first_line == screen.top_line:
                    self._updater.restart()
                else:
                    self._updater.lose_track()
            self._stale = True
        # A log that nobody sees can wait, unless it holds edits that losing track would disturb.
        if self._stale and not self._update_timer.isActive() and (self.views.isVisible() or self.log.edited):
            self._update_timer.start(max(0, round((self._next_update - time.monotonic()) * 1000)))

    def update(self) -> None:
        started = time.monotonic()
        self._update_timer.stop()
        if self._channel.terminal.palette.table is not self._appearance.colours:
            self.follow_appearance()
        self.line.check_tty()
        with self.views.keeping_places():
            skipped = self._updater.update()
        self._stale = False
        for view in self.views.views:
            view.wake_caret()
        if skipped or not (self.log.whole or self._filler.isActive()):
            self._filler.start(LULL_MS)
        now = time.monotonic()
        self._next_update = now + min(max(FRAME * skipped, 4 * (now - started)), 2 * FRAME)

    def complete(self) -> None:
        if self._stale:
            self.update()
        with self.views.keeping_places():
            while not self.log.whole:
                self._updater.fill()

    def show(self) -> None:
        self.restorer.stop()
        self.views.show()
        self.views.raise_()
        self.update()

    def hide(self, for_a_program: bool) -> None:
        self.views.hide()
        self.line.check_tty()
        self.line.hand_over()
        if for_a_program:
            self.restorer.watch()
        else:
            self.restorer.stop()
            self.menus.put_away()
            if not self.log.edited:
                self._updater.restart()  # frees the memory; the emulator has it all
                self._stale = True

    def place(self, log_area: QRect, pane_area: QRect, editing: bool) -> None:
        """Called before the terminal is resized, while the screen's line numbers still hold."""
        if self.log.edited:
            self.complete()
        with self.views.keeping_places():
            self.views.setGeometry(log_area)
        if self.editor:
            self.editor.setGeometry(pane_area.adjusted(0, log_area.height(), 0, 0))
            if not editing and not self.editor.isHidden():
                self.editor.menus.put_away()
            self.editor.setVisible(editing)

    def close_editor(self) -> bool:
        return not self.editor or self.editor.empty()

    def apply_settings(self, settings: TextSettings) -> None:
        self.log.apply_settings(settings)
        if self.editor:
            self.editor.text.apply_settings(settings)
        self.follow_appearance()

    def follow_appearance(self) -> None:
        old, new = self._appearance, Appearance.of(self._terminal)
        self._appearance = new
        self._styles.apply_appearance(new)
        self.views.apply_appearance(new)
        if self.editor:
            self.editor.views.apply_appearance(new)
        if (old.colours, old.settings.bold_style) != (
            new.colours,
            new.settings.bold_style,
        ) and not self.log.edited:
            self._updater.restart()
            self.update()

    def detach(self) -> None:
        self._update_timer.stop()
        self._filler.stop()
        self.restorer.stop()
        self.menus.end_filter()
        self._checkpoint.remove()
        if self.editor:
            self.editor.detach()

    def fill_menu(self, menu: QMenu) -> None:
        history = menu.addMenu("History")
        mode = history.addMenu("Mode")
        choices = QActionGroup(mode)
        for label, read_only in (("Editable", False), ("Read Only", True)):
            action = mode.addAction(label, partial(self._set_read_only, read_only))
            action.setCheckable(True)
            action.setChecked(self.log.read_only == read_only)
            choices.addAction(action)
        history.addAction("Store log as new file...", self._ask_where_to_store)
        history.addAction("Clear log", self._clear_log)
        self.menus.add_to(menu)
        editor = menu.addMenu("File Editor")
        for label, on in (("Enable", True), ("Disable", False)):
            editor.addAction(label, partial(self._enable_editor, on)).setEnabled(self.editor_enabled != on)

    def _fill(self) -> None:
        if self._stale:
            self.update()
            if self._filler.isActive():
                return
        deadline = time.monotonic() + FRAME / 2
        with self.views.keeping_places():
            while not self.log.whole and time.monotonic() < deadline:
                self._updater.fill()
        if not self.log.whole:
            self._filler.start(0)

    def _directory(self) -> str:
        process = self._channel.foreground()
        return process.directory if process else ""

    def _zoom_by(self, steps: int) -> None:
        self._terminal.zoom += steps

    def _set_read_only(self, read_only: bool) -> None:
        self.log.read_only = read_only
        self.views.current.wake_caret()

    def _ask_where_to_store(self) -> None:
        dialogs.choose_file(
            self.views, "Store Log as New File", self._directory(), self._store_log, saving=True
        )

    def _store_log(self, path: Path) -> None:
        self.complete()
        try:
            storage.save(path, self.log.export().encode(errors="replace"))
        except FileError as error:
            dialogs.warn(self.views, "Store Log", f"The log was not stored. {error}")

    def _clear_log(self) -> None:
        """Keep only the prompt, in the emulator too, so that nothing comes back."""
        screen = self._channel.terminal
        prompt = paragraphs.start_of(screen, paragraphs.cursor_line(screen))
        above = prompt - screen.top_line
        if above > 0 and not self._channel.emulator.unfinished:
            self._channel.receive(f"\x1b[{above}S\x1b[{above}A".encode())
        self._channel.clear_history()
        self._updater.restart(max(prompt, screen.first_line))
        self.update()

    def _enable_editor(self, on: bool) -> None:
        if on and not self.editor:
            self.editor = FileEditor(self.log.settings, self._appearance, self._directory, self._pane)
            self.editor.views.zoom_requested.connect(self._zoom_by)
        if not on and not self.close_editor():
            return
        self.editor_enabled = on
        self.editor_toggled.emit()
        (self.editor if on and self.editor else self.views).setFocus()

    def _write_checkpoint(self) -> None:
        try:
            self._checkpoint.write(self.log.export())
        except FileError as error:
            self.commands.notice.emit(f"No checkpoint. {error}")
