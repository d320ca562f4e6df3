import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shelltool.layers.detached.launches import unpack_launch
from shelltool.layers.detached.protocol import MOST_FROM_CLIENT, Decoder, Kind, Message, ProtocolError, encode
from shelltool.layers.detached.script import pack_launch
from shelltool.layers.group import Launch
from tests.fuzz import fuzz_groups
from ttysw.emulator import Policy
from ttysw.palette import SCHEMES


def test_messages_come_out_whole_however_they_are_cut():
    sent = [Message(Kind.INPUT, 7, b"\0\xff"), Message(Kind.SUSPEND, 0, b"")]
    decoder, received = Decoder(100), []
    for byte in b"".join(encode(*message) for message in sent):
        decoder.feed(bytes([byte]))
        received += iter(decoder.take, None)
    assert received == sent


def test_a_message_over_the_limit_is_not_sent():
    with pytest.raises(ProtocolError, match="too many"):
        encode(Kind.INPUT, 1, bytes(MOST_FROM_CLIENT + 1))


def test_a_launch_travels_whole():
    launch = Launch(  # no field that is sent has its default, so that none can be lost unnoticed
        term="xterm",
        columns=50,
        lines=9,
        history=7,
        policy=Policy("exact", False, True, False),
        options=(4,),
        title="title",
        icon_label="label",
        follow_directory=True,
        login=True,
        set_prompt=True,
        exact_sun=True,
        grapheme_clusters=False,
        scheme=SCHEMES["dark"],
        cell=(9, 19),
        env={"NOT_UTF8": "\udcff"},
        directory="/",
        control_characters={2: 8},
    )
    decoder = Decoder(MOST_FROM_CLIENT)
    decoder.feed(encode(Kind.CREATE, 0, pack_launch(launch)))
    assert unpack_launch(decoder.take().fields()) == launch


@settings(max_examples=100)
@given(st.binary(max_size=1), st.lists(st.binary(min_size=4, max_size=12), max_size=6))
def test_no_message_causes_a_fault(direction, pieces):
    fuzz_groups.check(direction + b"\xfe".join(pieces))


def test_a_client_with_an_empty_token_displaces_no_other():
    fuzz_groups.check(b"\x01\x00\x01\x02\x13\xfe\x03\x01\xf0")
