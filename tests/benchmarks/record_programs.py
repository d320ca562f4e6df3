"""Record what real programs send to an 80x24 terminal, for the benchmarks to replay.

    python -m tests.benchmarks.record_programs [NAME ...]

Each runs on generated files, with our emulator answering its queries. The queries are left out of the
recording, because their answers would disturb a race, and so are the names of the host, the user and the
folder. `python3` on the PATH must have Textual and tqdm.
"""

import contextlib
import getpass
import lzma
import os
import random
import re
import select
import socket
import sys
import tempfile
import time
from pathlib import Path

import ptyprocess
from PIL import Image

from tests.benchmarks import race
from ttysw import Emulator
from ttysw.events import Reply

MOST = 150_000  # bytes; typing stops after so much output
QUERIES = re.compile(
    rb"\x1b(?:\[(?:[>=?]?[0-9;]*[cn]|\?[0-9]*\$p|>0?q|\?u|\?4m|\?[0-9;]*S|1[0-9]t|\?(?:1004|2031|2048)[hl])"
    rb"|\][0-9;]*\?(?:\a|\x1b\\)|(?:P[$+]q|_G)[^\x1b]*\x1b\\)"
)
PROGRESS = """
import time, tqdm
for _ in tqdm.trange(12, desc="files", mininterval=0, colour="green"):
    for _ in tqdm.trange(60, desc="blocks", mininterval=0, leave=False):
        time.sleep(0.001)
"""
RICH = """
import time, rich.progress
with rich.progress.Progress(auto_refresh=False) as progress:
    tasks = [progress.add_task(f"part {n}", total=100 + 20 * n) for n in range(4)]
    for _ in range(160):
        for task in tasks:
            progress.advance(task)
        progress.refresh()
"""
TEXTUAL = """
from textual.app import App
from textual.widgets import DataTable, Footer, Header
class Table(App):
    def compose(self):
        yield from (Header(), DataTable(zebra_stripes=True, cursor_type="row"), Footer())
    def on_mount(self):
        table = self.query_one(DataTable)
        table.add_columns("line", "length", "text")
        table.add_rows((n, len(text), text[:55]) for n, text in enumerate(open("notes.txt")))
Table().run()
"""
WORKERS = "for n in $(seq 16); do timeout 9 sh -c 'while sleep 0.2; do :; done' & all=$all,$!; done; "
DOWN, PAGE = "\x1bOB", "\x1b[6~"
EDITING = ["\x06", *"jjjwww", "\x05", "\x05", "\x19", "o", *"int more;", "\x1b", "\x04"] * 8
# For each: a shell command, the keys that are typed one by one, and those that end it.
PROGRAMS = {
    "vim": ("vim -u DEFAULTS -n -i NONE '+set number title' main.c", EDITING, ":q!\r"),
    "nvim": ("nvim --clean -n '+set number cursorline termguicolors' +vsplit main.c", EDITING, ":qa!\r"),
    "emacs": ("emacs -nw -Q main.c", ["\x16", "\x0e", "\x0e", "\x05"] * 25, "\x18\x03"),
    "nano": ("nano -l main.c", [PAGE, DOWN, DOWN] * 30, "\x18"),
    "less": ("less -N notes.txt", ["/error\r", *" jjjkk" * 20], "q"),
    "htop": (WORKERS + "htop -d1 -p ${all#,}", [DOWN, "t", "", "I"] * 25, "q"),
    "top": (WORKERS + "top -d0.1 -p ${all#,}", ["z", *[""] * 100], "q"),
    "tmux": (
        "tmux -u -S socket -f /dev/null new 'vim -u DEFAULTS -n -i NONE main.c; tmux kill-server' ';' "
        "splitw -dh 'while read -r line; do echo $line; sleep 0.02; done <notes.txt'",
        EDITING,
        ":q!\r",
    ),
    "fzf": ("fzf --border <notes.txt", [*"error", DOWN, DOWN, *"\x7f" * 5] * 8, "\x03"),
    "fish": ("fish -i", [*"echo $status 'some text' | head -n1\r"] * 4, "exit\r"),
    "gcc": ("gcc -fsyntax-only -Wall -Wextra -fdiagnostics-urls=always main.c 2>&1", [], ""),
    "ls": ("ls --color --hyperlink -R tree", [], ""),
    "tqdm": ("python3 progress.py", [], ""),
    "rich": ("python3 bars.py", [], ""),
    "textual": ("python3 table.py", [""] * 30 + [DOWN, DOWN, PAGE] * 30, "\x11"),
    "chafa": ("chafa -f symbols -c full -s 80x23 picture.png", [], ""),
    "timg": ("timg -p quarter -g 80x23 picture.png", [], ""),
}


