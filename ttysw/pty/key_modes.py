"""Turning off the keyboard protocols and reports that a killed program left on, once its shell is back."""

import os
import time
from contextlib import suppress
from dataclasses import dataclass

from ttysw.system.processes import describe, runs_interactive_shell
from ttysw.vt.modes import SCHEME_REPORTS, SIZE_REPORTS, bits_of
from ttysw.vt.terminal import Terminal

_SHELLS_WITH_PROTOCOLS = ("fish", "zsh", "nu", "elvish", "xonsh")  # they may ask for one at their prompt
_IN_FLIGHT = 2.0  # seconds for which a group's client may still encode keys the old way
_MAIN, _ALTERNATE, _OTHER_KEYS, _REPORTS = range(4)
_REPORT_BITS = bits_of([SCHEME_REPORTS, SIZE_REPORTS])
_UNDO = {
    _MAIN: b"\x1b[<99u",
    _ALTERNATE: b"\x1b[<99u",
    _OTHER_KEYS: b"\x1b[>4m",
    _REPORTS: b"\x1b[?2031;2048l",
}


@dataclass(repr=False, eq=False)
class _Request:
    value: tuple[int, ...]
    owner: int  # the process group that had the pty when we saw it
    abandoned: bool = False


class KeyModeGuard:
    """It watches the two stacks of flags, modifyOtherKeys, and modes 2031 and 2048.

    Its methods return the output that undoes them, so that a group's clients and a real terminal follow.
    """

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._requests: dict[int, _Request] = {}
        self._undone_at = -_IN_FLIGHT

    @property
    def undone_lately(self) -> bool:
        return not self._terminal.modes.key_flags and time.monotonic() - self._undone_at < _IN_FLIGHT

    def after_output(self, fd: int) -> bytes:
        foreground = self._note_requests(fd)
        others = [each for each in self._requests.values() if each.owner != foreground and not each.abandoned]
        if others and _shell(foreground):
            for request in others:
                request.abandoned = True
        return self._undo()

    def before_input(self, fd: int) -> bytes:
        """A program may have ended before we read its request, which then looked like the shell's."""
        foreground = self._note_requests(fd)
        if self._requests and (shell := _shell(foreground)):
            for request in self._requests.values():
                request.abandoned |= request.owner != foreground or shell not in _SHELLS_WITH_PROTOCOLS
        return self._undo()

    def _note_requests(self, fd: int) -> int:
        """Returns the process group in the foreground, or 0 if there is nothing to watch."""
        main, alternate = self._terminal.key_flags.stacks
        level = self._terminal.modes.modify_other_keys
        reports = self._terminal.modes.bits & _REPORT_BITS
        foreground = 0
        if main or alternate or level or reports or self._requests:
            with suppress(OSError):
                foreground = os.tcgetpgrp(fd)
            for mode, value in enumerate((tuple(main), tuple(alternate), (level,), (reports,))):
                if not any(value):
                    self._requests.pop(mode, None)
                elif mode not in self._requests or self._requests[mode].value != value:
                    self._requests[mode] = _Request(value, foreground)
        return foreground

    def _undo(self) -> bytes:
        """The stack of the other screen is out of output's reach, and waits until that screen is shown."""
        if not self._requests:
            return b""
        hidden = _MAIN if self._terminal.alternate else _ALTERNATE
        due = [mode for mode, request in self._requests.items() if request.abandoned and mode != hidden]
        for mode in due:
            del self._requests[mode]
            if mode != _REPORTS:
                self._undone_at = time.monotonic()
        return b"".join(_UNDO[mode] for mode in due)


def _shell(process_group: int) -> str:
    """The name of the interactive shell that leads the group, if one does."""
    process = describe(process_group) if process_group > 0 else None
    return process.command if process and runs_interactive_shell(process) else ""
