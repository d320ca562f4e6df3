"""The terminal with no descriptor, clock or widget: bytes go in, and typed events come out."""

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
from ttysw.vt.host import Policy, WindowState
from ttysw.vt.screen import DEFAULT_HISTORY, Screen
from ttysw.vt.streams import Dispatcher

__all__ = ["Emulator", "Policy", "WindowState"]


class Emulator:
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
        self.screen = self.terminal = Screen(columns, lines, term=term, history=history)
        self.screen.exact_sun = exact_sun
        self.policy = policy or Policy()
        self._parser = Dispatcher(self.screen).parser

    @property
    def policy(self) -> Policy:
        return self.screen.policy

    @policy.setter
    def policy(self, policy: Policy) -> None:
        self.screen.policy = policy

    @property
    def window(self) -> WindowState:
        return self.screen.window

    @window.setter
    def window(self, window: WindowState) -> None:
        self.screen.window = window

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
        events, self.screen.events = self.screen.events, []
        return events

    @property
    def unfinished(self) -> bytes:
        """The start of the sequence or character that the input so far ends inside."""
        return bytes(self._parser.unfinished)

    def snapshot(self) -> bytes:
        from ttysw.vt import snapshot

        return snapshot.dump(self.screen, self.unfinished)

    def restore(self, data: bytes) -> None:
        """Take on a snapshot's state, or raise ValueError and change nothing. The host's settings stay."""
        from ttysw.vt import snapshot

        source, unfinished = snapshot.parse(data)
        if source.sun != self.screen.sun:
            raise ValueError(f"the snapshot is not in the dialect of {self.term}")
        self.screen.become(source)
        self._parser = Dispatcher(self.screen).parser
        self._parser.resume(unfinished)

    def _pretend(self, request: WindowRequest) -> None:
        window, screen = self.window, self.screen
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
                screen.resize(lines, columns)
            case ResizeWindow(height, width):
                window.height, window.width = height or window.height, width or window.width
                screen.resize(_cells(height, window.cell_height), _cells(width, window.cell_width))


def _cells(pixels: int | None, cell: int) -> int | None:
    return pixels and max(1, min(pixels // cell, MAX_SIZE))
