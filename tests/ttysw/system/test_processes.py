import os
import shutil
import subprocess

from ttysw.system.processes import read_stat, read_strings


def test_a_process_with_an_awkward_name(tmp_path):
    program = tmp_path / "a) Z (b"
    program.symlink_to(shutil.which("sh"))
    argv = [str(program), "-c", "echo; read line", ""]
    with subprocess.Popen(
        argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
    ) as child:
        child.stdout.readline()
        stat = read_stat(child.pid)
        assert (stat.command, stat.parent, stat.terminal) == ("a) Z (b", os.getpid(), 0)
        assert stat.session == stat.process_group == child.pid
        assert stat.state in "RSD"
        assert read_strings(child.pid, "cmdline") == argv


def test_a_process_that_does_not_exist():
    assert read_stat(2**30) is None
    assert read_strings(2**30, "environ") == []
