"""The window beside every other terminal that is installed: throughput, start-up and memory."""

import shlex
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import race

OURS = [str(Path(sys.executable).parent / "shelltool"), "-term", "xterm-256color", "-Ww", "80", "-Wh", "24"]
RIVALS = ("urxvt", "st", "konsole")
ROUNDS = 9


def processor_ticks():
    """All of them, and those that a virtual machine's host gave to others."""
    ticks = [int(field) for field in Path("/proc/stat").read_text().split()[1:9]]
    return sum(ticks), ticks[7]


def medians(entrants, workloads):
    """Entrants take turns. Those that no ratio is taken against run in every third round, to save time."""
    laps = {name: [] for name in entrants}
    with race.virtual_screen() as display:
        for number in range(ROUNDS):
            for name, command in entrants.items():
                if name in ("pty", "shelltool", *RIVALS) or number % 3 == 1:
                    laps[name].append(race.run_once(command, workloads, display))
    return {
        name: {key: statistics.median(lap[key] for lap in own) for key in own[0]}
        for name, own in laps.items()
    }


def main():
    before = processor_ticks()
    entrants = {"pty": [sys.executable, "-S", race.__file__, "--discard"], "shelltool": OURS}
    peers = {name: shlex.split(command) for name, command in race.PEERS.items()}
    entrants |= {name: command for name, command in peers.items() if shutil.which(command[0])}
    with tempfile.TemporaryDirectory() as folder:
        workloads = race.write_workloads(Path(folder), 8, seed=1)
        table = medians(entrants, workloads)
    print(f"{'workloads in MB/s':18}" + "".join(f"{key:>10}" for key in table["pty"]))
    for name, row in table.items():
        print(f"{name:18}" + "".join(f"{value:10.1f}" for value in row.values()))
    ratios = {
        path.name: table["shelltool"][path.name] / max(table[name][path.name] for name in RIVALS)
        for path in workloads
    }
    print(f"Against the fastest of {', '.join(RIVALS)}:", *(f"{name} {x:.2f}," for name, x in ratios.items()))
    print(f"geometric mean {statistics.geometric_mean(ratios.values()):.2f}")
    total, stolen = (now - then for now, then in zip(processor_ticks(), before, strict=True))
    print(f"The host took {stolen / total:.0%} of the processors' time; above a few percent, expect noise.")


if __name__ == "__main__":
    main()
