"""~/.mscreenrc, which listed the ptys to use. Linux assigns those itself, so its lines name the screens."""

import os

from ttysw.system.files import read_text


def screen_names() -> list[str]:
    """Raises FileError if the file is there but cannot be read."""
    path = os.path.expanduser("~/.mscreenrc")
    return parse(read_text(path)) if os.path.exists(path) else []


def parse(text: str) -> list[str]:
    lines = ("".join(filter(str.isprintable, " ".join(line.split()))) for line in text.split("\n"))
    return [name for line in lines if (name := line.partition("#")[0].strip().removeprefix("/dev/"))]
