"""`python -m ttysw` on hostile output, with its address space capped at 512 MB."""

import random
import resource
import subprocess
import sys
import time

CAP = 512 << 20
AFTERWARDS = b"\x18\x1bcstill works"

OUTPUTS = {
    "10 MB of random bytes": lambda: random.Random(1).randbytes(10**7),
    "a 100 MB title": lambda: b"\x1b]0;" + b"x" * 10**8 + b"\a",
    "ten million parameters": lambda: b"\x1b[" + b"1;" * 10**7 + b"m",
    "counts of 2^31": lambda: (
        b"".join(b"x\x1b[2147483648%c" % final for final in b"@ABCDEFGILMPSTXZb") * 1000
    ),
    "a million combining marks": lambda: ("e" + "\u0301" * 10**6).encode(),
    "a million different clusters": lambda: "".join(
        f"{chr(0x4E00 + n // 100)}{chr(0x300 + n % 100)}" for n in range(10**6)
    ).encode(),
    "three million colours": lambda: b"".join(
        b"\x1b[38;2;%d;%d;%dmx" % (n >> 16, n >> 8 & 255, n & 255) for n in range(3 * 10**6)
    ),
    "50,000 long links": lambda: b"".join(b"\x1b]8;;http://%04000d\ax" % n for n in range(50_000)),
    "a resize to 65535x65535": lambda: b"\x1b[8;65535;65535t" + b"x" * 10**7,
}


def main():
    for name, make in OUTPUTS.items():
        data = make() + AFTERWARDS
        began = time.perf_counter()
        shown = subprocess.check_output(
            [sys.executable, "-m", "ttysw", "--term", "xterm-256color", "-"],
            input=data,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        )
        print(f"{name:32}{time.perf_counter() - began:6.1f} s  {shown.decode().strip()}")


if __name__ == "__main__":
    main()
