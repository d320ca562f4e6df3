"""A view of the log, whose keys go to the command, to the history or straight to the program."""

import termios
from functools import partial

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QTextCursor

from ttysw.input.keys import KeyPress, binding_for, encode_key
from ttysw.input.paste import has_several_lines
from ttysw.qt import shortcuts
from ttysw.qt.clipboard import confirm_paste
from ttysw.qt.key_events import key_press
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.command_line import CommandLine, without_controls
from ttysw.qt.scrolling.edit_commands import EditCommands
from ttysw.qt.scrolling.edit_view import EditView, character_of
from ttysw.qt.scrolling.log import Log
from ttysw.qt.widget import TerminalWidget
from ttysw.ttyswrc import Binding

_TERMINAL_SHORTCUTS = ("zoom_in", "zoom_out", "zoom_reset", "clear_history", "hints", "copy_mode")


class LogView(EditView):
    plain_shortcuts = False

    def __init__(
        self,
        commands: EditCommands,
        appearance: Appearance,
        log: Log,
        line: CommandLine,
        terminal: TerminalWidget,
    ) -> None:
        super().__init__(commands, appearance)
        self.setAccessibleName("Log")
        self._log = log
        self._line = line
        self._terminal = terminal
        self.verticalScrollBar().rangeChanged.connect(self._reach_screen_top)

    @property
    def _in_history(self) -> bool:
        """Whether typing would edit the history."""
        return not self._log.read_only and self.selection[0] < self._log.prompt.position()

    def caret(self) -> QTextCursor | None:
        if self._log.local_editing or self._in_history:
            return self.textCursor()
        return None if self._terminal.channel.terminal.cursor.hidden else self._log.program_cursor

    def scroll_to_end(self) -> None:
        self._reach_screen_top()
        super().scroll_to_end()

    def line_start(self) -> int:
        start = self._log.command_start
        return max(super().line_start(), start if self.textCursor().position() >= start else 0)

    def paste_text(self, text: str) -> None:
        if self._in_history:
            super().paste_text(text)
        elif not self._line.check_tty():
            self._go_to_prompt()
            self._terminal.paste(text)
        elif has_several_lines(text) and self.appearance.settings.confirm_paste:
            confirm_paste(self, text, partial(self.type_text, text))
        else:
            self.text.undo_list.begin_step()
            self.type_text(text)

    def type_text(self, text: str) -> None:
        if self._in_history:
            super().type_text(text)
            return
        local = self._line.check_tty()
        self._go_to_prompt()
        lines, newline, rest = without_controls(text).rpartition("\n")
        if not local:
            self._terminal.send(lines + newline + rest)
            return
        if newline:
            self.insert_typed(lines)
            self._submit()
        if rest:
            self.insert_typed(rest)

    def commit(self, event: QInputMethodEvent) -> None:
        if self._in_history or self._line.check_tty() or not event.replacementLength():
            super().commit(event)
        else:  # the program edits the line, and its echo may not have come yet
            self._terminal.inputMethodEvent(event)

    def wants_key(self, event: QKeyEvent) -> bool:
        if self.command_for(event):
            return True
        event.ignore()
        QCoreApplication.sendEvent(self._terminal, event)
        return event.isAccepted()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        press = key_press(event)
        local = self._line.check_tty()
        if binding := binding_for(press, self.appearance.settings.ttyswrc):
            text = binding.data.decode(errors="replace")
            if local and not binding.output and without_controls(text) == text.replace("\r", "\n"):
                self.type_text(text)
            else:
                self._pass_on(event, press, binding)
        elif command := self.command_for(event):
            command()
        elif shortcut := shortcuts.command_for(event, self.appearance.settings.shortcuts):
            if shortcut in _TERMINAL_SHORTCUTS:
                QCoreApplication.sendEvent(self._terminal, event)
        elif local and self._line.act_on(character_of(press)):
            self._go_to_prompt()
        elif self._in_history and self.edit_key(event, press):
            pass
        elif not (local and self._edit_command(event, press)):
            self._pass_on(event, press)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._terminal.keyReleaseEvent(event)  # it reports only the keys that we passed on

    def _edit_command(self, event: QKeyEvent, press: KeyPress) -> bool:
        settings, character = self.text.settings, character_of(press)
        erasers = {
            self._line.character(termios.VERASE): "\b",
            self._line.character(termios.VWERASE): settings.delete_word,
            self._line.character(termios.VKILL): settings.delete_line,
        }
        character = erasers.get(character, character)
        erasing = character in (*erasers.values(), settings.delete_char) or press.name in (
            "Delete",
            "BackSpace",
        )
        if erasing or character >= " " or character in ("\t", "\n", "\r"):
            self._go_to_prompt()
        if character in ("\n", "\r"):
            self._submit()
        elif erasing and not self._log.has_command:
            return False  # the tty may hold some text of its own
        elif character != character_of(press):
            self.edit_character(character)
        else:
            return self.edit_key(event, press)
        return True

    def _submit(self) -> None:
        line, commands = self._line, self.commands

        def step() -> bool:
            line.submit()
            return True

        commands.perform(step)
        commands.end_script()
        self._go_to_prompt()

    def _pass_on(self, event: QKeyEvent, press: KeyPress, binding: Binding | None = None) -> None:
        if not binding.output if binding else encode_key(press, self._terminal.channel.terminal):
            self._line.hand_over()
            self._go_to_prompt()
        event.setAccepted(self._terminal.send_key(event))

    def _go_to_prompt(self) -> None:
        bar = self.verticalScrollBar()
        top = bar.value()
        if self.selection[0] < self._log.command_start:
            self.commands.end_script()
            self.select(self._log.end)
        if self.text.settings.insert_makes_caret_visible:
            self.scroll_to_end()
        else:
            bar.setValue(top)

    def _reach_screen_top(self) -> None:
        """Let the view scroll past the end, so that a cleared screen looks clear."""
        bar = self.verticalScrollBar()
        bar.setMaximum(max(bar.maximum(), self._log.screen_top.block().firstLineNumber()))
