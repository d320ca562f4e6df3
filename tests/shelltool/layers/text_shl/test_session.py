"""shl on a real pty, as its user sees it."""

import sys

import pytest

from tests.shelltool.layers.support import PROMPT_END, SWITCH, VIM, after, counter
from ttysw.vt import modes

# On the first two, bytes pass through; on the others, the grid is drawn.
TERMS = ["xterm-256color", "sun-cmd", "vt100", "linux"]


@pytest.mark.parametrize("term", TERMS)
def test_a_session_reads_like_a_transcript(terminal, term):
    user = terminal(term=term)
    user.create("one")
    user.type("seq 30\r")
    user.see("30")
    user.in_layer("one")
    user.create("two")
    user.command("frob")
    user.at(">>>")
    user.command("t")
    user.in_layer("one")
    user.type("exit 3\r")
    user.at(">>>")
    user.command("q")
    assert user.exit_status() == 0
    one, two = f"one{PROMPT_END}", f"two{PROMPT_END}"
    assert [line for line in user.lines if line] == [
        *(">>> create one", f"{one} seq 30", *map(str, range(1, 31)), one, ">>> create two", two),
        *(">>> frob", "shl: frob: no such command or layer; type help for a list", ">>> t"),
        *map(str, range(8, 31)),  # the layer's screen comes back
        *(f"{one} exit 3", "shl: one has ended with status 3", ">>> q"),
    ]


def test_the_prompt_edits_and_recalls(terminal):
    user = terminal(columns=21)
    user.type("junk\x15wrong word\x17\x17a long name é日本語 wraps\x7f\x7f")
    user.until(lambda: user.lines == [">>> a long name é日本語 wra"])
    user.type("\x03layers\r\x1b[A")
    user.until(lambda: user.lines[1:] == [">>> layers"] * 2)


def test_ctrl_z_is_job_control_once_swtch_is_changed(terminal):
    user = terminal()
    user.create("one")
    user.type("stty swtch ^X; sh -c 'echo sleeping; exec sleep 600'\r")
    user.see("sleeping")
    user.type(SWITCH)
    user.until(lambda: "Stopped" in user.screen.text())
    user.type("\x18")
    user.at(">>>")


@pytest.mark.parametrize("term", TERMS)
def test_vim_is_left_alone_and_comes_back_with_its_modes(terminal, term, tmp_path):
    (tmp_path / "text").write_text("".join(f"line {n}\n" for n in range(1, 100)))
    user = terminal(term=term)
    usual = set(user.screen.mode)
    user.create("bg")
    user.type(f"{after('go')}; echo no$((1))se; : >done\r")
    user.create("vi")
    user.type(f"{VIM} -c 'set mouse=a ls=2 | normal 50Gzt' text\r")
    user.until(lambda: user.rows[:22] == [f"line {n}" for n in range(50, 72)])
    (tmp_path / "go").touch()
    user.until((tmp_path / "done").exists)
    user.type("jjA!")
    user.until(lambda: user.rows[2] == "line 52!" and "INSERT" in user.rows[23] and user.screen.cursor.x == 8)
    assert "no1se" not in user.screen.text()
    picture, mode = user.rows, set(user.screen.mode)

    user.type(SWITCH)
    user.see("[bg] no1se")
    user.at(">>>")
    assert (
        user.screen.mode,
        user.emulator.terminal.full_screen,
        user.emulator.terminal.modes.modify_other_keys,
    ) == (usual, False, 0)

    user.command("resume")
    user.until(lambda: user.rows == picture and (user.screen.cursor.y, user.screen.cursor.x) == (2, 8))
    user.until(lambda: user.screen.mode == mode)
    assert user.screen.buffer[22][0].reverse
    user.type("\x1b[A?\x1b:wq\r")
    user.in_layer("vi")
    assert (tmp_path / "text").read_text().split("\n")[50:52] == ["line 51?", "line 52!"]


def test_an_answer_that_comes_after_a_switch_reaches_its_layer(terminal, tmp_path):
    user = terminal("-e", "sh", "-c", "stty raw -echo; echo ready; head -c 13 >answers")
    user.see("ready")
    user.type(f"{SWITCH}lay\x1b[3;4R\x1bP0")
    user.at(">>> lay")
    user.type("+r\x1b\\ers")
    assert user.exit_status() == 0
    assert (tmp_path / "answers").read_bytes() == b"\x1b[3;4R\x1bP0+r\x1b\\"


