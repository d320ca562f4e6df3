"""Any file is a saved group that can be shown and written again, or a FormatError.

Start it with the sample in tests/shelltool/layers/saved, unpacked, in its corpus.
"""

import gzip
import io
import sys

import atheris

with atheris.instrument_imports(include=["shelltool.layers"]):
    from shelltool.layers.saved import format, restoring

from ttysw.emulator import Emulator


def one_input(data):
    for content in (data, gzip.compress(data, 0)):  # or the checksum would stop nearly every input
        try:
            group, snapshots = format.read(io.BytesIO(content))
        except format.FormatError:
            continue
        again = io.BytesIO()
        format.write(again, group, snapshots)
        assert format.read(io.BytesIO(again.getvalue())) == (group, snapshots)
        for layer, snapshot in zip(group.layers, snapshots, strict=True):
            emulator = Emulator(20, 5, term="xterm")
            restoring.prepare_screen(layer, snapshot, group.time, [], emulator)
            assert not emulator.terminal.alternate


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
