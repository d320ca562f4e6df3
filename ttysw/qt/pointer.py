"""The mouse: reports to the program, or else selecting, scrolling, pasting and links."""

from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QSinglePointEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from ttysw.input.keys import KeyPress, encode_key
from ttysw.input.mouse import Button, MouseAction, encode_mouse, tracking_mode
from ttysw.pty.channel import Channel
from ttysw.qt.clipboard import write_clipboard
from ttysw.qt.commands import Commands
from ttysw.qt.menus import plain_label
from ttysw.qt.notice import Notice
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.weak_references import WidgetHelper, weakly
from ttysw.qt.wheel import Notches, wheel_motion
from ttysw.view.links import Link, link_at
from ttysw.view.selection import Unit
from ttysw.vt import modes
from ttysw.vt.text import Position

_SHIFT, _CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_ALT = Qt.KeyboardModifier.AltModifier
_BUTTONS = {
    Qt.MouseButton.LeftButton: Button.LEFT,
    Qt.MouseButton.MiddleButton: Button.MIDDLE,
    Qt.MouseButton.RightButton: Button.RIGHT,
    Qt.MouseButton.BackButton: Button.BACK,
    Qt.MouseButton.ForwardButton: Button.FORWARD,
}
_AUTOSCROLL_MS = 40


