"""A window onto a Text: its appearance, its caret, the mouse and the scroll position."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QTextCursor,
    QTextOption,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from ttysw.qt.clipboard import write_clipboard
from ttysw.qt.render.frames import Blinker
from ttysw.qt.scrolling import marked_text
from ttysw.qt.scrolling.appearance import Appearance
from ttysw.qt.scrolling.text import Text
from ttysw.qt.scrolling.text_settings import LineBreak
from ttysw.qt.utf16 import units
from ttysw.qt.wheel import Notches
from ttysw.view.words import word_at

_BY_MOUSE = Qt.TextInteractionFlag.TextSelectableByMouse
_WRAP_MODES = {
    "char": QTextOption.WrapMode.WrapAnywhere,
    "word": QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere,
    "clip": QTextOption.WrapMode.NoWrap,
}


class TextView(QPlainTextEdit):
    """Qt holds it for read-only, so that every change goes through the Text, which can refuse or undo it."""

    menu_requested = Signal(QPoint)
    scrollbar_menu_requested = Signal(QPoint)
    zoom_requested = Signal(int)  # steps
    focused = Signal()
    clicked = Signal()

    def __init__(self, text: Text, appearance: Appearance) -> None:
        super().__init__()
        self.text = text
        self.appearance = appearance
        self.preedit = ""
        self._previous_top = 0
        self._blinker = Blinker(self, self._blink)
        self._notches = Notches()
        self.setDocument(text.document)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTextInteractionFlags(_BY_MOUSE)
        self.setCursorWidth(0)
        self.setAutoFillBackground(True)
        self.viewport().setCursor(Qt.CursorShape.IBeamCursor)
        self.verticalScrollBar().setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.verticalScrollBar().customContextMenuRequested.connect(self._ask_for_scrollbar_menu)
        self.cursorPositionChanged.connect(self.wake_caret)
        self.apply_appearance(appearance)

    def apply_appearance(self, appearance: Appearance) -> None:
        self.appearance = appearance
        settings = self.text.settings
        self.text.layout.row_height, self.text.layout.baseline = appearance.cell.height(), appearance.baseline
        self.setFont(appearance.font)
        self.text.document.setDefaultFont(appearance.font)
        self.setPalette(appearance.palette(self.palette()))
        margin = appearance.settings.margin
        # At a fractional scale the pane can come out a pixel short. The margin gives way, not a column.
        right = max(0, margin - (appearance.scale % 1 > 0))
        self.setViewportMargins(max(margin, settings.left_margin), margin, right, 0)
        self.setTabStopDistance(max(1, settings.tab_width) * appearance.cell.width())
        self.set_line_break(settings.line_break)
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if settings.scrollbar else policy.ScrollBarAlwaysOff
        )
        self.wake_caret()

    def set_line_break(self, line_break: LineBreak) -> None:
        self.setWordWrapMode(_WRAP_MODES[line_break])
        policy = (
            Qt.ScrollBarPolicy.ScrollBarAsNeeded
            if line_break == "clip"
            else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        )
        self.setHorizontalScrollBarPolicy(policy)

    @property
    def selection(self) -> marked_text.Span:
        cursor = self.textCursor()
        return cursor.selectionStart(), cursor.selectionEnd()

    def selected_text(self) -> str:
        return self.text.export(*self.selection)

    def select(self, start: int, stop: int | None = None) -> None:
        self.setTextCursor(self.text.cursor(start, stop))

    def caret(self) -> QTextCursor | None:
        return self.textCursor()

    def wake_caret(self) -> None:
        self._blinker.restart()
        self._blinker.run(self.hasFocus() and self.text.settings.blink_caret)
        self.viewport().update()

    def navigate(self, event: QKeyEvent) -> None:
        """Let Qt move the caret. If it always could, it would run a timer to blink a caret of its own."""
        self.setTextInteractionFlags(_BY_MOUSE | Qt.TextInteractionFlag.TextSelectableByKeyboard)
        super().keyPressEvent(event)
        self.setTextInteractionFlags(_BY_MOUSE)
        self.offer_selection()

    # Scrolling

    @contextmanager
    def keeping_place(self) -> Iterator[None]:
        """Go on showing the same text, or the end if that was showing, while the text changes."""
        bar = self.verticalScrollBar()
        at_end = bar.value() >= bar.maximum()
        block = self.firstVisibleBlock()
        top, row = self.text.cursor(block.position()), bar.value() - block.firstLineNumber()
        yield
        if at_end:
            self.scroll_to_end()
        else:
            bar.setValue(top.block().firstLineNumber() + row)

    def scroll_to_end(self) -> None:
        self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())

    def jump(self, rows: int) -> None:
        bar = self.verticalScrollBar()
        self._previous_top = bar.value()
        bar.setValue(bar.value() + rows)

    def jump_back(self) -> None:
        self.jump(self._previous_top - self.verticalScrollBar().value())

    def row_at(self, global_position: QPoint) -> int:
        return int(self.viewport().mapFromGlobal(global_position).y() / self.appearance.cell.height())

    def show_caret_at_top(self) -> None:
        self.ensureCursorVisible()
        self.jump(int(self.cursorRect().center().y() / self.appearance.cell.height()))

    # Qt's events

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        caret = self.caret()
        if caret is None:
            return
        rect = self.cursorRect(caret)
        with QPainter(self.viewport()) as painter:
            if self.preedit:
                font = self.font()
                font.setUnderline(True)
                painter.setFont(font)
                box = QRect(
                    rect.x(), rect.y(), self.fontMetrics().horizontalAdvance(self.preedit), rect.height()
                )
                painter.fillRect(box, self.appearance.background)
                painter.drawText(box, Qt.TextFlag.TextDontClip, self.preedit)
                rect.moveLeft(box.right())
            if not self._blinker.off:
                rect.setWidth(2 if self.hasFocus() else 1)
                painter.fillRect(rect, self.appearance.caret)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.wake_caret()
        self.focused.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.wake_caret()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.setFocus()
        self.menu_requested.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:  # Qt would zoom the font and not the rows
            self.zoom_requested.emit(self._notches.add(event.angleDelta().y()))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self.clicked.emit()
        if event.button() == Qt.MouseButton.MiddleButton:
            self.middle_click(event.position().toPoint())
        else:
            super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.MiddleButton:
            super().mouseReleaseEvent(event)
            self.offer_selection()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
            return
        super().mouseDoubleClickEvent(event)
        # Qt finds the nearest gap between characters; half a cell to the left is the character's start.
        cursor = self.cursorForPosition(
            event.position().toPoint() - QPoint(int(self.appearance.cell.width() / 2), 0)
        )
        line, origin = cursor.block().text(), cursor.block().position()
        index = len(self.text.between(origin, cursor.position()))
        start, stop = word_at(line, index, self.appearance.settings.delimiters)
        self.select(origin + units(line[:start]), origin + units(line[:stop]))

    def middle_click(self, position: QPoint) -> None:
        """Sun's ADJUST button: move the nearer end of the selection here."""
        here = self.cursorForPosition(position).position()
        start, stop = self.selection
        self.select(stop if abs(here - start) < abs(here - stop) else start, here)
        self.offer_selection()

    def offer_selection(self) -> None:
        if text := self.selected_text():
            write_clipboard(text, primary=True)

    def _ask_for_scrollbar_menu(self, position: QPoint) -> None:
        self.setFocus()
        self.scrollbar_menu_requested.emit(self.verticalScrollBar().mapToGlobal(position))

    def _blink(self) -> None:
        self._blinker.run(True)
        if caret := self.caret():
            self.viewport().update(self.cursorRect(caret).adjusted(-1, 0, 3, 0))
