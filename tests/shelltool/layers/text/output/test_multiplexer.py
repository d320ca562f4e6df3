"""Layers share a terminal without spoiling it, or each other's screens."""

import os
import re
import sys

import pytest

from shelltool.layers.text.output.multiplexer import Multiplexer
from shelltool.layers.text.terminal.capabilities import Capabilities
from tests.shelltool.layers.support import (
    PATIENCE,
    PROMPT_END,
    SWITCH,
    after,
)
from tests.shelltool.layers.text.output.fake_terminal import FakeTerminal
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel


def bold_text(screen, y):
    cells = [screen.buffer[y][x] for x in range(screen.columns)]
    return "".join(cell.data for cell in cells if cell.bold)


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


@pytest.mark.parametrize("term", ["xterm", "vt100"])
def test_background_lines_go_above_what_is_being_typed(terminal, term, tmp_path):
    user = terminal(term=term)
    output = r"printf '\033[1mbold \303\251\033[6n\nSure? '"
    user.create("bg")
    (tmp_path / "bg").write_text(f"stty -echo -icanon; {after('go')}; exec >answers; {output} >&2; cat")
    user.type("sh bg\r")
    user.create("fg")
    user.type("echo half")
    user.at(f"fg{PROMPT_END} echo half")
    (tmp_path / "go").touch()
    user.see("[bg] Sure?")
    user.type(" done\r")
    user.see("half done")
    typed = user.lines.index(f"fg{PROMPT_END} echo half done")
    assert user.lines[typed - 2 : typed] == [
        "[bg] bold é" if term == "xterm" else "[bg] bold ?",
        "[bg] Sure?",
    ]
    assert [bold_text(user.screen, y).strip() for y in (typed - 1, typed)] == ["Sure?", ""]
    # A second answer would come before this key.
    user.at(f"fg{PROMPT_END}")
    user.command("bg")
    user.at("Sure?")
    user.type(".")
    user.until(lambda: (tmp_path / "answers").read_bytes().endswith(b"."))
    assert re.fullmatch(rb"\x1b\[\d+;7R\.", (tmp_path / "answers").read_bytes())
    assert b"\x1b[6n" not in user.raw


def test_a_line_cut_by_a_switch_and_a_block_is_shown_once(terminal, tmp_path):
    source = "import os\nos.write(1, b'123')\nwhile not os.path.exists('go'): os.write(1, b'\\0')\nprint(456)"
    user = terminal("-e", sys.executable, "-c", source)
    user.at("123")
    user.type(f"{SWITCH}block 1\r")
    user.see(">>> block 1")
    (tmp_path / "go").touch()
    user.command("resume")
    assert (user.exit_status(), user.lines) == (0, [">>> block 1", ">>> resume", "123456"])


def test_a_flood_in_the_background_is_shown_whole(terminal, tmp_path):
    user = terminal()
    user.create("flood")
    user.type(f"{after('go')}; seq 30000\r{SWITCH}")
    user.at(">>>")
    (tmp_path / "go").touch()
    user.until(lambda: "[flood] 30000" in user.rows)
    shown = [line.removeprefix("[flood] ") for line in user.lines]
    assert [line for line in shown if line.isdigit()] == [str(n) for n in range(1, 30001)]


def test_the_last_lines_of_a_layer_wait_for_a_full_screen_program(terminal, tmp_path):
    user = terminal(columns=120)
    user.command(f"create bg echo $$ >pid; {after('go')}; echo last w$((0))rds")
    user.command(r"create full printf '\033[?1049hfull'; cat")
    user.at("full")
    (tmp_path / "go").touch()
    user.until(lambda: not os.path.exists(f"/proc/{(tmp_path / 'pid').read_text().strip() or 1}"))
    user.type("er")
    user.at("fuller")
    assert b"w0rds" not in user.raw
    user.type(SWITCH)
    user.see("[bg] last w0rds")
    user.see("shl: bg has ended")


def test_background_output_may_be_cut_anywhere():
    terminal = FakeTerminal(columns=20)
    capabilities = Capabilities("xterm")
    capabilities.encoding = "utf-8"
    answers = []
    front, back = (Channel(terminal.loop, Emulator(20, 5, term="xterm"), answers.append) for _ in range(2))
    multiplexer = Multiplexer(terminal, capabilities)
    multiplexer.add(back, lambda: "bg", lambda: False)
    multiplexer.show(front)
    front.receive(b"half")
    for byte in "\x1b[1mbold é\x1b[6n\r\n".encode():
        back.receive(bytes([byte]))
    screen = terminal.emulator.screen
    terminal.loop.run_until(lambda: "bold" in screen.text(), PATIENCE)
    front.receive(b" done")
    assert screen.text().splitlines()[:2] == ["[bg] bold é", "half done"]
    assert [bold_text(screen, y) for y in (0, 1)] == ["bold é", ""]
    assert answers == [b"\x1b[1;7R"]
