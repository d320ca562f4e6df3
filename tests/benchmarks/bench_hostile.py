"""`python -m ttysw` on hostile output, with its address space capped at 512 MB."""

import random
import resource
import subprocess
import sys
import time
import zlib

from tests.ttysw.pictures import apc, file, inline, kitty, sixel

CAP = 512 << 20
AFTERWARDS = b"\x18\x1bcstill works"


def zlib_bomb():
    packer = zlib.compressobj()
    return b"".join(packer.compress(bytes(1 << 20)) for _ in range(1024)) + packer.flush()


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
    "a million short links": lambda: b"".join(b"\x1b]8;;http://%d\ax" % n for n in range(10**6)),
    "a million erases in colour": lambda: b"".join(
        b"\x1b[48;2;%d;%d;%dm\x1b7\x1b[K\n\x1b8" % (n >> 16, n >> 8 & 255, n & 255) for n in range(10**6)
    ),
    "a million unfinished links": lambda: b"\x1b]8;;http://a" * 10**6,
    "a resize to 65535x65535": lambda: b"\x1b[8;65535;65535t" + b"x" * 10**7,
    "images that claim 99999x99999": lambda: (
        ('\x1bPq"1;1;99999;99999~\x1b\\' + apc("a=T,s=99999,v=99999", b"x")).encode() * 1000
        + inline(file(9000, 9000)).encode()
    ),
    "zlib bombs of 1 GB": lambda: "".join(
        apc(f"a=T,o=z,{keys}", bomb) for bomb in [zlib_bomb()] for keys in ("f=100", "s=4096,v=4096")
    ).encode(),
    "an endless sixel": lambda: b"\x1bPq" + b"!9999~-" * 10**7,
    "an endless kitty image": lambda: b"\x1b_Ga=T,s=4096,v=4096;" + b"A" * 2 * 10**8,
    "an endless inline file": lambda: b"\x1b]1337;File=inline=1:" + b"A" * 2 * 10**8,
    "20 images of 64 MB": lambda: (
        (sixel(4096, 4096) + apc("a=T,o=z,s=4096,v=4096", zlib.compress(bytes(1 << 26)))).encode() * 10
    ),
    "50,000 small images": lambda: (sixel(4, 6) + " " + kitty(1, 1)).encode() * 25_000,
    "2,000 very tall placements": lambda: (
        kitty(1, 1, keys="i=1") + apc("a=p,i=1,c=1,r=9999") * 2000
    ).encode(),
}


def main():
    for name, make in OUTPUTS.items():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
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
