"""The emulator alone: beside stock pyte, with a long history, and on ten times the output."""

import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyte

import ttysw
from tests.benchmarks.race import write_workloads

READ = 4096  # what a Linux pty gives at a time


def seconds(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def feed(stream, data):
    for at in range(0, len(data), READ):
        stream.feed(data[at : at + READ])


def rate(library, data):
    return len(data) / 1e6 / seconds(lambda: feed(library.ByteStream(library.Screen(80, 24)), data))


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def beside_pyte(paths):
    print(f"{'MB/s':10}{'ttysw':>8}{'pyte':>8}{'ratio':>8}")
    for path in paths:
        data = path.read_bytes().replace(b"\n", b"\r\n")
        laps = [(rate(ttysw, data), rate(pyte, data)) for _ in range(5)]
        ours, theirs = map(max, zip(*laps, strict=True))
        print(f"{path.name:10}{ours:8.0f}{theirs:8.2f}{ours / theirs:8.0f}")


def long_history():
    emulator = ttysw.Emulator(80, 24, term="xterm-256color", history=100_000)
    terminal, find = emulator.terminal, emulator.terminal.reader.find
    before = peak_megabytes()
    for number in range(100_000):
        emulator.feed(f"\x1b[3{number % 8}m{number:06} {'full line ' * 7}end\r\n".encode())
    print(f"100,000 full lines of 80 columns: {peak_megabytes() - before:.0f} MB")
    print(f"  search: {1000 * seconds(lambda: list(find(re.compile(r'(?i)99999 f.ll')))):.0f} ms")
    for columns in (61, 132):
        print(f"  rewrap to {columns}: {1000 * seconds(lambda c=columns: terminal.resize(24, c)):.0f} ms")
    print(f"  at the peak of all that: {peak_megabytes() - before:.0f} MB")


def scaling(path):
    data = Path(path).read_bytes().replace(b"\n", b"\r\n")
    stream = ttysw.ByteStream(ttysw.Screen(80, 24))
    for times in (20, 200):
        taken = seconds(lambda times=times: [feed(stream, data) for _ in range(times)])
        print(f"{times * len(data) / 1e6:.0f} MB of colour: {taken:.2f} s, peak {peak_megabytes():.0f} MB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths = write_workloads(Path(folder), 1, seed=1)
        # Memory peaks are measured in processes of their own, started while this one is small.
        for call in ("long_history()", f"scaling({str(paths[1])!r})"):
            subprocess.run([sys.executable, "-c", f"from {__spec__.name} import *; {call}"], check=True)
        beside_pyte(paths)


if __name__ == "__main__":
    main()
