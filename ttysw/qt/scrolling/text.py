"""A text that the user edits, through any number of views.

Positions are Qt's, which count UTF-16 units.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QTextCharFormat, QTextCursor, QTextDocument, QTextDocumentFragment

from ttysw.qt.scrolling.layout import GridLayout
from ttysw.qt.scrolling.text_settings import TextSettings
from ttysw.qt.scrolling.undo import Edit, UndoList

# Qt lays out a whole paragraph at a time, so a huge line is cut up with this. It is dropped on the way out.
SOFT_BREAK = "\u2060\n"
# So are these. They start a paragraph that a program has put in order itself, and keep Qt from reordering it.
LEFT_OVERRIDE, RIGHT_OVERRIDE = "\u2060\u202d", "\u2060\u202e"


class Text(QObject):
    checkpoint_due = Signal()

    def __init__(self, settings: TextSettings, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = QTextDocument(self)
        self.layout = GridLayout(self.document)
        self.document.setDocumentLayout(self.layout)
        self.document.setDocumentMargin(0)
        self.document.setUndoRedoEnabled(False)
        option = self.document.defaultTextOption()
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.document.setDefaultTextOption(option)
        self.undo_list = UndoList(settings.undo_limit)
        self.settings = settings
        self._edits_since_checkpoint = 0

    def apply_settings(self, settings: TextSettings) -> None:
        self.settings = settings
        self.undo_list.limit = settings.undo_limit

    @property
    def end(self) -> int:
        return self.document.characterCount() - 1

    def cursor(self, start: int, stop: int | None = None) -> QTextCursor:
        cursor = QTextCursor(self.document)
        cursor.setPosition(start)
        if stop is not None:
            cursor.setPosition(stop, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def between(self, start: int, stop: int) -> str:
        """Exactly the characters between two positions."""
        return self.cursor(start, stop).selectedText().replace("\u2029", "\n")

    def export(self, start: int = 0, stop: int | None = None) -> str:
        """The text for a file, a filter or the clipboard."""
        text = self.between(start, self.end if stop is None else stop)
        return text.replace(SOFT_BREAK, "").replace(LEFT_OVERRIDE, "").replace(RIGHT_OVERRIDE, "")

    def complete(self) -> None:
        """Bring in any text that is still on its way, before working on the whole."""

    def can_edit(self, start: int, stop: int) -> bool:
        return True

    def replace(self, start: int, stop: int, text: str) -> int:
        """Edit as the user, within the present undo step. Returns where the new text ends."""
        return self.replace_many([(start, stop)], text)

    def replace_many(self, spans: Sequence[tuple[int, int]], text: str) -> int:
        end = 0
        with self.all_at_once():
            for start, stop in reversed(spans):
                old, unsent = self.cursor(start, stop).selection(), self._is_unsent(start)
                end = self._put(start, stop, text, unsent)
                self.undo_list.record(start, end - start, old, stop - start, unsent)
        self._edits_since_checkpoint += len(spans)
        if 0 < self.settings.checkpoint_frequency <= self._edits_since_checkpoint:
            self._edits_since_checkpoint = 0
            self.checkpoint_due.emit()
        return end

    def undo(self, everything: bool = False) -> int | None:
        """Returns where the restored text ends, or None if there was nothing to undo."""
        edits: list[Edit] = []
        while self.undo_list.edits if everything else self.undo_list.can_undo_step and not edits:
            edits += self.undo_list.take_step()
        with self.all_at_once():
            ends = [self._put(edit.start, edit.start + edit.length, edit.old, edit.unsent) for edit in edits]
        return ends[-1] if ends else None

    def reset(self, text: str) -> None:
        self._put(0, self.end, text, False)
        self.undo_list.edits.clear()

    @contextmanager
    def all_at_once(self) -> Iterator[None]:
        """The views are told once, of everything from the first change to the last."""
        cursor = QTextCursor(self.document)
        cursor.beginEditBlock()
        try:
            yield
        finally:
            cursor.endEditBlock()

    def _is_unsent(self, position: int) -> bool:
        return False

    def _put(self, start: int, stop: int, new: str | QTextDocumentFragment, unsent: bool) -> int:
        cursor = self.cursor(start, stop)
        cursor.removeSelectedText()
        if isinstance(new, str):
            cursor.insertText(new, QTextCharFormat())
        elif not new.isEmpty():
            cursor.insertFragment(new)
        return cursor.position()
