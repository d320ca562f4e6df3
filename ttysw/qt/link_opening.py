"""Showing and opening a link, whose target is untrusted."""

import os
import stat

from PySide6.QtCore import QByteArray, QUrl
from PySide6.QtGui import QDesktopServices

_WEB_SCHEMES = ("http", "https", "ftp", "mailto")
_LAUNCHERS = (".desktop", ".jar", ".appimage", ".exe")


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
        if refusal := _file_refusal(url, remote):
            return refusal
        url = QUrl.fromLocalFile(url.path())
    elif not url.isValid() or url.scheme() not in _WEB_SCHEMES:
        return "Only web, mail and file links are opened; the menu can copy this one"
    return "" if QDesktopServices.openUrl(url) else "No program is set up to open this link"


def _file_refusal(url: QUrl, remote: bool) -> str:
    if remote or local_path(url) is None:
        return "This file is on another machine"
    try:
        path = os.path.realpath(url.path(), strict=True)
        mode = os.stat(path).st_mode
    except (OSError, ValueError):
        return "This file does not exist or cannot be reached"
    if stat.S_ISDIR(mode) or (
        stat.S_ISREG(mode) and not mode & 0o111 and not path.lower().endswith(_LAUNCHERS)
    ):
        return ""
    return "A link may open a document or a folder, but not a program or a device"
