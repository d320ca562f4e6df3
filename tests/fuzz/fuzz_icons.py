"""Any file is a whole bitmap or a FileError."""

import sys

import atheris

with atheris.instrument_imports(include=["shelltool.window"]):
    from shelltool.window.config.iconedit import parse_icon

from ttysw.system.files import FileError, decode_text


def one_input(data):
    for header in (b"", b"/* Format_version=1, "):
        try:
            bitmap = parse_icon(decode_text(header + data, "input"), "input")
        except FileError:
            continue
        # Qt reads this many bytes, unchecked.
        assert bitmap.stride * 8 >= bitmap.width
        assert len(bitmap.bits) == bitmap.stride * bitmap.height


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
