"""What the mouse does among splits: it focuses, scrolls, drags a border, or is reported to a program."""

from collections.abc import Callable

from shelltool.layers.text.splits.compositor import Compositor
from shelltool.layers.text.splits.pane import Pane
from ttysw.input.keys import KeyPress, encode_key
from ttysw.input.mouse import Button, MouseAction, encode_mouse, tracking_mode
from ttysw.pty.channel import Channel
from ttysw.view.row_order import row_order
from ttysw.vt import modes

Drag = Callable[[int, int], object]  # moves a border to the pointer's row and column
_WHEEL_LINES = 3
_WHEELS = (Button.WHEEL_UP, Button.WHEEL_DOWN, Button.WHEEL_LEFT, Button.WHEEL_RIGHT)


class Pointer:
    """`grab_border` is given a row and a column, and returns None if no border there can be moved."""

    def __init__(
        self,
        compositor: Compositor,
        focus: Callable[[Channel], object],
        grab_border: Callable[[int, int], Drag | None],
    ) -> None:
        self._compositor = compositor
        self._focus = focus
        self._grab_border = grab_border
        self._pressed_in: Pane | None = None  # it gets the rest of a drag, wherever that goes
        self._drag: Drag | None = None
        self._clicked_caption: Pane | None = None

    def handle(self, action: MouseAction) -> None:
        pane = self._pane_at(action.row, action.column)
        if action.button in _WHEELS:
            if pane and action.kind == "press":
                self._turn_wheel(pane, action)
        elif action.kind == "press":
            self._press(pane, action)
        elif action.kind == "release":
            self._release(action)
        elif action.button == Button.NONE:
            self._report(pane, action)
        elif self._drag:
            self._clicked_caption = None
            self._drag(action.row, action.column)
        else:
            self._report(self._pressed_in, action)

    def _press(self, pane: Pane | None, action: MouseAction) -> None:
        self._pressed_in, self._drag, self._clicked_caption = pane, None, None
        if pane:
            self._focus(pane.channel)
            self._report(pane, action)
        elif action.button == Button.LEFT:
            self._drag = self._grab_border(action.row, action.column)
            self._clicked_caption = self._pane_at(action.row + 1, action.column)

    def _release(self, action: MouseAction) -> None:
        self._report(self._pressed_in, action)
        if self._clicked_caption:
            self._focus(self._clicked_caption.channel)
        self._drag = self._clicked_caption = None

    def _turn_wheel(self, pane: Pane, action: MouseAction) -> None:
        screen, up = pane.screen, action.button == Button.WHEEL_UP
        if pane.mode:
            pane.mode.scroll(_WHEEL_LINES * ((action.button == Button.WHEEL_DOWN) - up))
            self._compositor.update(pane)
        elif tracking_mode(screen.modes):
            self._report(pane, action)
        elif not up and action.button != Button.WHEEL_DOWN:
            return
        elif not screen.full_screen:
            pane.viewport.scroll_to(pane.viewport.top + (-_WHEEL_LINES if up else _WHEEL_LINES))
            self._compositor.update(pane)
        elif modes.ALTERNATE_SCROLL in screen.modes:
            pane.channel.send(encode_key(KeyPress("Up" if up else "Down"), screen) * _WHEEL_LINES)

    def _pane_at(self, row: int, column: int) -> Pane | None:
        return next(
            (each for each in self._compositor.panes.values() if each.area.contains(row, column)), None
        )

    def _report(self, pane: Pane | None, action: MouseAction) -> None:
        if pane is None or pane.mode or pane.channel not in self._compositor.panes:
            return
        screen, window = pane.screen, pane.channel.emulator.window
        row = max(0, min(action.row - pane.area.top + pane.top_line - screen.top_line, screen.lines - 1))
        column = max(0, min(action.column - pane.area.left, screen.columns - 1))
        if order := row_order(screen.buffers, screen.top_line + row):
            column = int(order.column_at(column))
        pixel = column * window.cell_width, row * window.cell_height
        if report := encode_mouse(action._replace(row=row, column=column, pixel=pixel), screen.modes):
            pane.channel.send(report)
