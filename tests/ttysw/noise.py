"""Random output that is mostly well-formed, so that it reaches deep into the emulator."""

import random

from ttysw.buffer import cells
from ttysw.vt import modes
from ttysw.vt.sequences import SUN

TEXTS = [
    "a",
    "word ",
    "a longer run of text",
    "é",
    "日本",
    "e\u0301",
    "\u0301",
    "🙂",
    "👨\u200d👩",
    "❤\ufe0f",
    "🇩🇪",
]
STRINGS = ["0;title", "8;;http://example.com", "8;;", "133;A", "4;1;#123", "lsun", "11;?", "52;c;aGk="]


def piece(rng):
    kind = rng.random()
    if kind < 0.35:
        return rng.choice(TEXTS).encode()
    if kind < 0.5:
        return rng.choice([*SUN.controls, "\r\n", "\r\n"]).encode()
    if kind < 0.56:
        return b"\x1b" + rng.choice(list(SUN.escapes)).encode()
    if kind < 0.62:
        return f"\x1b[?{rng.choice(modes.MODES).number}{rng.choice('hl')}".encode()
    if kind < 0.66:
        return f"\x1b[{rng.choice([38, 48, 58])};2;{rng.randrange(256)};0;9m".encode()
    if kind < 0.7:
        return f"\x1b]{rng.choice(STRINGS)}".encode() + rng.choice([b"\a", b"\x1b\\"])
    if kind < 0.74:
        return rng.randbytes(rng.randint(1, 3))
    key = rng.choice([key for key in SUN.csi if key != "i"])
    marker = key[0] if key[0] in "?>" else ""
    numbers = rng.choices(["", "0", "1", "2", "3", "4", "5", "8", "33", "70000"], k=rng.randint(0, 7))
    return f"\x1b[{marker}{';'.join(numbers)}{key[len(marker) :]}".encode()


def noise(seed, pieces=300):
    rng = random.Random(seed)
    return b"".join(piece(rng) for _ in range(pieces))


def check_invariants(screen):
    assert 0 <= screen.cursor.y < screen.lines
    assert 0 <= screen.cursor.x < screen.columns
    for number in range(screen.first_line, screen.top_line + screen.lines):
        row = screen.reader.line(number).cells
        assert len(row) <= screen.columns
        wides = [x + 1 for x, cell in enumerate(row) if cell & cells.WIDE]
        assert wides == [x for x, cell in enumerate(row) if cell & cells.TAIL]
