"""The terminal widget: its public interface, and the passing of events to the objects that do the work."""

import os
import weakref
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QCloseEvent,
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QFocusEvent,
    QFont,
    QHideEvent,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QSizePolicy, QWidget

from ttysw import events
from ttysw.emulator import Emulator
from ttysw.input.paste import has_several_lines, paste_bytes
from ttysw.palette import SCHEMES, is_dark
from ttysw.pty.channel import Channel
from ttysw.qt import accessibility
from ttysw.qt.bell import BellRinger
from ttysw.qt.binding import conflict_with_pyqt
from ttysw.qt.clipboard import accept_drop, confirm_paste, dropped_text, write_clipboard
from ttysw.qt.commands import Commands
from ttysw.qt.default_channel import DefaultChannel
from ttysw.qt.input_method import TypedText, control_key
from ttysw.qt.keyboard import Keyboard
from ttysw.qt.menus import show_once
from ttysw.qt.notice import Notice
from ttysw.qt.pointer import Pointer
from ttysw.qt.screen_view import ScreenView
from ttysw.qt.settings import Settings
from ttysw.qt.term_pane_menu import term_pane_menu
from ttysw.qt.weak_references import weakly
from ttysw.vt import modes

_ZOOM_RANGE = -8, 16
_STOP_STYLE = "background: #c01c28; color: white; font-weight: bold"


