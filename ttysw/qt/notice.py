"""A line of plain text in a bottom corner of the terminal."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from ttysw.qt.weak_references import WidgetHelper

_PADDING = 3
_BRIEF_MS = 2500
_STYLE = "background: #ffffe0; color: black; border: 1px solid gray"


class Notice(WidgetHelper):
    def __init__(
        self, widget: QWidget, name: str = "notice", style: str = _STYLE, *, at_right: bool = False
    ) -> None:
        super().__init__(widget)
        self._name, self._style, self._at_right = name, style, at_right
        self._label: QLabel | None = None
        self._expiry = self._timer(self.hide)
        self.text = ""

    def show(self, text: str, *, briefly: bool = False) -> None:
        if self._label is None:
            self._label = QLabel(self.widget, textFormat=Qt.TextFormat.PlainText, margin=_PADDING)
            self._label.setObjectName(self._name)
            self._label.setStyleSheet(self._style)
            self._label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.text = text
        self.place()
        self._label.show()
        if briefly:
            self._expiry.start(_BRIEF_MS)
        else:
            self._expiry.stop()

    def hide(self) -> None:
        self.text = ""
        if self._label:
            self._label.hide()

    def place(self) -> None:
        if label := self._label:
            room = self.widget.size()
            width = room.width() - 6 * _PADDING
            label.setText(
                label.fontMetrics().elidedText(self.text[:1000], Qt.TextElideMode.ElideRight, width)
            )
            label.adjustSize()
            label.move(room.width() - label.width() if self._at_right else 0, room.height() - label.height())
