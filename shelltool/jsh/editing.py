"""Line editing through readline."""

from __future__ import annotations

import io
import os
import readline
import sys
from typing import TYPE_CHECKING

from shelltool.jsh.completion import completions, word_start
from shelltool.jsh.system import encode, from_os, signal

if TYPE_CHECKING:
    from shelltool.jsh.history import History
    from shelltool.jsh.shell import Shell

_WORD_BREAKS = " \t\n;&|<>()`=/'\""


def _for_readline(text: str) -> str:
    return os.fsdecode(encode(text))


def mark_invisible(prompt: str) -> str:
    """Bracket a prompt's escape sequences, so that readline does not count them as columns."""
    if "\x1b" not in prompt or "\x01" in prompt:
        return prompt
    import re

    return re.sub(r"\x1b(\[[0-?]*[ -/]*[@-~]|\].*?(\x07|\x1b\\)|[ -/]*[0-~])", "\x01\\g<0>\x02", prompt)


class Editor:
    def __init__(self, shell: Shell, history: History) -> None:
        self._shell = shell
        self._history = history
        self._next_number = history.first_number  # of the first entry that readline has not been given
        self._prompt = ""
        self._matches: list[str] = []
        self._mode = ""
        self._size: os.terminal_size | None = None
        for stream in (sys.stdin, sys.stdout):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=sys.getfilesystemencoding(), errors="surrogateescape")
        readline.set_auto_history(False)
        readline.set_completer(self._complete)
        readline.set_completer_delims(_WORD_BREAKS)
        self._bind_tab()

    @staticmethod
    def _bind_tab() -> None:
        is_libedit = "libedit" in (readline.__doc__ or "")
        readline.parse_and_bind("bind ^I rl_complete" if is_libedit else "tab: complete")

    def read_line(self, prompt: str) -> str:
        """One line with its newline, or "" at the end of the input."""
        self._follow_options()
        self._follow_history()
        self._follow_window_size()
        self._prompt = prompt
        try:
            return from_os(input(_for_readline(mark_invisible(prompt)))) + "\n"
        except EOFError:
            return ""

    def current_line(self) -> str:
        return self._prompt + from_os(readline.get_line_buffer())

    def _follow_options(self) -> None:
        options = self._shell.options
        mode = "vi" if options.vi else "emacs" if options.emacs or self._mode else ""
        if mode != self._mode:  # until one is chosen, ~/.inputrc decides
            self._mode = mode
            readline.parse_and_bind(f"set editing-mode {mode}")
            self._bind_tab()

    def _follow_history(self) -> None:
        history = self._history
        for entry in history.entries[max(self._next_number - history.first_number, 0) :]:
            text = _for_readline(entry)
            if text != readline.get_history_item(readline.get_current_history_length()):
                try:
                    readline.add_history(text)
                except UnicodeError:  # the locale has changed to one that lacks these characters
                    continue
        self._next_number = history.first_number + len(history.entries)
        while readline.get_current_history_length() > len(history.entries):
            readline.remove_history_item(0)

    def _follow_window_size(self) -> None:
        """A resize while a job had the terminal was signalled to the job alone."""
        size = os.get_terminal_size(0)
        if self._size not in (None, size):
            signal.raise_signal(signal.SIGWINCH)
        self._size = size

    def _complete(self, text: str, index: int) -> str | None:
        if index == 0:
            line = from_os(readline.get_line_buffer()[: readline.get_endidx()])
            # Readline knows nothing of quoting, and replaces only what follows its last break.
            kept = len(line) - len(from_os(text)) - word_start(line)
            self._matches = [_for_readline(word[kept:]) for word in completions(self._shell, line)]
        return self._matches[index] if index < len(self._matches) else None
