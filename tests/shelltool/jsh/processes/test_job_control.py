"""A live shell on a pty."""

import os
import re
import signal
import sys
from pathlib import Path

import pytest

from shelltool.layers.driver.blocked_io import BlockedOn, blocked_on
from tests.shelltool.jsh.conftest import JSH, PROMPT, session_members, state_of, wait_for_state, wait_until

CTRL_C, CTRL_D, CTRL_Z = "\x03", "\x04", "\x1a"
READER = "sh -c 'echo ready >&2; exec head -n 1'"  # says when it runs, and ends when it is given a line


def line(number, mark, state, text):
    return f"[{number}] {mark} {state:28}{text}\n"


def suspend(jsh, command):
    jsh.begin(command)
    return press_ctrl_z(jsh)


def press_ctrl_z(jsh):
    jsh.until("ready\r\n")
    seen = jsh.press(CTRL_Z)
    # The shell hears only of its own children. Until theirs have seen the signal, they can take typed text.
    others = set(session_members(jsh.child.pid)) - {jsh.child.pid}
    wait_until(lambda: all(state_of(pid) in "STZ" for pid in others))
    return seen


def finish(jsh, command="fg"):
    """Resume a reader and give it its line."""
    jsh.begin(command)
    jsh.until("\n")
    return jsh.press("typed\n")


def test_the_manual_pages_example(jsh, tmp_path):
    (tmp_path / "find").write_text("#!/bin/sh\nexec sleep 99\n")
    (tmp_path / "find").chmod(0o755)
    jsh.enter("PATH=$PWD:$PATH")
    text = "find / -name test -print"
    started = re.fullmatch(r"\[1\] (\d+)\n", jsh.enter("find /  -name test -print &"))
    assert jsh.enter("jobs") == f"[1] + Running                     {text}\n"
    assert jsh.enter("stop %1") == ""
    wait_for_state(started[1], "T")
    assert jsh.enter("jobs") == f"[1] + Stopped (signal)            {text}\n"
    assert jsh.enter("bg %%") == f"[1] {text} &\n"
    assert jsh.enter("kill %find") == ""
    wait_for_state(started[1], "Z")
    assert jsh.enter("jobs") == f"[1] + Terminated                  {text}\n"
    jsh.begin("exit")
    assert jsh.status_at_exit() == 0


def test_a_pipeline_is_one_job_in_a_group_of_its_own(jsh, tmp_path):
    command = f"{READER} | tr a-z A-Z"
    assert suspend(jsh, command) == "^Z\n" + line(1, "+", "Stopped (user)", command)
    assert jsh.enter("echo $?") == "148\n"
    group = int(jsh.enter("jobs -p"))
    assert os.getpgid(group) == group != jsh.child.pid
    assert jsh.enter("cd /; jobs -l") == f"[1] + {group} {'Stopped (user)':28}{command} (wd: {tmp_path})\n"
    assert jsh.enter("jobs -x echo %1 'a  b'; echo $(jobs -p); (jobs)") == f"{group} a  b\n{group}\n"
    assert finish(jsh).endswith("TYPED\n")
    assert jsh.enter("jobs") == ""


@pytest.mark.parametrize(
    "form",
    [
        "for i in 1; do {}; echo after $?; done",
        "{} && echo after $?",
        "if {}; then echo after $?; fi",
        "{{ {}; echo after $?; }} 2>&1",
        "({}; echo after $?)",
    ],
)
def test_ctrl_z_stops_a_whole_compound_command_and_fg_finishes_it(jsh, form):
    command = form.format(READER)
    assert suspend(jsh, command) == "^Z\n" + line(1, "+", "Stopped (user)", command)
    assert finish(jsh).endswith("typed\nafter 0\n")
    assert jsh.enter("jobs") == ""


def test_a_suspended_function_can_be_stopped_again_and_gives_its_status(jsh):
    jsh.enter(f"f() {{ {READER}; {READER}; return 7; }}")
    suspend(jsh, "f x")
    jsh.begin("fg")
    jsh.until("[1] f x\r\n")
    jsh.child.sendline("first")
    assert press_ctrl_z(jsh).endswith(line(1, "+", "Stopped (user)", "f x"))
    assert finish(jsh, "fg; echo $?").endswith("typed\n7\n")


def test_a_suspended_loop_carries_on_in_the_background_while_the_shell_is_idle(jsh, tmp_path):
    os.mkfifo(tmp_path / "in")
    os.mkfifo(tmp_path / "out")
    suspend(jsh, "for i in 1; do sh -c 'echo ready; read v <in; exit 3'; echo $? >out; done")
    jsh.enter("bg")
    (tmp_path / "in").write_text("\n")
    assert (tmp_path / "out").read_text() == "3\n"


