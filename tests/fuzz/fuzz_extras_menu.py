"""Any text is an Extras menu and warnings. Its commands are never run, and it includes only itself."""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ttysw.qt.scrolling.extras_menu", "ttysw.system.files"]):
    from ttysw.qt.scrolling import extras_menu
    from ttysw.system.files import FileError, decode_text


def depth(items):
    return max((1 + depth(item.items) for item in items if item.items), default=0)


def check(data):
    try:
        text = decode_text(data, "menu")
    except FileError:
        return
    extras_menu.read_text = lambda path: text
    items, warnings = extras_menu.parse(text, Path("menu"))
    assert depth(items) <= extras_menu.MAX_DEPTH
    assert len(warnings) <= extras_menu.MAX_WARNINGS


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
