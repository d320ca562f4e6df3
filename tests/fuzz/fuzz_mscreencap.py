"""Any text is an mscreencap with usable keys or with problems that give their line, and an .mscreenrc."""

import sys

import atheris

with atheris.instrument_imports():
    from shelltool.mscreen import mscreencap, mscreenrc
    from ttysw.system.files import FileError, decode_text


def check(data):
    try:
        text = decode_text(data, "file")
    except FileError:
        return
    for entry in mscreencap.parse(text, "file"):
        assert entry.problems or (entry.names and entry.screens)
        assert all(problem.startswith("file:") for problem in entry.problems)
        assert all(key.input and key.label.isprintable() for key in entry.keys)
    assert all(name and name.isprintable() for name in mscreenrc.parse(text))


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
