"""What hints and copy mode have in common. A front end gives one its keys, and draws what it says."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ttysw.view.viewport import Viewport
from ttysw.vt.terminal import Terminal
from ttysw.vt.text import Position

CANCEL_KEYS = ("Escape", "Ctrl+c", "Ctrl+g", "Ctrl+[")


class Outcome(NamedTuple):
    """The mode is over, and this is left for the front end to do."""

    action: Literal["cancel", "copy", "paste", "open_url", "open_path"]
    text: str = ""


def key_name(key: str, *, ctrl: bool = False, alt: bool = False) -> str:
    """`key` is a name such as PgUp, or a character with Shift applied."""
    return "Ctrl+" * ctrl + "Alt+" * alt + (key.lower() if ctrl and len(key) == 1 else key)


class KeyboardMode(ABC):
    """The view stays on the same text until `close`. `height` is its rows, if fewer than the screen's."""

    def __init__(self, screen: Terminal, viewport: Viewport, height: int | None = None) -> None:
        self._screen, self._viewport = screen, viewport
        self._hidden_rows = max(0, screen.lines - (height or screen.lines))
        self._layout = screen.layout
        below = max(0, screen.cursor.y - self.height + 1) if viewport.following else 0
        self._hold(viewport.top + below)

    @property
    def height(self) -> int:
        return max(1, self._screen.lines - self._hidden_rows)

    @property
    def lines(self) -> range:
        return range(self._viewport.top, self._viewport.top + self.height)

    @property
    def cursor(self) -> Position | None:
        return None

    @property
    @abstractmethod
    def status(self) -> str:
        """One line for the user."""

    @abstractmethod
    def press(self, key: str) -> Outcome | None:
        """Act on a key, as `key_name` writes it."""

    @abstractmethod
    def highlights(self) -> Iterator[tuple[int, int, int]]:
        """The line, the first column and the column after the last, for each run of cells to mark."""

    def labels(self) -> Iterator[tuple[Position, str]]:
        return iter(())

    def scroll(self, lines: int) -> None:
        self._hold(self._viewport.top + lines)

    def close(self) -> None:
        self._viewport.scroll_to(self._screen.top_line)

    def _hold(self, top: int) -> None:
        self._viewport.hold(top, self._hidden_rows)
