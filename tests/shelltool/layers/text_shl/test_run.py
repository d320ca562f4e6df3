"""Starting shl, and giving the terminal back however it ends."""

import os
import signal
import sys
import termios
from pathlib import Path

import pytest

from tests.shelltool.layers.support import SHL, eventually, is_running, shl
from ttysw.vt import modes


def test_a_program_given_with_e(terminal):
    user = terminal("-e", "sh", "-c", "echo $0; exit 7", "-g")
    assert (user.exit_status(), user.lines) == (7, ["-g"])
    user = terminal("-e", "no-such-program")
    assert (user.exit_status(), user.lines) == (1, ["shl: cannot run no-such-program: no such program"])


FAULTY_SHL = (
    "import sys; from shelltool.layers import main; from shelltool.layers.text_shl import session\n"
    "session.Session._resize = session.Session._recover = lambda *_: 1 / 0\n"
    "sys.exit(main.main())"
)


@pytest.mark.parametrize("way", ["quit", "SIGTERM", "SIGQUIT", "SIGWINCH"])
def test_the_terminal_is_restored(terminal, tmp_path, way):
    inner = r"echo $PPID $$ >pids; printf '\033[?1049h\033[?1002h\033[?25l\033[1mready'; cat"
    outer = 'stty -g; "$@"; echo status $?; stty -g; cat'
    user = terminal(
        "-c", outer, "sh", sys.executable, "-c", FAULTY_SHL, "-e", "sh", "-c", inner, program=["sh"]
    )
    user.see("ready")
    manager, layer = map(int, (tmp_path / "pids").read_text().split())
    if way == "quit":
        user.command("quit")
        user.at("Hang up? (y/n)")
        user.type("y\r")
    else:
        os.kill(manager, signal.Signals[way])
    status = {"quit": 0, "SIGWINCH": 1}.get(way, 128 + getattr(signal, way, 0))
    user.until(lambda: user.lines[-2:] == [f"status {status}", user.lines[0]])
    assert (user.screen.mode, user.emulator.terminal.pen.style) == (modes.DEFAULTS, 0)
    assert not is_running(layer)
    if way == "SIGWINCH":
        assert user.lines[-3] == "shl: internal error (ZeroDivisionError: division by zero)"


def test_a_stop_gives_the_terminal_back_until_it_goes_on(terminal):
    def is_raw():
        return not termios.tcgetattr(user.fd)[3] & termios.ICANON

    user = terminal()
    user.create("one")
    user.app.send_signal(signal.SIGTSTP)
    user.until(lambda: ") T " in Path(f"/proc/{user.app.pid}/stat").read_text())
    assert not is_raw()
    user.app.send_signal(signal.SIGCONT)
    user.until(is_raw)
    user.type("echo a$((1))b\r")
    user.see("a1b")


def test_losing_the_terminal_hangs_up_the_layers(terminal, tmp_path):
    user = terminal("-e", "sh", "-c", "echo $$; cat")
    user.until(lambda: user.lines[0].isdigit())
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), user.fd, inheritable=False)  # closes the pty, and sends no signal of ours
    eventually(lambda: not is_running(user.app.pid))
    assert not is_running(int(user.lines[0]))


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ([], 1, "standard input is not a terminal; scripts use -g NAME -c COMMAND"),
        (["-x"], 2, "-x: unknown option; see shl --help"),
        (["-e"], 2, "-e needs an argument; see shl --help"),
        (["-c", "layers"], 2, "-c needs -g NAME, and does not go with -e; see shl --help"),
    ],
)
def test_bad_command_lines(arguments, status, message):
    result = shl(*arguments, input="")
    assert (result.returncode, result.stderr) == (status, f"shl: {message}\n")


def test_shl_does_not_load_qt(terminal):
    user = terminal("-X", "importtime", *SHL[1:], "-e", "true", program=SHL[:1])
    assert user.exit_status() == 0
    assert b"shelltool.layers.text" in user.raw
    assert b"PySide" not in user.raw
