"""A channel group multiplexed onto a real terminal, as SXTIOCLINK does it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from shelltool.layers.text.output.multiplexer import Display
from shelltool.layers.text.terminal.device import Terminal
from ttysw.vt.emulator import Emulator

if TYPE_CHECKING:
    from shelltool.layers.sxt import ChannelGroup, VirtualTty


class TerminalLink:
    def __init__(self, group: ChannelGroup, fd: int) -> None:
        self._group = group
        self._terminal = Terminal(group.loop, fd)
        self._terminal.on_input = group.type
        self._terminal.on_hangup = group.close
        self._display = Display(self._terminal)

    def begin(self) -> None:
        for tty in self._group.ttys.values():
            self.add(tty)
        self.show(self._group.ttys[self._group.controlling])

    def new_emulator(self) -> Emulator:
        capabilities = self._display.capabilities
        return Emulator(
            self._terminal.columns,
            self._terminal.lines,
            term=capabilities.layer_term,
            exact_sun=capabilities.exact_sun,
        )

    def add(self, tty: VirtualTty) -> None:
        tty.channel.resize(self._terminal.lines, self._terminal.columns)
        self._display.add(tty.channel, lambda: f"channel {tty.number}", lambda: tty.loblk)

    def remove(self, tty: VirtualTty) -> None:
        self._display.remove(tty.channel)

    def show(self, tty: VirtualTty) -> None:
        self._display.show(tty.channel)

    def type(self, tty: VirtualTty, data: bytes) -> None:
        self._display.keyboard.send(tty.channel, data)

    def resize(self) -> None:
        self._terminal.read_size()
        for tty in self._group.ttys.values():
            tty.channel.resize(self._terminal.lines, self._terminal.columns)
        self._display.resized()

    def close(self) -> None:
        try:
            self._display.close()
        finally:
            self._terminal.close()
