"""Asking the real terminal for the keys that the layer with the keyboard wants, and for no longer."""

import re
import time
from collections.abc import Callable

from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.pty.channel import Channel
from ttysw.vt.key_flags import ALL_KEYS, ALTERNATE_KEYS, DISAMBIGUATE, TEXT

# What changes the screen, each of which has a stack of its own, or undoes what we asked for.
_INTERFERES = re.compile(rb"\x1b(?:c|\[(?:!p|>[0-9;]*[hlmn]|\?(?:[0-9]*;)*(?:47|104[79])(?:;[0-9]*)*[hlr]))")
_POP = b"\x1b[<u"
_IN_FLIGHT = 2.0  # seconds for which keys may still come in a protocol that we have turned off


class KeyboardProtocols:
    """We ask for kitty's protocol and for modifyOtherKeys, and the terminal uses the best that it has.

    At most one entry of ours is on its stacks, and that is on the stack of the screen that it shows.
    """

    def __init__(self, capabilities: Capabilities, focused: Callable[[], Channel | None]) -> None:
        self._focused = focused
        self._understood = capabilities.dialect is not None and not capabilities.exact_sun
        self._is_kitty = "kitty" in capabilities.term  # it has no modifyOtherKeys
        self._flags = self._level = 0
        self._popped_at = -_IN_FLIGHT

    @property
    def in_use(self) -> bool:
        """Whether keys may come in a form that we asked for, and the layer did not."""
        return bool(self._flags) or time.monotonic() - self._popped_at < _IN_FLIGHT

    def around(self, output: bytes) -> bytes:
        """Output for the terminal, with whatever brings its keyboard up to date."""
        flags, level = self._wanted()
        if not (flags or level or self._flags or self._level):
            return output
        interferes = _INTERFERES.search(output) is not None
        pop = request = b""
        if interferes or flags != self._flags:
            if self._flags:
                pop, self._popped_at = _POP, time.monotonic()
            request = b"\x1b[>%du" % flags if flags else b""
        if (level != self._level or (interferes and level)) and not self._is_kitty:
            request += b"\x1b[>4;%dm" % level if level else b"\x1b[>4;m"
        self._flags, self._level = flags, level
        return pop + output + request if interferes else pop + request + output

    def _wanted(self) -> tuple[int, int]:
        channel = self._focused() if self._understood else None
        if channel is None:
            return 0, 0
        flags, level = channel.terminal.modes.key_flags, channel.terminal.modes.modify_other_keys
        if not flags and not (level and self._is_kitty):
            return 0, level
        # More than the layer asked for, so that our own keys are found on any layout.
        return flags | DISAMBIGUATE | ALTERNATE_KEYS | (TEXT if flags & ALL_KEYS else 0), 2
