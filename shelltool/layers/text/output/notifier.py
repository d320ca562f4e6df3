"""Passing the layers' notifications on to the real terminal, in a form that it knows."""

import binascii
import itertools
import os
import re
from collections.abc import Callable

from shelltool.layers.notifications import NotificationLimit, click_report, close_report, is_wanted
from shelltool.layers.text.terminal.capabilities import Capabilities
from ttysw.events import Notification
from ttysw.pty.channel import Channel

_REPORT = re.compile(rb"\x1b\]99;i=([\w-]+)(:p=close)?")
_TAKES_TITLES = re.compile(r"foot|(?:xterm-)?ghostty|rxvt-unicode|wezterm|contour|konsole")
_MOST_KEPT = 100
_CHUNK = 512  # characters, so at most the 2048 bytes that kitty takes at once


class Notifier:
    def __init__(self, capabilities: Capabilities, write: Callable[[str], object]) -> None:
        self.hears_reports = False  # set by a front end that gives them to `take_report`
        self._capabilities = capabilities
        self._write = write
        self._limit = NotificationLimit()
        self._names = (f"shl{os.getpid()}-{number}" for number in itertools.count(1))
        self._sent: dict[str, tuple[Channel, Notification]] = {}  # by the id that the terminal knows

    def send(self, channel: Channel, label: str, notification: Notification, *, in_front: bool) -> None:
        if not self._limit.allows(channel, notification):
            return
        capabilities = self._capabilities
        title, body = notification.title or label, notification.body.replace("\n", " ")
        if capabilities.term == "xterm-kitty" or (
            capabilities.dialect == "sun" and not capabilities.exact_sun
        ):
            self._write(self._in_kittys_form(channel, title, notification, in_front))
        elif notification.withdraws or not is_wanted(notification, focused=in_front, visible=in_front):
            return
        elif _TAKES_TITLES.match(capabilities.term) or "KONSOLE_VERSION" in os.environ:
            self._write(f"\x1b]777;notify;{title.replace(';', ',')};{body}\x1b\\")
        elif capabilities.dialect == "xterm":
            text = ": ".join(filter(None, (title, body)))
            self._write(f"\x1b]9;{' ' * text[:1].isdigit()}{text}\x1b\\")  # a number would be a command
        else:
            self._write(capabilities.bell)

    def take_report(self, report: bytes) -> Channel | None:
        """Tell the program what the terminal says of its notification. Returns the channel to go to."""
        match = _REPORT.match(report)
        if not match or match[1].decode() not in self._sent:
            return None
        channel, notification = self._sent[match[1].decode()]
        own = close_report(notification) if match[2] else click_report(notification)
        if own and channel.exit_status is None:
            channel.send(own)
        return channel if notification.focus and not match[2] else None

    def forget(self, channel: Channel) -> None:
        self._sent = {name: sent for name, sent in self._sent.items() if sent[0] is not channel}

    def _in_kittys_form(
        self, channel: Channel, title: str, notification: Notification, in_front: bool
    ) -> str:
        """Two layers may use the same id, so the terminal gets one of ours."""
        same = (
            name
            for name, (sender, earlier) in self._sent.items()
            if sender is channel and earlier.id == notification.id != ""
        )
        name = next(same, "")
        if notification.withdraws:
            return f"\x1b]99;i={name}:p=close;\x1b\\" if name else ""
        name = name or next(self._names)
        self._sent[name] = channel, notification
        if len(self._sent) > _MOST_KEPT:
            del self._sent[next(iter(self._sent))]
        actions = "focus" if notification.focus else "-focus"
        keys = f"u={notification.urgency}:o={notification.when if in_front else 'always'}:a={actions}"
        if self.hears_reports:
            keys += ",report" + ":c=1" * notification.report_close
        body = notification.body
        chunks = [("title", title), *(("body", body[at : at + _CHUNK]) for at in range(0, len(body), _CHUNK))]
        return "".join(
            f"\x1b]99;i={name}:d={int(count == len(chunks))}:e=1:p={kind}:{keys};{_base64(text)}\x1b\\"
            for count, (kind, text) in enumerate(chunks, 1)
        )


def _base64(text: str) -> str:
    return binascii.b2a_base64(text.encode(errors="replace"), newline=False).decode()
