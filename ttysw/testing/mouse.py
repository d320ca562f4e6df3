"""The mouse of a program under test."""

from collections.abc import Callable
from typing import Literal

from ttysw.emulator import Emulator
from ttysw.input.keys import KeyPress, encode_key
from ttysw.input.mouse import Button, MouseAction, encode_mouse, tracking_mode
from ttysw.vt import modes

ButtonName = Literal["left", "middle", "right"]
_BUTTONS = {"left": Button.LEFT, "middle": Button.MIDDLE, "right": Button.RIGHT}
_LINES_PER_NOTCH = 3


class Mouse:
    """Rows and columns count from 0. Each action first waits for the program to want the mouse."""

    def __init__(
        self,
        emulator: Emulator,
        send: Callable[[bytes], None],
        wait: Callable[[Callable[[], object], str], object],
    ) -> None:
        self._terminal, self._window = emulator.terminal, emulator.window
        self._send, self._wait = send, wait

    def click(
        self,
        row: int,
        column: int,
        *,
        button: ButtonName = "left",
        count: int = 1,
        ctrl: bool = False,
        alt: bool = False,
    ) -> None:
        for _ in range(count):
            self._report("press", _button(button), row, column, ctrl, alt)
            self._report("release", _button(button), row, column, ctrl, alt)

    def move(self, row: int, column: int) -> None:
        self._report("move", Button.NONE, row, column)

    def drag(self, start: tuple[int, int], end: tuple[int, int], *, button: ButtonName = "left") -> None:
        self._check(*end)
        self._report("press", _button(button), *start)
        self._report("move", _button(button), *end)
        self._report("release", _button(button), *end)

    def scroll(self, notches: int, row: int = 0, column: int = 0) -> None:
        """Down, or up if negative. As in the window, a pager that ignores the mouse gets arrow keys."""
        self._wait(lambda: self._tracked() or self._wheel_is_keys(), "the program to ask for the mouse")
        for _ in range(abs(notches)):
            if self._tracked():
                self._report("press", Button.WHEEL_DOWN if notches > 0 else Button.WHEEL_UP, row, column)
            else:
                arrow = encode_key(KeyPress("Down" if notches > 0 else "Up"), self._terminal)
                self._send(arrow * _LINES_PER_NOTCH)

    def _tracked(self) -> bool:
        return tracking_mode(self._terminal.modes) is not None

    def _wheel_is_keys(self) -> bool:
        return self._terminal.full_screen and modes.ALTERNATE_SCROLL in self._terminal.modes

    def _check(self, row: int, column: int) -> None:
        lines, columns = self._terminal.lines, self._terminal.columns
        if not (0 <= row < lines and 0 <= column < columns):
            raise ValueError(f"row {row}, column {column} is outside {lines} lines of {columns} columns")

    def _report(
        self,
        kind: Literal["press", "release", "move"],
        button: Button,
        row: int,
        column: int,
        ctrl: bool = False,
        alt: bool = False,
    ) -> None:
        self._check(row, column)
        if kind != "release":
            self._wait(self._tracked, "the program to ask for the mouse")
        width, height = self._window.cell_width, self._window.cell_height
        middle = column * width + width // 2, row * height + height // 2
        action = MouseAction(kind, button, row, column, middle, alt, ctrl)
        self._send(encode_mouse(action, self._terminal.modes))


def _button(name: str) -> Button:
    if name not in _BUTTONS:
        raise ValueError(f"no button is called {name!r}: use left, middle or right")
    return _BUTTONS[name]
