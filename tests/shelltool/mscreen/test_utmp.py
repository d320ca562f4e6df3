"""The machine's own records are never touched: the library has a stand-in."""

import sys

from tests.shelltool.layers.support import UserTerminal, eventually
from tests.shelltool.mscreen.test_mscreen import STOP, TWO, visit

WITH_STAND_IN = """
import os, sys, types
from shelltool.mscreen import main, utmp

def log(word, master, comment=b""):
    assert os.isatty(master)
    with open(sys.argv[1], "a") as file:
        print(word, master, comment.decode(), file=file)

utmp.load_library = lambda: types.SimpleNamespace(
    utempter_add_record=lambda *arguments: log("add", *arguments),
    utempter_remove_record=lambda master: log("remove", master),
)
sys.exit(main.main(["-s", "-t"]))
"""


def test_a_screen_has_a_record_while_its_shell_runs(private_home, tmp_path, monkeypatch):
    monkeypatch.setenv("SHELL", "/bin/sh")
    monkeypatch.delenv("MSCREENCAP", raising=False)
    (private_home / ".profile").write_text('PS1="$MSCREEN> "\n')
    log = tmp_path / "log"
    log.touch()

    def logged_in():
        records = {}
        for line in log.read_text().splitlines():
            word, master, comment = line.split(" ", 2)
            records[master] = comment if word == "add" else None
        return [comment for comment in records.values() if comment]

    terminal = UserTerminal([sys.executable, "-c", WITH_STAND_IN, str(log)])
    try:
        terminal.at("1>")
        visit(terminal, TWO, "2")
        eventually(lambda: logged_in() == ["mscreen:1", "mscreen:2"])
        terminal.type("exit\r")
        terminal.at("1>")
        eventually(lambda: logged_in() == ["mscreen:1"])
        terminal.type(STOP)
        assert terminal.exit_status() == 0
        assert logged_in() == []
    finally:
        terminal.close()
