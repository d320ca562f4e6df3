"""The bar that searches the screen and the history as you type."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QLineEdit, QToolButton, QWidget

from ttysw.qt.screen_view import ScreenView
from ttysw.qt.weak_references import weakly
from ttysw.view.search import Pattern, PatternError

_OWN_KEYS = (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Up, Qt.Key.Key_Down)


class SearchBar(QFrame):
    def __init__(self, parent: QWidget, view: ScreenView, publish_selection: Callable[[], object]) -> None:
        super().__init__(parent)
        self._view = view
        self._publish_selection = weakly(publish_selection)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(4, 3, 4, 3)
        self._row.setSpacing(3)
        self._status = QLabel(textFormat=Qt.TextFormat.PlainText)
        self._field = QLineEdit(placeholderText="Search")
        self._field.setAccessibleName("Search")
        self._field.installEventFilter(self)
        self._field.textChanged.connect(self._search_afresh)
        self._row.addWidget(self._status)
        self._row.addWidget(self._field)
        self._case = self._button("Aa", "Match case")
        self._regex = self._button(".*", "Regular expression")
        for toggle in (self._case, self._regex):
            toggle.setCheckable(True)
            toggle.toggled.connect(self._search_afresh)
        self._button("↑", "Older match (Return)").clicked.connect(self._older)
        self._button("↓", "Newer match (Shift+Return)").clicked.connect(self._newer)
        self._button("×", "Close (Escape)").clicked.connect(self._dismiss)

    def open(self) -> None:
        self._view.search.begin()
        self.show()
        self._field.selectAll()
        self._field.setFocus()
        self._search_afresh()

    def place(self) -> None:
        """At the top right, unless that would hide the match."""
        view = self._view
        self.adjustSize()
        room = view.widget.rect().adjusted(0, 0, -view.geometry.scrollbar, 0)
        self.resize(min(self.width(), room.width()), self.height())
        match = view.search.current
        top = (
            (match.start.line - view.viewport.top) * view.geometry.cell_size.height()
            if match
            else room.height()
        )
        covers = 0 <= top < self.height()
        self.move(room.width() - self.width(), room.height() - self.height() if covers else 0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if event.modifiers() == Qt.KeyboardModifier.AltModifier:
            toggle = {Qt.Key.Key_C.value: self._case, Qt.Key.Key_R.value: self._regex}.get(event.key())
        else:
            toggle = None
        if toggle is None and event.key() not in _OWN_KEYS:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            if toggle:
                toggle.toggle()
            elif event.key() == Qt.Key.Key_Escape:
                self._dismiss()
            elif event.key() == Qt.Key.Key_Down or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._newer()
            else:
                self._older()
        return True

    def _button(self, text: str, description: str) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setText(text)
        button.setToolTip(description)
        button.setAccessibleName(description)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._row.addWidget(button)
        return button

    def _search_afresh(self) -> None:
        search, text = self._view.search, self._field.text()
        search.clear()
        if not text:
            self._show_result("")
            return
        try:
            pattern = Pattern(
                text, literal=not self._regex.isChecked(), ignore_case=not self._case.isChecked()
            )
        except PatternError as error:
            self._show_result(f"Bad pattern: {error}")
        else:
            self._run(lambda: search.look_for(pattern))

    def _older(self) -> None:
        self._step(backward=True)

    def _newer(self) -> None:
        self._step(backward=False)

    def _step(self, *, backward: bool) -> None:
        search = self._view.search
        if search.active:
            self._run(lambda: search.step(backward=backward))

    def _run(self, find: Callable[[], None]) -> None:
        try:
            find()
        except TimeoutError:
            self._show_result("This pattern takes too long")
        else:
            self._show_result("" if self._view.search.current else "No match")

    def _show_result(self, status: str) -> None:
        self._status.setText(status)
        self._status.setVisible(bool(status))
        self.place()
        self._view.changed()

    def _dismiss(self) -> None:
        """The match stays selected, ready to copy."""
        view = self._view
        if view.search.current:
            view.selection.select(view.search.current)
            self._publish_selection()
        view.search.clear()
        view.changed()
        view.widget.setFocus()
        self.hide()