def write_inputs(folder):
    rng = random.Random(1)
    function = (
        "/* {} */\nstatic int step{n}(int count, char *name)\n{{\n\tint unused = {n};\n"
        '\tif (count > {n} && name == "{}")\n\t\treturn count * 0x{n:x};\n'
        "\treturn step{n}(count - 1, name);\n}}\n\n"
    )
    source = (function.format(race.sentence(rng, race.WORDS)[:70], "ok", n=n) for n in range(150))
    (folder / "main.c").write_text("".join(source))
    (folder / "notes.txt").write_text("".join(race.log(rng) for _ in range(1500)))
    for name, text in {"progress.py": PROGRESS, "bars.py": RICH, "table.py": TEXTUAL}.items():
        (folder / name).write_text(text)
    for number in range(800):
        path = folder / "tree" / f"part{number % 20}" / f"unit{number}.{rng.choice(['c', 'gz', 'png'])}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    bands = [Image.effect_mandelbrot((640, 368), (-2, -1, 1, 1), depth) for depth in (12, 40)]
    Image.merge("RGB", [*bands, Image.radial_gradient("L").resize((640, 368))]).save(folder / "picture.png")


def record(folder, command, keys, leave):
    env = {"PATH": os.environ["PATH"], "HOME": str(folder), "LC_ALL": "C.UTF-8", "SHELL": "/bin/sh"}
    env |= {"TERM": "xterm-256color", "COLORTERM": "truecolor"}
    child = ptyprocess.PtyProcess.spawn(["sh", "-c", command], cwd=folder, env=env, dimensions=(24, 80))
    emulator, data = Emulator(80, 24, term="xterm-256color"), bytearray()

    def listen(seconds):
        deadline = time.monotonic() + seconds
        while select.select([child.fd], [], [], max(0, deadline - time.monotonic()))[0]:
            data.extend(piece := child.read(1 << 16))
            for event in emulator.feed(piece):
                if isinstance(event, Reply):
                    child.write(event.data)

    with contextlib.suppress(EOFError):
        listen(4)
        for key in keys:
            if len(data) < MOST:
                child.write(key.encode())
                listen(0.06)
        child.write(b"\x1b" if leave.startswith(":") else b"")
        listen(0.3)
        child.write(leave.encode())
        listen(30)
    child.close(force=True)
    return bytes(data)


def anonymous(data, folder):
    host, user = socket.gethostname(), getpass.getuser()
    for name, other in ((str(folder), "/home/me"), (folder.name, "me"), (host, "box"), (user, "user")):
        data = re.sub(rb"(?<![A-Za-ln-z])%s(?![a-z])" % re.escape(name.encode()), other.encode(), data)
    return QUERIES.sub(b"", data)


def main():
    for name in sys.argv[1:] or PROGRAMS:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            write_inputs(Path(folder))
            data = anonymous(record(Path(folder), *PROGRAMS[name]), Path(folder))
        (race.RECORDINGS / f"{name}.xz").write_bytes(lzma.compress(data))
        print(f"{name}: {len(data)} bytes")


if __name__ == "__main__":
    main()
