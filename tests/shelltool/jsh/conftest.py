import compileall
import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pexpect
import pytest

import shelltool.jsh

JSH = str(Path(sys.executable).with_name("jsh"))
PROMPT = "jsh> "


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """Hundreds of shells start here, and should not each compile the source."""
    compileall.compile_dir(Path(shelltool.jsh.__file__).parent, quiet=1)


def process_status(pid):
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()


def state_of(pid):
    try:
        return process_status(pid)[0]
    except OSError:
        return "Z"


def processor_ticks(pid):
    return sum(map(int, process_status(pid)[11:13]))


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def wait_for_state(pid, state):
    wait_until(lambda: state_of(pid) == state)


def default_signals():
    """The tests may themselves have been started with some ignored, by `&` or nohup."""
    for number in signal.valid_signals() - {signal.SIGKILL, signal.SIGSTOP}:
        signal.signal(number, signal.SIG_DFL)


def session_members(leader):
    members = []
    for name in os.listdir("/proc"):
        with contextlib.suppress(OSError):
            if name.isdigit() and os.getsid(int(name)) == leader:
                members.append(int(name))
    return members


def end_session(leader):
    """End whatever is left in a session that the test started."""
    for pid in session_members(leader):
        with contextlib.suppress(OSError):
            os.kill(pid, signal.SIGKILL)


@pytest.fixture
def run(tmp_path):
    """Run a shell with these arguments in a session and a directory of its own."""

    def run(*arguments, shell=JSH, stdin="", cwd=tmp_path, env=None, preexec_fn=default_signals):
        environment = os.environ | {"JSH": shell} if env is None else env
        with subprocess.Popen(
            [shell, *arguments],
            cwd=cwd,
            env=environment,
            start_new_session=True,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="surrogateescape",
            preexec_fn=preexec_fn,
        ) as process:
            try:
                stdout, stderr = process.communicate(stdin, timeout=60)
            finally:
                end_session(process.pid)
        assert "Traceback" not in stderr
        assert "internal error" not in stderr
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)

    return run


class Terminal:
    """An interactive shell on a pty."""

    def __init__(self, command, directory, variables):
        environment = os.environ | {"PS1": PROMPT, "TERM": "dumb", "INPUTRC": os.devnull, "JSH": JSH}
        self.child = pexpect.spawn(
            command[0],
            command[1:],
            cwd=directory,
            env=environment | variables,
            encoding="utf-8",
            codec_errors="surrogateescape",
            dimensions=(24, 500),
            timeout=30,
            preexec_fn=default_signals,
        )
        self.child.delaybeforesend = None
        self.child.ptyproc.delayafterclose = 0

    def until(self, text):
        self.child.expect_exact(text)
        seen = self.child.before.replace("\r", "")
        assert "Traceback" not in seen
        assert "internal error" not in seen
        return seen

    def press(self, keys):
        """What appears from now until the next prompt."""
        self.child.send(keys)
        return self.until(PROMPT)

    def begin(self, line):
        self.child.sendline(line)
        self.until("\n")

    def enter(self, line):
        """A command's output."""
        self.begin(line)
        return self.until(PROMPT)

    def repeat_until(self, line, text):
        """Everything that a command prints, run again and again until that includes `text`."""
        seen = ""
        while text not in seen:
            seen += self.enter(line)
        return seen

    def settle(self):
        """Python misses a signal that comes just before it starts to wait for input."""
        wait_for_state(self.child.pid, "S")

    def status_at_exit(self):
        self.child.expect(pexpect.EOF)
        return self.child.wait()


@pytest.fixture
def start(tmp_path):
    terminals = []

    def start(*command, prompt=PROMPT, **variables):
        terminals.append(Terminal(list(command) or [JSH], tmp_path, variables))
        terminals[-1].greeting = terminals[-1].until(prompt)
        return terminals[-1]

    yield start
    for terminal in terminals:
        end_session(terminal.child.pid)
        terminal.child.wait()
        terminal.child.close()


@pytest.fixture
def jsh(start):
    return start()
