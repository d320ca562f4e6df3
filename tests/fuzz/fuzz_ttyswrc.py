"""Any bytes, as a .ttyswrc, give mappings and printable warnings or a refusal, and nothing else."""

import sys

import atheris

with atheris.instrument_imports(include=["ttysw.ttyswrc", "ttysw.system.files"]):
    from ttysw import ttyswrc
    from ttysw.system import files

PREFIXES = [b"", b"mapi F1 ", b"set ", b"mapo r7 x\nmapi "]


def check(data):
    try:
        text = files.decode_text(PREFIXES[len(data) % len(PREFIXES)] + data, "rc")
    except files.FileError:
        return
    result = ttyswrc.parse(text, "rc")
    assert all(binding.data for binding in result.bindings.values())
    assert all(warning.isprintable() for warning in result.warnings)


if __name__ == "__main__":
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
