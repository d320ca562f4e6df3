"""Editing, history and completion, and errors at the prompt."""

import os
import signal
import stat

import pytest

from shelltool.jsh.interactive.completion import completions
from shelltool.jsh.interactive.line_editor import mark_invisible
from shelltool.jsh.main import ShellHooks
from shelltool.jsh.state.shell import Shell
from tests.shelltool.jsh.conftest import JSH, processor_ticks, wait_until

UP, LEFT = "\x10", "\x02"


def test_errors_never_end_the_shell(jsh):
    assert jsh.enter("fi") == "jsh: syntax error: `fi' unexpected (expected a command)\n"
    assert jsh.enter("echo $?") == "2\n"
    for command in ("echo ${u?}", "set -Z", "exec no-such", "f() { f; }; f", ". /no/such", "eval '('"):
        assert jsh.enter(command).startswith("jsh: ")
    assert jsh.enter("return; break") == ""
    assert jsh.enter("kill -TERM $$; kill -QUIT $$; echo alive | cat") == "alive\n"


def test_ctrl_c_abandons_an_unfinished_command(jsh):
    jsh.begin("if true; then echo 'no")
    jsh.until("> ")
    jsh.child.send("half")
    jsh.until("half")
    jsh.settle()
    jsh.press("\x03")
    assert jsh.enter("echo $?") == "130\n"


def test_editing_and_recall(jsh):
    assert jsh.press(f"echo aéc{LEFT}{LEFT}b\n").endswith("\nabéc\n")
    assert jsh.press(f"{UP}d\n").endswith("\nabécd\n")
    jsh.enter("set -o vi")
    assert jsh.press("echo abc\x1bhx\n").endswith("\nac\n")


@pytest.mark.parametrize("locale", ["", "C"])
def test_any_bytes_are_completed_and_recalled_in_any_locale(start, tmp_path, locale):
    (tmp_path / "xé").touch()
    jsh = start(LC_ALL=locale, LC_CTYPE="", LANG="")
    jsh.enter("cd /no/such")  # its message makes the shell take up the locale
    assert jsh.press("echo x\t\n").endswith("\nxé\n")
    assert jsh.press(f"{UP}\n").endswith("\nxé\n")


def test_a_repeated_command_is_recalled_once(jsh):
    for word in ("a", "b", "b"):
        jsh.enter("echo " + word)
    assert jsh.press(f"{UP}{UP}\n").endswith("\na\n")


def test_inputrc_can_rebind_tab(start, tmp_path):
    for name in ("a1", "a2"):
        (tmp_path / name).touch()
    (tmp_path / "keys").write_text("TAB: menu-complete\n")
    assert start(INPUTRC="keys").press("echo a\t\t\n").endswith("\na2\n")


def test_inputrc_chooses_the_mode_and_tab_works_in_both(start, tmp_path):
    (tmp_path / "keys").write_text("set editing-mode vi\n")
    jsh = start(INPUTRC="keys")
    assert jsh.press("echo ke\t\x1bhx\n").endswith("\nkey\n")
    jsh.enter("set -o emacs")
    assert jsh.press(f"echo ke\t{LEFT}x\n").endswith("\nkeysx\n")


def test_a_notice_leaves_the_cursor_where_it_was(jsh):
    pid = int(jsh.enter("set -b; sleep 99 &").split()[1])
    jsh.child.send(f"echo ab{LEFT}")
    jsh.until("\b")
    jsh.settle()
    os.kill(pid, signal.SIGTERM)
    jsh.until("Terminated")
    jsh.until("echo ab\b")
    assert jsh.press("c\n").endswith("\nacb\n")


def test_editing_follows_the_window_even_after_a_trap_on_winch(start):
    jsh = start(TERM="xterm")
    jsh.enter("trap : WINCH; trap - WINCH")
    jsh.enter("stty columns 20")
    assert "\x1b[A" in jsh.press("echo " + "x" * 30 + "\x01\n")  # the line's start is a row up


