"""What keys send under kitty's flags, and the way back from those bytes. E stands for ESC."""

import pytest

from tests.ttysw.transcript import terminal
from ttysw.input.key_decoding import encode_again
from ttysw.input.kitty_keys import ALT, CTRL, NUM_LOCK, RELEASE, REPEAT, SHIFT, KeyEvent, encode_event

CAPITAL = KeyEvent("a", SHIFT, text="A", shifted="A", base="a")
RUSSIAN = KeyEvent("\u0441", CTRL, shifted="\u0421", base="c")
CASES = [
    (1, CAPITAL, "A"),
    (1, KeyEvent("Escape"), "E[27u"),
    (1, KeyEvent("i", CTRL), "E[105;5u"),
    (1, KeyEvent("Return", SHIFT), "E[13;2u"),
    (1, KeyEvent("Return", NUM_LOCK), "\r"),
    (1, KeyEvent("Up"), "E[A"),
    (1, KeyEvent("Up", action=REPEAT), "E[A"),
    (1, KeyEvent("Up", action=RELEASE), ""),
    (1, KeyEvent("F3", ALT), "E[13;3~"),
    (1, KeyEvent("F13"), "E[57376u"),
    (1, KeyEvent("KPHome"), "E[57423u"),
    (1, KeyEvent("KP7", NUM_LOCK, text="7"), "7"),
    (1, KeyEvent("LeftShift", SHIFT), ""),
    (2, KeyEvent("a", CTRL), "\x01"),
    (2, KeyEvent("Escape"), "E"),
    (3, KeyEvent("Up", action=REPEAT), "E[1;1:2A"),
    (3, KeyEvent("a", action=RELEASE, text="a"), "E[97;1:3u"),
    (3, KeyEvent("Return", action=RELEASE), ""),
    (5, RUSSIAN, "E[1089::99;5u"),
    (5, KeyEvent("3", CTRL | SHIFT, shifted="#", base="3"), "E[51:35;6u"),
    (8, KeyEvent("Return"), "E[13u"),
    (8, KeyEvent("RightCtrl", CTRL), "E[57448;5u"),
    (8, CAPITAL, "E[97;2u"),
    (8, KeyEvent("", text="é"), "é"),
    (24, KeyEvent("", text="日本"), "E[0;;26085:26412u"),
    (24, KeyEvent("a", text="a"), "E[97;;97u"),
    (31, CAPITAL, "E[97:65;2;65u"),
    (31, KeyEvent("Return", action=RELEASE), "E[13;1:3u"),
    (0, RUSSIAN, "\x03"),
    (0, CAPITAL, "A"),
    (0, KeyEvent("3", ALT | SHIFT, shifted="#"), "E#"),
    (0, KeyEvent("Tab", SHIFT), "E[Z"),
    (0, KeyEvent("F1"), "EOP"),
    (0, KeyEvent("a", action=RELEASE), ""),
]


def screen(flags):
    return terminal(f"\x1b[>{flags}u").terminal


@pytest.mark.parametrize(("flags", "event", "sent"), CASES)
def test_a_key_sends_the_same_directly_and_through_another_terminal(flags, event, sent):
    expected = sent.replace("E", "\x1b").encode()
    assert encode_event(event, screen(flags)) == expected
    assert encode_again(encode_event(event, screen(31)), screen(flags)) == expected


@pytest.mark.parametrize(
    "data", [b"\x1b[u", b"\x1b[9999999u", b"\x1b[55296u", b"\x1b[1;2R", b"\x1b[200~\x1b[99;5u\x1b[201~"]
)
def test_what_is_not_a_key_is_left_alone(data):
    assert encode_again(data, screen(0)) == data
