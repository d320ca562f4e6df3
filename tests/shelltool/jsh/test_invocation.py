"""How the shell starts, and what its children inherit."""

import os
import signal
import sys

import pytest

from tests.shelltool.jsh.conftest import JSH


def test_command_string_with_name_and_arguments(run):
    result = run("-ec", 'echo "$0" "$@" $-; exit 7', "name", "a", "b")
    assert (result.stdout, result.returncode) == ("name a b ec\n", 7)


def test_script_file(run, tmp_path):
    (tmp_path / "script").write_text('echo "$0" "$1"\nalias a=echo\na no newline')
    assert run("script", "-x").stdout == "script -x\nno newline\n"


def test_standard_input_is_shared_with_commands(run):
    assert (
        run("-s", "a", stdin="read line\nfor read\necho $1 $line\ncat\nrest\n").stdout == "a for read\nrest\n"
    )


def test_as_a_module(run):
    assert run("-m", "shelltool.jsh", "-c", "echo $0", shell=sys.executable).stdout == "jsh\n"


def test_noexec_only_parses(run, tmp_path):
    assert run("-n", stdin=": >made\n").returncode == 0
    assert run("-n", stdin=": >made\nfi\n").returncode == 2
    assert not (tmp_path / "made").exists()


def test_verbose_echoes_its_input(run):
    assert run("-v", stdin="echo a # b\n").stderr == "echo a # b\n"


def test_env_is_read_only_by_interactive_shells(run, tmp_path, monkeypatch):
    (tmp_path / "rc").write_text("v=read; return; v=too far")
    monkeypatch.setenv("ENV", "$PWD/rc")
    assert run("-ic", "echo $v").stdout == "read\n"
    assert run("-c", "echo $v").stdout == "\n"


def test_login_shell_reads_the_profile(run, private_home, tmp_path):
    (private_home / ".profile").write_text("v=profile")
    (tmp_path / "-jsh").symlink_to(JSH)
    assert run("-lc", "echo $v").stdout.endswith("profile\n")
    assert run("-c", "--login", "echo $v").stdout.endswith("profile\n")
    assert run("-c", "echo $v", shell=str(tmp_path / "-jsh")).stdout.endswith("profile\n")


def test_a_shell_that_login_starts_without_arguments_is_a_login_shell(run, tmp_path):
    (tmp_path / "login").symlink_to("/bin/sh")
    script = f"{JSH}; {JSH} -c 'echo $-'; :"
    assert run("-c", script, shell=str(tmp_path / "login"), stdin="echo $-").stdout.endswith("ls\nc\n")


@pytest.mark.parametrize(
    ("parent", "word", "flags"), [("su", "-", "cl"), ("su", "me", "c"), ("sudo", "-i", "cl")]
)
def test_su_and_sudo_ask_for_a_login_shell_by_their_own_options(run, tmp_path, parent, word, flags):
    (tmp_path / parent).symlink_to("/bin/sh")
    result = run("-c", f"{JSH} -c 'echo $-'; :", word, shell=str(tmp_path / parent))
    assert sorted(result.stdout.split()[-1]) == sorted(flags)


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_bytes_that_are_not_utf8_pass_through(run, tmp_path, monkeypatch, locale):
    name = os.fsdecode(b"\xff\xc3\xa9\x80")
    monkeypatch.setenv("LC_ALL", locale)
    monkeypatch.setenv("V", name)
    script = 'echo "$1" >"$1"; for f in *; do [ "$f" = "$V" ] && cat "$f"; done; read v <"$1"; '
    script += '/bin/echo "$v"; printenv V'
    assert run("-c", script, "jsh", name).stdout == (name + "\n") * 3
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("variables", [{}, {"LC_CTYPE": "C"}, {"LC_CTYPE": "C.UTF-8"}, {"not-a-name": "1"}])
def test_children_get_no_variables_of_pythons(run, tmp_path, variables):
    lines = run("-c", "env", env=variables).stdout.splitlines()
    assert dict(line.split("=") for line in lines) == variables | {"PWD": str(tmp_path)}


@pytest.mark.parametrize("form", ["{}", "{}; :", "{} | cat", "({}); :", 'echo "$({})"', "trap : INT; {}; :"])
def test_children_get_no_signal_settings_or_descriptors(run, tmp_path, form):
    (tmp_path / "script").write_text(form.format("grep -E 'Sig(Ign|Blk)' /proc/self/status") + "\n")
    masks = run("script").stdout.split()[1::2]
    assert [int(mask, 16) & 0x7FFFFFFF for mask in masks] == [0, 0]
    (tmp_path / "script").write_text("{ " + form.format("ls /proc/self/fd") + "; } 2>&1\n")
    assert run("script").stdout.split() == ["0", "1", "2", "3"]  # the last is the directory that ls reads


def test_the_c_librarys_own_signals_are_not_left_ignored(run):
    assert int(run("-c", "grep SigIgn /proc/self/status; :").stdout.split()[1], 16) >> 31 == 0


def test_a_signal_ignored_on_entry_stays_ignored(run):
    script = "trap 'echo trapped' INT; kill -INT $$; $JSH -c 'kill -INT $$; echo alive'"
    result = run("-c", script, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN))
    assert result.stdout == "alive\n"


def test_interrupt_ends_a_script_silently(run):
    result = run("-c", "kill -INT $$; echo no")
    assert (result.returncode, result.stdout, result.stderr) == (-signal.SIGINT, "", "")


def test_start_up_loads_no_heavy_module(run):
    code = "import shelltool.jsh.main, shelltool.jsh.builtins.flow"
    listing = "; import sys; print(*sys.modules)"
    before = run("-c", "pass" + listing, shell=sys.executable).stdout.split()
    after = run("-c", code + listing, shell=sys.executable).stdout.split()
    added = {name for name in set(after) - set(before) if not name.startswith(("shelltool", "_"))}
    assert added <= {"errno", "fcntl", "gc"}
