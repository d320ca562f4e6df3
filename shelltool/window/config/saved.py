"""The file in which Properties keeps the user's choices: X resources, in UTF-8."""

import os
from collections.abc import Mapping
from pathlib import Path

from shelltool.window.config.resources import format_entry, logical_lines
from ttysw.system.files import FileError, base_directory, read_text

_HEADER = (
    "! Saved by shelltool's Properties. You may edit it: these are X resources, and your lines are kept.\n"
)


def path() -> str:
    return os.path.join(base_directory("XDG_CONFIG_HOME", "~/.config"), "shelltool/resources")


def save(changes: Mapping[str, str | None]) -> None:
    """Set these resources, or remove those that are None. Other lines stay, and a failure changes nothing."""
    from ttysw.qt.scrolling import storage

    target = path()
    text = _updated(read_text(target) if os.path.exists(target) else _HEADER, changes)
    try:
        os.makedirs(os.path.dirname(target), exist_ok=True)
    except OSError as error:
        raise FileError(f"{error.filename}: {error.strerror}") from error
    storage.save(Path(target), text.encode())


def _updated(text: str, changes: Mapping[str, str | None]) -> str:
    replaced = {name.lower() for name in changes}
    text = text.rstrip("\n")
    lines = text.split("\n")
    kept = [
        "\n".join(lines[first - 1 : last])
        for first, last, line in logical_lines(text)
        if line.partition(":")[0].strip().lower() not in replaced
    ]
    added = [format_entry(name, value) for name, value in changes.items() if value is not None]
    return "\n".join(kept + added) + "\n"
