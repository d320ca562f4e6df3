"""The window's title, icon and icon label."""

import os

from PySide6.QtCore import QTimer

from shelltool.window.config import catalogue
from shelltool.window.config.appearance import qt_font
from shelltool.window.config.resources import Warn
from shelltool.window.config.sources import Config
from shelltool.window.desktop.icons import default_image, load_image, make_icon
from shelltool.window.desktop.native_window import NativeWindow
from ttysw.system.files import FileError

# The window manager redraws for each title, so a flood of them is shown at this interval.
MIN_INTERVAL_MS = 50
MAX_LENGTH = 1000


class Labels:
    def __init__(self, native: NativeWindow, config: Config, warn: Warn) -> None:
        self._native = native
        self._warn = warn
        self._wanted = ("", "")
        self._shown: tuple[str, str] | None = None
        self._throttle = QTimer(native.widget, singleShot=True, interval=MIN_INTERVAL_MS)
        self._throttle.timeout.connect(self._show)
        font = config.get(catalogue.ICON_FONT)
        self._font = qt_font(font, warn) if font else None
        self._image = default_image()
        if not ((path := config.get(catalogue.ICON_IMAGE)) and self.load_icon(path)):
            self._show_icon()
        if config.rank(catalogue.ICON_X) or config.rank(catalogue.ICON_Y):
            native.place_icon(config.get(catalogue.ICON_X, 0), config.get(catalogue.ICON_Y, 0))

    def set(self, title: str, icon_label: str) -> None:
        self._wanted = (title[:MAX_LENGTH], icon_label[:MAX_LENGTH])
        if not self._throttle.isActive():
            self._show()

    def load_icon(self, path: str, directory: str = "") -> bool:
        try:
            self._image = load_image(os.path.join(directory, path))
        except FileError as error:
            self._warn(f"cannot load the icon {error}")
            return False
        self._show_icon()
        return True

    def _show(self) -> None:
        if self._wanted == self._shown:
            return
        title, icon_label = self._shown = self._wanted
        self._native.set_title(title)
        self._native.widget.setWindowIconText((icon_label or title).replace("[*]", "[*][*]"))
        if self._font:
            self._show_icon()
        self._throttle.start()

    def _show_icon(self) -> None:
        self._native.widget.setWindowIcon(make_icon(self._image, self._wanted[1], self._font))
