import zlib

import pytest

from tests.ttysw.pictures import BLUE, GREEN, RED, apc, covered, cursor, file, kitty, pieces
from tests.ttysw.transcript import answer, feed, terminal
from ttysw.images.placeholders import MARKS, PLACEHOLDER


@pytest.mark.parametrize(
    ("keys", "data"),
    [
        ("s=2,v=3", RED * 6),
        ("f=24,s=2,v=3", RED[:3] * 6),
        ("o=z,s=2,v=3", zlib.compress(RED * 6)),
        ("f=100", file(2, 3)),
        ("f=100,o=z", zlib.compress(file(2, 3))),
    ],
)
def test_formats_in_chunks(keys, data):
    emulator = terminal()
    assert answer(emulator, apc(f"a=T,i=5,p=2,{keys}", data, chunk=8)) == "\x1b_Gi=5,p=2;OK\x1b\\"
    assert pieces(emulator)[0].placement.image.rgba() == RED * 6


@pytest.mark.parametrize(
    ("keys", "data", "error"),
    [
        ("a=p", b"", "ENOENT"),
        ("I=1,s=1,v=1", RED, "EINVAL"),
        ("s=2,v=2", RED, "ENODATA"),
        ("s=99999,v=99999", RED, "EFBIG"),
        ("s=1,v=1,o=z", zlib.compress(bytes(9999)), "EFBIG"),
        ("s=1,v=1,o=z", b"nonsense", "EINVAL"),
        ("f=100", b"nonsense", "EBADPNG"),
        ("a=f,s=1,v=1", RED, "ENOTSUP"),
        ("s=x", RED, "EINVAL"),
    ],
)
def test_errors(keys, data, error):
    assert answer(terminal(), apc(f"i=1,{keys}", data)).partition(";")[2].startswith(error + ":")
    assert answer(terminal(), apc(f"i=1,q=2,{keys}", data)) == ""


@pytest.mark.parametrize("medium", "fts")
def test_files_are_neither_read_nor_deleted(medium, tmp_path):
    path = tmp_path / "tty-graphics-protocol"
    path.write_bytes(RED)
    emulator = terminal()
    assert "ENOTSUP" in answer(emulator, apc(f"a=T,i=1,s=1,v=1,t={medium}", bytes(path)))
    assert path.exists() and not pieces(emulator)


def test_a_query_stores_nothing_and_is_answered_before_da():
    emulator = terminal()
    assert answer(emulator, apc("a=q,i=3,s=1,v=1", RED) + "\x1b[c").startswith("\x1b_Gi=3;OK\x1b\\\x1b[?")
    assert "ENOENT" in answer(emulator, apc("a=p,i=3"))


def test_a_number_means_its_newest_image():
    emulator = terminal()
    replies = {answer(emulator, apc("I=7,s=1,v=1", colour)) for colour in (RED, BLUE)}
    assert len(replies) == 2 and all(reply.endswith(",I=7;OK\x1b\\") for reply in replies)
    feed(emulator, apc("a=p,I=7"))
    assert covered(emulator) == "B"


def test_a_placement_id_moves_and_new_data_removes():
    emulator = terminal(
        apc("i=1,s=1,v=1", RED) + apc("a=p,i=1,p=1") + apc("a=p,i=1,p=1") + apc("a=p,i=1") * 2
    )
    assert covered(emulator) == " RRR"
    feed(emulator, apc("i=1,s=1,v=1", BLUE))
    assert covered(emulator) == ""


@pytest.mark.parametrize(
    ("keys", "shown", "where"),
    [
        ("c=4", "RRRR|RRRR", (1, 4)),
        ("r=3", "RRRRRR|RRRRRR|RRRRRR", (2, 6)),
        ("c=1,r=2,C=1", "R|R", (0, 0)),
        ("x=8,h=4", "R", (0, 1)),
        ("X=1,Y=1", "RRR|RRR", (1, 3)),
    ],
)
def test_geometry(keys, shown, where):
    emulator = terminal(kitty(16, 16, keys=keys))
    assert (covered(emulator), cursor(emulator)) == (shown, where)


