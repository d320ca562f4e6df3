"""Keys of the real terminal, translated to what the layer's program expects."""

import re
import termios
from collections.abc import Callable
from functools import cached_property

from shelltool.layers.text.input.kitty_translator import KittyTranslator
from shelltool.layers.text.input.reader import PASTE_END, PASTE_START, Paste
from shelltool.layers.text.terminal.capabilities import Capabilities
from shelltool.layers.text.terminal.device import RealTerminal
from ttysw.input.key_decoding import encode_again
from ttysw.input.keys import KeyPress, encode_key
from ttysw.loop import Timer
from ttysw.pty.channel import Channel
from ttysw.vt import modes

_KEY_TIME = 0.05  # the most that lies between two bytes of one key, on a slow line
_SIGNAL_CHARACTERS = (termios.VINTR, termios.VQUIT, termios.VSUSP)
_LETTERED = {"A": "Up", "B": "Down", "C": "Right", "D": "Left", "H": "Home", "F": "End"}
_NUMBERED = {2: "Insert", 3: "Delete", 5: "PgUp", 6: "PgDn"} | {
    number: f"F{n}" for n, number in enumerate((15, 17, 18, 19, 20, 21, 23, 24), 5)
}
_XTERM_KEYS = {
    **{f"\x1b{lead}{letter}".encode(): KeyPress(name) for letter, name in _LETTERED.items() for lead in "[O"},
    **{f"\x1bO{letter}".encode(): KeyPress(f"F{n}") for n, letter in enumerate("PQRS", 1)},
    **{f"\x1b[{number}~".encode(): KeyPress(name) for number, name in _NUMBERED.items()},
}


class KeyTranslator:
    def __init__(self, terminal: RealTerminal, capabilities: Capabilities) -> None:
        self._terminal = terminal
        self._loop = terminal.loop
        self._erase = bytes([terminal.control_characters.get(termios.VERASE, 0x7F)])
        self._capabilities = capabilities
        self._keys = _XTERM_KEYS | capabilities.keys
        self._all = _any_of(self._keys)
        self._unlike_xterm = _any_of(capabilities.keys)
        self._starts = {key[:n] for key in self._keys for n in range(1, len(key))}
        self._held = b""
        self._timer: Timer | None = None
        self._paste_target: Channel | None = None
        self._brackets = False

    def paste(self, channel: Channel | None, piece: Paste) -> None:
        """All of a paste goes where its start went, in brackets only if that program has asked for them."""
        if piece.first:
            self._paste_target = channel
            self._brackets = channel is not None and modes.BRACKETED_PASTE in channel.terminal.modes
        data = piece.data
        if self._paste_target and (tty := self._paste_target.tty_modes()) and tty.signals:
            # The tty would turn these into signals, and no program would see them.
            data = data.translate(None, bytes(tty.cc[index] for index in _SIGNAL_CHARACTERS))
        if self._brackets:
            data = PASTE_START * piece.first + data + PASTE_END * piece.last
        if data and self._paste_target:
            self._paste_target.send(data)
        if piece.last:
            self._paste_target = None

    def forget(self, channel: Channel) -> None:
        if self._paste_target is channel:
            self._paste_target = None

    def send(self, channel: Channel, typed: bytes) -> None:
        flags, keyboard = channel.terminal.modes.key_flags, self._terminal.keyboard
        if not flags and keyboard and keyboard.in_use:
            typed = encode_again(typed, channel.terminal)
        if self._capabilities.speaks_as(channel.terminal):
            # Even a Sun terminal like the layer cannot see that a line editor has the layer's tty.
            suns = None if channel.terminal.exact_sun else self._all
            self._send(channel, typed, suns if channel.terminal.sun else self._unlike_xterm)
            return
        if (tty := channel.tty_modes()) and typed == self._erase and tty.cc[termios.VERASE] in b"\b\x7f":
            typed = bytes(
                [tty.cc[termios.VERASE]]
            )  # the layer was started from a terminal with the other one
        if self._timer:
            self._timer.cancel()
        typed, self._held = self._held + typed, b""
        if self._capabilities.dialect is None:  # perhaps on a wire, where a key comes byte by byte
            self._held = next((typed[-n:] for n in range(8, 0, -1) if typed[-n:] in self._starts), b"")
        if self._held:
            self._timer = self._loop.call_later(_KEY_TIME, self._releaser(channel))
        self._send(channel, typed[: len(typed) - len(self._held)], self._all)

    def name_of(self, sequence: bytes) -> str:
        return self._keys[sequence].name if sequence in self._keys else ""

    @cached_property
    def _kitty(self) -> KittyTranslator:
        return KittyTranslator(self._keys, self._erase)

    def _releaser(self, channel: Channel) -> Callable[[], None]:
        def release() -> None:
            held, self._held = self._held, b""
            self._send(channel, held, None)

        return release

    def _send(self, channel: Channel, typed: bytes, keys: re.Pattern[bytes] | None) -> None:
        if channel.terminal.modes.key_flags:
            typed = self._kitty.translate(typed, channel.terminal)
        elif keys:
            typed = keys.sub(
                lambda match: encode_key(
                    self._keys[match[0]], channel.terminal, line_editor=channel.in_line_editor()
                ),
                typed,
            )
        if typed:
            channel.send(typed)


def _any_of(keys: dict[bytes, KeyPress]) -> re.Pattern[bytes] | None:
    return re.compile(b"|".join(map(re.escape, sorted(keys, key=len, reverse=True)))) if keys else None
