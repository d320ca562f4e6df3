"""Offering to restore a saved group, before its window opens."""

from collections.abc import Callable

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from shelltool.layers.commands import confirmation
from shelltool.layers.group import Group, Notice, Result, Wait
from shelltool.window.config.resources import Warn
from shelltool.window.messages import StartError

_Role = QMessageBox.ButtonRole
_EXPLANATION = "Each layer gets a new shell in its directory. No command runs until you press Return."


def offer_to_restore(group: Group, wait: Wait, cancelled: Callable[[], bool], warn: Warn) -> None:
    """Returns with the group restored, or still empty. Raises StartError if the user wants neither."""
    text = confirmation.offer_to_restore(group).text
    choice = _ask(group, f"{text}\n\n{_EXPLANATION}", "&Restore", cancelled)
    if choice == _Role.AcceptRole:
        results: list[Result] = []
        unsubscribe = group.subscribe(lambda event: isinstance(event, Notice) and warn(event.text))
        group.execute("restore", results.append)
        wait(group, lambda: results)
        unsubscribe()
        if not (results[0].ok or group.layers):
            choice = _ask(group, results[0].text, "", cancelled)
    if choice == _Role.RejectRole or group.ended:
        group.close()
        raise StartError(f"{group.name}: not restored")


def _ask(group: Group, text: str, accept: str, cancelled: Callable[[], bool]) -> QMessageBox.ButtonRole:
    box = QMessageBox(
        QMessageBox.Icon.Question, f"Restore {group.name}", "", QMessageBox.StandardButton.Cancel
    )
    box.setObjectName("restore")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.addButton("&Start Afresh", _Role.NoRole)
    if accept:
        box.setDefaultButton(box.addButton(accept, _Role.AcceptRole))
    box.show()
    while box.isVisible() and not cancelled():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    box.hide()
    return box.buttonRole(box.clickedButton()) if box.clickedButton() else _Role.RejectRole
