"""Showing and opening a link, whose target is untrusted."""

import os

from PySide6.QtCore import QByteArray, QUrl
from PySide6.QtGui import QDesktopServices

from ttysw.pty.named_files import ELSEWHERE, file_refusal

_WEB_SCHEMES = ("http", "https", "ftp", "mailto")


def shown_target(target: str) -> str:
    """In ASCII and with no user name, so that it cannot pass for another site."""
    url = QUrl(target)
    if "@" in url.authority():
        url.setAuthority(url.authority().rpartition("@")[2])
    return bytes(url.toEncoded().data()).decode() if url.isValid() else ascii(target)


def local_path(url: QUrl) -> str | None:
    """Qt's `toLocalFile` would put this machine's name in the path, and spoil a name that is not UTF-8."""
    if url.scheme() != "file" or url.host() not in ("", "localhost", os.uname().nodename.lower()):
        return None
    path = url.path(QUrl.ComponentFormattingOption.FullyEncoded)
    return os.fsdecode(bytes(QByteArray.fromPercentEncoding(path.encode()).data()))


def open_link(target: str, *, remote: bool = False) -> str:
    """Hand a link to the desktop. Returns why not, or an empty string."""
    url = QUrl(target)
    if url.scheme() == "file":
        if refusal := ELSEWHERE if remote or local_path(url) is None else file_refusal(url.path()):
            return refusal
        url = QUrl.fromLocalFile(url.path())
    elif not url.isValid() or url.scheme() not in _WEB_SCHEMES:
        return "Only web, mail and file links are opened; the menu can copy this one"
    return "" if QDesktopServices.openUrl(url) else "No program is set up to open this link"


def open_path(path: str | None) -> str:
    """Like `open_link`, for what `resolve_path` returned."""
    return (
        ELSEWHERE if path is None else open_link(bytes(QUrl.fromLocalFile(path).toEncoded().data()).decode())
    )
