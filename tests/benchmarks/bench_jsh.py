"""jsh beside bash and dash, and its start-up beside Python's. Each time is the best of several runs."""

import compileall
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shelltool.jsh

JSH = str(Path(sys.executable).with_name("jsh"))
BUILT_INS = """
double() { result=$(( $1 * 2 + 1 )); }
i=0 sum=0
while [ $i -lt 30000 ]; do
    double $i
    sum=$((sum + result % 7))
    case $i in *0) name="file$i.txt"; : "${name%.txt}" ;; esac
    printf '%s %d\\n' total $sum
    i=$((i + 1))
done >/dev/null
echo $sum
"""
PROGRAMS = """
i=0
while [ $i -lt 100 ]; do
    echo "line $i" | tr a-z A-Z | cat
    name=$(basename /usr/share/$i)
    /bin/true
    i=$((i + 1))
done
"""
READING = """
seq -f 'line %g of the input' 30000 >input
while read -r first second rest; do
    eval "last_$first=\\$second"
done <input
echo $last_line
"""
SUBSHELLS = """
greet() { echo "hello $1"; }
i=0
while [ $i -lt 100 ]; do
    text=$(greet $i)
    echo "$text" | while read -r first rest; do echo "$rest"; done
    (cd / && pwd)
    i=$((i + 1))
done
"""


def best_times(commands, rounds):
    """The commands take turns, so that a busy moment does not fall on one alone."""
    environment = os.environ | {"LC_ALL": "C.UTF-8"}
    times = dict.fromkeys(commands, float("inf"))
    outputs = set()
    for _ in range(rounds):
        for name, command in commands.items():
            start = time.perf_counter()
            outputs.add(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
            times[name] = min(times[name], time.perf_counter() - start)
    if len(outputs) != 1:
        sys.exit("the shells' outputs differ")
    return times


def show(title, times, peer, target):
    figures = "  ".join(f"{name} {seconds * 1000:7.1f} ms" for name, seconds in times.items())
    print(f"{title:34}{times['jsh'] / times[peer]:5.2f}x {peer:7}{target:13}{figures}")


def main():
    compileall.compile_dir(Path(shelltool.jsh.__file__).parent, quiet=1)  # as an installation would
    shells = {"jsh": JSH} | {name: path for name in ("bash", "dash") if (path := shutil.which(name))}
    for title, script, target in (
        ("built-ins, functions, arithmetic", BUILT_INS, "target 1.5x"),
        ("pipelines and programs", PROGRAMS, "target 2.5x"),
        ("read and eval", READING, ""),
        ("subshells running shell code", SUBSHELLS, ""),
    ):
        show(
            title,
            best_times({name: [path, "-c", script] for name, path in shells.items()}, 5),
            "bash",
            target,
        )
    starts = {"jsh": [JSH, "-c", ":"], "python": [sys.executable, "-c", "pass"]}
    show("start-up", best_times(starts, 40), "python", "target 2x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory):
        main()
