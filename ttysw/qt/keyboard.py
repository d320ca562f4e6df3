"""The keyboard: whether a key is the host's, a command or the program's, and what the program is sent."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence

from ttysw.input.keys import binding_for, encode_key
from ttysw.input.kitty_keys import KeyEvent, encode_with_flags
from ttysw.pty.channel import Channel
from ttysw.qt.input_method import TypedText, backspace
from ttysw.qt.key_events import key_press
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.shortcuts import HISTORY_COMMANDS, command_for, sequences_of
from ttysw.view.row_order import swaps_arrows

if TYPE_CHECKING:
    from ttysw.qt.key_reports import KeyReports

_OTHER_ARROW: dict[int, int] = {Qt.Key.Key_Left: Qt.Key.Key_Right, Qt.Key.Key_Right: Qt.Key.Key_Left}


class Keyboard:
    def __init__(
        self, channel: Channel, view: ScreenView, typed: TypedText, send: Callable[[str | bytes], object]
    ) -> None:
        self._channel, self._view, self._typed = channel, view, typed
        self._screen = view.screen
        self._send = send
        self._reports: KeyReports | None = None  # once a program has asked for kitty's protocol

    def wants_key(self, event: QKeyEvent, host_keys: Sequence[QKeySequence]) -> bool:
        """Whether a key comes to the terminal before the host's shortcuts."""
        if any(sequence in host_keys for sequence in sequences_of(event)):
            return False
        press = key_press(event)
        if self.command_for(event) or binding_for(press, self._view.settings.ttyswrc):
            return True
        return not (press.ctrl and press.shift and not press.name) and bool(encode_key(press, self._screen))

    def command_for(self, event: QKeyEvent) -> str | None:
        command = command_for(event, self._view.settings.shortcuts)
        if command in HISTORY_COMMANDS and self._screen.alternate and self._view.viewport.following:
            return None
        press = key_press(event)
        # A Sun keyboard's Copy, Paste and Find keys can be mapped.
        return None if press.name[:1] == "L" and binding_for(press, self._view.settings.ttyswrc) else command

    def send_key(self, event: QKeyEvent) -> bool:
        """Returns False if the key stands for nothing."""
        event = self._as_it_points(event)
        press, settings = key_press(event), self._view.settings
        binding = binding_for(press, settings.ttyswrc)
        if binding and binding.output:
            self._channel.receive(binding.data)
            return True
        if binding:
            data = binding.data
        elif self._screen.modes.key_flags and self._report_press(event):
            return True
        else:
            line_editor = self._channel.in_line_editor()
            data = encode_key(
                press, self._screen, eight_bit_meta=settings.eight_bit_meta, line_editor=line_editor
            )
        self._send(data)
        return bool(data)

    def _as_it_points(self, event: QKeyEvent) -> QKeyEvent:
        other = _OTHER_ARROW.get(event.key())
        if other is None or not swaps_arrows(self._screen.buffers, self._screen.cursor.y):
            return event
        native = event.nativeScanCode(), 0, event.nativeModifiers()
        return QKeyEvent(event.type(), other, event.modifiers(), *native, "", event.isAutoRepeat())

    def compose(self, event: QInputMethodEvent) -> None:
        """Type what an input method has committed, and show what it is still composing."""
        erased, text = self._typed.edit(event)
        for _ in range(erased):
            self.send_key(backspace())
        if text and self._screen.modes.key_flags:
            _report(self._channel, self._send, KeyEvent("", text=text))
        else:
            self._send(text)
        self._view.show_preedit(event.preeditString())

    def release_key(self, event: QKeyEvent) -> bool:
        return self._reports is not None and self._reports.release(event)

    def release_all(self) -> None:
        if self._reports:
            self._reports.release_all()

    def _report_press(self, event: QKeyEvent) -> bool:
        if self._reports is None:
            from ttysw.qt.key_reports import KeyReports

            self._reports = KeyReports(self._channel.loop, partial(_report, self._channel, self._send))
        return self._reports.press(event)


def _report(channel: Channel, type_text: Callable[[bytes], object], event: KeyEvent) -> bool:
    data = encode_with_flags(event, channel.terminal.modes.key_flags)
    if data:
        # Holding Shift to select or scroll must not bring the view back to the cursor.
        (type_text if event.is_typing else channel.send)(data)
    return bool(data)
