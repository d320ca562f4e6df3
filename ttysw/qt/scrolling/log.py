"""The log: what the program has printed, and after it the command that is being typed."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject
from PySide6.QtGui import QTextCharFormat, QTextDocumentFragment

from ttysw.qt.scrolling.text import Text
from ttysw.qt.scrolling.text_settings import TextSettings

Run = tuple[str, QTextCharFormat]


class Log(Text):
    def __init__(self, settings: TextSettings, parent: QObject | None = None) -> None:
        super().__init__(settings, parent)
        self.read_only = settings.read_only
        self.local_editing = False  # the tty is canonical with echo
        self.edited = False  # the history holds changes that the emulator knows nothing of
        self.bring_in: Callable[[], None] = lambda: None
        self.whole = True  # no stretch of the history is still to be brought in
        self.prompt = self.cursor(0)  # the start of the program's current line, which is never edited
        self.program_cursor = self.cursor(0)
        self.screen_top = self.cursor(0)
        self._command_length = 0

    def apply_settings(self, settings: TextSettings) -> None:
        if settings.read_only != self.settings.read_only:
            self.read_only = settings.read_only
        super().apply_settings(settings)

    @property
    def command_start(self) -> int:
        return self.end - self._command_length

    @property
    def has_command(self) -> bool:
        return self._command_length > 0

    def complete(self) -> None:
        self.bring_in()

    def can_edit(self, start: int, stop: int) -> bool:
        if start >= self.command_start:
            return self.local_editing
        prompt = self.prompt.position()
        return not self.read_only and self.whole and start < prompt and stop <= prompt

    def take_command(self) -> str:
        command = self.between(self.command_start, self.end)
        # Its edits come after all others in the text, so they can go without moving those.
        self.undo_list.edits = [edit for edit in self.undo_list.edits if not edit.unsent]
        self._put(self.command_start, self.end, "", True)
        return command

    def write(self, start: int, stop: int, runs: Iterable[Run]) -> int:
        """Change the history as the program. Returns where the new text ends."""
        cursor = self.cursor(start, stop)
        cursor.beginEditBlock()
        cursor.removeSelectedText()
        for text, style in runs:
            cursor.insertText(text, style)
        cursor.endEditBlock()
        self.undo_list.text_changed(start, stop, cursor.position() - start)
        return cursor.position()

    def _is_unsent(self, position: int) -> bool:
        return position >= self.command_start

    def _put(self, start: int, stop: int, new: str | QTextDocumentFragment, unsent: bool) -> int:
        if not unsent:
            self.edited = True
            return super()._put(start, stop, new, unsent)
        # These may stand at the very start of the command, and must not be pushed along by it.
        marks = (self.prompt, self.program_cursor, self.screen_top)
        positions = [mark.position() for mark in marks]
        end = super()._put(start, stop, new, unsent)
        self._command_length += end - stop
        for mark, position in zip(marks, positions, strict=True):
            mark.setPosition(position)
        return end
