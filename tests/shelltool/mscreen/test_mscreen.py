import os
import re
import signal
import subprocess
import sys
import termios
from pathlib import Path

import pytest

from tests.shelltool.layers.support import UserTerminal, eventually, is_running
from ttysw.vt import modes

MSCREEN = str(Path(sys.executable).with_name("mscreen"))
ONE, TWO, THREE = "\x1b[1;2P", "\x1b[1;2Q", "\x1b[1;2R"
WHO, HELP, STOP, QUIT = "\x1b[20;2~", "\x1b[21;2~", "\x1b[23;2~", "\x1b[24;2~"
PAGED = r"""xterm:
    :dummy,Port,^P,\E_away\E\\:
    :,A,^A,\E_page a\E\\:
    :,B,^B,\E_page b\E\\:
"""


@pytest.fixture
def start(private_home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHELL", "/bin/sh")
    monkeypatch.delenv("MSCREEN", raising=False)
    monkeypatch.delenv("MSCREENCAP", raising=False)
    (private_home / ".profile").write_text('PS1="$MSCREEN> "\n')
    # A library that cannot be loaded keeps the tests out of this machine's login records.
    (private_home / "libutempter.so.0").touch()
    monkeypatch.setenv("LD_LIBRARY_PATH", str(private_home), prepend=":")
    terminals = []

    def start(*arguments, prompt="1>", **options):
        terminals.append(UserTerminal([MSCREEN, *arguments], **options))
        if prompt:
            terminals[-1].at(prompt)
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.close()


def visit(terminal, key, name):
    terminal.type(key)
    terminal.at(f"{name}>")


def shell_pid(terminal):
    terminal.type("echo pid $$\r")
    terminal.until(lambda: re.search(r"pid (\d+)", "\n".join(terminal.rows)))
    return int(re.search(r"pid (\d+)", "\n".join(terminal.rows))[1])


def test_each_screen_keeps_its_image(start):
    terminal = start("-s")
    terminal.type("echo one\r")
    terminal.until(lambda: terminal.rows[:3] == ["1> echo one", "one", "1>"])
    image = terminal.rows
    visit(terminal, TWO, "2")
    assert terminal.rows[:2] == ["2>", ""]
    visit(terminal, ONE, "1")
    assert terminal.rows == image


@pytest.mark.parametrize(("key", "status"), [(STOP, 0), (QUIT, 1)])
def test_stop_and_quit_hang_up_every_screen(start, key, status):
    terminal = start()
    pids = [shell_pid(terminal)]
    visit(terminal, TWO, "2")
    pids.append(shell_pid(terminal))
    terminal.type(key)
    assert terminal.exit_status() == status
    eventually(lambda: not any(map(is_running, pids)))


def test_a_signal_restores_the_terminal(start):
    terminal = start()
    terminal.type("printf '\\033[?1049h\\033[?1000h'\r")
    terminal.until(lambda: terminal.screen.alternate)
    with open(os.dup(terminal.fd), "rb") as pty:
        terminal.app.send_signal(signal.SIGTERM)
        terminal.until(lambda: terminal.ended)
        assert termios.tcgetattr(pty)[3] & termios.ICANON
    assert not terminal.screen.alternate
    assert modes.MOUSE_CLICKS not in terminal.screen.mode
    assert terminal.exit_status() == 128 + signal.SIGTERM


def test_messages_help_and_who(start, private_home):
    (private_home / ".mscreenrc").write_text("ttyp0\nmail\n")
    terminal = start(prompt="ttyp0>")
    terminal.see("mscreen: 2 screens; Shift-F10 lists the keys")
    visit(terminal, TWO, "mail")
    who = re.compile(r"mscreen: screen mail \(Shift-F2\) on /dev/pts/\d+")
    terminal.type(WHO + HELP)
    terminal.see("Shift-F11  stop: hang up all, exit 0")
    assert len(list(filter(who.fullmatch, terminal.rows))) == 2
    assert "Shift-F2   screen mail (this one)" in terminal.rows
    assert not any("Shift-F3" in row for row in terminal.rows)


def test_twenty_screens_at_most(start):
    terminal = start("-n", "30")
    terminal.see("mscreen: 30 screens were asked for, but 20 is the most on this terminal")
    for number, code in enumerate(["1;2Q", "1;2R", "1;2S", "15;2~", "17;2~", "18;2~", "19;2~", "1;5P"], 2):
        visit(terminal, f"\x1b[{code}", number)
    visit(terminal, "\x1b[24;5~", "20")


@pytest.mark.parametrize(("term", "one", "two"), [("xterm", ONE, TWO), ("vt100", "\x1bOP", "\x1bOQ")])
def test_a_hidden_screen_loses_nothing_and_keeps_its_modes(start, tmp_path, term, one, two):
    os.mkfifo("go")
    Path("job").write_text(
        r"read a < go; seq 20000; printf '\033[7mend\033['; touch done; read a; echo Cmore; read a"
    )
    terminal = start("-s", term=term)
    terminal.type("sh job\r")
    terminal.see("1> sh job")
    visit(terminal, two, "2")
    terminal.type("echo > go\r")
    terminal.until((tmp_path / "done").exists)
    assert "20000" not in terminal.rows
    terminal.type(one)
    terminal.at("end")
    assert terminal.rows[:23] == [str(n) for n in range(19978, 20001)]
    terminal.type("\r")
    terminal.see(" more")
    assert terminal.screen.buffer[terminal.rows.index(" more")][1].reverse


def test_help_over_a_full_screen_program_waits_for_a_key(start):
    terminal = start("-s")
    terminal.type("printf '\\033[?1049h\\033[?1004h\\033[Hfull'; read a\r")
    terminal.at("full")
    terminal.type(HELP)
    terminal.at("Press a key to go on.")
    assert modes.FOCUS_REPORTS not in terminal.screen.mode
    assert any(row.startswith("Shift-F1 ") for row in terminal.rows)
    terminal.type("x")
    terminal.at("full")
    terminal.until(lambda: modes.FOCUS_REPORTS in terminal.screen.mode)


def test_a_key_inside_a_paste_is_text(start, tmp_path):
    terminal = start("-s")
    terminal.type("stty raw -echo; : >got; printf 'ready%d' 1; cat >>got\r")
    terminal.at("ready1")
    assert modes.BRACKETED_PASTE in terminal.screen.mode
    terminal.type(f"\x1b[200~a{QUIT}b\x1b[201~")
    terminal.until(lambda: (tmp_path / "got").read_text() == f"a{QUIT}b")


def test_page_select_strings_and_the_other_port(start, tmp_path):
    (tmp_path / "cap").write_text(PAGED)
    terminal = start(env={"MSCREENCAP": "cap"})
    visit(terminal, "\x02", "2")
    terminal.type("\x10")
    terminal.until(lambda: terminal.raw.endswith(b"\x1b_away\x1b\\"))
    visit(terminal, "lost\x02\x01", "1")
    assert re.findall(rb"\x1b_(.*?)\x1b", terminal.raw) == [
        b"page a",
        b"page b",
        b"away",
        b"page b",
        b"page a",
    ]
    visit(terminal, "\x02", "2")
    assert b"lost" not in terminal.raw
    assert b"mscreen: screen" not in terminal.raw


def test_an_unfinished_key_reaches_the_program(start):
    terminal = start()
    terminal.type("\x1b[1;")
    terminal.at("1> ^[[1;")


def test_a_cursor_report_is_not_taken_for_a_key(start):
    terminal = start("-s")
    terminal.type("printf '\\033[2J\\033[1;2H\\033[6n'; read a\r")
    terminal.at(" ^[[1;2R")


def test_once_the_report_has_come_the_key_works_again(start):
    terminal = start("-s")
    terminal.type("printf '\\033[2J\\033[2;2H\\033[6n'; read a\r")
    terminal.at(" ^[[2;2R")
    visit(terminal, THREE, "3")


def test_an_ended_screen_starts_afresh_and_the_last_ends_mscreen(start):
    terminal = start("-n", "2")
    for _ in range(2):
        visit(terminal, TWO, "2")
        visit(terminal, "exit\r", "1")
        terminal.until(lambda: "mscreen: screen 2 has ended; this is screen 1" in terminal.rows)
    terminal.type("exit 7\r")
    assert terminal.exit_status() == 7


def test_resizing_reaches_hidden_screens(start):
    terminal = start("-s")
    visit(terminal, TWO, "2")
    terminal.resize(30, 100)
    visit(terminal, ONE, "1")
    terminal.type("stty size\r")
    terminal.see("30 100")


def test_nested_it_leaves_silently_unless_told_not_to(start, private_home):
    with (private_home / ".profile").open("a") as profile:
        profile.write(f'[ "$INNER" ] || {{ {MSCREEN}; echo status $?; env -i {MSCREEN}; echo status $?; }}\n')
    terminal = start("-s")
    assert terminal.rows[:3] == ["status 1", "status 1", "1>"]
    terminal.type(f"INNER=1 {MSCREEN} -t -n 1\r")
    terminal.see("mscreen: 1 screen; Shift-F10 lists the keys")


@pytest.mark.parametrize(
    ("arguments", "term", "message"),
    [
        ([], "adm3a", "no entry for the terminal type 'adm3a'"),
        ([], "", "TERM is not set"),
        ([], "xterm", "standard input: not a terminal"),
        (["-n", "0"], "xterm", "'0' is not a number of screens"),
    ],
)
def test_errors(start, arguments, term, message):
    environment = {**os.environ, "TERM": term}
    result = subprocess.run(
        [MSCREEN, *arguments],
        env=environment,
        input="",
        capture_output=True,
        text=True,
        start_new_session=True,
    )
    assert result.returncode == 2
    assert message in result.stderr


def test_a_name_that_the_locale_cannot_spell(start, private_home, monkeypatch):
    (private_home / ".mscreenrc").write_bytes("café\n".encode())
    (private_home / ".profile").write_text('PS1="$(printf %s "$MSCREEN" | wc -c) bytes> "\n')
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    assert not start(prompt="5 bytes>").ended
