"""The resources file and jsh's history, as the release wrote them."""

import sys
from pathlib import Path

import pytest

from shelltool.window.config import saved
from ttysw.qt import BoldStyle, TerminalWidget

RESOURCES = (Path(__file__).parent / "data" / "resources").read_bytes()  # every control in Properties changed
HISTORY = (Path(__file__).parent / "data" / "jsh_history").read_bytes()


@pytest.fixture
def resources(private_home):
    path = private_home / ".config" / "shelltool" / "resources"
    path.parent.mkdir(parents=True)
    path.write_bytes(RESOURCES)
    return path


def test_a_window_opens_with_the_saved_properties(resources, open_tool, qtbot, warnings):
    window = open_tool("sh", "-c", "echo $TERM; sleep 600; :")
    [pane] = window.findChildren(TerminalWidget)
    qtbot.waitUntil(lambda: pane.rows()[0] == "xterm-256color")
    screen, settings = pane.channel.screen, pane.settings
    assert (screen.columns, screen.lines, screen.history_limit) == (50, 12, 1234)
    assert (settings.font.pointSizeF(), settings.line_spacing, settings.bold_style) == (
        13.5,
        20,
        BoldStyle(1),
    )
    assert (settings.cursor_shape, settings.cursor_blinks, settings.middle_button) == ("bar", True, "adjust")
    assert (settings.scrollbar, settings.confirm_paste) == (True, False)
    assert (settings.audible_bell, settings.visible_bell) == (False, False)
    scheme = settings.scheme  # in reverse video
    assert (scheme.foreground, scheme.background, scheme.cursor) == (0xF0E0D0, 0x102030, 0xFF8000)
    assert [warning for warning in warnings if "DejaVu" not in warning] == []  # it may not be installed
    assert resources.read_bytes() == RESOURCES


def test_saving_again_keeps_the_other_lines(resources):
    saved.save({"window.rows": "40"})
    expected = RESOURCES.replace(b"window.rows: 12", b"window.rows: 40")
    assert set(resources.read_bytes().splitlines()) >= set(expected.splitlines())


def test_jsh_repeats_the_saved_commands_and_adds_to_them(private_home, terminal, tmp_path):
    path = private_home / ".jsh_history"
    path.write_bytes(HISTORY)
    user = terminal(program=[sys.executable, "-m", "shelltool.jsh"], env={"PS1": "ready> "})
    user.at("ready>")
    user.type("{ fc -s 1; fc -s 2; fc -s 3; fc -s 4; fc -ln 5 5; } > output; exit 0\r")
    assert user.exit_status() == 0
    printed = (tmp_path / "output").read_text("utf-8")
    assert printed == "plain\ngröße 日本\n1\n2\na\n\nb\n\n\t#1700000000 is a comment\n"
    assert path.read_bytes().startswith(HISTORY + b"{ fc -s 1;")
