"""Keeping the layers' colour scheme the same as the real terminal's."""

from collections.abc import Callable

from shelltool.layers.group import Group, Layer
from shelltool.layers.text.terminal import colours
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.vt.modes import SCHEME_REPORTS


class SchemeFollower:
    def __init__(
        self,
        group: Group,
        terminal: RealTerminal,
        capabilities: Capabilities,
        expect: Callable[[int], object],
    ) -> None:
        self._group = group
        self._terminal = terminal
        self._expect = expect
        self._asked = False
        self._understood = capabilities.dialect is not None and not capabilities.exact_sun
        self._scheme = self._partial = colours.likely_scheme(capabilities.term)

    def subscribe(self, on: bool) -> None:
        if self._understood:
            self._terminal.own_modes = b"\x1b[?2031h" if on else b""
            self._terminal.write(self._terminal.own_modes or b"\x1b[?2031l")

    def ask(self) -> None:
        if self._understood:
            self._asked = True
            self._expect(2)
            self._terminal.write(colours.QUESTION)

    def add(self, layer: Layer) -> None:
        def ask_once_wanted(_: object) -> None:
            if self._asked:
                unsubscribe()
            elif SCHEME_REPORTS in layer.channel.terminal.modes:
                self.ask()

        unsubscribe = layer.channel.subscribe(ask_once_wanted)
        layer.channel.terminal.palette.scheme = self._scheme
        self._group.window_changed()

    def take(self, answer: bytes) -> None:
        """An answer to `ask`, or the terminal's news of a change."""
        if answer.startswith(b"\x1b["):
            self.ask()
            return
        self._partial = colours.with_answer(self._partial, answer)
        if answer.startswith(b"\x1b]11;"):  # it comes last, and programs should hear of one change
            self._scheme = self._partial
            for layer in self._group.layers:
                layer.channel.terminal.palette.scheme = self._scheme
            self._group.window_changed()
