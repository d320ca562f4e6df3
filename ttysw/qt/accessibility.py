"""Makes terminals known to screen readers. Nothing more is loaded or kept up to date until one asks."""

import functools
import weakref

from PySide6.QtCore import QObject
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QWidget

from ttysw.qt.screen_view import ScreenView

_views: "weakref.WeakKeyDictionary[QObject, weakref.ref[ScreenView]]" = weakref.WeakKeyDictionary()


def expose(widget: QWidget, view: ScreenView) -> None:
    """Call it early: Qt keeps the first interface that it makes, and makes one for any news of a widget."""
    _views[widget] = weakref.ref(view)
    _install_factory()


def announce(widget: QWidget) -> None:
    """Tell a screen reader, if one is listening, what has changed."""
    # In scrolling mode the log covers the terminal, and speaks for itself.
    if QAccessible.isActive() and not widget.visibleRegion().isEmpty():
        from ttysw.qt.accessible_terminal import AccessibleTerminal

        if isinstance(interface := QAccessible.queryAccessibleInterface(widget), AccessibleTerminal):
            interface.announce()


@functools.cache
def _install_factory() -> None:
    QAccessible.installFactory(_interface_for)


def _interface_for(class_name: str, candidate: QObject) -> object:
    if class_name == "TerminalWidget" and isinstance(candidate, QWidget) and candidate in _views:
        from ttysw.qt.accessible_terminal import AccessibleTerminal

        return AccessibleTerminal(candidate, _views[candidate])
    return None
