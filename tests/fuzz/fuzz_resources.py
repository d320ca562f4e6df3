"""Any resource file gives a usable configuration, and any command line a result or a UsageError."""

import contextlib
import sys

import atheris

with atheris.instrument_imports(include=["shelltool.window"]):
    from shelltool.window.config import catalogue, options
    from shelltool.window.config.resources import Entry, Reader
    from shelltool.window.config.sources import Config

from ttysw.system.files import FileError, decode_text


class ReaderWithoutFiles(Reader):
    def read_file(self, path):
        pass


def one_input(data):
    try:
        text = decode_text(data, "input")
    except FileError:
        return
    reader = ReaderWithoutFiles(len)
    reader.read(text, "input")
    entries = reader.entries
    with contextlib.suppress(options.UsageError):
        line = options.parse("shelltool", text.split())
        entries += line.options + line.resources
    # Names are hard to stumble on, so the first byte chooses one for the last line.
    if data:
        entries.append(
            Entry(catalogue.ALL[data[0] % len(catalogue.ALL)].name, text[1:].rpartition("\n")[2], "")
        )
    config = Config().overlaid(entries, 1, ["shelltool"], len)
    scheme = config.scheme()
    assert all(0 <= colour <= 0xFFFFFF for colour in (scheme.foreground, scheme.background, *scheme.ansi))
    assert 4 <= (config.font().size or 4) <= 200
    assert all(side is None or side > 0 for side in config.geometry()[:2])


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
