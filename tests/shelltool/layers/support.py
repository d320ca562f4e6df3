"""What the layers' tests share: a user's terminal to run shl on, and ways to wait."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from ttysw.testing import spawn

PATIENCE = 30
SHL = [sys.executable, "-m", "shelltool.layers"]
PROMPT_END = "#" if os.geteuid() == 0 else ""
SWITCH = "\x1a"
VIM = "vim -u NONE -N -n -i NONE"
SET_BY_SPAWN = "TERM COLORTERM COLORFGBG TERMCAP TERMINFO_DIRS EMACSLOADPATH WINDOW_TERMIOS".split()


class UserTerminal:
    """A `ttysw.testing` app that may pose as any type of terminal, and knows shl's prompts."""

    def __init__(self, argv, term="xterm-256color", lines=24, columns=80, env=None, exact_sun=True):
        wanted = {**os.environ, "TERM": term, **(env or {})}
        unset = [f"--unset={name}" for name in SET_BY_SPAWN if name not in wanted]
        kept = [f"{name}={wanted[name]}" for name in (*SET_BY_SPAWN, *(env or ())) if name in wanted]
        self.app = spawn(
            ["env", *unset, *kept, *argv],
            term="sun-cmd" if term.startswith("sun") else "xterm",
            lines=lines,
            columns=columns,
            history=500_000,
            timeout=PATIENCE,
            keep_daemons=True,  # a named group outlives its terminal
        )
        self.emulator = self.app._emulator
        self.emulator.terminal.exact_sun = exact_sun
        self.screen = self.app.screen
        self.until = self.app.wait_for
        self.exit_status = self.app.wait_exit

    def type(self, text):
        self.app.send(text.encode() if isinstance(text, str) else text)

    @property
    def fd(self):
        """The terminal's side of the pty, until the program ends."""
        return self.app._channel.fd

    @property
    def raw(self):
        return self.app.output

    @property
    def ended(self):
        return self.app.exit_status is not None

    @property
    def rows(self):
        return [row.rstrip() for row in self.app.rows()]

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
        self.app.resize(lines=lines, columns=columns)

    def close(self):
        try:
            if self.fd >= 0:
                self.app.send_signal(signal.SIGTERM)
                self.app.send_signal(signal.SIGCONT)
                self.exit_status()
        finally:
            self.app.close()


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
