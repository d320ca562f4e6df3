"""What must hold for any input."""

import hashlib
import random
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ttysw
from tests.ttysw.noise import check_invariants, noise
from tests.ttysw.transcript import SUN, XTERM, terminal

TERMS = st.sampled_from([SUN, XTERM])
OUTPUT = st.one_of(st.integers(0, 1 << 32).map(noise), st.binary(max_size=200))


def cuts(data, seed):
    rng = random.Random(seed)
    return sorted({0, len(data), *(rng.randint(0, len(data)) for _ in range(rng.choice([1, 30, 3000])))})


@given(OUTPUT, TERMS, st.integers())
def test_the_split_into_reads_never_matters(data, term, seed):
    whole, split = terminal(term=term), terminal(term=term)
    events = [event for start, stop in pairwise(cuts(data, seed)) for event in split.feed(data[start:stop])]
    assert events == whole.feed(data)
    assert split.snapshot() == whole.snapshot()
    check_invariants(whole.terminal)


@given(OUTPUT, TERMS, st.floats(0, 1))
def test_a_snapshot_carries_on_from_any_byte(data, term, place):
    cut = int(place * len(data))
    original, copy = terminal(data[:cut], term=term), terminal("other text", 3, 3, term=term)
    copy.restore(original.snapshot())
    copy.window = type(original.window)(**vars(original.window))
    assert copy.feed(data[cut:]) == original.feed(data[cut:])
    assert copy.screen.text() == original.screen.text()
    assert copy.screen.buffer == original.screen.buffer
    assert copy.screen.mode == original.screen.mode


@given(st.binary(max_size=4), st.floats(0, 1))
def test_a_damaged_snapshot_is_refused_or_usable(damage, place):
    emulator = terminal(noise(1, 40))
    data = emulator.snapshot()
    at = int(place * len(data))
    try:
        emulator.restore(data[:at] + damage + data[at + len(damage) :])
    except ValueError:
        assert emulator.snapshot() == data
    emulator.feed(b"\x18\x1bcok")
    assert emulator.screen.display[0].startswith("ok")


@given(st.binary(max_size=60).map(lambda data: bytes(byte | 0x80 if byte < 48 else byte for byte in data)))
def test_utf8_is_decoded_as_python_does(data):
    drawn = []

    class Recorder(ttysw.Screen):
        def draw(self, text):
            drawn.extend(text)

    ttysw.ByteStream(Recorder(80, 2)).feed(data + b".")
    assert drawn == [char for char in (data + b".").decode(errors="replace") if not "\x7f" <= char < "\xa0"]


@given(OUTPUT, TERMS)
def test_the_tables_agree_with_the_parsers_short_cuts(data, term):
    class Overriding(ttysw.Screen):
        def draw(self, text):
            super().draw(text)

    screens = [kind(10, 4, term=term) for kind in (ttysw.Screen, Overriding)]
    for screen in screens:
        ttysw.ByteStream(screen).feed(data)
    assert screens[0].text() == screens[1].text()
    assert screens[0].buffer == screens[1].buffer


def digest_of_many_screens():
    digest = hashlib.sha256()
    for seed in range(60):
        emulator = terminal(noise(seed), term=(SUN, XTERM)[seed % 2])
        emulator.screen.resize(2 + seed % 5, 1 + seed % 17)
        digest.update(emulator.snapshot() + emulator.screen.text().encode())
    return digest.hexdigest()


@pytest.mark.skipif(not ttysw.COMPILED, reason="there is no compiled core to compare with")
def test_the_compiled_and_the_interpreted_core_agree():
    program = """
from importlib import machinery
import sys
sources_first = machinery.FileFinder.path_hook(
    (machinery.SourceFileLoader, [".py"]), (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES)
)
sys.path_hooks.insert(0, lambda path: sources_first(path if "ttysw" in path.split("/") else "/dev/null"))
import ttysw
from tests.ttysw.vt.test_properties import digest_of_many_screens
print(ttysw.COMPILED, digest_of_many_screens())
"""
    root = Path(__file__).parents[3]
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True)
    assert printed.split() == ["False", digest_of_many_screens()]
