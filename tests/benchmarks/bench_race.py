"""The window beside every other terminal that is installed: throughput, start-up and memory.

Name `workloads` or `recordings` to run only that race.
"""

import shlex
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import race

OURS = [str(Path(sys.executable).parent / "shelltool"), "-Ww", "80", "-Wh", "24"]
DIALECTS = {"shelltool": OURS, "as xterm": [*OURS, "-term", "xterm-256color"]}
RIVALS = ("urxvt", "st", "konsole", "alacritty")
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
                if name in ("pty", *DIALECTS, *RIVALS) or number % 3 == 1:
                    laps[name].append(race.run_once(command, workloads, display))
    return {
        name: {key: statistics.median(lap[key] for lap in own) for key in own[0]}
        for name, own in laps.items()
    }


def report(table, workloads):
    print(f"\n{'MB/s':18}" + "".join(f"{key:>10}" for key in table["pty"]))
    for name, row in table.items():
        print(f"{name:18}" + "".join(f"{value:10.1f}" for value in row.values()))
    rivals = [name for name in RIVALS if name in table]
    for others in filter(None, (rivals, ["as xterm"])):
        ratios = {
            path.name: table["shelltool"][path.name] / max(table[name][path.name] for name in others)
            for path in workloads
        }
        print(
            f"Against the fastest of {', '.join(others)}:", *(f"{key} {x:.2f}," for key, x in ratios.items())
        )
        print(f"geometric mean {statistics.geometric_mean(ratios.values()):.2f}")


def main():
    before = processor_ticks()
    entrants = {"pty": [sys.executable, "-S", race.__file__, "--discard"], **DIALECTS}
    peers = {name: shlex.split(command) for name, command in race.PEERS.items()}
    entrants |= {name: command for name, command in peers.items() if shutil.which(command[0])}
    writers = {
        "workloads": lambda folder: race.write_workloads(folder, 8, seed=1),
        "recordings": lambda folder: race.write_recordings(folder, 4),
    }
    for name in sys.argv[1:] or writers:
        with tempfile.TemporaryDirectory() as folder:
            workloads = writers[name](Path(folder))
            report(medians(entrants, workloads), workloads)
    total, stolen = (now - then for now, then in zip(processor_ticks(), before, strict=True))
    print(f"The host took {stolen / total:.0%} of the processors' time; above a few percent, expect noise.")


if __name__ == "__main__":
    main()
