import re
import subprocess
import sys

import pytest

from ttysw import Emulator
from ttysw.pty.terminfo import compiled_directory
from ttysw.vt.terminfo_entry import entry

READ = "import curses, sys; curses.setupterm('sun-cmd', 1); print([curses.tigetstr(n) for n in sys.argv[1:]])"


@pytest.mark.parametrize("exact", [False, True])
def test_xtgettcap_gives_what_tic_compiles(exact, monkeypatch):
    monkeypatch.setenv("TERMINFO", compiled_directory(exact))
    listing = subprocess.check_output(["infocmp", "-1x", "sun-cmd"], text=True)
    kinds = dict(re.findall(r"(?m)^\t(\w+)([=#,])", listing))
    assert kinds.keys() == entry(True, exact).keys()
    emulator = Emulator(exact_sun=exact)
    if not exact:
        emulator.feed(b"\x1b[?1h\x1b=")  # the entry describes the keys after smkx

    def ask(name):
        (reply,) = emulator.feed(b"\x1bP+q%s\x1b\\" % name.encode().hex().encode())
        return bytes.fromhex(re.fullmatch(r"\x1bP1\+r\w+=?(\w*)\x1b\\", reply.data.decode())[1])

    strings = [name for name, kind in kinds.items() if kind == "="]
    compiled = subprocess.check_output([sys.executable, "-S", "-c", READ, *strings], text=True)
    assert repr([ask(name) for name in strings]) == compiled.strip()
    assert [ask(name) for name in ("am", "colors", "lines")] == [b"", b"256", b"35"]
