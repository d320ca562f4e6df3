"""The layers panel: a row for each layer, buttons, and a line that takes shl's commands."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import CurrentChanged, GroupEvent, Layer, Result
from shelltool.window.config import catalogue
from shelltool.window.panel.layer_list import LayerList
from ttysw.qt.render.fonts import default_font

if TYPE_CHECKING:
    from shelltool.layers.commands.confirmation import Question
    from shelltool.window.window import Window

TRANSCRIPT_LINES = 2000
NARROWEST = 120
_CONTROL_D = (Qt.KeyboardModifier.ControlModifier, Qt.Key.Key_D)


class Panel(QWidget):
    width_dragged = Signal()

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self._group = window.group
        self._give_up: Callable[[], None] | None = None
        self._question: Question | None = None
        self.rows = LayerList(window)
        self.transcript = QPlainTextEdit(readOnly=True, maximumBlockCount=TRANSCRIPT_LINES)
        self.prompt = _Prompt()
        self.buttons: dict[str, QToolButton] = {}
        self._build()
        self.wanted_width = max(self.fontMetrics().averageCharWidth() * 44, self.minimumSizeHint().width())
        self.setAutoFillBackground(True)
        self.rows.currentRowChanged.connect(self._update_buttons)
        self.prompt.entered.connect(self._execute)
        self.prompt.left.connect(self._leave)
        self.prompt.lost_focus.connect(self._drop_question)
        self._unsubscribe = self._group.subscribe(self._on_event)
        self._on_event(CurrentChanged(self._group.current))

    def detach(self) -> None:
        self._unsubscribe()
        self._stop_waiting()

    def print(self, text: str) -> None:
        # Several lines are a table, which wrapping would spoil; one is a message, which must be seen whole.
        wrap = QPlainTextEdit.LineWrapMode
        self.transcript.setLineWrapMode(wrap.NoWrap if "\n" in text.strip() else wrap.WidgetWidth)
        self.transcript.show()
        self.transcript.appendPlainText(text.rstrip("\n"))
        scrollbar = self.transcript.verticalScrollBar()
        scrollbar.setValue(scrollbar.maximum())
        self.transcript.horizontalScrollBar().setValue(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        else:
            super().keyPressEvent(event)

    def _build(self) -> None:
        commands = self._window.commands
        heading = QLabel(f"Layers of {self._group.name}" if self._group.name else "Layers")
        heading.setTextFormat(Qt.TextFormat.PlainText)
        heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        close = self._button("×", lambda: self._window.show_panel(False))
        close.setAccessibleName("Hide the panel")
        close.setAutoRaise(True)
        buttons = QHBoxLayout()
        buttons.setSpacing(2)
        for button in (
            self._button("New", commands.create),
            self._button("Toggle", commands.toggle),
            self._button("Block", lambda: self._on_chosen(commands.toggle_block)),
            self._button("Rename", lambda: self._on_chosen(commands.rename)),
            self._button("Delete", lambda: self._on_chosen(commands.delete)),
        ):
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            buttons.addWidget(button)
        self.buttons["Block"].setCheckable(True)
        fixed = default_font()
        fixed.setPointSizeF(self.font().pointSizeF())
        sign = QLabel(">>>")
        for widget in (self.transcript, self.prompt, sign):
            widget.setFont(fixed)
        self.transcript.setAccessibleName("Output of shl commands")
        self.transcript.hide()
        top, bottom = QHBoxLayout(), QHBoxLayout()
        top.addWidget(heading, 1)
        top.addWidget(close)
        bottom.addWidget(sign)
        bottom.addWidget(self.prompt)
        column = QVBoxLayout()
        column.setContentsMargins(0, 2, 5, 5)
        column.setSpacing(4)
        column.addLayout(top)
        column.addWidget(self.rows, 3)
        column.addLayout(buttons)
        column.addWidget(self.transcript, 2)
        column.addLayout(bottom)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        whole.addWidget(_Edge(self))
        whole.addLayout(column)

    def _button(self, label: str, deed: Callable[[], object]) -> QToolButton:
        button = self.buttons[label] = QToolButton()
        button.setText(label)
        button.clicked.connect(lambda: deed())
        return button

    def _on_chosen(self, deed: Callable[[Layer], object]) -> None:
        if self.rows.chosen:
            deed(self.rows.chosen)

    def _on_event(self, event: GroupEvent) -> None:
        self.rows.refresh()
        if isinstance(event, CurrentChanged):
            self.rows.choose(event.layer)
        self._update_buttons()

    def _update_buttons(self) -> None:
        self.buttons["Toggle"].setEnabled(len(self._group.layers) > 1)
        self.buttons["Block"].setChecked(bool(self.rows.chosen and self.rows.chosen.blocked))

    def _execute(self, line: str) -> None:
        from shelltool.layers.commands import (
            confirmation,  # it loads the interpreter, which most windows never need
        )

        self._stop_waiting()
        layers = self._group.layers
        if question := self._question:
            self._question = None
            self.print("Hanging up." if confirmation.is_yes(line) else "Left running.")
            if confirmation.is_yes(line):
                self._run(question.line, confirmation.layers_ended_by(question.line, layers))
        elif not line.strip() or confirmation.is_exit(line, layers):
            self._leave()
        else:
            self.print(f">>> {line}")
            if self._window.config.get(catalogue.CONFIRM_CLOSE, True):
                self._question = confirmation.question_before(line, layers)
            if self._question:
                for sentence in (*self._question.text.split("\n"), confirmation.CHOICES):
                    self.print(sentence)
            else:
                self._run(line, confirmation.layers_ended_by(line, layers))

    def _run(self, line: str, ended: list[Layer]) -> None:
        # An editor with unsaved text asks for itself, and a layer may go meanwhile.
        if all(each not in self._group.layers or self._window.panes[each].confirm_close() for each in ended):
            self._give_up = self._group.execute(line, self._show_result)

    def _leave(self) -> None:
        self._stop_waiting()
        self._drop_question()
        self._window.focus_terminal()

    def _drop_question(self) -> None:
        if self._question:
            self._question = None
            self.print("Left running.")

    def _show_result(self, result: Result) -> None:
        if result.text:
            self.print(result.text)
        if result.resumed:
            self._window.focus_terminal()

    def _stop_waiting(self) -> None:
        if self._give_up:
            self._give_up()
            self._give_up = None


class _Prompt(QLineEdit):
    """Up and Down recall earlier lines."""

    entered = Signal(str)
    left = Signal()  # by Ctrl-D on an empty line
    lost_focus = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("shl command")
        self.setPlaceholderText("shl command, or help")
        self._earlier: list[str] = []
        self._place = 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or event.text() == "\n":
            line = self.text()
            self.clear()
            self._earlier += [line] if line.strip() else []
            self._place = len(self._earlier)
            self.entered.emit(line)
        elif not self.text() and (event.modifiers(), event.key()) == _CONTROL_D:
            self.left.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            step = -1 if event.key() == Qt.Key.Key_Up else 1
            self._place = max(0, min(self._place + step, len(self._earlier)))
            self.setText([*self._earlier, ""][self._place])
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.lost_focus.emit()


class _Edge(QWidget):
    """Dragging it shares the window's width between the terminal and the panel."""

    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self._panel = panel
        self.setFixedWidth(5)
        self.setCursor(Qt.CursorShape.SplitHCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        width = self._panel.width() - round(event.position().x())
        self._panel.wanted_width = max(NARROWEST, min(width, self.window().width() * 3 // 4))
        self._panel.width_dragged.emit()
