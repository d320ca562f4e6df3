from types import SimpleNamespace

import pytest

from shelltool.mscreen.key_matcher import KeyMatcher
from shelltool.mscreen.mscreencap import Action, Key

KEYS = [Key(Action.SCREEN, "<1>", b"\x1b[1"), Key(Action.SCREEN, "<12>", b"\x1b[12~")]


class Typist:
    """A keyboard whose time passes only when the test says so."""

    def __init__(self):
        self.seen = b""
        self.alarms = {}
        self.matcher = KeyMatcher(self, KEYS, self.note, lambda key: self.note(key.label.encode()))

    def note(self, data):
        self.seen += data

    def call_later(self, seconds, callback):
        self.alarms[seconds] = callback
        return SimpleNamespace(cancel=self.alarms.clear)

    def wait(self):
        self.alarms.pop(0.2)()


@pytest.mark.parametrize("chunk", [1, 3, 100])
@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        (b"ab\x1b[12~cd", b"ab<12>cd"),
        (b"\x1b[1x\x1b[12~\x1b[12~", b"<1>x<12><12>"),
        (b"\x1b\x1b[A\x1b\x1b[12~", b"\x1b\x1b[A\x1b<12>"),
    ],
)
def test_keys_are_picked_out_in_order(typed, seen, chunk):
    typist = Typist()
    for start in range(0, len(typed), chunk):
        typist.matcher.feed(typed[start : start + chunk])
    assert typist.seen == seen


@pytest.mark.parametrize(("typed", "seen"), [(b"a\x1b", b"a\x1b"), (b"a\x1b[12", b"a<1>2")])
def test_an_unfinished_key_waits_a_fifth_of_a_second(typed, seen):
    typist = Typist()
    typist.matcher.feed(typed)
    assert typist.seen == b"a"
    typist.wait()
    assert typist.seen == seen


@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        (b"\x1b[13;2~", b"<F3>"),
        (b"\x1b[13;130~", b"<F3>"),
        (b"\x1b[13;2:3~\x1b[27u\x1b[13;2u", b"\x1b[13;2:3~\x1b[27u\x1b[13;2u"),
        (b"\x1b[97;5u\x1b[97;5:3u\x1b[49;;49u", b"\x1b[97;5:3u<^A1>"),
        (b"\x1b[27;5;97~1", b"<^A1>"),
    ],
)
def test_keys_are_found_under_a_keyboard_protocol(typed, seen):
    typist = Typist()
    keys = [Key(Action.SCREEN, "<F3>", b"\x1b[1;2R"), Key(Action.SCREEN, "<^A1>", b"\x011")]
    KeyMatcher(typist, keys, typist.note, lambda key: typist.note(key.label.encode())).feed(typed)
    assert typist.seen == seen
