"""The Term Pane menu of tty mode."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from ttysw.input.bindings import Keys
from ttysw.pty.channel import Channel
from ttysw.qt.shortcuts import keys_of
from ttysw.qt.weak_references import weakly
from ttysw.vt import modes


def term_pane_menu(
    parent: QWidget,
    channel: Channel,
    chosen: Keys,
    *,
    copy: Callable[[], object],
    paste: Callable[[], object],
) -> QMenu:
    menu = QMenu("Term Pane", parent)
    menu.addSection("Term Pane")
    if channel.page_stopped:
        menu.addAction("Continue", lambda: channel.continue_output())
    else:
        on = modes.PAGE_MODE in channel.terminal.options
        label = "Disable Page Mode" if on else "Enable Page Mode"
        menu.addAction(label, lambda: channel.set_option(modes.PAGE_MODE, not on))
    for label, command, method in (("Copy", "copy", copy), ("Paste", "paste", paste)):
        action = menu.addAction(label)
        action.setShortcut(next(iter(keys_of(command, chosen)), ""))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setShortcutVisibleInContextMenu(True)
        call = weakly(method)
        action.triggered.connect(lambda _checked=False, call=call: call())
    return menu