class Pointer(WidgetHelper):
    def __init__(
        self,
        widget: QWidget,
        channel: Channel,
        view: ScreenView,
        commands: Commands,
        notice: Notice,
        send: Callable[[bytes], object],
    ) -> None:
        super().__init__(widget)
        self._view, self._commands, self._notice = view, commands, notice
        self._channel, self._screen = channel, view.screen
        self._send = send  # for what counts as typing, which reports do not
        self._reported: list[Button] = []  # the buttons whose press the program has heard of
        self._last_report = b""
        self._selecting = False
        self._point: QPointF | None = None
        self._pressed_at = QPointF()
        self._pressed_when = 0
        self._clicks = 0
        self._link: Link | None = None
        self._link_pressed: Link | None = None
        self._vertical, self._horizontal = Notches(), Notches()
        self._autoscroll = self._timer(self._drag)

    def belongs_to_program(self, modifiers: Qt.KeyboardModifier) -> bool:
        """Shift keeps the mouse for the terminal, as does looking at the history."""
        tracked = tracking_mode(self._screen.modes) is not None
        return tracked and not modifiers & _SHIFT and self._view.viewport.following

    def link_at(self, point: QPointF) -> Link | None:
        row, column = self._view.cell_at(point)
        return link_at(self._screen, Position(self._view.viewport.top + row, int(column)))

    def press(self, event: QMouseEvent) -> None:
        button = _BUTTONS.get(event.button())
        if button is None:
            return
        self._point, self._link_pressed = event.position(), None
        self._end_selecting()  # a menu may now open, and take the release of the button that was selecting
        if button is Button.LEFT and event.modifiers() & _CTRL and self._link:
            self._link_pressed = self._link
        elif self.belongs_to_program(event.modifiers()):
            self._reported.append(button)
            self._report("press", button, event)
        elif button is Button.LEFT:
            self._select(event)
        elif button is Button.MIDDLE and self._view.settings.middle_button == "adjust":
            self._adjust()
        elif button is Button.MIDDLE:
            self._commands.paste_primary()

    def move(self, event: QMouseEvent) -> None:
        self._point = event.position()
        if not event.buttons():
            self._forget_buttons(event)
        if self._selecting:
            self._drag()
            return
        tracked = self.belongs_to_program(event.modifiers())
        if self._reported or tracked:
            self._report("move", min(self._reported, default=Button.NONE), event)
        wanted = not self._reported and (not tracked or event.modifiers() & _CTRL)
        self._hover(self.link_at(self._point) if wanted else None)

    def release(self, event: QMouseEvent) -> None:
        button = _BUTTONS.get(event.button())
        if button in self._reported:
            self._reported = [held for held in self._reported if held is not button]
            self._report("release", button, event)
        elif self._link_pressed:
            link, self._link_pressed = self._link_pressed, None
            # Only the target that was shown, even if output has since put another under the pointer.
            if link == self.link_at(event.position()):
                self._open(link.target)
        else:
            self._end_selecting()

    def leave(self) -> None:
        self._hover(None)

    def refresh(self) -> None:
        """The text may have moved under a still pointer."""
        if self._link and self._point is not None and self._link != self.link_at(self._point):
            self._hover(None)
        if self._channel.page_stopped:
            shape = Qt.CursorShape.ForbiddenCursor
        elif self._link:
            shape = Qt.CursorShape.PointingHandCursor
        elif self.belongs_to_program(Qt.KeyboardModifier.NoModifier):
            shape = Qt.CursorShape.ArrowCursor
        else:
            shape = Qt.CursorShape.IBeamCursor
        if shape != self.widget.cursor().shape():
            self.widget.setCursor(shape)

    def add_link_items(self, menu: QMenu, target: str) -> None:
        from ttysw.qt.link_opening import shown_target  # Qt's URL classes are slow to load

        shown = menu.fontMetrics().elidedText(shown_target(target)[:1000], Qt.TextElideMode.ElideRight, 400)
        follow = weakly(self._open)
        menu.addSeparator()
        menu.addAction(f"Open {plain_label(shown)}", lambda: follow(target))
        menu.addAction("Copy Link", lambda: write_clipboard(target))

    def _open(self, target: str) -> None:
        from ttysw.qt.link_opening import open_link

        if refusal := open_link(target, remote=self._channel.remote):
            self._notice.show(refusal, briefly=True)

    def wheel(self, event: QWheelEvent) -> None:
        screen, delta = self._screen, wheel_motion(event)
        if self.belongs_to_program(event.modifiers()):
            for steps, buttons in (
                (self._vertical.add(delta.y()), (Button.WHEEL_UP, Button.WHEEL_DOWN)),
                (self._horizontal.add(delta.x()), (Button.WHEEL_LEFT, Button.WHEEL_RIGHT)),
            ):
                for _ in range(abs(steps)):
                    self._report("press", buttons[steps < 0], event)
        elif event.modifiers() & _CTRL:
            self._commands.zoom_by(self._vertical.add(delta.y()))
        else:
            lines = self._vertical.add(delta.y() * QApplication.wheelScrollLines())
            as_keys = screen.full_screen and modes.ALTERNATE_SCROLL in screen.modes
            if as_keys and not event.modifiers() & _SHIFT and self._view.viewport.following:
                self._send(encode_key(KeyPress("Up" if lines > 0 else "Down"), screen) * abs(lines))
            else:
                self._view.scroll_by(-lines)
                if self._selecting:
                    self._drag()

    def _forget_buttons(self, event: QMouseEvent) -> None:
        """No release comes if a menu, a dialog or the window manager has taken the pointer meanwhile."""
        self._end_selecting()
        while self._reported:
            self._report("release", self._reported.pop(), event)

    def _end_selecting(self) -> None:
        if self._selecting:
            self._selecting = False
            self._autoscroll.stop()
            self._commands.publish_selection()

    def _report(
        self, kind: Literal["press", "release", "move"], button: Button, event: QSinglePointEvent
    ) -> None:
        screen, geometry = self._screen, self._view.geometry
        row, column = self._view.cell_at(event.position())
        x, y = geometry.pixel_at(event.position())
        pixel = (
            _within(x, screen.columns * geometry.cell_width),
            _within(y, screen.lines * geometry.cell_height),
        )
        held = bool(event.modifiers() & _ALT), bool(event.modifiers() & _CTRL)
        action = MouseAction(kind, button, _within(row, screen.lines), int(column), pixel, *held)
        report = encode_mouse(action, screen.modes)
        # Motion counts once it reaches another cell (or pixel) than the last report's.
        if report and report != (self._last_report if kind == "move" else None):
            self._view.clock.expect_echo()
            self._channel.send(report)
        self._last_report = encode_mouse(action._replace(kind="move"), screen.modes)

    def _position(self, *, gap: bool) -> Position:
        assert self._point is not None
        row, column = self._view.cell_at(self._point)
        return Position(self._view.viewport.top + _within(row, self._screen.lines), int(column + 0.5 * gap))

    def _select(self, event: QMouseEvent) -> None:
        now, modifiers = event.timestamp(), event.modifiers()  # not the clock: we may have been busy
        soon = 0 <= now - self._pressed_when < QApplication.doubleClickInterval()
        near = (event.position() - self._pressed_at).manhattanLength() < QApplication.startDragDistance()
        self._clicks = self._clicks % len(Unit) + 1 if soon and near else 1
        if event.type() == QMouseEvent.Type.MouseButtonDblClick and self._clicks == 1:
            self._clicks = 2
        self._pressed_when, self._pressed_at = now, event.position()
        if modifiers & _SHIFT and self._clicks == 1 and tracking_mode(self._screen.modes) is None:
            self._adjust()
            return
        unit, selection = Unit(self._clicks), self._view.selection
        single = unit is Unit.CHARACTER
        rectangle = single and bool(modifiers & (_ALT | _CTRL))
        if single and not rectangle and self._view.settings.middle_button == "adjust":
            selection.begin_on_cell(self._position(gap=False))
        else:
            selection.begin(self._position(gap=single), unit, rectangle=rectangle)
        self._selecting = True
        self._view.changed()

    def _adjust(self) -> None:
        selection = self._view.selection
        selection.adjust(self._position(gap=selection.by_character))
        self._selecting = True
        self._view.changed()

    def _drag(self) -> None:
        assert self._point is not None
        view = self._view
        row = view.cell_at(self._point)[0]
        beyond = row - _within(row, self._screen.lines)
        if beyond and not self._autoscroll.isActive():
            if not self._screen.alternate:
                view.scroll_by(beyond)
            self._autoscroll.start(_AUTOSCROLL_MS)
        view.selection.extend(self._position(gap=view.selection.by_character))
        view.changed()

    def _hover(self, link: Link | None) -> None:
        if link != self._link:
            self._link = link
            self._view.hover(link.span if link else None)
            if link:
                from ttysw.qt.link_opening import shown_target

                self._notice.show(f"Ctrl+click opens {shown_target(link.target)}")
            else:
                self._notice.hide()


def _within(value: float, count: int) -> int:
    return min(max(int(value), 0), count - 1)