def test_ctrl_c_ends_a_slow_completion(jsh):
    jsh.enter("PATH=$(yes /usr/bin | head -n 100000 | tr '\\n' :)")
    jsh.child.send("zz")
    jsh.until("zz")
    jsh.settle()
    jsh.child.send("\t")
    started = processor_ticks(jsh.child.pid)
    wait_until(lambda: processor_ticks(jsh.child.pid) > started + 5)
    jsh.child.send("\x03")
    jsh.until("\a")
    assert jsh.press("\x15echo on\n").endswith("\non\n")


def test_output_that_was_closed_at_the_start(start):
    jsh = start("sh", "-c", f"exec {JSH} >&-")
    jsh.enter("exec >&2")
    assert jsh.enter("echo on") == "on\n"


def test_history_lasts_from_one_session_to_the_next(start, private_home):
    start().press("for i in 1 2\ndo echo $i; done\n")
    assert (private_home / ".jsh_history").read_text() == "for i in 1 2\n\tdo echo $i; done\n"
    assert stat.S_IMODE((private_home / ".jsh_history").stat().st_mode) == 0o600
    assert start().press(UP + "\n").endswith("\n1\n2\n")


def test_a_long_history_file_is_trimmed(start, private_home):
    (private_home / ".jsh_history").write_text("".join(f"echo {number}\n" for number in range(3000)))
    assert start().enter("fc -ln -1") == "\techo 2999\n"
    assert (private_home / ".jsh_history").read_text().startswith("echo 2000\n")


def test_a_history_file_without_a_last_newline(start, private_home):
    (private_home / ".jsh_history").write_text("echo a")
    start().enter("echo b")
    assert (private_home / ".jsh_history").read_text() == "echo a\necho b\n"


def test_a_history_file_past_the_size_limit(jsh):
    jsh.enter("ulimit -f 0")
    assert jsh.enter("echo on").endswith(".jsh_history: File too large\non\n")


def test_fc_edits_in_tmpdir(jsh, tmp_path):
    jsh.enter("TMPDIR=$PWD")
    assert jsh.enter("fc -e echo").startswith(f"{tmp_path}/jsh-")


def test_fc_while_nothing_is_recorded(jsh):
    jsh.enter("set -o nolog; echo last")
    assert jsh.enter("fc -ln -1") == "\tset -o nolog; echo last\n"


def test_fc_and_history(jsh):
    jsh.enter("echo one")
    assert jsh.enter("fc -s one=two") == "echo two\ntwo\n"
    assert jsh.enter("fc -e 'sed -i s/one/three/' 1") == "echo three\nthree\n"
    assert jsh.enter("fc -l 1 2") == "1\techo one\n2\tfc -s one=two\n"
    assert jsh.enter("history 1") == "    7  history 1\n"


def test_without_a_home_or_a_place_for_history(start):
    assert start(HOME="").enter("cd") == "jsh: cd: HOME is not set\n"
    jsh = start(HISTFILE="/no/such/file")
    assert "cannot keep the history in /no/such/file" in jsh.enter(":")
    assert jsh.enter("echo on") == "on\n"


def test_out_of_descriptors(jsh):
    assert jsh.enter("ulimit -Sn 3; ls | cat").endswith("Too many open files\n")
    jsh.enter("ulimit -Sn 99")
    assert jsh.enter("echo on | cat") == "on\n"


def test_prompts_are_expanded(jsh):
    assert jsh.enter("PS1='$((1+1))$(echo x)jsh''> '; :") == "2x"


def test_ignoreeof(jsh):
    jsh.enter("set -o ignoreeof")
    assert "use `exit'" in jsh.press("\x04")


@pytest.mark.parametrize(
    ("term", "inputrc"), [("xterm", ""), ("xterm", "set enable-bracketed-paste off\n"), ("dumb", "")]
)
def test_ctrl_d_ends_the_line_once(start, tmp_path, term, inputrc):
    (tmp_path / "keys").write_text(inputrc)
    jsh = start(TERM=term, INPUTRC="keys")
    jsh.child.send("\x04")
    assert jsh.status_at_exit() == 0
    assert jsh.child.before.count("\n") == 1


def test_mail(jsh):
    jsh.enter("MAILCHECK=0 MAIL=box")
    assert jsh.enter("echo letter >box") == "you have mail\n"


