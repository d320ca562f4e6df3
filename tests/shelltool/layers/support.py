"""What the layers' tests share: a user's terminal to run shl on, and ways to wait."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pexpect

from ttysw.emulator import Emulator
from ttysw.events import Reply

PATIENCE = 30
SHL = [sys.executable, "-m", "shelltool.layers"]
PROMPT_END = "#" if os.geteuid() == 0 else ""
SWITCH = "\x1a"
VIM = "vim -u NONE -N -n -i NONE"


class UserTerminal:
    """A real pty with a program on it, and an emulator of our own that shows what a user would see."""

    def __init__(self, argv, term="xterm-256color", lines=24, columns=80, env=None, emulator=None):
        dialect = "sun-cmd" if term.startswith("sun") else "xterm"
        self.emulator = emulator or Emulator(columns, lines, term=dialect, history=500_000)
        self.screen = self.emulator.screen
        self.raw = bytearray()
        env = {**os.environ, "TERM": term, **(env or {})}
        self.child = pexpect.spawn(argv[0], argv[1:], env=env, dimensions=(lines, columns), use_poll=True)
        self.child.delaybeforesend = None
        self.child.ptyproc.delayafterclose = 0
        self.ended = False

    def type(self, text):
        self.child.send(text)

    def pump(self, seconds=0.01):
        try:
            data = self.child.read_nonblocking(1 << 16, seconds)
        except pexpect.TIMEOUT:
            return
        except pexpect.EOF:
            self.ended = True
            return
        self.raw += data
        for event in self.emulator.feed(data):
            if isinstance(event, Reply):
                self.child.send(event.data)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "\n".join(["timed out at:", *self.rows])
            self.pump()

    @property
    def rows(self):
        return [row.rstrip() for row in self.screen.display]

    @property
    def lines(self):
        """History and screen."""
        return [line.rstrip() for line in self.screen.text().rstrip("\n").split("\n")]

    @property
    def cursor_row(self):
        return self.rows[self.screen.cursor.y]

    def see(self, line):
        self.until(lambda: line in self.lines)

    def at(self, row):
        self.until(lambda: self.cursor_row == row)

    def in_layer(self, name):
        self.at(name + PROMPT_END)

    def command(self, line):
        """Go to the prompt if need be, and enter a line there."""
        if self.cursor_row != ">>>":
            self.type(SWITCH)
            self.at(">>>")
        self.type(line)
        self.at(f">>> {line}")
        self.type("\r")
        self.until(lambda: self.ended or self.cursor_row != f">>> {line}")

    def create(self, name):
        self.command(f"create {name}")
        self.in_layer(name)

    def resize(self, lines, columns):
        self.screen.resize(lines, columns)
        self.child.setwinsize(lines, columns)

    def exit_status(self):
        self.until(lambda: self.ended)
        self.child.wait()
        return self.child.exitstatus

    def close(self):
        if self.child.isalive():
            self.child.kill(signal.SIGTERM)
            self.child.kill(signal.SIGCONT)
            self.exit_status()
        self.child.close()


def shl(*arguments, **options):
    return subprocess.run(
        [*SHL, *arguments],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        start_new_session=True,
        **options,
    )


def after(name):
    """A shell command that waits for a file."""
    return f"while [ ! -e {name} ]; do sleep 0.01; done"


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def is_running(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


def lines_of(holder):
    return [line.rstrip() for line in holder.channel.screen.text().rstrip("\n").split("\n")]


def run(group, line):
    results = []
    group.execute(line, results.append)
    group.loop.run_until(lambda: results, PATIENCE)
    return results[0]


def counter(stop_file, pause=0.0005):
    """A program that prints 1, 2, 3 ... until the file exists, and then `end`."""
    source = (
        "import itertools, os, time\n"
        "for n in itertools.count(1):\n"
        "    os.write(1, b'\\033[3%dm%d\\033[m\\n' % (n % 8, n))\n"
        f"    time.sleep({pause})\n"
        f"    if os.path.exists({str(stop_file)!r}): break\n"
        "print('end'); time.sleep(600)\n"
    )
    script = Path(stop_file).with_suffix(".py")
    script.write_text(source)
    return [sys.executable, "-S", str(script)]
