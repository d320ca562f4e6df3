"""A view that the user types into."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QDragMoveEvent, QDropEvent, QInputMethodEvent, QKeyEvent, QTextCursor

from ttysw.input.keys import KeyPress, sun_names
from ttysw.qt import shortcuts
from ttysw.qt.clipboard import accept_drop, dropped_text, read_clipboard
from ttysw.qt.input_method import TypedText, backspace, control_key
from ttysw.qt.key_events import key_press
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.edit_commands import EditCommands
from ttysw.qt.scrolling.text_view import TextView
from ttysw.qt.utf16 import units

_Move = QTextCursor.MoveOperation
_SUN_KEYS = {"L2": "again", "L4": "undo", "L6": "copy", "L8": "paste", "L9": "find_selection", "L10": "cut"}
_PLAIN_SHORTCUTS = {"z": "undo", "c": "copy", "v": "paste", "x": "cut"}
_CONTROL_MOVES = {
    "\x02": _Move.Left,
    "\x06": _Move.Right,
    "\x05": _Move.EndOfBlock,
    "\x10": _Move.Up,
    "\x0e": _Move.Down,
}
_NAVIGATION = {"Up", "Down", "Left", "Right", "Home", "End", "PgUp", "PgDn"}
_CHARACTERS = {"Return": "\n", "Tab": "\t", "BackSpace": "\b"}


def character_of(press: KeyPress) -> str:
    """What a key types, if it is text or a control character."""
    if press.meta:
        return ""
    if press.name:
        return _CHARACTERS.get(press.name, "")
    if press.ctrl:
        return chr(ord(press.text) & 0x1F) if re.fullmatch("[@-~]", press.text) and not press.shift else ""
    return press.text


class EditView(TextView):
    find_requested = Signal()
    plain_shortcuts = True  # Ctrl+C copies, and so on

    def __init__(self, commands: EditCommands, appearance: Appearance) -> None:
        super().__init__(commands.text, appearance)
        self.commands = commands
        self.setAccessibleName("Text")
        self.setAcceptDrops(True)
        self.clicked.connect(commands.end_script)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    def paste_text(self, text: str) -> None:
        self.commands.paste(text)

    def paste_clipboard(self) -> None:
        self.paste_text(read_clipboard())

    def select_everything(self) -> None:
        self.text.complete()
        self.selectAll()
        self.offer_selection()

    def command_for(self, event: QKeyEvent) -> Callable[[], object] | None:
        """The command of a shortcut, or of one of Sun's left-hand keys."""
        commands, bar, press = self.commands, self.verticalScrollBar(), key_press(event)
        table: dict[str, Callable[[], object]] = {
            "again": commands.again,
            "undo": commands.undo,
            "copy": commands.copy,
            "paste": self.paste_clipboard,
            "paste_primary": self._paste_primary,
            "find_selection": commands.find_selection,
            "cut": commands.cut,
            "search": self.find_requested.emit,
            "select_all": self.select_everything,
            "page_up": lambda: self.jump(-bar.pageStep()),
            "page_down": lambda: self.jump(bar.pageStep()),
            "scroll_to_start": lambda: self.jump(-bar.value()),
            "scroll_to_end": self.scroll_to_end,
        }
        name = next(filter(None, map(_SUN_KEYS.get, sun_names(press))), None)
        name = name or shortcuts.command_for(event, self.appearance.settings.shortcuts, scrolling=True)
        if not name and self.plain_shortcuts and press.ctrl and not (press.meta or press.shift):
            name = _PLAIN_SHORTCUTS.get(press.text)
        return table.get(name or "")

    def edit_key(self, event: QKeyEvent, press: KeyPress) -> bool:
        """Returns whether the key means anything to an editor."""
        if press.name == "Home" and not press.ctrl:
            self._move_to(self.line_start(), press.shift)
        elif press.name in _NAVIGATION and not press.meta:
            self.commands.end_script()
            self.navigate(event)
        elif press.name == "Delete":
            self.erase(EditView.character_after)
        elif press.name == "BackSpace" and (press.ctrl or press.meta):
            self.erase(EditView.word_before)
        else:
            return self.edit_character(character_of(press))
        return True

    def edit_character(self, character: str) -> bool:
        settings = self.text.settings
        if character in ("\b", settings.delete_char):
            self.erase(EditView.character_before)
        elif character == settings.delete_word:
            self.erase(EditView.word_before)
        elif character == settings.delete_line:
            self.erase(EditView.line_before)
        elif character == "\x0b":
            self.erase(EditView.line_after)
        elif character == "\x01":
            self._move_to(self.line_start(), False)
        elif character in _CONTROL_MOVES:
            self.commands.end_script()
            self.moveCursor(_CONTROL_MOVES[character])
        elif character == "\n":
            self.text.undo_list.begin_step()
            self.insert_typed("\n" + self._indentation())
        elif character >= " " or character == "\t":
            self.insert_typed(character)
        else:
            return False
        return True

    def type_text(self, text: str) -> None:
        self.insert_typed(text)

    def insert_typed(self, text: str) -> None:
        self.commands.perform(partial(self.commands.insert, text))

    def erase(self, other_end: Callable[[Any], int]) -> None:
        """Erase the selection or, with none, from the caret to a place."""
        commands = self.commands

        def step() -> bool:
            start, stop = commands.view.selection
            if start == stop:
                start, stop = sorted((start, other_end(commands.view)))
            return start < stop and commands.put((start, stop), "")

        commands.perform(step)

    # Places near the caret

    def line_start(self) -> int:
        return self.textCursor().block().position()

    def character_before(self) -> int:
        return self._after_move(_Move.PreviousCharacter)

    def character_after(self) -> int:
        """At the very end Delete rubs out, as it always did on a Sun."""
        return self.character_before() if self.textCursor().atEnd() else self._after_move(_Move.NextCharacter)

    def word_before(self) -> int:
        caret = self.textCursor().position()
        before = self.text.between(self.line_start(), caret)
        if not before:
            return self.character_before()
        kept = before.rstrip(" \t")
        return caret - units(before[max(kept.rfind(" "), kept.rfind("\t")) + 1 :])

    def line_before(self) -> int:
        return self.line_start()

    def line_after(self) -> int:
        return self._after_move(_Move.EndOfBlock)

    # Qt's events

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(self.wants_key(event))
            return event.isAccepted()
        return super().event(event)

    def wants_key(self, event: QKeyEvent) -> bool:
        press = key_press(event)
        return bool(self.command_for(event) or character_of(press))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        press = key_press(event)
        if command := self.command_for(event):
            command()
        elif not self.edit_key(event, press):
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self.preedit = event.preeditString()
        if key := control_key(event):
            self.keyPressEvent(key)
        else:
            self.commit(event)
        self.wake_caret()

    def commit(self, event: QInputMethodEvent) -> None:
        """Type an input method's text, in place of what it names before the caret."""
        cursor = self.textCursor()
        typed = TypedText()
        before = cursor.block().text().encode("utf-16-le")[: 2 * cursor.positionInBlock()]
        typed.note(before.decode("utf-16-le", "ignore").rpartition("\t")[2].encode())
        erased, text = typed.edit(event)
        for _ in range(erased):
            self.keyPressEvent(backspace())
        if text:
            self.type_text(text)

    def inputMethodQuery(self, query: Qt.InputMethodQuery, argument: Any = None) -> Any:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            return self.cursorRect(self.caret() or self.textCursor()).translated(self.viewport().pos())
        return {Qt.InputMethodQuery.ImEnabled: True, Qt.InputMethodQuery.ImReadOnly: False}.get(query)

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        accept_drop(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        accept_drop(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if accept_drop(event):
            self.setFocus()
            self._paste_after_selection(dropped_text(event.mimeData()))

    def middle_click(self, position: QPoint) -> None:
        if self.appearance.settings.middle_button == "adjust":
            super().middle_click(position)
        else:
            self._paste_primary()

    def _paste_primary(self) -> None:
        self._paste_after_selection(read_clipboard(primary=True))

    def _paste_after_selection(self, text: str) -> None:
        self.select(self.selection[1])  # or the selection could replace itself
        self.paste_text(text)

    def _indentation(self) -> str:
        before = self.text.between(self.line_start(), self.textCursor().position())
        return before.removesuffix(before.lstrip(" \t")) if self.text.settings.auto_indent else ""

    def _after_move(self, move: QTextCursor.MoveOperation) -> int:
        cursor = self.textCursor()
        cursor.movePosition(move)
        return cursor.position()

    def _move_to(self, position: int, selecting: bool) -> None:
        self.commands.end_script()
        self.select(self.textCursor().anchor() if selecting else position, position)
        self.offer_selection()
