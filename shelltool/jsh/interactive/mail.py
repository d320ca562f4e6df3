"""Tells of new mail before a prompt, as MAIL, MAILPATH and MAILCHECK direct."""

from __future__ import annotations

import os
import time
from typing import TYPE_CHECKING

from shelltool.jsh.execution.interpreter import expand_text
from shelltool.jsh.system.locales import _

if TYPE_CHECKING:
    from shelltool.jsh.state.shell import Shell

_DEFAULT_INTERVAL = 600


def _size(path: str) -> int:
    try:
        return os.path.getsize(path)
    except OSError:
        return 0


class MailWatch:
    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._checked = 0.0
        self._sizes: dict[str, int] = {}

    def _mailboxes(self) -> dict[str, str]:
        """Each file, with its own message if it has one."""
        values = self._shell.variables.values
        if values.get("MAILPATH"):
            return dict(entry.partition("%")[::2] for entry in values["MAILPATH"].split(":"))
        return {values["MAIL"]: ""} if values.get("MAIL") else {}

    def check(self) -> None:
        mailboxes = self._mailboxes()
        setting = self._shell.variables.values.get("MAILCHECK", "")
        interval = int(setting[:18]) if setting.isdigit() else _DEFAULT_INTERVAL
        if mailboxes.keys() == self._sizes.keys() and time.monotonic() - self._checked < interval:
            return
        self._checked = time.monotonic()
        before = self._sizes
        self._sizes = {path: _size(path) for path in mailboxes}
        for path, size in self._sizes.items():
            if size > before.get(path, size):
                self._shell.write_error(
                    (expand_text(self._shell, mailboxes[path]) or _("you have mail")) + "\n"
                )
