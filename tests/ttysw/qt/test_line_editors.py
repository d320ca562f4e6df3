"""Shells and editors in a default widget. They get the keys and the wrap that an xterm would give them."""

import os

import pytest

from tests.ttysw.qt.driving import Driven


@pytest.fixture
def start(qtbot, tmp_path):
    def start(*argv, **settings):
        terminal = Driven(qtbot, term="sun-cmd", columns=40, lines=10, **settings)
        env = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "LC_ALL": "C.UTF-8", "PS1": "> "}
        terminal.start(argv, env=env, cwd=tmp_path)
        return terminal

    return start


@pytest.fixture
def shows(qtbot):
    def check(terminal, rows):
        assert terminal.rows()[: len(rows)] == list(rows)

    return lambda terminal, *rows: qtbot.waitUntil(lambda: check(terminal, rows))


@pytest.mark.parametrize("bracketed_paste", ["on", "off"])
def test_readline(start, shows, tmp_path, bracketed_paste):
    (tmp_path / ".inputrc").write_text(f"set enable-bracketed-paste {bracketed_paste}\n")
    bash = start("bash", "--norc")
    shows(bash, ">")
    bash.send("one two three")
    bash.press_keys("Ctrl+Left", "Del", "Home", "Del", "End", "Backspace")
    shows(bash, "> ne two hre")
    bash.send("m" * 40)
    shows(bash, "> ne two hre" + "m" * 28, "m" * 12)
    assert "hre" + "m" * 40 in bash.text()


def test_backspace_erases_after_stty_sane(start, shows):
    shell = start("sh", "-c", 'stty sane; echo ready; read word; echo "[$word]"; cat')
    shows(shell, "ready")
    shell.press_keys("A", "B", "Backspace", "Return")
    shows(shell, "ready", "a", "[a]")


@pytest.mark.parametrize(("exact", "erase", "wrap"), [(False, "^?", "waits"), (True, "^H", "at once")])
def test_the_tty_and_terminfo_follow_the_setting(start, shows, exact, erase, wrap):
    script = "stty -a | grep -ow 'erase = ..'; tput xenl && echo waits || echo at once; cat"
    shows(start("sh", "-c", script, exact_sun=exact), f"erase = {erase}", wrap)


def test_neovim(start, shows, tmp_path):
    lines = [f"line {number}" for number in range(30)]
    (tmp_path / "file").write_text("\n".join(lines))
    nvim = start("nvim", "--clean", "-n", "file")
    shows(nvim, *lines[:8])
    nvim.press_keys("End", "Del", "Down", "Home", "Ctrl+Right", "Del")
    shows(nvim, "line", "line", *lines[2:8])
    nvim.send("5\x05")
    shows(nvim, *lines[5:13])


def test_fzf_leaves_nothing_behind(qtbot, start, shows):
    fzf = start("sh", "-c", "echo before; seq 100 | fzf --height 8 --border; cat")
    qtbot.waitUntil(lambda: all(part in "".join(fzf.rows()) for part in ("100/100", "> 1 ", " 2 ")))
    fzf.press_keys("Up")
    qtbot.waitUntil(lambda: any("> 2 " in row for row in fzf.rows()))
    fzf.press_keys("Return")
    shows(fzf, "before", "2", *[""] * 8)


def test_ncurses_gets_the_mouse(start, shows, tmp_path):
    (tmp_path / "file").write_text("first\nsecond\n")
    nano = start("nano", "--ignorercfiles", "--mouse", "--zero", "file")
    shows(nano, "first", "second")
    nano.click(1, 3)
    nano.press_keys("Del")
    shows(nano, "first", "secnd")


def test_a_program_that_only_leaves_canonical_mode_gets_suns_keys(start, shows):
    program = start("sh", "-c", "stty cbreak -echo; echo ready; cat -vu")
    shows(program, "ready")
    program.press_keys("Home", "F1")
    shows(program, "ready", "^[[214z^[[224z")


@pytest.mark.parametrize(("modes", "sent"), [("-icanon -isig", "^[[H^[[3~"), ("raw", "^[[214z^?")])
def test_a_tty_set_up_as_by_node_gets_xterms_keys(start, shows, modes, sent):
    program = start("sh", "-c", rf"stty {modes} -echo; printf 'ready\r\n'; cat -vu")
    shows(program, "ready")
    program.press_keys("Home", "Del")
    shows(program, "ready", sent)