def test_a_subshell_can_be_stopped_while_it_starts_a_program(jsh):
    jsh.enter("(while :; do /bin/true; done) &")
    stop_and_resume = "kill -TSTP %1; wait %1; echo $?; bg >/dev/null; /bin/true"
    assert jsh.enter(f"for i in $(seq 60); do {stop_and_resume}; done") == "148\n" * 60


def test_a_suspended_loop_can_be_killed(jsh):
    suspend(jsh, f"while :; do {READER}; done")
    assert jsh.enter("kill %1; wait %1; echo $?") == "143\n"


def test_ctrl_z_stops_a_loop_of_built_ins(jsh):
    command = "{ echo ready; while [ ! -e flag ]; do :; done; echo after; }"
    assert suspend(jsh, command).endswith(line(1, "+", "Stopped (user)", command))
    assert jsh.enter(": >flag; fg").endswith("\nafter\n")


@pytest.mark.parametrize(
    "command",
    [
        f"while :; do {READER}; done",
        "echo ready; while :; do :; done",
        "echo ready; read v",
        "sleep 99 & echo ready; wait",
        f"echo $({READER}) no",
    ],
)
def test_ctrl_c_abandons_the_line(jsh, command):
    jsh.begin(command + "; echo no")
    jsh.until("ready\r\n")
    if "read v" in command:
        jsh.settle()
    assert "no" not in jsh.press(CTRL_C)
    assert jsh.enter("echo $?") == "130\n"


def test_job_ids(jsh):
    for command in ("sleep 91", "sleep 92", "env sleep 93"):
        jsh.enter(command + " &")
    first, second, third = jsh.enter("jobs -p").split()
    assert [text[:5] for text in jsh.enter("jobs").splitlines()] == ["[1]  ", "[2] -", "[3] +"]
    found = jsh.enter("jobs -p % %% %+ %- %1 %?92 %env '%sleep 91' $!").split()
    assert found == [third, third, third, second, first, second, third, first, third]
    assert jsh.enter("fg %sleep") == "jsh: fg: %sleep: ambiguous\n"
    assert jsh.enter("bg %4") == "jsh: bg: %4: no such job\n"
    assert jsh.enter("stop %1x") == "jsh: stop: %1x: no such job\n"
    assert jsh.enter("bg %1 >/dev/null; jobs -p %+ %-").split() == [first, third]
    assert jsh.enter("kill %2; wait %2; sleep 94 &").startswith("[2] ")


def test_no_current_job(jsh):
    assert jsh.enter("fg") == "jsh: fg: no current job\n"


def test_a_job_is_listed_as_it_was_typed(jsh):
    jsh.enter("alias nap='sleep 99'; v=1")
    jsh.enter("""nap "$v" 2>f | grep 'a  b' &""")
    assert jsh.enter("jobs") == line(1, "+", "Running", """nap "$v" 2>f | grep 'a  b'""")


def test_a_notice_comes_once_before_a_prompt(jsh):
    seen = jsh.enter("(exit 3) &")
    wait_for_state(seen.split()[1], "Z")
    seen += jsh.enter("") + jsh.enter("jobs")
    assert seen.count(line(1, "+", "Done(3)", "(exit 3)")) == 1


def test_notify_does_not_wait_for_a_prompt(jsh):
    pid = int(jsh.enter("set -b; sleep 99 &").split()[1])
    jsh.settle()
    os.kill(pid, signal.SIGUSR1)
    assert jsh.until(PROMPT).endswith(line(1, "+", "User Signal 1", "sleep 99"))


def test_a_background_reader_stops_and_a_continued_job_runs(jsh):
    assert "Stopped (tty input)" in jsh.enter("cat &") + jsh.repeat_until("jobs", "Stopped")
    assert jsh.enter("sleep 99 & stop $!; wait $!; echo $?; kill -CONT $!").count("147\n") == 1
    assert line(2, "+", "Running", "sleep 99") in jsh.repeat_until("jobs %2", "Running")


def test_a_killed_foreground_job_is_reported(jsh):
    assert jsh.enter("sh -c 'kill -9 $$'") == line(1, "+", "Killed", "sh -c 'kill -9 $$'")


