"""Layers share a terminal without spoiling it, or each other's screens."""

import pytest

from shelltool.layers.text.output.rows import label_cells, labelled, text_rows
from shelltool.layers.text.output.untracked_modes import UntrackedModes
from shelltool.layers.text.terminal.capabilities import Capabilities
from tests.shelltool.layers.support import PROMPT_END, SWITCH


@pytest.mark.parametrize("chunk", [1, 100])
@pytest.mark.parametrize(
    ("output", "undo"),
    [
        ("\x1b[?1;7727;25;9001h", "\x1b[?7727l\x1b[?9001l"),
        ("\x1b[?7727h\x1b[?7727l\x1b[?9001l\x1b[2;9r", ""),
        ("\x1b[?8l\x1b[2h", "\x1b[?8h\x1b[2l"),
        ("\x1b[>1;2m\x1b[>4;1f\x1b[>4;2m", "\x1b[>1m\x1b[>4f"),
        ("\x1b]17;red\a\x1b]19;red\a\x1b]119\a\x1b]22;hand\a", "\x1b]117\x1b\\\x1b]22;\x1b\\"),
        ("\x1b[?7727h\x1bc\x1b G", "\x1b F"),
    ],
)
def test_modes_that_only_the_terminal_knows_can_be_undone(output, undo, chunk):
    modes = UntrackedModes()
    for start in range(0, len(output), chunk):
        modes.observe(output[start : start + chunk].encode())
    assert "".join(modes.switches.values()) == undo


def test_such_a_mode_follows_its_layer(terminal):
    def is_on():
        return user.raw.rfind(b"?7727h") > user.raw.rfind(b"?7727l")

    user = terminal("-e", "sh", "-c", r"printf '\033[22t\033[?7727h'; read line")
    user.until(is_on)
    user.type(SWITCH)
    user.at(">>>")
    assert not is_on()
    user.type("r\r")
    user.until(is_on)
    user.type("\r")
    assert (user.exit_status(), is_on()) == (0, False)
    assert user.raw.count(b"\x1b[22t") == 0


def test_a_label_is_wrapped_with_its_line():
    capabilities = Capabilities("xterm")
    capabilities.encoding = "utf-8"
    rows, encode = text_rows("abc日本defgh\nx", 8, capabilities)
    shown = [encode(row) for row, _ in labelled(rows, label_cells("é"), 8)]
    assert shown == ["[é] abc", "日本defg", "h", "[é] x"]


@pytest.mark.parametrize(
    ("options", "prompt"), [((), r"\033[7mtext 12%%\033[m"), ((), "Press a key"), (("-g", "work"), ":")]
)
def test_other_layers_lines_wait_for_a_pager(terminal, tmp_path, options, prompt):
    (tmp_path / "pager").write_text(
        f"stty -icanon -echo; printf 'page\\n{prompt}'; head -c 1 >/dev/null; echo !; stty icanon; exec cat"
    )
    user = terminal(*options)
    user.at(">>>")
    user.command("create bg until [ -e go ]; do sleep 0.01; done; seq 40; : >done; cat")
    user.command("create pager sh pager")
    user.until(lambda: "page" in user.lines[:-1])
    (tmp_path / "go").touch()
    user.until((tmp_path / "done").exists)
    user.type("!")
    user.see("[bg] 40")
    lines = user.lines
    assert lines[lines.index("page") + 1].endswith("!")


@pytest.mark.parametrize("options", [(), ("-g", "work")])
def test_going_back_to_a_shell_shows_its_screen(terminal, options):
    user = terminal(*options)
    user.at(">>>")
    user.create("one")
    user.type("echo first\r")
    user.see("first")
    user.in_layer("one")
    user.create("two")
    user.command("one")
    user.until(lambda: user.rows == [f"one{PROMPT_END} echo first", "first", f"one{PROMPT_END}", *[""] * 21])
    assert ">>> create two" in user.lines