def test_drawing_state_and_half_a_sequence_survive_a_switch(terminal, tmp_path):
    (tmp_path / "program").write_text(
        r"stty -echo; printf '\033]2;mine\a\033[2J\033[3;9r\033[5;5Hhere"
        r"\033[4h\033[4 q\033[>1u\033(0\033[31m\033[4'"
        "; read x; printf mqq; read x"
    )
    user = terminal()
    user.command("create one sh program")
    user.until(lambda: user.screen.g0_charset[ord("q")] == "─")
    user.type(SWITCH)
    user.at(">>>")
    screen, state = user.screen, user.emulator.terminal
    assert (screen.margins, state.pen.style, state.cursor_style, screen.title) == (None, 0, 0, "")
    assert modes.INSERT not in screen.mode
    user.command("r")
    user.type("\r")
    user.until(lambda: user.rows[4] == "    here──")
    assert (screen.margins, state.cursor_style, screen.title) == ((2, 8), 4, "mine")
    assert (screen.buffer[4][8].fg, screen.buffer[4][8].underscore) == ("red", True)
    assert modes.INSERT in screen.mode
    assert b"\x1b[>1u" not in user.raw


@pytest.mark.parametrize("term", ["xterm", "vt100"])
def test_resizes_reach_every_layer(terminal, term):
    user = terminal(term=term)
    user.create("one")
    user.create("two")
    user.resize(30, 100)
    user.command("send one stty size")
    user.until(lambda: any(line.startswith("[one] ") and line.endswith(" 30 100") for line in user.lines))


def test_a_stream_survives_a_thousand_switches_and_blocks(terminal, tmp_path):
    user = terminal()
    user.command("create other cat")
    user.type(f"{SWITCH}create n {' '.join(counter(tmp_path / 'stop'))}\r")
    user.see("1")
    for turn in range(250):
        user.type(f"{SWITCH}block n\rt\r{SWITCH}t\r{SWITCH}unblock n\rt\r{SWITCH}x{turn}\rt\r")
        user.until(lambda turn=turn: f"x{turn}: no such".encode() in user.raw[-20_000:])
    (tmp_path / "stop").touch()
    user.until(lambda: {"end", "[n] end"} & set(user.lines))
    lines = [line.removeprefix("[n] ") for line in user.lines]
    numbers = list(dict.fromkeys(int(line) for line in lines if line.isdigit()))  # a return repeats a screen
    assert numbers == list(range(1, len(numbers) + 1))


def test_a_wyse_gets_only_its_own_codes(terminal, tmp_path):
    (tmp_path / "program").write_text(
        r"stty raw -echo; printf '\033[2J\033[2;3H\033[7mhi\033[m \342\224\200'; head -c 6 >keys"
    )
    user = terminal("-e", "sh", "program", term="wy60")
    user.until(lambda: b"hi" in user.raw)
    user.type("\x01@\r\x01A\r")  # its F1 and F2
    assert user.exit_status() == 0
    assert b"\x1bG4hi" in user.raw
    assert b"\x1b[" not in user.raw
    assert user.raw.isascii()
    assert (tmp_path / "keys").read_bytes() == b"\x1bOP\x1bOQ"


@pytest.mark.parametrize("term", ["dumb", "no-such-terminal"])
def test_a_terminal_that_can_do_little_still_works(terminal, term):
    user = terminal(term=term)
    user.create("one")
    user.type("echo a$((1))b\r")
    user.see("a1b")
    assert (b"\x1b" in user.raw, b"unknown terminal type" in user.raw) == (term != "dumb",) * 2


def test_a_fault_in_showing_one_layer_spares_the_others(terminal):
    source = (
        "import sys; from shelltool.layers import main\n"
        "from shelltool.layers.text.terminal.capabilities import Capabilities\n"
        "Capabilities.style = lambda *_: 1 / 0\n"
        "sys.exit(main.main())"
    )
    user = terminal("-c", source, program=[sys.executable])
    user.at(">>>")
    user.create("bad")
    user.create("good")
    user.command(r"send bad printf '\033[1mbold\033[m\\n'")
    user.see("shl: bad: internal error (ZeroDivisionError: division by zero)")
    user.command("good")
    user.type("echo a$((1))b\r")
    user.see("a1b")
