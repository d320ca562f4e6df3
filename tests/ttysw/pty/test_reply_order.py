import pytest

from ttysw.emulator import Emulator
from ttysw.loop import SelectorLoop
from ttysw.pty import reply_order
from ttysw.pty.channel import Channel


@pytest.fixture
def channel(monkeypatch):
    monkeypatch.setattr(reply_order, "PATIENCE", 1000)
    to_program, to_terminal = bytearray(), bytearray()
    channel = Channel(SelectorLoop(), Emulator(term="xterm"), to_program.extend)
    channel.to_program, channel.to_terminal = to_program, to_terminal
    channel.answers_queries = False
    channel.relay = channel.ask_terminal = to_terminal.extend
    return channel


@pytest.mark.parametrize("cut", range(12))
def test_our_reply_takes_the_place_of_the_status(channel, cut):
    output = b"\x1b[6n\x1b[?u\x1b[c"
    channel.receive(output[:cut])
    channel.receive(output[cut:])
    assert (channel.to_terminal, channel.to_program) == (b"\x1b[6n\x1b[?u\x1b[5n\x1b[c", b"")
    channel.send(b"\x1b[1;1R\x1b[0n\x1b[?6c")
    assert channel.to_program == b"\x1b[1;1R\x1b[?0u\x1b[?6c"


def test_a_first_query_is_answered_at_once(channel):
    channel.receive(b"\x1b[?u\x1b[c")
    assert (channel.to_terminal, channel.to_program) == (b"\x1b[?u\x1b[c", b"\x1b[?0u")


def test_a_silent_terminal_only_delays_our_reply(channel, monkeypatch):
    monkeypatch.setattr(reply_order, "PATIENCE", 0)
    channel.receive(b"\x1b[5n\x1b[?u")
    channel.loop.run_until(lambda: channel.to_program, 30)
    assert channel.to_program == b"\x1b[?0u"
