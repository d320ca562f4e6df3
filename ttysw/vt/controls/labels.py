"""Setting, reporting and saving the title and the icon label."""

import re

from ttysw.buffer.limits import MAX_LABEL
from ttysw.events import (
    SetIcon,
)
from ttysw.vt.printable import without_controls
from ttysw.vt.terminal import Terminal

_SPECIAL_TO_SHELLS = re.compile(r"""[;&|<>()$`'"\\!*?]""")
_LABELS = {0: ("icon", "title"), 1: ("icon",), 2: ("title",)}


def set_labels(terminal: Terminal, which: int, text: str) -> None:
    if len(text) <= MAX_LABEL:
        for name in _LABELS[which]:
            terminal.set_label(name, without_controls(text))


def report_label(terminal: Terminal, which: str) -> None:
    policy = terminal.policy.report_labels
    if policy == "off":
        return
    source = "title" if terminal.sun and not terminal.labels.texts[which] else which
    text = terminal.labels.texts[source]
    if policy != "exact" and not terminal.sun:
        text = ""
    elif policy != "exact" and text != terminal.labels.from_host[source]:
        text = _SPECIAL_TO_SHELLS.sub("", text)
    terminal.reply(f"\x1b]{'L' if which == 'icon' else 'l'}{without_controls(text)}\x1b\\")


def set_icon(terminal: Terminal, path: str) -> None:
    if 0 < len(path) <= MAX_LABEL:
        terminal.request(SetIcon(without_controls(path)))


def save_labels(terminal: Terminal, which: int) -> None:
    terminal.labels.push(_LABELS.get(which, ()))


def restore_labels(terminal: Terminal, which: int) -> None:
    for name, text in terminal.labels.pop(_LABELS.get(which, ())).items():
        terminal.set_label(name, text)
