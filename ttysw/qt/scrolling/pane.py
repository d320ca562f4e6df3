"""A terminal that can turn into cmdtool's log and back."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from ttysw.events import Event, OptionChanged, Output, ScreenReplaced
from ttysw.palette import BACKGROUND
from ttysw.pty.channel import Channel
from ttysw.qt.menus import show_once
from ttysw.qt.scrolling.text_settings import TextSettings
from ttysw.qt.settings import Settings
from ttysw.qt.weak_references import weakly
from ttysw.qt.widget import TerminalWidget
from ttysw.vt import modes

if TYPE_CHECKING:
    from ttysw.qt.scrolling.mode import ScrollingMode

_EDITOR_PARTS = 3  # the file editor takes all but one of them


class TermPane(QWidget):
    """A view of a channel, which stays the caller's. Sun's option 4 says which mode it is in.

    In scrolling mode the terminal lies beneath the log, where it still sizes the channel and encodes keys.
    """

    strip_changed = Signal(int)  # the pixels by which the pane must widen to keep its columns

    def __init__(
        self,
        channel: Channel,
        settings: Settings | None = None,
        text_settings: TextSettings | None = None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.channel = channel
        self.terminal = TerminalWidget(self, channel=channel, settings=settings)
        self.extra_actions: list[QAction] = []
        self._text_settings = _within_limits(text_settings or TextSettings())
        self._mode: ScrollingMode | None = None
        self._enabled = self._scrolling = False
        self._strip = (0, 0)  # left and right of the terminal
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusProxy(self.terminal)
        self.terminal.menu_created.connect(self._finish_menu)
        self.terminal.keyboard_mode_changed.connect(self._uncover_terminal)
        self.terminal.cell_size_changed.connect(self.updateGeometry)
        self._unsubscribe = channel.subscribe(weakly(self._hear))
        self.destroyed.connect(partial(lambda unsubscribe, *_: unsubscribe(), self._unsubscribe))
        self._follow_screen()
        self.resize(self.sizeHint())

    @property
    def scrolling(self) -> bool:
        """Whether the log is showing."""
        return self._scrolling

    def set_scrolling(self, on: bool) -> None:
        self.channel.set_option(modes.SCROLLING, on)

    def apply_settings(self, settings: Settings, text_settings: TextSettings | None = None) -> None:
        self._text_settings = _within_limits(text_settings or self._text_settings)
        self.terminal.apply_settings(settings)
        if self._mode:
            self._mode.apply_settings(self._text_settings)
        self._fit_strip()

    def size_for(self, lines: int, columns: int) -> QSize:
        size = self.terminal.size_for(lines, columns)
        return QSize(size.width() + sum(self._strip), size.height() * (_EDITOR_PARTS if self._editing else 1))

    def grid_for(self, size: QSize) -> tuple[int, int]:
        """The lines and columns that fit in a pane of this size."""
        return self.terminal.grid_for(self._terminal_area(size).size())

    def menu(self) -> QMenu:
        """A new Term Pane menu for the present mode."""
        if not (self._scrolling and self._mode):
            return self.terminal.create_menu()
        menu = QMenu("Term Pane", self)
        menu.addSection("Term Pane")
        self._mode.fill_menu(menu)
        scrolling = menu.addMenu("Scrolling")
        scrolling.addAction("Enable Scrolling").setEnabled(False)
        scrolling.addAction("Disable Scrolling", partial(self.set_scrolling, False))
        scrolling.addSeparator()
        self._mode.views.add_split_actions(scrolling, self._mode.views.current)
        self._add_extra_actions(menu)
        return menu

    def confirm_close(self) -> bool:
        """Returns False if the user wants to keep what is unsaved in the file editor."""
        return not self._mode or self._mode.close_editor()

    def detach(self) -> None:
        """Stop following the channel, for good."""
        self._unsubscribe()
        if self._mode:
            self._mode.detach()

    def sizeHint(self) -> QSize:
        return self.size_for(self.channel.terminal.lines, self.channel.terminal.columns)

    def minimumSizeHint(self) -> QSize:
        return self.size_for(1, 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def showEvent(self, event: QShowEvent) -> None:
        if self._scrolling and self._mode:
            self._mode.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(self.channel.terminal.palette.table[BACKGROUND]))

    @property
    def _editing(self) -> bool:
        return bool(self._enabled and self._mode and self._mode.editor_enabled)

    def _hear(self, event: Event) -> None:
        if self._mode:
            self._mode.hear(event)
        if isinstance(event, OptionChanged | ScreenReplaced) or (self._enabled and type(event) is Output):
            self._follow_screen()

    def _follow_screen(self) -> None:
        screen = self.channel.terminal
        enabled = modes.SCROLLING in screen.options or screen.modes.scrolling_suspended
        scrolling = modes.SCROLLING in screen.options and not screen.alternate
        if (enabled, scrolling) == (self._enabled, self._scrolling):
            return
        self._enabled, self._scrolling = enabled, scrolling
        mode = self._mode or self._make_mode()
        focused = self.window().focusWidget()
        in_editor = self._editing and mode.editor is not None and mode.editor.isAncestorOf(focused or self)
        take_focus = focused is not None and self.isAncestorOf(focused) and not in_editor
        self.setFocusProxy(mode.views if scrolling else self.terminal)
        self.terminal.setFocusPolicy(Qt.FocusPolicy.NoFocus if scrolling else Qt.FocusPolicy.StrongFocus)
        self._fit_strip()
        if scrolling:
            mode.show()
        if take_focus:
            self.setFocus()
        if not scrolling:
            mode.hide(for_a_program=enabled)

    def _uncover_terminal(self, on: bool) -> None:
        """Hints and copy mode work on the terminal's grid, which the log hides."""
        if on:
            self.terminal.raise_()
        else:
            self.terminal.lower()
            if self.terminal.hasFocus():
                self.setFocus()

    def _make_mode(self) -> "ScrollingMode":
        from ttysw.qt.scrolling.mode import ScrollingMode  # tty mode must pay nothing for it

        self._mode = ScrollingMode(self.terminal, self._text_settings, self)
        self._mode.editor_toggled.connect(self._lay_out)
        self._mode.views.menu_requested.connect(self._show_menu)
        return self._mode

    def _fit_strip(self) -> None:
        """The strip stays while a full-screen program runs, so that its tty is the size that it was told."""
        old, text, settings = sum(self._strip), self._text_settings, self.terminal.settings
        bar = self._mode.views.current.verticalScrollBar().sizeHint().width() if self._mode else 0
        strip = max(0, text.left_margin - settings.margin), bar * (text.scrollbar and not settings.scrollbar)
        self._strip = strip if self._enabled else (0, 0)
        if sum(self._strip) != old:
            self.updateGeometry()
            self.strip_changed.emit(sum(self._strip) - old)
        self._lay_out()

    def _terminal_area(self, size: QSize) -> QRect:
        height = size.height() // (_EDITOR_PARTS if self._editing else 1)
        return QRect(self._strip[0], 0, size.width() - sum(self._strip), height)

    def _lay_out(self) -> None:
        area = self._terminal_area(self.size())
        if self._mode:
            self._mode.place(QRect(0, 0, self.width(), area.height()), self.rect(), self._editing)
        self.terminal.setGeometry(area)

    def _finish_menu(self, menu: QMenu) -> None:
        menu.addAction("Enable Scrolling", partial(self.set_scrolling, True)).setEnabled(not self._enabled)
        self._add_extra_actions(menu)

    def _add_extra_actions(self, menu: QMenu) -> None:
        if self.extra_actions:
            menu.addSeparator()
            menu.addActions(self.extra_actions)

    def _show_menu(self, position: QPoint) -> None:
        show_once(self.menu(), position)


def _within_limits(settings: TextSettings) -> TextSettings:
    return replace(
        settings,
        tab_width=min(max(settings.tab_width, 1), 50),
        left_margin=min(max(settings.left_margin, 0), 200),
        undo_limit=max(settings.undo_limit, 0),
    )
