"""Hostile images are refused or evicted, and the terminal carries on."""

import json
import struct
import tracemalloc
import zlib

import pytest

from tests.ttysw.pictures import BLUE, RED, apc, covered, file, inline, kitty, pieces, sixel
from tests.ttysw.transcript import answer, feed, rows, terminal
from ttysw.images import limits, store


def png_that_claims(width, height):
    data = bytearray(file(1, 1))
    data[16:24] = struct.pack(">II", width, height)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    return bytes(data)


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(lambda: '\x1bPq"1;1;9999;9999' + "!9999~-" * 999 + "\x1b\\", id="sixel header"),
        pytest.param(lambda: apc("a=T,s=9999,v=9999", bytes(5 << 20)), id="kitty header"),
        pytest.param(lambda: apc("a=T,s=9,v=9", bytes(5 << 20)), id="endless chunks"),
        pytest.param(lambda: apc("a=T,s=9,v=9,o=z", zlib.compress(bytes(4 << 20))), id="zlib bomb"),
        pytest.param(lambda: apc("a=T,f=100", png_that_claims(9000, 9000)), id="PNG header"),
        pytest.param(lambda: inline(png_that_claims(1 << 30, 1 << 30)), id="inline header"),
        pytest.param(lambda: "\x1b_G" + "s=1," * (1 << 20) + "\x1b\\", id="endless keys"),
    ],
)
def test_refusals_take_little_memory(make):
    emulator, sent = terminal(inline(b"load the decoders")), (make() + "ok").encode()
    tracemalloc.start()
    try:
        for at in range(0, len(sent), 1 << 16):
            emulator.feed(sent[at : at + (1 << 16)])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (rows(emulator), covered(emulator)) == ("ok", "")
    assert peak < 3 << 20


def test_an_endless_sixel_is_cut():
    image = pieces(terminal("\x1bP9q" + "~-" * 1000 + "\x1b\\"))[0].placement.image
    assert (image.width, image.height) == (1, limits.SIXEL_SIDE)


def test_a_damaged_file_is_transparent():
    assert pieces(terminal(inline(png_that_claims(5, 500))))[0].placement.image.rgba() == bytes(10_000)


def test_images_that_are_not_shown_go_first_and_then_the_oldest(monkeypatch):
    monkeypatch.setattr(store, "QUOTA", 1600)
    emulator = terminal(kitty(8, 8, keys="i=1") + apc("i=2,s=16,v=16", RED * 256) + kitty(8, 16, BLUE, "i=3"))
    assert covered(emulator) == "RB"
    assert "ENOENT" in answer(emulator, apc("a=p,i=2"))
    feed(emulator, sixel(16, 16))
    assert covered(emulator) == "  RR"


@pytest.mark.parametrize("one", [sixel(1, 1), kitty(1, 1), apc("a=p,i=1,q=2"), apc("a=p,i=1,q=2,c=1,r=30")])
def test_a_flood_keeps_the_newest(monkeypatch, one):
    for name in ("MAX_IMAGES", "MAX_PLACEMENTS", "MAX_STRIPS"):
        monkeypatch.setattr(store, name, 100)
    emulator = terminal(apc("i=1,s=1,v=1", RED) + ("\r\n" + one) * 300, history=400)
    images = emulator.terminal.images
    assert covered(emulator) == "R|R|R|R"
    assert max(len(images.images), images.placement_count, len(images.rows)) <= 130


def test_relative_placements_are_limited():
    emulator = terminal(kitty(1, 1, keys="i=1") + apc("a=p,i=1,P=1") * (limits.MAX_RELATIVE - 1))
    assert [answer(emulator, apc("a=p,i=1,P=1"))[7:9] for _ in "ab"] == ["OK", "EN"]


def test_a_pile_has_a_greatest_depth():
    emulator = terminal(kitty(1, 1, keys="i=1") + "\r" + apc("a=p,i=1,c=10,r=1,C=1") * 100)
    assert len(pieces(emulator)) == limits.MAX_DEPTH


@pytest.mark.parametrize(
    ("section", "index", "value"),
    [("images", 0, 3), ("images", 3, 1 << 40), ("placements", 1, [0, 0, 9, 9]), ("placements", 11, 0)],
)
def test_a_snapshot_that_lies_is_refused(section, index, value):
    data = terminal(kitty(2, 2)).snapshot()
    end = 4 + struct.unpack_from("<I", data)[0]
    state = json.loads(data[4:end])
    state["images"][section][0][index] = value
    text = json.dumps(state).encode()
    with pytest.raises(ValueError, match="snapshot"):
        terminal().restore(struct.pack("<I", len(text)) + text + data[end:])
