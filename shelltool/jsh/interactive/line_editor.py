"""Line editing through readline.

Text goes to it in the shell's own form, which gives the same bytes whatever the locale has become.
"""

from __future__ import annotations

import io
import os
import readline
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from shelltool.jsh.errors import Interrupted
from shelltool.jsh.interactive.completion import completions, word_start
from shelltool.jsh.system import signal
from shelltool.jsh.system.strings import from_os

if TYPE_CHECKING:
    from shelltool.jsh.state.history import History
    from shelltool.jsh.state.shell import Shell

# No quote is among them: readline would close one that began the word, after we already had.
_WORD_BREAKS = " \t\n;&|<>()`=/"
_PLAIN_TERMINALS = ("", "dumb", "unknown", "emacs", "vt52")  # would show the request for bracketed paste


def _call_library(name: str, *arguments: None) -> bool:
    """Call a function of readline's that Python's module leaves out. False if it cannot be reached."""
    try:
        import ctypes

        function = ctypes.PyDLL(getattr(readline, "__file__", None))[name]
    except (ImportError, OSError, AttributeError):
        return False
    function(*arguments)
    return True


def _printed_newline_at_end_of_input() -> bool:
    """Readline 8.2 and later print one as they turn bracketed paste off. Python's module does not say so."""
    try:
        import ctypes

        library = ctypes.PyDLL(getattr(readline, "__file__", None))
        at_end = ctypes.c_int.in_dll(library, "rl_eof_found").value
        variable_value = library.rl_variable_value
    except (ImportError, OSError, AttributeError, ValueError):
        return False
    variable_value.restype = ctypes.c_char_p
    return bool(at_end and variable_value(b"enable-bracketed-paste") == b"on")


def _bind_keys() -> None:
    if "libedit" in (readline.__doc__ or ""):
        readline.parse_and_bind("bind ^I rl_complete")
        return
    # Python has made Tab a plain character and turned bracketed paste off. ~/.inputrc has the last word.
    readline.parse_and_bind("set editing-mode emacs")
    readline.parse_and_bind("tab: complete")
    if os.environ.get("TERM", "") not in _PLAIN_TERMINALS:
        readline.parse_and_bind("set enable-bracketed-paste on")
    if not _call_library("rl_read_init_file", None):  # Python's wrapper turns bracketed paste off again
        with suppress(OSError):
            readline.read_init_file()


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
        self._matches: list[str] = []
        self._mode = ""
        self._size: os.terminal_size | None = None
        for stream in (sys.stdin, sys.stdout):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=sys.getfilesystemencoding(), errors="surrogateescape")
        readline.set_auto_history(False)
        readline.set_completer(self._complete)
        readline.set_completer_delims(_WORD_BREAKS)
        _bind_keys()

    @staticmethod
    def is_usable() -> bool:
        """Python has no stream for a descriptor that was closed at its start, and input() needs all three."""
        return None not in (sys.stdin, sys.stdout, sys.stderr) and os.isatty(0) and os.isatty(1)

    def read_line(self, prompt: str) -> str:
        """One line with its newline, or "" at the end of the input."""
        self._follow_options()
        self._follow_history()
        self._follow_window_size()
        try:
            return from_os(input(mark_invisible(prompt))) + "\n"
        except EOFError:
            return ""

    def has_ended_line(self) -> bool:
        """After the end of the input: whether the cursor has already left the prompt's line."""
        return self.is_usable() and _printed_newline_at_end_of_input()

    def redraw(self, prompt: str) -> None:
        """Show the line being edited again, after other output."""
        if not _call_library("rl_forced_update_display"):
            self._shell.write_error(prompt + from_os(readline.get_line_buffer()))

    def _follow_options(self) -> None:
        options = self._shell.options
        mode = "vi" if options.vi else "emacs" if options.emacs or self._mode else ""
        if mode != self._mode:  # until one is chosen, ~/.inputrc decides
            self._mode = mode
            readline.parse_and_bind(f"set editing-mode {mode}")

    def _follow_history(self) -> None:
        history = self._history
        for index in range(max(self._next_number - history.first_number, 0), len(history.entries)):
            if index == 0 or history.entries[index] != history.entries[index - 1]:
                readline.add_history(history.entries[index])
        self._next_number = history.next_number
        while readline.get_current_history_length() > len(history.entries):
            readline.remove_history_item(0)

    def _follow_window_size(self) -> None:
        """Readline hears nothing of a resize while a job has the terminal, or once WINCH has had a trap."""
        size = os.get_terminal_size(0)
        if self._size not in (None, size) and not _call_library("rl_reset_screen_size"):
            signal.raise_signal(signal.SIGWINCH)
        self._size = size

    def _complete(self, text: str, index: int) -> str | None:
        traps = self._shell.traps
        interrupting = traps.interrupting
        try:
            if index == 0:
                self._find_matches(from_os(text))
            return self._matches[index] if index < len(self._matches) else None
        except Interrupted:  # readline lets no exception out, so Ctrl-C can end only the search
            traps.discard(signal.SIGINT)
            traps.interrupting = interrupting
            return None

    def _find_matches(self, text: str) -> None:
        typed, cursor = readline.get_line_buffer(), readline.get_endidx()
        line = from_os(typed[:cursor])
        # Readline knows nothing of quoting, and replaces only what follows its last break.
        kept = len(line) - len(text) - word_start(line)
        self._matches = [word[kept:] for word in completions(self._shell, line, typed[cursor:])]
