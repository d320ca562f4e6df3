"""Editing, history and completion, and errors at the prompt."""

import stat

import pytest

from shelltool.jsh.completion import completions
from shelltool.jsh.editing import mark_invisible
from shelltool.jsh.shell import Shell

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


def test_history_lasts_from_one_session_to_the_next(start, private_home):
    start().press("for i in 1 2\ndo echo $i; done\n")
    assert (private_home / ".jsh_history").read_text() == "for i in 1 2\n\tdo echo $i; done\n"
    assert stat.S_IMODE((private_home / ".jsh_history").stat().st_mode) == 0o600
    assert start().press(UP + "\n").endswith("\n1\n2\n")


def test_a_long_history_file_is_trimmed(start, private_home):
    (private_home / ".jsh_history").write_text("".join(f"echo {number}\n" for number in range(3000)))
    assert start().enter("fc -ln -1") == "\techo 2999\n"
    assert (private_home / ".jsh_history").read_text().startswith("echo 2000\n")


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
    assert completions(Shell("jsh", {"PATH": "bin", "HOME": str(tmp_path)}), typed) == expected


def test_colours_in_a_prompt_take_no_columns():
    assert mark_invisible("\x1b[1m$\x1b]0;t\x07 ") == "\x01\x1b[1m\x02$\x01\x1b]0;t\x07\x02 "
