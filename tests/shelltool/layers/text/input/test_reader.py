"""Keys, pastes and answers are told apart wherever the reads cut them."""

from types import SimpleNamespace

import pytest

from shelltool.layers.driver.swtch import split_at_switch
from shelltool.layers.text.input import reader as reader_module
from shelltool.layers.text.input.reader import InputReader, Keys
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel

ANSWERS = [b"\x1b]10;rgb:d0d0/d0d0/d0d0\x1b\\", b"\x1b]11;rgb:20/20/28\a"]


class Listener:
    """Its time passes only when the test says so."""

    def __init__(self):
        self.keys, self.pasted, self.answers, self.alarms = [], b"", [], []
        self.reader = InputReader(self, self.note, self.answers.append)

    def note(self, typed):
        if isinstance(typed, Keys):
            self.keys.append(typed.data)
        else:
            self.pasted += b"<" * typed.first + typed.data + b">" * typed.last

    def call_later(self, seconds, callback):
        self.alarms.append(callback)
        return SimpleNamespace(cancel=self.alarms.clear)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(now=100.0)
    monkeypatch.setattr(reader_module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


@pytest.mark.parametrize("chunk", [1, 2, 3, 5, 7, 11, 1000])
def test_input_is_sorted_in_any_pieces(chunk):
    listener = Listener()
    listener.reader.expect_answers(2)
    data = b"a%sb%s\x1b[200~\x1a\rq\x1b[2\r\x1b[201~\x1b[122;5uc" % tuple(ANSWERS)
    for start in range(0, len(data), chunk):
        listener.reader.feed(data[start : start + chunk])
    assert (b"".join(listener.keys), listener.answers) == (b"ab\x1b[122;5uc", ANSWERS)
    assert listener.pasted == b"<\x1a\rq\x1b[2\r>"
    assert any(b"\x1b[122;5u" in keys for keys in listener.keys)


def test_a_paste_is_known_even_if_its_start_was_taken_for_escape():
    listener = Listener()
    listener.reader.feed(b"\x1b")
    listener.alarms.pop()()
    listener.reader.feed(b"[200~\x1a")
    assert (listener.keys, listener.pasted) == ([b"\x1b"], b"<\x1a")


def test_a_paste_outlasts_a_stall_but_a_lost_end_does_not_lock_the_keyboard(clock):
    listener = Listener()
    for data in (b"\x1b[200~a", b"\x1a\rq\r", b"\x1a"):
        listener.reader.feed(data)
        clock.now += 60
    assert (listener.keys, listener.pasted) == ([b"\x1a"], b"<a\x1a\rq\r>")


SWITCHES = ["27;5;122~", "27;5;90~", "122;5u", "122;5:1u", "122;69u", "122;133u", "122:90;5:2u"]
OTHERS = ["122;5:3u", "122;6u", "122;7u", "122u", "121;5u", "27;3;122~", "200~\x1a\x1b[201~"]


@pytest.mark.parametrize("key", [*SWITCHES, "1103::122;5u", "90;44;26;1;8;1_", *OTHERS])
def test_the_switch_key_is_found_in_every_encoding(loop, key):
    typed = f"a\x1b[{key}b".encode()
    expected = (typed, None) if key in OTHERS else (b"a", b"b")
    assert split_at_switch(Channel(loop, Emulator()), typed) == expected
