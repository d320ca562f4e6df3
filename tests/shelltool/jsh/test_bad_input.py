"""Whatever goes wrong, the user gets a shell's message. The `run` fixture checks for tracebacks."""

import errno
import os
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shelltool.jsh.errors import ParseError
from shelltool.jsh.syntax.input_buffer import InputBuffer
from shelltool.jsh.syntax.parser import Parser


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("if a; then b; done", "2: syntax error: `done' unexpected (expected `fi')"),
        ("while a; do\nb\n", "4: syntax error: end of file unexpected (expected `done')"),
        ('echo "a\nb\n', "2: syntax error: end of file unexpected (expected `\"')"),
        ("echo $(a\n\nfi)", "4: syntax error: `fi' unexpected (expected `)')"),
        ("a | | b", "2: syntax error: `|' unexpected (expected a command)"),
        ("echo >\n", "2: syntax error: newline unexpected (expected a word)"),
        ("for 1 in a", "2: syntax error: `1' unexpected (expected a variable name)"),
        ("case a in a) b; fi", "2: syntax error: `fi' unexpected (expected `;;' or `esac')"),
        ("echo a)", "2: syntax error: `)' unexpected (expected the end of the command)"),
        ("echo ${a b}", "2: ${a b}: bad substitution"),
        ("echo $((1 +))", "2: arithmetic: expected a number in: 1 +"),
    ],
)
def test_syntax_error_gives_file_line_and_expectation(run, tmp_path, text, message):
    (tmp_path / "script").write_text("echo first\n" + text)
    result = run("script")
    assert (result.stdout, result.stderr, result.returncode) == ("first\n", f"script:{message}\n", 2)


@pytest.mark.parametrize(
    ("script", "message", "status"),
    [
        ("no-such-command", "no-such-command: not found", 127),
        (": >f; ./f; exit", "./f: cannot execute: Permission denied", 126),
        ("true\r", "true^M: not found", 127),
        ("/", "/: cannot execute: Is a directory", 126),
        ("printf '\\0\\1' >f; chmod +x f; ./f; exit", "./f: cannot execute: Exec format error", 126),
        ("echo '#!/no/such' >f; chmod +x f; ./f", "./f: its interpreter was not found", 127),
        ("set -u; echo $u; echo no", "u: parameter not set", 1),
        ("readonly r=1; r=2; echo no", "r: is read only", 1),
        ("echo $((1/0)); echo no", "arithmetic: division by zero", 1),
        ("shift; echo no", "shift: cannot shift 1 of 0 parameters", 1),
        (": <missing; echo no", "cannot open missing: No such file or directory", 1),
        ("[ a -lt 1 ]", "[: a: not a valid number", 2),
        ("printf %d 1x >/dev/null", "printf: 1x: not a valid number", 1),
        ("printf %9999999999d 1 >/dev/null", "printf: 9999999999: out of range", 1),
        ("echo a >&7", "1>&7: Bad file descriptor", 1),
        ("echo a 999999999>f", "cannot redirect descriptor 999999999: Bad file descriptor", 1),
        ("echo a >&-", "echo: write error: Bad file descriptor", 1),
        ("read v <&-", "read: Bad file descriptor", 2),
        ("echo a >/dev/full", "echo: write error: No space left on device", 1),
        ("unset HOME; cd", "cd: HOME is not set", 1),
        ("ulimit -n 3; echo a | cat", "cannot make a pipe: Too many open files", 2),
        ("ulimit -n 3; echo a >f", "cannot redirect descriptor 1: Too many open files", 1),
        ("ulimit -n 50; ulimit -Sn 60", "ulimit: 60: above the hard limit", 1),
        ("ulimit -n 50; ulimit -Hn 40", "ulimit: 40: below the soft limit", 1),
        ("ulimit -v 200000; v=a; while :; do v=$v$v; done", "out of memory", 2),
        ("f() { f; }; f", "nested more than 1000 deep", 2),
        ("e='eval $e'; eval $e", "nested more than 1000 deep", 2),
        ("kill -NOPE $$", "kill: NOPE: bad signal", 1),
        ("kill abc", "kill: abc: invalid id", 1),
        ("fg", "fg: no job control", 1),
    ],
)
def test_failure(run, script, message, status):
    result = run("-c", script)
    assert result.stderr.startswith("jsh:1: ")
    assert result.stderr.endswith(message + "\n")
    assert (result.stdout, result.returncode) == ("", status)


@pytest.mark.parametrize(("opening", "closing"), [("{ ", ";}"), ("( ", ")"), (": $(", ")"), ('"${a-', '}"')])
def test_nesting_has_a_limit(run, opening, closing):
    result = run("-n", stdin=opening * 5000 + ":" + closing * 5000)
    assert (result.stderr, result.returncode) == ("jsh:1: syntax error: nested more than 1000 deep\n", 2)


def test_nesting_and_recursion_up_to_the_limit_work(run):
    recursion = "f() { if [ $1 -gt 1 ]; then f $(($1 - 1)); else echo deep; fi; }; f 1000"
    assert run(stdin="{ " * 990 + recursion + ";}" * 990).stdout == "deep\n"


def test_failed_fork(run):
    code = f"""
import os, sys
from shelltool.jsh.main import main
def refuse():
    raise OSError({errno.EAGAIN}, "")
os.fork = refuse
main("jsh")
"""
    result = run("-c", code, "-i", stdin="(:)\ntrue | true\necho $?\n", shell=sys.executable)
    assert result.stderr.count(f"cannot fork: {os.strerror(errno.EAGAIN)}") == 2
    assert result.stdout == "2\n"


def test_deleted_working_directory(run, tmp_path):
    result = run("-c", "mkdir d; cd d; rmdir ../d; pwd; $JSH -c 'echo on; cd /; pwd'; cd ..; pwd")
    assert result.stderr.count("cannot find the working directory: No such file or directory") == 2
    assert result.stdout == f"on\n/\n{tmp_path}\n"


@pytest.mark.parametrize("option", ["-s", "-i"])
def test_closed_standard_input(run, option):
    result = run("-c", f"$JSH {option} <&-")
    assert result.stderr.endswith("jsh: cannot read commands: Bad file descriptor\n")
    assert result.returncode == 2


def test_all_standard_descriptors_closed(run):
    assert run("-c", "$JSH -c 'v=$(echo a | cat); /bin/echo $v >f' <&- >&- 2>&-; cat f").stdout == "a\n"


@pytest.mark.parametrize(
    ("arguments", "message", "status"),
    [
        (["missing"], "jsh: cannot open missing: No such file or directory\n", 127),
        (["."], "jsh: cannot open .: Is a directory\n", 126),
        (["-z"], "jsh: -z: unknown option\nusage: ", 2),
        (["-c"], "jsh: -c: needs an argument\nusage: ", 2),
    ],
)
def test_bad_arguments(run, arguments, message, status):
    result = run(*arguments)
    assert result.stderr.startswith(message)
    assert result.returncode == status


TOKENS = "if then fi for in do done case esac { } ( ) ;; ; & | < << E $( $(( ${ ` ' \" \\ # a a= ! 2>"


@given(st.lists(st.sampled_from([*TOKENS.split(), " ", " ", "\n"]), max_size=30).map("".join))
def test_any_text_parses_or_is_refused_with_its_line(text):
    parser = Parser(InputBuffer(text, "name"), {"a": "a E "})
    try:
        while parser.next_line() is not None:
            pass
    except ParseError as error:
        assert 1 <= error.line <= text.count("\n") + 1
