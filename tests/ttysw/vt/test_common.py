"""The compiled way to the common sequences agrees with the tables, and real programs stay on it."""

import random

import pytest

from tests.benchmarks import race
from tests.benchmarks.bench_sequences import uncompiled, workload
from ttysw import Emulator
from ttysw.buffer import unicode

ESCAPES = "7|8|(0|(B|)0|)B|M|D|E|=|>|[s|[u|[r|[2r|[3;9r|[2;12s|[2J|[T|[3b|[4;5f|[6`|[E|[2F|[4h|[4l|[3 q|[0 q"
OTHERS = '[K|[m|[38;2;1;2;3m|[48;2;9;8;7m|[5;19H|[10;20H|[61"p|[64"p|[!p|[>4l|[>4h|V|n'
MODES = "1 6 7 9 12 25 66 69 1000 1002 1004 1006 1015 1049 2004 2026 25;6 12;25 ;7 77"
STRINGS = "8;;http://a|8;;|8;|8|8;id=1;x;y\x7fé|0;t|1;\x85i|2;|133;A|133;B|133;A;k|133;Ab"
PIECES = [
    *(f"\x1b{body}" for body in f"{ESCAPES}|{OTHERS}".split("|")),
    *(f"\x1b[?{number}{final}" for number in MODES.split() for final in "hl"),
    *(f"\x1b]{body}{end}" for body in STRINGS.split("|") for end in ("\a", "\x1b\\")),
    *["\r", "\n", "\x0e", "\x0f", "lqqk", "a row's worth of it.", "日本"] * 5,
]


@pytest.mark.parametrize(("term", "exact"), [("xterm", True), ("sun-cmd", True), ("sun-cmd", False)])
def test_the_tables_agree(term, exact):
    for seed in range(40):
        data = "".join(random.Random(seed).choices(PIECES, k=100)).encode()
        quick, slow = (Emulator(20, 10, term=term, exact_sun=exact) for _ in range(2))
        slow._parser.common.overridden = True
        # A string that comes a byte at a time goes through the tables too.
        events = [event for byte in data for event in slow.feed(bytes([byte]))]
        assert (quick.feed(data), quick.snapshot()) == (events, slow.snapshot()), seed


@pytest.mark.parametrize("piece", race.WORKLOADS)
def test_no_workload_reaches_python(piece):
    assert not uncompiled(workload(piece, 20_000))


def test_real_programs_rarely_reach_python():
    recordings = race.recordings()
    assert len(recordings) >= 10
    for name, data in recordings.items():
        assert uncompiled(data).total() < data.count(0x1B) / 100, name


def test_the_widths_that_are_not_looked_up_are_wcwidths(monkeypatch):
    codes = [code for code in range(0x4DF0, 0xD7B0) if unicode._is_ideograph_or_syllable(code)]
    monkeypatch.setattr(unicode, "_is_ideograph_or_syllable", lambda code: False)
    assert {unicode.classify(code) for code in [*codes[::13], codes[-1]]} == {2}