def test_terminal_modes_are_saved_and_restored(jsh):
    ours = jsh.enter("stty -g")
    suspend(jsh, "sh -c 'stty -echo tostop; stty -g >before; echo ready; read v; stty -g >after; kill $$'")
    assert jsh.enter("stty -g") == ours
    finish(jsh)
    assert jsh.enter("cat before") == jsh.enter("cat after") != ours
    assert jsh.enter("stty -g") == ours
    jsh.enter("stty tostop")
    assert jsh.enter("stty -g") != ours


def test_terminal_modes_are_restored_even_if_a_signal_cuts_that_short(start):
    code = """
import errno, itertools, termios
from shelltool.jsh.main import main
real, fails = termios.tcsetattr, itertools.cycle([True, False])
def interrupted(*arguments):
    if next(fails):
        raise termios.error(errno.EINTR, "")
    real(*arguments)
termios.tcsetattr = interrupted
main("jsh")
"""
    jsh = start(sys.executable, "-c", code)
    ours = jsh.enter("stty -g")
    jsh.enter("sh -c 'stty tostop; kill $$'")
    assert jsh.enter("stty -g") == ours


def test_every_stage_has_the_terminal_from_its_start(jsh):
    assert jsh.enter("for i in $(seq 20); do stty -ixany | : | stty -ixany </dev/tty; done; jobs") == ""


def test_jobs_get_default_signals(start):
    jsh = start("sh", "-c", f"trap '' INT QUIT TSTP; exec {JSH}")
    masks = jsh.enter("grep -E 'Sig(Ign|Blk)' /proc/self/status").split()[1::2]
    assert [int(mask, 16) & 0x7FFFFFFF for mask in masks] == [0, 0]


@pytest.mark.parametrize("keys", ["exit\n", CTRL_D])
def test_exit_warns_once_of_stopped_jobs(jsh, keys):
    suspend(jsh, READER)
    pid = jsh.enter("jobs -p").strip()
    assert jsh.press(keys).endswith("there are stopped jobs\n")
    jsh.child.send(keys)
    jsh.status_at_exit()
    wait_for_state(pid, "Z")


def test_a_hangup_reaches_the_jobs(jsh):
    pid = jsh.enter("sleep 99 &").split()[1]
    jsh.settle()
    os.kill(jsh.child.pid, signal.SIGHUP)
    assert jsh.status_at_exit() == 129
    wait_for_state(pid, "Z")


def test_a_hangup_ends_a_shell_that_waits_to_open_a_fifo(jsh, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    jsh.begin("echo ready; : <fifo")
    jsh.until("ready\r\n")
    jsh.settle()
    os.kill(jsh.child.pid, signal.SIGHUP)
    assert jsh.status_at_exit() == 129


def test_suspend(jsh):
    assert jsh.enter("suspend") == "jsh: suspend: cannot stop login shell\n"
    jsh.enter("outer=yes; $JSH")
    jsh.child.send(CTRL_Z)
    assert jsh.enter("suspend") == line(1, "+", "Stopped (signal)", "$JSH")
    assert jsh.enter("echo $outer") == "yes\n"
    jsh.enter("fg")
    assert jsh.enter("echo $outer | cat") == "\n"


def test_the_terminal_goes_back_to_a_parent_without_job_control(start):
    jsh = start("sh", "-c", f"{JSH}; echo back; head -n 1 | tr a-z A-Z")
    jsh.begin("exit")
    jsh.until("back")
    jsh.child.sendline("typed")
    jsh.until("TYPED")
    assert jsh.status_at_exit() == 0


@pytest.mark.parametrize("number", [signal.SIGCHLD, signal.SIGWINCH, signal.SIGUSR1])
def test_a_signal_does_not_cut_the_prompt_short(jsh, number):
    pid = jsh.child.pid
    device = os.readlink(f"/proc/{pid}/fd/0")
    jsh.enter("trap : USR1")
    jsh.begin("echo ready; read line")
    jsh.until("ready\r\n")
    # With output stopped, the shell sleeps in the write of its next prompt. Ctrl-D has no echo to race that.
    jsh.child.send("\x13" + CTRL_D)
    wait_until(lambda: BlockedOn.OUTPUT in blocked_on([pid], device))
    os.kill(pid, number)
    wait_until(lambda: re.search(r"ShdPnd:\s0+\n", Path(f"/proc/{pid}/status").read_text()))
    assert jsh.press("\x11") == ""


@pytest.mark.parametrize(
    "command", ["X=1 sleep 99", "X='a b' Y=$(echo c d) sleep 99", "2>f sleep 99", "(sleep 99)"]
)
def test_a_job_is_known_by_its_programs_name(run, command):
    assert run("-c", command + " >&- 2>&- & test $(jobs -p %sleep) = $! && echo same").stdout == "same\n"