def test_tab(jsh, tmp_path):
    (tmp_path / "a dir").mkdir()
    (tmp_path / "a dir/é (1).txt").write_text("found\n")
    assert jsh.press("cat a\t\t\n").endswith("\nfound\n")
    assert jsh.press("cat a\\ d\té\\ \t\n").endswith("\nfound\n")
    assert jsh.press("basenam\t/x/y\n").endswith("\ny\n")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("too", ["tool "]),
        ("a | if v=1 susp", ["suspend "]),
        ("./bin/", ["./bin/tool "]),
        ("cat bin/", ["bin/text", "bin/tool"]),
        ("cat <~/bin/te", ["~/bin/text "]),
        ("cat $HOME/b", ["$HOME/bin/"]),
        ("echo $HO", ["$HOME"]),
        ("cat 'it", ["'it'\\''s;x' "]),
        ("v=it", ["it\\'s\\;x "]),
        ('echo "${HO', ['"${HOME}']),
        ('echo "$(cat bin/te', ["bin/text "]),
        ('echo "`too', ["tool "]),
        ('cat "$(x)" "it', ['"it\'s;x" ']),
        ('v="a b" too', ["tool "]),
        ("cat it\\", ["it\\'s\\;x "]),
        ("case a in a) too", ["tool "]),
        ("cd ", ["bin/"]),
        ("cat nothing", []),
    ],
)
def test_completions(tmp_path, monkeypatch, typed, expected):
    (tmp_path / "bin").mkdir()
    for name in ("bin/text", "it's;x", ".hidden"):
        (tmp_path / name).touch()
    (tmp_path / "bin/tool").touch(0o755)
    monkeypatch.chdir(tmp_path)
    assert completions(Shell("jsh", {"PATH": "bin", "HOME": str(tmp_path)}, ShellHooks()), typed) == expected


def test_colours_in_a_prompt_take_no_columns():
    assert mark_invisible("\x1b[1m$\x1b]0;t\x07 ") == "\x01\x1b[1m\x02$\x01\x1b]0;t\x07\x02 "


def test_tab_inside_quotes(jsh, tmp_path):
    (tmp_path / "a dir").mkdir()
    for name in ("tax return", "a dir/it's $5"):
        (tmp_path / name).write_text("found\n")
    for keys in ('"tax\t', "'tax\t", '"tax r\t', '"tax"\t', f'"tax"{LEFT}\t', '"a\t\t', "'a\t\t", 't"a\t'):
        assert jsh.press(f"cat {keys}\n").endswith("\nfound\n"), keys


def test_a_paste_is_text_until_return(start, tmp_path, private_home):
    jsh = start(TERM="xterm")
    assert "\x1b[?2004h" in jsh.greeting
    jsh.press(":\n")
    seen = jsh.press("\x1b[200~\rcat >made <<END\r\ta\tb\rEND\recho c\x1b[201~d >>made\r")
    assert "\x1b[?2004l" in seen
    assert (tmp_path / "made").read_text() == "\ta\tb\ncd\n"
    assert (private_home / ".jsh_history").read_text().startswith(":\ncat >made <<END\n\t\ta\tb\n")


def test_bracketed_paste_is_off_where_it_is_not_wanted(start, tmp_path):
    (tmp_path / "keys").write_text("set enable-bracketed-paste off\n")
    assert "2004" not in start(TERM="xterm", INPUTRC="keys").greeting + start(TERM="dumb").greeting


def test_the_history_number_in_the_prompt(jsh):
    assert jsh.enter("v='!'; PS1='<! !! $v $(! false && echo y)>jsh''> '") == "<2 ! ! y>"
    assert jsh.enter("") == "<2 ! ! y>"
    assert jsh.enter("history 1") == "    2  history 1\n<3 ! ! y>"


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\n"), ("utf-8", "\r\n"), ("utf-8", "\r"), ("utf-16", "\r\n")]
)
def test_a_history_file_from_another_editor(start, private_home, encoding, end):
    (private_home / ".jsh_history").write_bytes("echo é\nif a\n\tfi\n".replace("\n", end).encode(encoding))
    start().enter(": new")
    assert start().enter("fc -l") == "1\techo é\n2\tif a\n\tfi\n3\t: new\n"