class TerminalWidget(QWidget):
    """A terminal. Start a program in it, or `feed` it bytes and pass `data_sent` on.

    Given a `channel`, it is a view of that channel, which stays the caller's to start and to close.
    """

    title_changed = Signal(str)
    directory_changed = Signal(str)
    bell = Signal()
    window_requested = Signal(object)  # a ttysw.events.WindowRequest
    exited = Signal(int)
    data_sent = Signal(bytes)  # keys, pastes and replies, while no program is running
    screen_changed = Signal()
    resized = Signal(int, int)  # lines, columns
    selection_changed = Signal()
    cell_size_changed = Signal()
    menu_created = Signal(QMenu)
    keyboard_mode_changed = Signal(bool)  # hints or copy mode has begun, or ended

    def __init__(
        self,
        parent: QWidget | None = None,
        *,
        term: str = "sun-cmd",
        columns: int = 80,
        lines: int = 35,
        history: int = 10_000,
        channel: Channel | None = None,
        settings: Settings | None = None,
    ) -> None:
        if conflict := conflict_with_pyqt():
            raise RuntimeError(conflict)
        if not isinstance(QApplication.instance(), QApplication):
            raise RuntimeError("create a QApplication before the first terminal")
        default = None
        settings = settings or Settings()
        if channel is None:
            emulator = Emulator(columns, lines, term=term, history=history, exact_sun=settings.exact_sun)
            channel = default = DefaultChannel(emulator)
        super().__init__(parent)
        self._channel, self._default_channel = channel, default
        self.follows_size = True  # whether resizing the widget resizes the terminal
        self.host_keys: list[QKeySequence] = []  # keys to leave to the host's shortcuts
        self._screen = channel.terminal
        self._host_scheme = self._screen.palette.scheme  # the last that was taken from the application
        self._view = ScreenView(self, self._screen, settings, self._frame)
        accessibility.expose(self, self._view)
        self._notice = Notice(self)
        self._stop_sign = Notice(self, "stop sign", _STOP_STYLE, at_right=True)
        this = weakref.proxy(self)  # a helper must not keep the widget alive
        self._commands = Commands(
            self,
            channel,
            self._view,
            self._notice,
            paste=lambda text: this.paste(text),
            set_zoom=lambda steps: setattr(this, "zoom", steps),
            selection_changed=lambda: this.selection_changed.emit(),
            mode_changed=lambda on: this.keyboard_mode_changed.emit(on),
        )
        self._typed = TypedText()
        self._keyboard = Keyboard(channel, self._view, self._typed, lambda data: this.send(data))
        self._pointer = Pointer(
            self, channel, self._view, self._commands, self._notice, lambda data: this.send(data)
        )
        self._ringer = BellRinger(self)
        self._screen_touched = False
        self._set_up_widget()
        self._connect_channel()
        if settings.scheme:
            self._screen.palette.scheme = settings.scheme
        self._follow_host_colours()
        if settings.ttyswrc.page_mode:
            channel.set_option(modes.PAGE_MODE, True)
        self._show_page_stop()

    @property
    def channel(self) -> Channel:
        """Its `screen` has the cursor, the cells and the modes, as a `pyte.Screen` has."""
        return self._channel

    def start(
        self,
        argv: Sequence[str] | None = None,
        *,
        env: Mapping[str, str] | None = None,
        cwd: str | os.PathLike[str] | None = None,
    ) -> None:
        """Run a program, by default the user's shell. Raises `SpawnError` if it cannot be started."""
        if self._default_channel is None:
            raise RuntimeError("this widget is a view of a channel: start the program in that channel")
        self._default_channel.run(argv, env, cwd)

    def stop(self) -> None:
        """Hang up the program that `start` ran. Closing or destroying the widget does so too."""
        if self._default_channel:
            self._default_channel.hang_up()

    def feed(self, data: bytes) -> None:
        """Show bytes as if a program had printed them."""
        self._channel.receive(bytes(data))

    def send(self, data: str | bytes) -> None:
        """Send text as if it were typed. Return is "\\r"."""
        if data:
            self._view.note_input()
            data = data.encode(errors="replace") if isinstance(data, str) else data
            self._typed.note(data)
            self._channel.send(data)

    def send_key(self, event: QKeyEvent) -> bool:
        """Send what a key stands for, whatever the shortcuts. False if that is nothing."""
        return self._keyboard.send_key(event)

    def paste(self, text: str) -> None:
        """Paste as the user would: bracketed if the program wants, else asking about several lines."""
        if (
            modes.BRACKETED_PASTE not in self._screen.modes
            and self.settings.confirm_paste
            and has_several_lines(text)
        ):
            confirm_paste(self, text, partial(weakly(self._send_paste), text))
        else:
            self._send_paste(text)

    def rows(self) -> list[str]:
        """The rows of the screen, without trailing blanks."""
        return [row.rstrip(" ") for row in self._screen.reader.rows()]

    def text(self) -> str:
        """The history and the screen, with wrapped rows joined."""
        return self._screen.reader.text()

    def selected_text(self) -> str:
        self._check_selection()
        return self._view.selection.text()

    def select_all(self) -> None:
        self._commands.select_all()

    def clear_selection(self) -> None:
        self._view.selection.clear()
        self._commands.publish_selection()

    def copy(self) -> None:
        self._check_selection()
        self._commands.copy()

    def create_menu(self) -> QMenu:
        """A new Term Pane menu, as the listeners to `menu_created` have left it."""
        menu = term_pane_menu(
            self, self._channel, self.settings.shortcuts, copy=self._commands.copy, paste=self._commands.paste
        )
        self.menu_created.emit(menu)
        return menu

    @property
    def settings(self) -> Settings:
        return self._view.settings

    def apply_settings(self, settings: Settings) -> None:
        if settings.scheme and settings.scheme != self.settings.scheme:
            self._screen.palette.scheme = settings.scheme
            self._channel.report_changes()
        if self._default_channel:
            self._screen.exact_sun = settings.exact_sun
        self._view.settings = settings
        self._configure()

    @property
    def zoom(self) -> int:
        """In steps of a tenth of the font's size."""
        return self._view.zoom

    @zoom.setter
    def zoom(self, steps: int) -> None:
        steps = min(max(steps, _ZOOM_RANGE[0]), _ZOOM_RANGE[1])
        if steps != self._view.zoom:
            self._view.zoom = steps
            self._configure()

    def current_font(self) -> QFont:
        return self._view.font()

    @property
    def cell_size(self) -> QSizeF:
        return self._view.geometry.cell_size

    def size_for(self, lines: int, columns: int) -> QSize:
        return self._view.geometry.size_for(lines, columns)

    def grid_for(self, size: QSize) -> tuple[int, int]:
        """The lines and columns that fit in a widget of this size."""
        return self._view.geometry.grid_for(size)

    # Qt calls the methods from here to the private ones.

    def sizeHint(self) -> QSize:
        return self.size_for(self._screen.lines, self._screen.columns)

    def minimumSizeHint(self) -> QSize:
        return self.size_for(1, 2)

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(self._keyboard.wants_key(event, self.host_keys))
            return True
        if kind == QEvent.Type.ContextMenu and isinstance(event, QContextMenuEvent):
            by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
            # Qt also makes one of these for Shift+F10, which is the program's.
            if self._pointer.belongs_to_program(event.modifiers()) if by_mouse else event.spontaneous():
                return True
        elif kind == QEvent.Type.DevicePixelRatioChange:
            self._configure()
        elif kind == QEvent.Type.PaletteChange and hasattr(self, "_ringer"):  # not while being built
            self._follow_host_colours()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._view.paint(event.rect())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.isVisible():
            self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        if self.devicePixelRatioF() != self._view.geometry.ratio:
            self._configure()
        if not event.spontaneous():
            self._fit()

    def hideEvent(self, event: QHideEvent) -> None:
        self._view.release()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stop()

    def focusNextPrevChild(self, next: bool) -> bool:
        return not self.hasFocus() and super().focusNextPrevChild(next)  # Tab is the program's

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._focus_changed(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._focus_changed(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if command := self._keyboard.command_for(event):
            self._check_selection()
            getattr(self._commands, command)()
        # Keys that the search field has no use for come on to us, but are not meant for the program.
        elif self._commands.searching or not self.send_key(event):
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(self._keyboard.release_key(event))

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if key := control_key(event):
            self.keyPressEvent(key)
        else:
            self._keyboard.compose(event)

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> Any:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            return self._view.cursor_rectangle()
        if query == Qt.InputMethodQuery.ImFont:
            return self.current_font()
        return super().inputMethodQuery(query)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer.press(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer.move(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pointer.release(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer.leave()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._pointer.wheel(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.create_menu()
        if link := self._pointer.link_at(QPointF(event.pos())):
            self._pointer.add_link_items(menu, link.target)
        show_once(menu, event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        accept_drop(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if accept_drop(event):
            self.setFocus()
            self.paste(dropped_text(event.mimeData()))

    def _set_up_widget(self) -> None:
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setInputMethodHints(
            Qt.InputMethodHint.ImhNoAutoUppercase | Qt.InputMethodHint.ImhNoPredictiveText
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMouseTracking(True)
        self.setAcceptDrops(True)
        self.resize(self.sizeHint())
        self._tell_cell_size()

    def _connect_channel(self) -> None:
        endings: list[Callable[[], object]] = [self._channel.subscribe(weakly(self._on_event))]
        if self._default_channel:
            self._default_channel.window_handler = weakly(self._on_window_request)
            self._default_channel.fallback_writer = weakly(self._on_data_sent)
            endings.append(self._default_channel.close)
        # Qt may delete the widget before Python does, or the other way round.
        release = weakref.finalize(self, lambda: [end() for end in endings])
        release.atexit = False
        self.destroyed.connect(lambda: release())

    def _on_event(self, event: events.Event) -> None:
        match event:
            case events.Output():
                self._screen_touched = True
                self._view.note_output(len(event.data))
            case events.Resized() | events.ScreenReplaced():
                self._screen_touched = True
                self._view.changed()
                if isinstance(event, events.Resized):
                    self.resized.emit(event.lines, event.columns)
            case events.Bell():
                self._ringer.ring(self.settings)
                self.bell.emit()
            case events.TitleChanged():
                self.title_changed.emit(event.text)
            case events.DirectoryChanged():
                self.directory_changed.emit(event.path)
            case events.ClipboardWrite():
                write_clipboard(event.text, primary=event.primary)
            case events.PageStopped():
                self._show_page_stop()
            case events.Exited():
                self.exited.emit(event.status)

    def _on_window_request(self, request: events.WindowRequest, done: Callable[[], None]) -> None:
        self.window_requested.emit(request)
        done()

    def _on_data_sent(self, data: bytes) -> None:
        self.data_sent.emit(data)

    def _frame(self) -> None:
        self._check_selection()
        self._pointer.refresh()
        self._view.present()
        if self._screen_touched:
            self._screen_touched = False
            if self.hasFocus():
                QApplication.inputMethod().update(Qt.InputMethodQuery.ImCursorRectangle)
            accessibility.announce(self)
            self.screen_changed.emit()

    def _check_selection(self) -> None:
        if self._view.selection.drop_if_stale():
            self._view.changed()
            self.selection_changed.emit()

    def _configure(self) -> None:
        before = self._view.geometry
        self._view.configure()
        if self._view.geometry != before:
            self._tell_cell_size()
            self.updateGeometry()
            self.cell_size_changed.emit()
            if self.isVisible():
                self._fit()

    def _follow_host_colours(self) -> None:
        """Be dark in a dark application, unless somebody has chosen the colours."""
        palette = self._screen.palette
        if self.settings.scheme or not self._default_channel or palette.scheme is not self._host_scheme:
            return
        scheme = SCHEMES["dark" if is_dark(self.palette().window().color().rgb() & 0xFFFFFF) else "light"]
        if scheme is not palette.scheme:
            palette.scheme = self._host_scheme = scheme
            self._channel.report_changes()
            self._configure()

    def _tell_cell_size(self) -> None:
        window, geometry = self._channel.emulator.window, self._view.geometry
        window.cell_width, window.cell_height = geometry.cell_width, geometry.cell_height

    def _fit(self) -> None:
        if self.follows_size:
            self._channel.resize(*self.grid_for(self.size()))
        self._view.place_scrollbar()
        self._notice.place()
        self._stop_sign.place()
        self._commands.place_search_bar()

    def _show_page_stop(self) -> None:
        if self._channel.page_stopped:
            self._stop_sign.show("STOP: press a key for more")
        else:
            self._stop_sign.hide()
        self._pointer.refresh()

    def _focus_changed(self, event: QFocusEvent) -> None:
        self._keyboard.release_all()
        if modes.FOCUS_REPORTS in self._screen.modes and event.reason() != Qt.FocusReason.PopupFocusReason:
            self._channel.send(b"\x1b[I" if event.gotFocus() else b"\x1b[O")
        self._view.blinker.restart()
        self._view.changed()

    def _send_paste(self, text: str) -> None:
        self.send(paste_bytes(text, modes.BRACKETED_PASTE in self._screen.modes))