def test_z_order_and_then_ids():
    assert covered(terminal(kitty(8, 16, RED, "C=1,z=1") + kitty(16, 16, BLUE, "C=1"))) == "RB"
    assert covered(terminal(kitty(8, 16, RED, "C=1,i=2") + kitty(16, 16, BLUE, "C=1,i=1"))) == "RB"


@pytest.mark.parametrize(
    ("keys", "left"),
    [
        ("d=a", ""),
        ("d=i,i=2", "R|B"),
        ("d=i,i=2,p=9", "RG|B"),
        ("d=n,I=4", "RG"),
        ("d=r,x=1,y=2", "|B"),
        ("d=c", " G|B"),
        ("d=p,x=2,y=1", "R|B"),
        ("d=q,x=2,y=1,z=1", "RG|B"),
        ("d=x,x=1", " G"),
        ("d=y,y=1", "|B"),
        ("d=z,z=5", "R|B"),
    ],
)
def test_deletion(keys, left):
    sent = kitty(1, 1, RED, "i=1") + kitty(1, 1, GREEN, "i=2,z=5") + "\r\n" + kitty(1, 1, BLUE, "I=4")
    assert covered(terminal(sent + "\x1b[H" + apc(f"a=d,{keys}"))) == left


@pytest.mark.parametrize(("letter", "reply"), [("i", "OK"), ("I", "ENOENT")])
def test_only_a_capital_frees_the_data(letter, reply):
    assert reply in answer(terminal(kitty(1, 1, keys="i=1") + apc(f"a=d,d={letter},i=1")), apc("a=p,i=1"))


def test_an_unfinished_transfer_does_not_spoil_the_next():
    assert covered(terminal(apc("a=T,s=9,v=9,m=1", RED) + kitty(1, 1, BLUE))) == "B"


def test_a_relative_placement_moves_and_goes_with_its_parent():
    emulator = terminal(kitty(1, 1, RED, "i=1,p=1") + kitty(1, 1, BLUE, "i=2,p=1,P=1,Q=1,H=2,V=1"))
    assert covered(emulator) == "R|  B"
    assert "ECYCLE" in answer(emulator, apc("a=p,i=1,p=1,P=2,Q=1"))
    feed(emulator, apc("a=p,i=1,p=1"))
    assert covered(emulator) == " R|   B"
    feed(emulator, apc("a=d,d=i,i=1"))
    assert covered(emulator) == ""


def test_placeholders():
    assert len(MARKS) == 297
    emulator = terminal(kitty(24, 32, keys=f"i={2 << 24 | 0x010203},U=1,c=3,r=2"))
    assert (covered(emulator), cursor(emulator)) == ("", (0, 0))
    for row in range(2):
        feed(emulator, f"\x1b[38;2;1;2;3m {PLACEHOLDER}{MARKS[row]}{MARKS[1]}{MARKS[2]}{PLACEHOLDER * 2}\r\n")
    feed(emulator, apc("a=d"))
    copy = terminal()
    copy.restore(emulator.snapshot())
    assert [piece[1:] for piece in pieces(copy)] == [(0, 1, 2, 2, 0, 1)]


def test_placeholders_show_every_mark():
    emulator = terminal(kitty(1, 1, keys="i=7,U=1,c=297,r=1"), columns=297)
    feed(emulator, "\x1b[38;5;7m" + "".join(PLACEHOLDER + MARKS[0] + mark for mark in MARKS))
    assert [piece.columns for piece in pieces(emulator)] == [297]


def test_keys_may_be_repeated_in_every_chunk():
    data = file(2, 3)
    sent = apc("i=4,m=1,f=100,q=2", data[:30]) + apc("i=4,m=0,f=100,q=2", data[30:]) + apc("a=p,i=4")
    assert covered(terminal(sent)) == "R"
    assert covered(terminal(apc("a=T,f=100,m=1", data[:30]) + apc("a=T", data[30:]))) == "R"
