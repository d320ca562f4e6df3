"""A private X server, and the installed commands running on it."""

import os
import re
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

BIN = Path(sys.executable).parent
WIDTH, HEIGHT = 1600, 1200

# Prints what the test writes to a FIFO, and keeps what the terminal sends it in a file.
RELAY = 'stty raw -echo; echo $$ > "$0/pid"; cat "$0/out" & exec cat > "$0/in"'


def wait_for(condition, what="the condition", timeout=30):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def x_server(home, *, window_manager):
    with ExitStack() as stack:
        ready, told = os.pipe()
        command = f"Xvfb -displayfd {told} -nolisten tcp -noreset -screen 0 {WIDTH}x{HEIGHT}x24".split()
        server = stack.enter_context(running(command, pass_fds=[told], stderr=subprocess.DEVNULL))
        os.close(told)
        with os.fdopen(ready) as line:
            desktop = Desktop(":" + line.readline().strip(), server)
        if window_manager:
            started = home / "started"
            settings = home / "rc.xml"
            settings.write_text(
                '<openbox_config xmlns="http://openbox.org/3.4/rc"><theme><animateIconify>no</animateIconify>'
                '</theme><keyboard><keybind key="A-F4"><action name="Close"/></keybind></keyboard>'
                "</openbox_config>"
            )
            command = ["openbox", "--sm-disable", "--config-file", settings, "--startup", f"touch {started}"]
            environment = desktop.environment(HOME=str(home))
            stack.enter_context(running(command, env=environment, stderr=subprocess.DEVNULL))
            wait_for(started.exists, "openbox")
        yield desktop


class Desktop:
    def __init__(self, display, server):
        self.display = display
        self.server = server

    def environment(self, **changes):
        """None removes a variable."""
        merged = os.environ | {"DISPLAY": self.display, "QT_QPA_PLATFORM": None, "SHELL": "/bin/sh"} | changes
        return {name: value for name, value in merged.items() if value is not None}

    def run(self, *command, **options):
        command = [str(word) for word in command]
        options |= {"env": self.environment(), "capture_output": True, "text": True, "timeout": 30}
        return subprocess.run(command, **options).stdout


class Tool:
    """A running shelltool, seen from outside."""

    def __init__(self, desktop, process, folder):
        self.desktop = desktop
        self.process = process
        self.folder = folder
        self._id = None
        self._heard = 0

    @property
    def id(self):
        search = ("xdotool", "search", "--all", "--pid", self.process.pid, "--class", "tool")
        self._id = self._id or int(wait_for(lambda: self.desktop.run(*search).split(), "the window")[0])
        return self._id

    @property
    def child(self):
        file = self.folder / "pid"
        return int(wait_for(lambda: file.exists() and file.read_text(), "the program"))

    def errors(self):
        return (self.folder / "stderr").read_text().splitlines()

    def property(self, name):
        return self.desktop.run("xprop", "-id", self.id, "-notype", name).partition(name)[2][2:].strip()

    def geometry(self):
        """Left and top of the decorations, then width and height without them."""
        text = self.desktop.run("xwininfo", "-id", self.id)
        x, y, width, height = map(int, re.findall(r"(?:Absolute upper-left .|Width|Height): +(-?\d+)", text))
        extents = [int(side) for side in re.findall(r"\d+", self.property("_NET_FRAME_EXTENTS"))] or [0] * 4
        return x - extents[0], y - extents[2], width, height

    def tty_size(self):
        terminal = os.open(f"/proc/{self.child}/fd/0", os.O_RDONLY | os.O_NOCTTY)
        columns, lines = os.get_terminal_size(terminal)
        os.close(terminal)
        return lines, columns

    def xdotool(self, *arguments):
        return self.desktop.run("xdotool", *arguments)

    def focus(self):
        wait_for(lambda: "IsViewable" in self.desktop.run("xwininfo", "-id", self.id), "the window to show")
        self.xdotool("windowfocus", "--sync", self.id)

    def ask(self, output):
        """Have the relay print this, and return what the terminal answers."""
        with open(self.folder / "out", "wb") as fifo:
            fifo.write(output.encode() + b"\x1b[5n")
        return self.received(b"\x1b[0n").removesuffix("\x1b[0n")

    def received(self, ending):
        file = self.folder / "in"

        def arrived():
            assert self.process.poll() is None, self.errors()
            return file.exists() and file.read_bytes()[self._heard :].endswith(ending)

        wait_for(arrived, repr(ending))
        data = file.read_bytes()[self._heard :]
        self._heard += len(data)
        return data.decode()


@contextmanager
def launch(desktop, folder, *arguments, tool="shelltool", relay=True, **variables):
    folder.mkdir()
    os.mkfifo(folder / "out")
    command = [BIN / tool, *map(str, arguments), *(["sh", "-c", RELAY, folder] if relay else [])]
    environment = desktop.environment(**variables)
    with (
        open(folder / "out", "r+b", buffering=0),  # so that the relay never sees the end of it
        open(folder / "stderr", "wb") as stderr,
        running(command, env=environment, cwd=folder, stderr=stderr, start_new_session=True) as process,
    ):
        yield Tool(desktop, process, folder)
