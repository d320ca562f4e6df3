"""What a window shows of the connection to a group: its troubles, and ssh's questions."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from shelltool.layers.group import (
    ConnectionChanged,
    Ended,
    Group,
    GroupEvent,
    LayerError,
    Question,
    QuestionWithdrawn,
)

_Button = QDialogButtonBox.StandardButton
_QUIET_WAIT_MS = 700  # before there is a dialog to say that we are connecting
_STYLE = "#trouble { background: #ffffe0; border: 1px solid gray } QLabel { color: black }"


def _label(text: str) -> QLabel:
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def _dialog(parent: QWidget | None, title: str, buttons: _Button, *parts: QWidget) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(480)
    box = QDialogButtonBox(buttons)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    for part in (*parts, box):
        layout.addWidget(part)
    return dialog


class QuestionDialogs:
    def __init__(self, parent: QWidget | None, title: str) -> None:
        self._parent = parent
        self._title = title
        self._dialog: QDialog | None = None

    @property
    def asking(self) -> bool:
        return self._dialog is not None

    def handle(self, event: GroupEvent) -> None:
        if isinstance(event, Question | QuestionWithdrawn | Ended):
            self.close()
        if isinstance(event, Question):
            self._ask(event)

    def close(self) -> None:
        if dialog := self._dialog:
            self._dialog = None
            dialog.hide()
            dialog.deleteLater()

    def _ask(self, question: Question) -> None:
        prompt = _label(question.prompt)
        prompt.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        secret = QLineEdit(echoMode=QLineEdit.EchoMode.Password) if question.secret else None
        if secret:
            secret.setAccessibleName(question.prompt)
            dialog = _dialog(self._parent, self._title, _Button.Ok | _Button.Cancel, prompt, secret)
            secret.setFocus()
        else:
            dialog = _dialog(self._parent, self._title, _Button.Yes | _Button.Cancel, prompt)
            box = dialog.findChildren(QDialogButtonBox)[0]
            box.button(_Button.Cancel).setDefault(True)  # a stray Return must not accept a host key
            box.button(_Button.Cancel).setFocus()

        def finished(accepted: int) -> None:
            answer = secret.text() if secret else "yes"
            self.close()
            question.answer(answer if accepted else None)

        dialog.setObjectName("question")
        dialog.finished.connect(finished)
        self._dialog = dialog
        dialog.show()  # not modal, so that the history can still be read


def wait_for(group: Group, condition: Callable[[], object], cancelled: Callable[[], bool]) -> None:
    """Run Qt's loop before there is a window, with a dialog by which to give up. Raises LayerError."""
    title = f"Connecting to {group.name}"
    questions = QuestionDialogs(None, title)
    progress = _label(f"{title}...")
    dialog = _dialog(None, title, _Button.Cancel, progress)
    dialog.setObjectName("connecting")
    rejected: list[bool] = []
    dialog.rejected.connect(lambda: rejected.append(True))

    def on_event(event: GroupEvent) -> None:
        questions.handle(event)
        if questions.asking:
            dialog.hide()
        elif isinstance(event, ConnectionChanged) and event.trouble:
            progress.setText(event.trouble)

    timer = QTimer(dialog)
    timer.timeout.connect(lambda: dialog.setVisible(not questions.asking))
    timer.start(_QUIET_WAIT_MS)
    unsubscribe = group.subscribe(on_event)
    try:
        while not condition():
            if rejected or cancelled():
                raise LayerError(f"{group.name}: cancelled")
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    finally:
        unsubscribe()
        timer.stop()
        questions.close()
        dialog.hide()
        dialog.deleteLater()


class TroubleBar(QFrame):
    """Over the top of the terminal, so that its coming and going resizes no program."""

    def __init__(self, window: QWidget, group: Group, give_up: Callable[[], object]) -> None:
        super().__init__(window)
        self._window = window
        self._questions = QuestionDialogs(window, f"Connecting to {group.name}")
        self._text = _label("")
        self.setObjectName("trouble")
        self.setStyleSheet(_STYLE)
        button = QPushButton("Give Up")
        button.setToolTip("Close the window. The group keeps running.")
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.clicked.connect(lambda: give_up())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 3, 3)
        layout.addWidget(self._text, 1)
        layout.addWidget(button)
        window.installEventFilter(self)
        self.hide()

    def handle(self, event: GroupEvent) -> None:
        self._questions.handle(event)
        if isinstance(event, ConnectionChanged):
            self._text.setText(event.trouble)
            self.setVisible(bool(event.trouble))
            self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        width = self._window.width()
        self.setGeometry(0, 0, width, self.heightForWidth(width))
        self.raise_()
