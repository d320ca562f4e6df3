"""The layers panel: a row for each layer, buttons, and a line that takes shl's commands."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import CurrentChanged, Group, GroupEvent, Layer, LayerChanged, Result
from shelltool.window.commands import LayerCommands
from shelltool.window.panel.filter import Filter
from shelltool.window.panel.layer_list import LayerList
from shelltool.window.panel.prompt import Prompt
from ttysw.qt.render.fonts import default_font

if TYPE_CHECKING:
    from shelltool.layers.commands.confirmation import Question

TRANSCRIPT_LINES = 2000
MIN_WIDTH = 120


class Panel(QWidget):
    width_requested = Signal(int)
    hide_requested = Signal()

    def __init__(
        self, parent: QWidget, group: Group, commands: LayerCommands, menu_actions: list[QAction]
    ) -> None:
        super().__init__(parent)
        self._group = group
        self._commands = commands
        self._cancel_command: Callable[[], None] | None = None
        self._question: Question | None = None
        self.rows = LayerList(group, commands, menu_actions)
        self.filter = Filter(self.rows, commands.resume)
        self.transcript = QPlainTextEdit(readOnly=True, maximumBlockCount=TRANSCRIPT_LINES)
        self.prompt = Prompt()
        self.buttons: dict[str, QToolButton] = {}
        self._build()
        self.setAutoFillBackground(True)
        self.rows.currentRowChanged.connect(self._update_buttons)
        self.prompt.entered.connect(self._execute)
        self.prompt.cancelled.connect(self._leave)
        self.prompt.lost_focus.connect(self._drop_question)
        self._unsubscribe = self._group.subscribe(self._on_event)
        self._on_event(CurrentChanged(self._group.current))

    def preferred_width(self) -> int:
        return max(self.fontMetrics().averageCharWidth() * 44, self.minimumSizeHint().width())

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
            self.filter.clear()
            self.rows.select(self._group.current)
            self._leave()
        else:
            super().keyPressEvent(event)

    def _build(self) -> None:
        commands = self._commands
        heading = QLabel(f"Layers of {self._group.name}" if self._group.name else "Layers")
        heading.setTextFormat(Qt.TextFormat.PlainText)
        heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        close = self._button("×", self.hide_requested.emit)
        close.setAccessibleName("Hide the panel")
        close.setAutoRaise(True)
        buttons = QHBoxLayout()
        buttons.setSpacing(2)
        for button in (
            self._button("New", commands.create),
            self._button("Toggle", commands.toggle),
            self._button("Block", lambda: self._on_selected(commands.toggle_block)),
            self._button("Rename", lambda: self._on_selected(self.rows.edit_name)),
            self._button("Delete", lambda: self._on_selected(commands.delete)),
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
        column.addWidget(self.filter)
        column.addWidget(self.rows, 3)
        column.addLayout(buttons)
        column.addWidget(self.transcript, 2)
        column.addLayout(bottom)
        whole = QHBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        handle = _ResizeHandle()
        handle.dragged.connect(self._on_drag)
        whole.addWidget(handle)
        whole.addLayout(column)

    def _on_drag(self, distance: int) -> None:
        self.width_requested.emit(
            max(MIN_WIDTH, min(self.width() - distance, self.window().width() * 3 // 4))
        )

    def _button(self, label: str, handler: Callable[[], object]) -> QToolButton:
        button = self.buttons[label] = QToolButton()
        button.setText(label)
        button.clicked.connect(lambda: handler())
        return button

    def _on_selected(self, handler: Callable[[Layer], object]) -> None:
        if self.rows.selected:
            handler(self.rows.selected)

    def _on_event(self, event: GroupEvent) -> None:
        if isinstance(event, LayerChanged):
            self.rows.refresh_row(event.layer)
        else:
            self.rows.refresh()
        if isinstance(event, CurrentChanged):
            self.rows.select(event.layer)
        self._update_buttons()

    def _update_buttons(self) -> None:
        self.buttons["Toggle"].setEnabled(len(self._group.layers) > 1)
        self.buttons["Block"].setChecked(bool(self.rows.selected and self.rows.selected.blocked))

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
            if self._commands.confirms():
                self._question = confirmation.question_before(line, layers)
            if self._question:
                for sentence in (*self._question.text.split("\n"), confirmation.CHOICES):
                    self.print(sentence)
            else:
                self._run(line, confirmation.layers_ended_by(line, layers))

    def _run(self, line: str, ended: list[Layer]) -> None:
        if self._commands.confirm_edits(ended):
            self._cancel_command = self._group.execute(line, self._show_result)

    def _leave(self) -> None:
        self._stop_waiting()
        self._drop_question()
        self._commands.focus_terminal()

    def _drop_question(self) -> None:
        if self._question:
            self._question = None
            self.print("Left running.")

    def _show_result(self, result: Result) -> None:
        if result.text:
            self.print(result.text)
        if result.resumed:
            self._commands.focus_terminal()

    def _stop_waiting(self) -> None:
        if self._cancel_command:
            self._cancel_command()
            self._cancel_command = None


class _ResizeHandle(QWidget):
    """Dragging it shares the window's width between the terminal and the panel."""

    dragged = Signal(int)  # pixels to the right

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(5)
        self.setCursor(Qt.CursorShape.SplitHCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.dragged.emit(round(event.position().x()))
