"""The terminal with no descriptor, clock or widget: bytes go in, and typed events come out."""

from functools import cached_property
from typing import TYPE_CHECKING

from ttysw.buffer.limits import MAX_SIZE
from ttysw.events import (
    Event,
    MoveWindow,
    ResizeText,
    ResizeWindow,
    WindowAction,
    WindowCommand,
    WindowRequest,
)
from ttysw.input.key_capabilities import key_capability
from ttysw.reading.readable import Readable
from ttysw.vt.dispatcher import Dispatcher
from ttysw.vt.host import Policy, WindowState
from ttysw.vt.terminal import DEFAULT_HISTORY, Terminal

if TYPE_CHECKING:
    from ttysw.compat.screen import Screen

__all__ = ["Emulator", "Policy", "WindowState"]


class Emulator(Readable):
    def __init__(
        self,
        columns: int = 80,
        lines: int = 35,
        *,
        term: str = "sun-cmd",
        history: int = DEFAULT_HISTORY,
        policy: Policy | None = None,
        exact_sun: bool = True,
    ) -> None:
        self.term = term
        self.terminal = self._vt = Terminal(columns, lines, term=term, history=history)
        self.terminal.key_capability = key_capability
        self.terminal.exact_sun = exact_sun
        self.policy = policy or Policy()
        self._parser = Dispatcher(self.terminal).parser

    @cached_property
    def screen(self) -> "Screen":
        """The terminal with pyte's interface. Our own programs never ask for it, and so never load pyte."""
        from ttysw.compat.screen import Screen

        return Screen._over(self.terminal)

    @property
    def policy(self) -> Policy:
        return self.terminal.policy

    @policy.setter
    def policy(self, policy: Policy) -> None:
        self.terminal.policy = policy

    @property
    def window(self) -> WindowState:
        return self.terminal.window

    @window.setter
    def window(self, window: WindowState) -> None:
        self.terminal.window = window

    def feed(self, data: bytes) -> list[Event]:
        """Interpret all of the data, in a pretend window that does whatever is asked of it."""
        data = bytes(data)
        events: list[Event] = []
        at = 0
        while True:
            at = self.advance(data, at)
            for event in self.take_events():
                events.append(event)
                if isinstance(event, WindowRequest):
                    self._pretend(event)
            if at == len(data):
                return events

    def advance(self, data: bytes, start: int = 0, *, paging: bool = False) -> int:
        """Interpret as far as a window request, an option or a page's end. Return the offset reached."""
        self._parser.paging = paging
        return self._parser.parse(data, start)

    def take_events(self) -> list[Event]:
        events, self.terminal.events = self.terminal.events, []
        return events

    @property
    def unfinished(self) -> bytes:
        """The start of the sequence or character that the input so far ends inside."""
        return bytes(self._parser.unfinished)

    def snapshot(self, *, images: bool = True, with_history: bool = True) -> bytes:
        """Without its images, even the first release can read it."""
        from ttysw.vt import snapshot

        return snapshot.dump(self.terminal, self.unfinished, images=images, with_history=with_history)

    def restore(self, data: bytes) -> None:
        """Take on a snapshot's state, or raise ValueError and change nothing. The host's settings stay."""
        from ttysw.vt import snapshot

        source, unfinished = snapshot.parse(data)
        if source.sun != self.terminal.sun:
            raise ValueError(f"the snapshot is not in the dialect of {self.term}")
        self._become(source, unfinished)

    def take_over(self, other: "Emulator") -> None:
        """Like restoring a snapshot of the other, without a copy. The other must not use that state again."""
        self._become(other.terminal, other.unfinished)

    def _become(self, source: Terminal, unfinished: bytes) -> None:
        self.terminal.become(source)
        dispatcher = Dispatcher(self.terminal)
        self._parser = dispatcher.parser
        self._parser.resume(unfinished)
        if source.images and source.images.incoming.protocol and unfinished[1:2] in (b"P", b"]", b"_"):
            self._parser.sink = dispatcher.image_strings()

    def _pretend(self, request: WindowRequest) -> None:
        window, terminal = self.window, self.terminal
        match request:
            case WindowCommand(WindowAction.OPEN | WindowAction.ICONIFY as action):
                window.iconic = action is WindowAction.ICONIFY
            case WindowCommand(WindowAction.FULL_SCREEN):
                window.height, window.width = window.desktop_height, window.desktop_width
            case WindowCommand(WindowAction.RESTORE):
                window.height = window.width = 0
            case MoveWindow(top, left):
                window.top = window.top if top is None else top
                window.left = window.left if left is None else left
            case ResizeText(lines, columns):
                window.height = window.width = 0
                terminal.resize(lines, columns)
            case ResizeWindow(height, width):
                window.height, window.width = height or window.height, width or window.width
                terminal.resize(_cells(height, window.cell_height), _cells(width, window.cell_width))


def _cells(pixels: int | None, cell: int) -> int | None:
    return pixels and max(1, min(pixels // cell, MAX_SIZE))
