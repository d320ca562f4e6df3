"""The emulator on the nine workloads and the recordings, in both dialects, by CPU time.

It also counts the sequences that leave compiled code, and feeds ten times the colours and links.
"""

import random
import resource
import time
from collections import Counter

from tests.benchmarks import race
from ttysw import Emulator
from ttysw.vt.dispatcher import Dispatcher

READ = 4096  # what a Linux pty gives at a time


class CountingDispatcher(Dispatcher):
    def __init__(self, terminal):
        super().__init__(terminal)
        self.counts = Counter()

    def control(self, code):
        self.counts[f"^{chr(code + 64)}"] += 1
        super().control(code)

    def escape(self, key):
        self.counts["ESC " + key.to_bytes(4).lstrip(b"\0").decode()] += 1
        super().escape(key)

    def csi(self, key, parameters):
        name = key.to_bytes(4).lstrip(b"\0").decode()
        self.counts[
            f"CSI {name[:-1]}{';'.join(map(str, parameters)) if name[-1] in 'hl' else ''}{name[-1]}"
        ] += 1
        super().csi(key, parameters)

    def string(self, introducer, body, terminator):
        self.counts[f"ESC {chr(introducer)} {body.partition(b';')[0][:4].decode(errors='replace')}"] += 1
        super().string(introducer, body, terminator)


def new_emulator(term="sun-cmd"):
    return Emulator(80, 24, term=term, exact_sun=False)


def uncompiled(data):
    dispatcher, at = CountingDispatcher(new_emulator().terminal), 0
    while at < len(data):
        at = dispatcher.parser.parse(data, at)
    return dispatcher.counts


def workload(piece, size):
    rng, data = random.Random(1), bytearray()
    while len(data) < size:
        data += piece(rng).replace("\n", "\r\n").encode()
    return bytes(data)


def seconds(emulator, data):
    began = time.process_time()
    for at in range(0, len(data), READ):
        emulator.feed(data[at : at + READ])
    return time.process_time() - began


def rates():
    print(f"{'MB/s':10}{'sun-cmd':>9}{'xterm':>9}{'escapes':>9}  of which in Python")
    for name, once in (
        {each.__name__: workload(each, 1e6) for each in race.WORKLOADS} | race.recordings()
    ).items():
        data = once * round(2e6 / len(once))
        laps = [
            [seconds(new_emulator(term), data) for term in ("sun-cmd", "xterm-256color")] for _ in range(3)
        ]
        figures = "".join(f"{len(data) / 1e6 / min(own):9.0f}" for own in zip(*laps, strict=True))
        counts = uncompiled(once)
        commonest = ", ".join(f"{key} ({count})" for key, count in counts.most_common(4))
        print(f"{name:10}{figures}{once.count(0x1B):9}  {counts.total()} {commonest}")


def scaling():
    for piece in (race.links, race.picture):
        # So much that none of it is still in the tables when it comes round again.
        data, emulator = workload(piece, 16e6), new_emulator()
        for times in (2, 20):
            taken = sum(seconds(emulator, data) for _ in range(times))
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"{16 * times} MB of {piece.__name__}: {taken:.2f} s, peak {peak:.0f} MB")


if __name__ == "__main__":
    scaling()
    rates()
