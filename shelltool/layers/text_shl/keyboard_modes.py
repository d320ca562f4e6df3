"""Hints and copy mode on a text terminal: their keys, and what comes of them."""

import os
import re
import subprocess
from collections.abc import Callable

from shelltool.layers.group import Layer
from shelltool.layers.text_shl.split_screen import SplitScreen
from shelltool.layers.text_shl.typed_keys import take_key
from ttysw.input.paste import has_several_lines, paste_bytes
from ttysw.pty.channel import Channel
from ttysw.pty.named_files import ELSEWHERE, file_refusal, resolve_path
from ttysw.view.copy_mode import CopyMode
from ttysw.view.hints import Hints
from ttysw.view.keyboard_mode import Outcome, key_name
from ttysw.vt import modes


class KeyboardModes:
    """`name_of` names a function key, and `copy` puts text on the real terminal's clipboard."""

    def __init__(
        self, splits: SplitScreen, name_of: Callable[[bytes], str], copy: Callable[[str], object], style: str
    ) -> None:
        self._splits, self._name_of, self._copy, self._style = splits, name_of, copy, style
        self._copied = ""  # not every terminal lets us set its clipboard
        self._openers: list[subprocess.Popen[bytes]] = []

    def begin(self, command: str, layer: Layer) -> str:
        """The layer has just been resumed. Returns a line for the user, if any."""
        if command == "paste":
            return self._paste(layer.channel, self._copied) if self._copied else "nothing has been copied"
        pane = self._splits.take_pane(layer)
        if pane is None:
            return "this terminal cannot move its cursor, which hints and copy mode need"
        if command == "hints":
            pane.mode = Hints(pane.screen, pane.viewport, pane.area.lines)
        else:
            pane.mode = CopyMode(pane.screen, pane.viewport, pane.selection, self._style, pane.area.lines)
        self._splits.redraw(pane)
        return ""

    def type(self, typed: bytes) -> tuple[bytes, str | None]:
        """Returns the bytes after the first key and, if that ended the mode, a line for the user."""
        pane = self._splits.taken
        assert pane is not None and pane.mode is not None
        press, rest = take_key(typed, self._name_of)
        outcome = press and pane.mode.press(
            key_name(press.name or press.text, ctrl=press.ctrl, alt=press.meta)
        )
        self._splits.redraw(pane)
        if not outcome:
            return rest, None
        self._splits.release_pane()
        return rest, self._carry_out(outcome, pane.channel)

    def _carry_out(self, outcome: Outcome, channel: Channel) -> str:
        action, text = outcome
        if action == "cancel":
            return ""
        if action == "paste":
            return self._paste(channel, text)
        refusal = "" if action == "copy" else self._open(outcome, channel)
        if action == "copy" or refusal:
            self._copied = text
            self._copy(text)
        return f"{refusal}; copied instead" if refusal else ""

    def _paste(self, channel: Channel, text: str) -> str:
        bracketed = modes.BRACKETED_PASTE in channel.terminal.modes
        if has_several_lines(text) and not bracketed and channel.in_line_editor():
            return "not pasted: the program would run each line as a command"
        channel.send(paste_bytes(text, bracketed))
        return ""

    def _open(self, outcome: Outcome, channel: Channel) -> str:
        target = outcome.text
        if outcome.action == "open_path":
            path = resolve_path(target, channel)
            if refusal := ELSEWHERE if path is None else file_refusal(path):
                return refusal
            target = path or ""
        elif not re.match(r"(?ai)(https?|ftp)://|mailto:", target):
            return "Only web and mail links are opened"
        if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            return "There is no desktop to open this on"
        self._openers = [each for each in self._openers if each.poll() is None]
        null = subprocess.DEVNULL
        try:
            self._openers.append(
                subprocess.Popen(
                    ["xdg-open", target], stdin=null, stdout=null, stderr=null, start_new_session=True
                )
            )
        except OSError as error:
            return f"xdg-open: {error.strerror}"
        return ""
