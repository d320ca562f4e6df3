"""The clipboards, dropped files, and the question before a paste of several lines."""

from collections.abc import Callable

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QClipboard, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QWidget

from ttysw.input.paste import quoted_paths

_PREVIEW_LINES, _PREVIEW_COLUMNS = 6, 70


def read_clipboard(*, primary: bool = False) -> str:
    """Where the window system has no primary selection, the clipboard stands in for it."""
    clipboard = QGuiApplication.clipboard()
    primary = primary and clipboard.supportsSelection()
    return clipboard.text(QClipboard.Mode.Selection if primary else QClipboard.Mode.Clipboard)


def write_clipboard(text: str, *, primary: bool = False) -> None:
    clipboard = QGuiApplication.clipboard()
    if not primary:
        clipboard.setText(text)
    elif clipboard.supportsSelection():
        clipboard.setText(text, QClipboard.Mode.Selection)


def accept_drop(event: QDropEvent) -> bool:
    """Only ever as a copy: a move would let the source delete its file."""
    data, copy = event.mimeData(), Qt.DropAction.CopyAction
    wanted = bool(event.possibleActions() & copy) and (data.hasUrls() or data.hasText())
    event.setDropAction(copy)
    event.setAccepted(wanted)
    return wanted


def dropped_text(data: QMimeData) -> str:
    if data.hasUrls():
        from ttysw.qt.link_opening import local_path

        return quoted_paths(local_path(url) or url.toString() for url in data.urls())
    return data.text()


def confirm_paste(parent: QWidget, text: str, proceed: Callable[[], object]) -> None:
    """Ask, without waiting for the answer, and call `proceed` if it is yes."""
    from PySide6.QtWidgets import QMessageBox  # PySide takes milliseconds to set a class up

    count = (text.count("\n") or text.count("\r")) + (not text.endswith(("\n", "\r")))
    first = text[:10_000].splitlines()[:_PREVIEW_LINES]
    preview = ["".join(filter(str.isprintable, line.expandtabs()[:_PREVIEW_COLUMNS])) for line in first]
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setIcon(QMessageBox.Icon.Question)
    box.setWindowTitle("Paste")
    box.setTextFormat(Qt.TextFormat.PlainText)
    question = f"Paste {count:,} lines? The program may run each one as a command."
    box.setText("\n".join([question, "", *preview, *(["..."] if count > len(first) else [])]))
    box.addButton("Paste", QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: proceed())
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.open()
