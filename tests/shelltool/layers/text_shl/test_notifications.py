import re

import pytest

from tests.shelltool.layers.support import after
from ttysw import Emulator
from ttysw.events import Notification
from ttysw.palette import SCHEMES
from ttysw.pty.terminfo import compiled_directory
from ttysw.vt.modes import SCHEME_REPORTS

GROUPS = pytest.mark.parametrize("group_options", [(), ("-g", "work")], ids=["local", "named"])


def start(terminal, tmp_path, group_options, script, **options):
    (tmp_path / "job").write_text(f"stty -icanon -echo; echo started; {script}; cat -v")
    user = terminal(*group_options, **options)
    user.at(">>>")
    user.create("a")
    user.type("sh job\r")
    user.see("started")
    return user


def notifications(user):
    return [event for event in Emulator().feed(user.raw) if isinstance(event, Notification)]


@GROUPS
def test_a_notification_is_passed_on_once(terminal, tmp_path, group_options):
    user = start(terminal, tmp_path, group_options, r"printf '\033]99;;4;1\a\033]9;4;1;30\aend\n'")
    user.until(lambda: "end" in user.lines and user.emulator.terminal.progress == ("running", 30))
    user.create("b")
    user.until(lambda: user.emulator.terminal.progress == ("", None))
    assert notifications(user) == [Notification("", "4;1")]


@GROUPS
def test_a_click_goes_to_a_hidden_layer(terminal, tmp_path, group_options):
    script = rf"{after('go')}; printf '\033]99;i=own:a=report;done\a'"
    user = start(terminal, tmp_path, group_options, script, term="xterm-kitty")
    user.create("b")
    (tmp_path / "go").touch()
    user.until(lambda: notifications(user))
    user.type(f"\x1b]99;i={notifications(user)[0].id};\x1b\\!")
    user.at("^[]99;i=own;^[\\!")


@GROUPS
def test_the_layer_answers_for_itself(terminal, tmp_path, group_options):
    script = r"printf '\033[?2031;2048h\033[?996n\033P+q544e\033\\\033[>q'"
    user = start(terminal, tmp_path, group_options, script, columns=200)
    answers = r"\^\[\[48;24;200;\d+;\d+t\^\[\[\?997;2n\^\[P1\+r544e=\w+\^\[\\\^\[P>\|shelltool\S+\)\^\[\\"
    user.until(lambda: re.fullmatch(answers, user.cursor_row))
    assert not re.search(rb"\x1bP\+q544e|\?996n|2048h", user.raw)
    before = user.cursor_row
    user.emulator.terminal.palette.scheme = SCHEMES["dark"]
    user.type("\x1b[?997;1n")
    user.at(before + "^[[?997;1n")


@pytest.mark.parametrize("term", ["xterm-256color", "sun-cmd"])
def test_styled_and_coloured_underlines_are_drawn(terminal, tmp_path, term):
    options = {"term": term, "exact_sun": False, "env": {"TERMINFO": compiled_directory()}}
    user = start(terminal, tmp_path, ("-g", "work"), r"printf '\033[4:3;58;2;1;2;3mwavy\033[m\n'", **options)
    user.see("wavy")
    assert re.search(rb"4:3(;|m\x1b\[)58:2::1:2:3mwavy", user.raw)


def test_a_program_that_shl_runs_hears_the_terminals_true_scheme(terminal):
    user = terminal("-e", "sh", "-c", r"stty -icanon -echo; printf '\033[?2031h'; cat -v")
    user.at("^[[?997;2n")


@pytest.mark.parametrize("reset", [r"\033c", r"\033[!p"])
def test_a_reset_does_not_end_our_own_reports_of_the_scheme(terminal, tmp_path, reset):
    user = start(terminal, tmp_path, (), f"{after('go')}; printf '{reset}done\\n'")
    (tmp_path / "go").touch()
    user.see("done")
    assert SCHEME_REPORTS in user.emulator.terminal.modes


def test_the_layers_answers_keep_their_places_among_the_terminals(terminal, tmp_path):
    queries = r"\033[6n\033[?u\033[5n\033[?2027$p\033[6n"
    user = start(terminal, tmp_path, (), f"{after('go')}; printf '\\033[2;1H\\033[J{queries}'")
    (tmp_path / "go").touch()
    user.at("^[[2;1R^[[?0u^[[0n^[[?2027;1$y^[[2;1R")


def test_help_lists_the_single_keys(terminal):
    user = terminal()
    user.at(">>>")
    user.command("help")
    user.until(lambda: re.search(r"\| % +split_right", "\n".join(user.lines)))
