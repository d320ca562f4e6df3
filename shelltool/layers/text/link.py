"""Channels multiplexed onto a real terminal, as SXTIOCLINK does it."""

from collections.abc import Callable

from shelltool.layers.text.input.key_translator import KeyTranslator
from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.terminal.detect import detect_capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.emulator import Emulator
from ttysw.loop import Callback, Loop
from ttysw.pty.channel import Channel


class TerminalLink:
    def __init__(self, loop: Loop, fd: int, on_input: Callable[[bytes], object], on_hangup: Callback) -> None:
        self._terminal = RealTerminal(loop, fd)
        self._terminal.on_input = on_input
        self._terminal.on_hangup = on_hangup
        self._capabilities = detect_capabilities()
        self._translator = KeyTranslator(self._terminal, self._capabilities)
        self._multiplexer = Multiplexer(self._terminal, self._capabilities)
        self._channels: list[Channel] = []

    def new_emulator(self) -> Emulator:
        return Emulator(
            self._terminal.columns,
            self._terminal.lines,
            term=self._capabilities.layer_term,
            exact_sun=self._capabilities.exact_sun,
        )

    def add(self, channel: Channel, number: int, is_blocked: Callable[[], bool]) -> None:
        self._channels.append(channel)
        channel.resize(self._terminal.lines, self._terminal.columns)
        self._multiplexer.add(channel, lambda: f"channel {number}", is_blocked)

    def remove(self, channel: Channel) -> None:
        self._channels = [other for other in self._channels if other is not channel]
        self._multiplexer.remove(channel)

    def show(self, channel: Channel) -> None:
        self._multiplexer.show(channel)

    def type(self, channel: Channel, data: bytes) -> None:
        self._translator.send(channel, data)

    def resize(self) -> None:
        self._terminal.read_size()
        for channel in self._channels:
            channel.resize(self._terminal.lines, self._terminal.columns)
        self._multiplexer.resized()

    def close(self) -> None:
        try:
            self._multiplexer.close()
        finally:
            self._terminal.close()
