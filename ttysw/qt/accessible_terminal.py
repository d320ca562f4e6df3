"""The visible text, its cursor and its changes, as a screen reader sees them."""

import weakref
from typing import Any

import shiboken6
from PySide6.QtGui import (
    QAccessible,
    QAccessibleInterface,
    QAccessibleTextCursorEvent,
    QAccessibleTextInsertEvent,
    QAccessibleTextRemoveEvent,
)
from PySide6.QtWidgets import QAccessibleWidget, QFrame, QPlainTextEdit, QWidget

from ttysw.qt.screen_view import ScreenView
from ttysw.qt.utf16 import units


def _common_start(one: str, other: str) -> int:
    differences = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


def _hidden_editor(parent: QWidget) -> QPlainTextEdit:
    editor = QPlainTextEdit(parent, readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
    editor.setFrameShape(QFrame.Shape.NoFrame)
    editor.hide()
    for source in (editor.document(), *editor.children()):
        source.blockSignals(True)  # or the editor would announce each refill as news of its own
    return editor


class AccessibleTerminal(QAccessibleWidget):
    """PySide cannot implement all of Qt's text interface, so a hidden text editor lends us its own."""

    def __init__(self, widget: QWidget, view: "weakref.ref[ScreenView]") -> None:
        super().__init__(widget, QAccessible.Role.Terminal)
        self._view = view
        self._editor: QPlainTextEdit | None = None  # an older Qt makes an interface even with no reader
        self._announced: tuple[int, list[str], int] = (0, [], 0)

    def childCount(self) -> int:
        return len(self._children())

    def child(self, index: int) -> QAccessibleInterface:
        children = self._children()
        return QAccessible.queryAccessibleInterface(children[index]) if 0 <= index < len(children) else None  # type: ignore[return-value]

    def indexOfChild(self, child: QAccessibleInterface) -> int:
        children = self._children()
        return (
            children.index(widget)
            if isinstance(widget := child.object(), QWidget) and widget in children
            else -1
        )

    def text(self, kind: QAccessible.Text) -> str:
        if kind == QAccessible.Text.Value:
            return "\n".join(self._visible()[1])
        # Not with setAccessibleName, which in an older Qt has an interface made at once.
        return super().text(kind) or ("Terminal" if kind == QAccessible.Text.Name else "")

    def interface_cast(self, kind: QAccessible.InterfaceType) -> Any:
        if kind != QAccessible.InterfaceType.TextInterface:
            return shiboken6.VoidPtr(0)  # PySide crashes on None
        lent = QAccessible.queryAccessibleInterface(self._filled_editor()).textInterface()
        return shiboken6.VoidPtr(shiboken6.getCppPointer(lent)[0])

    def announce(self) -> None:
        old_top, old_rows, old_cursor = self._announced
        top, rows, cursor = self._announced = self._visible()
        widget = self.object()
        # Told as rows leaving at the top, a scroll is not read out as a whole new screen.
        if 0 < top - old_top < len(old_rows):
            gone = "".join(row + "\n" for row in old_rows[: top - old_top])
            QAccessible.updateAccessibility(QAccessibleTextRemoveEvent(widget, 0, gone))
            old_rows = old_rows[top - old_top :]
        old, new = "\n".join(old_rows), "\n".join(rows)
        start = _common_start(old, new)
        kept = _common_start(old[start:][::-1], new[start:][::-1])
        for text, event in ((old, QAccessibleTextRemoveEvent), (new, QAccessibleTextInsertEvent)):
            if changed := text[start : len(text) - kept]:
                QAccessible.updateAccessibility(event(widget, units(text[:start]), changed))
        if cursor != old_cursor:
            QAccessible.updateAccessibility(QAccessibleTextCursorEvent(widget, cursor))

    def _children(self) -> list[QWidget]:
        widgets = (child for child in self.object().children() if isinstance(child, QWidget))
        return [child for child in widgets if child is not self._editor and not child.isWindow()]

    def _visible(self) -> tuple[int, list[str], int]:
        """The number of the top line, the rows, and the cursor's offset in their text."""
        view = self._view()
        if view is None:
            return 0, [], 0
        screen, top = view.screen, view.viewport.top
        cells = [
            list(map(screen.reader.cell_text, screen.reader.line(n).cells))
            for n in range(top, top + screen.lines)
        ]
        rows = ["".join(row).rstrip(" ") for row in cells]
        y = screen.top_line + screen.cursor.y - top
        if y >= screen.lines:
            return top, rows, 0
        before = "".join(cells[y][: screen.cursor.next_x]) + " " * (screen.cursor.next_x - len(cells[y]))
        rows[y] = rows[y].ljust(len(before))
        return top, rows, units("\n".join([*rows[:y], before]))

    def _filled_editor(self) -> QPlainTextEdit:
        if self._editor is None:
            widget = self.object()
            assert isinstance(widget, QWidget)
            self._editor = _hidden_editor(widget)
        _, rows, offset = self._visible()
        editor, text = self._editor, "\n".join(rows)
        if (view := self._view()) and editor.toPlainText() != text:
            editor.setFont(view.font())
            editor.setGeometry(view.widget.rect())
            editor.setPlainText(text)
        cursor = editor.textCursor()
        cursor.setPosition(min(offset, editor.document().characterCount() - 1))  # Qt drops a leading U+FFFE
        editor.setTextCursor(cursor)
        return editor
