import pytest

from ttysw.pty.late_replies import LateReplies


class Loop:
    def __init__(self):
        self.calls = []

    def call_later(self, seconds, call):
        self.calls.append(call)


@pytest.mark.parametrize("made_raw", [True, False])
def test_a_reply_about_graphics_waits_a_while_for_the_echo_to_be_turned_off(made_raw):
    loop, sent, echo = Loop(), [], [True]
    replies = LateReplies(loop, lambda: echo[0], sent.append)
    for reply in (b"before", b"\x1b_Gi=1;OK", b"after"):
        replies.add(reply)
    loop.calls.pop()()
    assert sent == [b"before"]
    echo[0] = not made_raw
    loop.calls.pop()()
    assert bool(loop.calls) != made_raw
    while loop.calls:
        loop.calls.pop()()
    assert sent == [b"before", b"\x1b_Gi=1;OK", b"after"]
