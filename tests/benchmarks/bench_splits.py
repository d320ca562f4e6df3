"""Four splits on a text terminal, beside tmux: echo in one while three flood, and the floods' throughput.

Each runs on a pty of 50 lines and 160 columns whose reader does next to nothing. Needs tmux.
"""

import contextlib
import os
import statistics
import subprocess
import time
from pathlib import Path

from tests.benchmarks.bench_layers import GROUP, SHL, Pty, quietly, surroundings, table, tmux

LINES, COLUMNS = 50, 160
KEYS, RUNS = 100, 3


@contextlib.contextmanager
def four_splits(name, commands):
    """A pty with a shell command in each quarter. The last has the keyboard."""
    if name == "tmux":
        quietly(tmux("new", "-d", f"-x{COLUMNS}", f"-y{LINES}", commands[0]))
        for options, command in zip(("-h", "-vt0", "-vt2"), commands[1:], strict=True):
            subprocess.run(tmux("split-window", options, command), check=True)
        pty = Pty(tmux("attach"), (LINES, COLUMNS))
    else:
        pty = Pty(SHL if name == "shl" else GROUP, (LINES, COLUMNS))
        pty.time_until("", ">>> ")
        leads = ("create l0", "split right l1", "split -t l0 down l2", "split -t l1 down l3")
        lines = [f"{lead} {command}\r" for lead, command in zip(leads, commands, strict=True)]
        pty.time_until("\x1a".join(lines), " l3")
    try:
        pty.discard(0.5)
        yield pty
    finally:
        pty.close()
        quietly(tmux("kill-server") if name == "tmux" else [*GROUP, "-c", "quit"])
        Path("tmux.socket").unlink(missing_ok=True)  # or the next run might reach the server that is ending


def echo(name, workloads):
    with four_splits(name, [*(f"while cat {path}; do :; done" for path in workloads), "cat"]) as pty:
        pty.discard(2)  # until the histories are full
        delays = []
        for n in range(KEYS):
            key = chr(0x3400 + n)  # one that is not in the flood, and not yet on the line
            delays.append(pty.time_until(key, key))
            pty.discard(0.02)
    return {"median ms": statistics.median(delays), "95% ms": statistics.quantiles(delays, n=20)[-1]}


def throughput(name, workloads):
    """The three workloads at once, until the last has been written, in MB/s."""
    marks = [Path(f"done{n}") for n in range(len(workloads))]
    for path in (Path("go"), *marks):
        path.unlink(missing_ok=True)
    commands = [
        f"until [ -e go ]; do sleep 0.01; done; cat {path}; : >{mark}; cat"
        for path, mark in zip(workloads, marks, strict=True)
    ]
    with four_splits(name, [*commands, "cat"]) as pty:
        began = time.perf_counter()
        Path("go").touch()
        while not all(map(os.path.exists, marks)):
            pty.discard(0.005)
        return sum(path.stat().st_size for path in workloads) / 1e6 / (time.perf_counter() - began)


def main():
    with surroundings() as workloads:
        floods, names = workloads[:3], ("tmux", "shl", "group")
        rows = {name: echo(name, floods) for name in names}
        laps = [{name: throughput(name, floods) for name in names} for _ in range(RUNS)]
        for name, row in rows.items():
            row["MB/s"] = statistics.median(lap[name] for lap in laps)
            row["/ tmux"] = row["MB/s"] / rows["tmux"]["MB/s"]
        table("four splits, three flood", rows)


if __name__ == "__main__":
    main()
