"""The image protocols: `python -m tests.fuzz.fuzz_images sixel|kitty|iterm|snapshot [libFuzzer's options]`.

A first byte says where to cut the output in two, with a snapshot between the halves. In the rest, a high
byte stands for a piece of the protocol, which random changes would seldom find.
"""

import base64
import json
import re
import struct
import sys
import zlib
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["ttysw"]):
    from tests.ttysw import pictures
    from tests.ttysw.noise import check_invariants
    from ttysw import Emulator
    from ttysw.events import Reply
    from ttysw.images import files, limits, placeholders
    from ttysw.images import snapshot as _  # noqa: F401
    from ttysw.vt.graphics import strings as __  # noqa: F401

FILES = [pictures.file(9, 20, kind=kind) for kind in files.FORMATS]
EDITS = [
    "\r\n",
    "\x1b[2J",
    "\x1b[?1049h",
    "\x1b[?1049l",
    "\x1b[2;3r",
    "\x1b[?69h\x1b[2;5s",
    "\x1b[L",
    "\x1bc",
]
NUMBERS = ["0", "1", "2", "3", "17", "-1", "999", "4097", "4294967295", "\x1b\\", "日"]
WORDS = {
    "sixel": ["\x1b\\\x1bPq", "\x1b\\\x1bP0;1q", '"1;1;', "#1;2;", "#2;1;", "!", "\x1b[?80h", "\x1b[?1070l"],
    "kitty": [
        *(f",{key}=" for key in "aiIpfsvmoxywhXYcrzCUqPQHVd"),
        *(f"\x1b\\\x1b_Ga={action}" for action in "tTpdq"),
        *(f",{keys};{base64.b64encode(data).decode()}" for keys, data in [
            ("s=1,v=1", pictures.RED), ("s=2,v=2,o=z", zlib.compress(bytes(16))), ("f=100", FILES[0])
        ]),
        *(pictures.kitty(9, 17, keys=f"i={number},p=1") for number in (1, 2)),
        *("\x1b[38;5;1m", placeholders.PLACEHOLDER, *placeholders.MARKS[:3]),
    ],
    "iterm": [
        *(f"\a\x1b]1337;{name}" for name in "File=inline=1 MultipartFile=inline=1 FilePart= FileEnd".split()),
        *(";width=", ";height=", "px", "%", ";preserveAspectRatio=0", ";doNotMoveCursor=1"),
        *(":" + base64.b64encode(data).decode() for data in FILES),
    ],
}  # fmt: skip
STARTS = {"sixel": b"\x1bPq", "kitty": b"\x1b_G", "iterm": b"\x1b]1337;File=inline=1"}
SAMPLE = (
    pictures.sixel(9, 20) + pictures.iterm(9, 9) + pictures.kitty(2, 2, keys="i=1")
    + pictures.kitty(2, 2, keys="i=2,P=1") + pictures.apc("a=T,s=2,v=2,m=1", bytes(4)) + "\x1bPq#1;2;3~~-~!1"
).encode()  # fmt: skip


def look_at(emulator):
    check_invariants(emulator.terminal)
    for piece in pictures.pieces(emulator):
        image = piece.placement.image
        assert 0 <= piece.column < piece.column + piece.columns <= emulator.terminal.columns
        assert image.cost > 1 << 20 or len(image.rgba()) == 4 * image.width * image.height
    assert not emulator.terminal.images or emulator.terminal.images.size <= limits.QUOTA


def fuzz_output(protocol, data):
    words = [word.encode() for word in (*WORDS[protocol], *NUMBERS, *EDITS)]
    if protocol == "iterm" and data[0] & 1:  # a good file with some bytes changed
        file = bytearray(FILES[data[0] // 2 % len(FILES)])
        for place, byte in zip(data[1::2], data[2::2], strict=False):
            file[place % len(file)] = byte
        output = pictures.inline(file).encode()
    else:
        body = b"".join(words[byte % len(words)] if byte > 127 else bytes([byte]) for byte in data[1:])
        output = STARTS[protocol] + body + b"\x1b\\"
    cut = data[0] * len(output) // 256
    whole, first, second = (Emulator(9, 4, term=("sun", "xterm")[len(data) & 1], history=6) for _ in "abc")
    for event in whole.feed(output):
        if isinstance(event, Reply) and event.data.startswith(b"\x1b_"):
            assert re.fullmatch(rb"\x1b_G[iIp=,0-9]+;[ -~]+\x1b\\", event.data)
    first.feed(output[:cut])
    second.restore(first.snapshot())
    second.feed(output[cut:])
    assert [piece[1:] for piece in pictures.pieces(whole)] == [piece[1:] for piece in pictures.pieces(second)]
    look_at(whole)
    second.terminal.resize(1 + data[0] % 5, 1 + data[-1] % 14)
    look_at(second)


def fuzz_snapshot(data):
    """Change values in the section of a good snapshot that holds its images."""
    emulator = Emulator(9, 4, term="xterm")
    emulator.feed(SAMPLE)
    good = emulator.snapshot()
    end = 4 + struct.unpack_from("<I", good)[0]
    state = json.loads(good[4:end])
    steps = iter(data)
    for choice in steps:
        value = state["images"]
        while isinstance(value, list | dict) and value:
            keys = list(value) if isinstance(value, dict) else range(len(value))
            holder, key = value, keys[next(steps, 0) % len(keys)]
            value = holder[key]
        holder[key] = [0, 1, 2, 3, 7, -1, 5000, 1 << 24, 1 << 40, None, "kitty", "file", 0.5, []][choice % 14]
    text = json.dumps(state).encode()
    with suppress(ValueError):
        emulator.restore(struct.pack("<I", len(text)) + text + good[end:])
    emulator.feed(b"~~\x1b\\\x1b_Gm=0;AAAA\x1b\\\x1b_Ga=p,i=1\x1b\\" + SAMPLE)
    look_at(emulator)


if __name__ == "__main__":
    target = sys.argv.pop(1)
    atheris.Setup(
        sys.argv, fuzz_snapshot if target == "snapshot" else lambda data: data and fuzz_output(target, data)
    )
    atheris.Fuzz()
