"""The flags of kitty's keyboard protocol. The main and the alternate screen each have a stack of them."""

from typing import Final

from ttysw.vt.mode_set import ModeSet

DISAMBIGUATE: Final = 1
EVENT_TYPES: Final = 2
ALTERNATE_KEYS: Final = 4
ALL_KEYS: Final = 8
TEXT: Final = 16
ALL_FLAGS: Final = 31

_DEPTH = 16


class KeyFlags:
    """It keeps `modes.key_flags`, which the dialect depends on, equal to the top of the visible stack."""

    def __init__(self, modes: ModeSet) -> None:
        self._modes = modes
        self._alternate = False
        self.stacks: tuple[list[int], list[int]] = ([], [])  # main, alternate

    def show_alternate(self, on: bool) -> None:
        self._alternate = on
        self._publish()

    def push(self, flags: int) -> None:
        stack = self.stacks[self._alternate]
        stack.append(flags & ALL_FLAGS)
        del stack[:-_DEPTH]
        self._publish()

    def pop(self, count: int) -> None:
        del self.stacks[self._alternate][-max(count, 1) :]
        self._publish()

    def replace(self, flags: int) -> None:
        self.pop(1)
        self.push(flags)

    def clear(self) -> None:
        self.stacks = [], []
        self._publish()

    def load(self, stacks: list[list[int]], alternate: bool) -> None:
        """From a snapshot. Raises TypeError or ValueError if these are not two lists of numbers."""
        main, other = ([flags & ALL_FLAGS for flags in stack[-_DEPTH:]] for stack in stacks)
        self.stacks = main, other
        self.show_alternate(alternate)

    def _publish(self) -> None:
        stack = self.stacks[self._alternate]
        self._modes.key_flags = stack[-1] if stack else 0


def is_flags_report(reply: bytes) -> bool:
    return reply.startswith(b"\x1b[?") and reply.endswith(b"u")
