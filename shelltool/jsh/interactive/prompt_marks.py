"""Telling the terminal where prompts and output are (OSC 133), and the directory (OSC 7)."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_REQUEST = "SHELLTOOL_MARK_PROMPTS"
_URL_ESCAPES = {code: f"%{code:02X}" for code in (*range(0x21), ord("%"), 0x7F)}


class PromptMarks:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._wanted = bool(shell.variables.values.get(_REQUEST))
        self._running = False
        if self._wanted:
            shell.variables.unset(_REQUEST)  # a shell started from here may be on another terminal

    def before_prompt(self) -> None:
        if self._wanted:
            path = self._shell.variables.values.get("PWD", "").translate(_URL_ESCAPES)
            self._send(f"7;file://{os.uname().nodename}{path}")
            self._send("133;A")

    def before_command(self) -> None:
        self._running = True
        self._send("133;C")

    def after_command(self) -> None:
        if self._running:
            self._running = False
            self._send(f"133;D;{self._shell.status}")

    def _send(self, text: str) -> None:
        if self._wanted and os.isatty(2):
            self._shell.write_error(f"\x1b]{text}\a")
