"""Escape sequences. The first bytes choose the dialect, the size and where to cut the rest in two."""

import sys
from importlib import machinery

import atheris

if "--interpreted" in sys.argv:
    # Coverage is only seen in Python source, unless the core was built with a sanitizer.
    sys.argv.remove("--interpreted")
    sources = machinery.FileFinder.path_hook((machinery.SourceFileLoader, [".py"]))
    sys.path_hooks.insert(0, lambda path: sources(path if path.endswith("/ttysw") else "/dev/null"))

with atheris.instrument_imports(include=["ttysw"]):
    from tests.ttysw.noise import check_invariants
    from ttysw import Emulator, Policy
    from ttysw.vt.host import WindowState


def one_input(data):
    if len(data) < 4:
        return
    dialect, size, cut, output = data[0], data[1], data[2], data[3:]
    whole, split = (
        Emulator(1 + size % 16, 1 + size // 32, term=("sun", "xterm")[dialect & 1], history=20) for _ in "ab"
    )
    for emulator in (whole, split):
        emulator.policy = Policy(allow_checksums=True)
        emulator.window = WindowState(desktop_height=160, desktop_width=160)
    assert whole.feed(output) == split.feed(output[:cut]) + split.feed(output[cut:])
    assert whole.snapshot() == split.snapshot()
    split.restore(whole.snapshot())
    split.screen.resize(1 + dialect // 64, 1 + dialect // 2 % 32)
    for emulator in (whole, split):
        check_invariants(emulator.terminal)
        emulator.screen.text()


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
