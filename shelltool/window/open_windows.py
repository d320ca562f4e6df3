"""The windows of one process: the one that the command line asked for, and those from New Window."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from shelltool.window.config.options import CommandLine
from shelltool.window.config.resources import Warn
from shelltool.window.launch import open_window
from shelltool.window.messages import StartError

if TYPE_CHECKING:
    from shelltool.window.window import Window


class OpenWindows:
    def __init__(
        self, line: CommandLine, environment: Mapping[str, str], warn: Warn, on_empty: Callable[[], object]
    ) -> None:
        self.windows: list[Window] = []
        self.status = 0  # the first window's, since a script that waits for us knows of no other
        self._line = replace(line, program=[], typed=None, console=False, group=None)
        self._environment = environment
        self._warn = warn
        self._on_empty = on_empty

    def add(self, window: "Window", *, first: bool = True) -> None:
        self.windows.append(window)
        window.new_window_requested.connect(lambda: self.open_from(window))
        window.finished.connect(lambda status: self._remove(window, status if first else None))
        if window.status is not None:
            self._remove(window, window.status if first else None)

    def open_from(self, parent: "Window") -> None:
        """A shell in a window like the parent, in the directory of its current layer."""
        group, directory = parent.group, None
        if group.current and not group.host:
            group.refresh()
            directory = group.current.directory or None
        config = parent.config.for_new_window()
        try:
            window = open_window(self._line, config, self._environment, self._warn, directory=directory)
        except (StartError, OSError) as error:
            parent.notify(f"cannot open a new window: {error}")
        else:
            self.add(window, first=False)

    def finish(self, status: int) -> None:
        """Close them all, without asking."""
        if self.windows:
            for window in list(self.windows):
                window.finish(status)
            self.status = status

    def _remove(self, window: "Window", status: int | None) -> None:
        self.windows.remove(window)
        if status is not None:
            self.status = status
        if self.windows:
            window.deleteLater()
        else:
            self._on_empty()
