"""pyte's `mode`: a real set, which is kept in step with the terminal's modes."""

from collections.abc import Callable, Iterable
from typing import Any

from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

_READING = (
    "__contains__ __iter__ __len__ __eq__ __ne__ __le__ __lt__ __ge__ __gt__ __and__ __or__ __sub__ __xor__ "
    "__rand__ __ror__ __rsub__ __rxor__ copy union intersection difference symmetric_difference isdisjoint "
    "issubset issuperset"
).split()
_WRITING = (
    "__iand__ __ior__ __isub__ __ixor__ add clear discard pop remove update intersection_update "
    "difference_update symmetric_difference_update"
).split()
_KNOWN = frozenset(modes.BITS)


class ModeView(set[int]):
    """As in pyte, changing it only changes the mode, and does not home the cursor or switch screens.

    The keys that mean nothing to the terminal, which pyte lets a program set, are only in the set.
    """

    def __init__(self, terminal: Terminal) -> None:
        super().__init__()
        self._terminal = terminal
        self._bits = 0

    def refresh(self) -> None:
        bits = self._terminal.modes.bits
        if bits != self._bits:
            self._bits = bits
            set.difference_update(self, _KNOWN)
            set.update(self, self._terminal.modes)

    def apply(self) -> None:
        self._bits = self._terminal.modes.bits = modes.bits_of(set.intersection(self, _KNOWN))
        self._terminal.check_dialect()

    def assign(self, keys: Iterable[int]) -> None:
        wanted = list(keys)
        set.clear(self)
        set.update(self, wanted)
        self.apply()

    def __repr__(self) -> str:
        return repr(self.copy())

    def __reduce__(self) -> tuple[Any, ...]:
        return set, ([*self],)  # a copy is a plain set, which stays as it is


def _in_step(name: str) -> Callable[..., Any]:
    method, writes = getattr(set, name), name in _WRITING

    def call(self: ModeView, *arguments: Any) -> Any:
        self.refresh()
        result = method(self, *arguments)
        if writes:
            self.apply()
        return result

    return call


for _name in (*_READING, *_WRITING):
    setattr(ModeView, _name, _in_step(_name))
