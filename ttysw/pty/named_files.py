"""Which of the files that a program's output names may be opened on this machine."""

import os
import re
import stat

from ttysw.pty.channel import Channel

ELSEWHERE = "This file is on another machine"
_LAUNCHERS = (".desktop", ".jar", ".appimage", ".exe")
_REMOTE_LOGINS = ("ssh", "mosh-client", "telnet", "rlogin")


def is_elsewhere(channel: Channel) -> bool:
    """Whether the program is on another machine, as far as we can tell."""
    process = channel.foreground()
    return channel.remote or bool(process and process.command in _REMOTE_LOGINS)


def resolve_path(text: str, channel: Channel) -> str | None:
    """A path as the program meant it, without a line number. None if the program is on another machine."""
    if is_elsewhere(channel):
        return None
    process = channel.foreground()
    directory = (process and process.directory) or channel.terminal.directory
    path = os.path.join(directory, os.path.expanduser(re.sub(r"(:\d+)+$", "", text)))
    if not os.path.lexists(path) and text.startswith(("a/", "b/")):  # as git diff writes them
        path = os.path.join(directory, text[2:])
    return os.path.abspath(path)


def file_refusal(path: str) -> str:
    """Why the desktop must not be given this file, or an empty string."""
    try:
        path = os.path.realpath(path, strict=True)
        mode = os.stat(path).st_mode
    except (OSError, ValueError):
        return "This file does not exist or cannot be reached"
    if stat.S_ISDIR(mode) or (
        stat.S_ISREG(mode) and not mode & 0o111 and not path.lower().endswith(_LAUNCHERS)
    ):
        return ""
    return "A link may open a document or a folder, but not a program or a device"
