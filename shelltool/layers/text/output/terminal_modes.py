"""Which modes are on in the real terminal, so that only the changes are sent and all can be undone."""

from collections.abc import Callable

from shelltool.layers.text.output import mode_switches
from shelltool.layers.text.output.mode_switches import BRACKET_PASTES, PLAIN_PASTES, Switches
from shelltool.layers.text.terminal.capabilities import Capabilities


class TerminalModes:
    def __init__(self, capabilities: Capabilities, emit: Callable[[str], object]) -> None:
        self._capabilities = capabilities
        self._emit = emit
        self._lasting: Switches = {}
        self._untracked: Switches = {}
        self._keeps_brackets = False

    @property
    def keeps_brackets(self) -> bool:
        """Whether bracketed paste is on for our own sake, whatever the program wants."""
        return self._keeps_brackets

    def keep_brackets(self, on: bool) -> None:
        if self._capabilities.brackets_pastes:
            self._keeps_brackets = on
            self._emit(BRACKET_PASTES if on else PLAIN_PASTES)

    def set_lasting(self, new: Switches) -> None:
        old = self._lasting
        self.assume_lasting(new)
        self._emit(mode_switches.change(old, self._lasting))

    def set_untracked(self, new: Switches) -> None:
        self._emit(mode_switches.change(self._untracked, new))
        self._untracked = new

    def assume_lasting(self, switches: Switches) -> None:
        """A program's own bytes have turned these on."""
        self._lasting = dict(switches)
        if self._keeps_brackets:
            self._lasting.pop(BRACKET_PASTES, None)

    def assume_untracked(self, switches: Switches) -> None:
        self._untracked = switches
