"""What the menus have in common."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu


def show_once(menu: QMenu, position: QPoint) -> None:
    menu.aboutToHide.connect(menu.deleteLater)
    menu.popup(position)


def plain_label(text: str) -> str:
    """In a menu, & marks the next letter, and what follows a tab is shown as a shortcut."""
    return text.replace("&", "&&").replace("\t", " ")
