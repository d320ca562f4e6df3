"""Past a limit, the sequence is dropped and the terminal carries on."""

from array import array

import pytest

from tests.ttysw.transcript import cell, feed, rows, terminal
from ttysw import Emulator
from ttysw.buffer import limits
from ttysw.buffer.cells import RGB


@pytest.mark.parametrize("length", [limits.MAX_LABEL + 1, 3 * limits.MAX_STRING])
def test_a_long_title_is_dropped(length):
    emulator = terminal(f"\x1b]2;kept\a\x1b]2;{'x' * length}")
    assert len(emulator.unfinished) < 2 * limits.MAX_STRING
    feed(emulator, "\aok")
    assert (emulator.screen.title, rows(emulator)) == ("kept", "ok")


def test_too_many_parameters_drop_the_sequence():
    assert rows(terminal(f"\x1b[{'2;' * limits.MAX_PARAMETERS}Hok")) == "ok"


@pytest.mark.parametrize("final", [*"@ABCDEFGHILMPSTXZ`abde", " @", "'}", "'~"])
def test_huge_counts(final):
    assert rows(terminal(f"\x1b[?45hx\x1b[{2**31}{final}\x1b[{10**30}{final}\x1bcok")) == "ok"


def test_marks_on_one_cell_are_capped():
    emulator = terminal("e" + "\u0301" * 1000 + "x")
    assert len(emulator.terminal.reader.cell_text(cell(emulator, 0, 0))) == limits.MAX_CLUSTER
    assert emulator.screen.cursor.x == 2


def test_unused_inks_are_collected_and_used_ones_stay():
    emulator = terminal("\x1b[38;2;1;2;3me\u0301\r\n\n\n\n\n")
    feed(emulator, "".join(f"\x1b[38;2;9;{n >> 8};{n & 255}m\rx" for n in range(40_000)))
    reader = emulator.terminal.reader
    oldest = reader.line(0).cells[0]
    assert reader.generation > 0
    assert len(reader.buffers.tables.inks) < 10_000
    assert (reader.ink(oldest).fg, reader.cell_text(oldest)) == (RGB | 0x010203, "e\u0301")


def test_past_the_budget_the_oldest_colours_fall_back_to_the_palette():
    count = 2 * limits.TABLE_BUDGET + 1000
    emulator = terminal(columns=100)
    feed(emulator, "".join(f"\x1b[38;2;{255 - (n >> 16)};{n >> 8 & 255};{n & 255}mx" for n in range(count)))
    reader = emulator.terminal.reader
    assert reader.ink(reader.line(0).cells[0]).fg == 196 + 1  # the palette's pure red
    assert reader.ink(cell(emulator, 2, 0)).fg & RGB


@pytest.mark.parametrize("options", [{"columns": 0}, {"lines": 1000}, {"history": -1}, {"term": "vt52"}])
def test_bad_arguments_are_named(options):
    with pytest.raises(ValueError, match=str(*options.values())):
        Emulator(**options)


def colourful():
    cells = (f"\x1b]8;;link{n % 7}\a\x1b[38;2;1;{n >> 8};{n & 255};58;5;3mx" for n in range(5000))
    return terminal("".join(cells), columns=100)


@pytest.mark.parametrize("for_first_release", [False, True])
def test_many_inks_survive_a_snapshot(for_first_release):
    original, copy = colourful(), terminal()
    data = original.snapshot(images=not for_first_release)
    assert (b"packed_inks" in data) != for_first_release
    copy.restore(data)
    for emulator in (original, copy):
        feed(emulator, "\x1b]8;;link0\a\x1b[38;2;1;0;0mold\x1b[44mnew")
    assert copy.terminal.buffers.tables.inks == original.terminal.buffers.tables.inks
    assert copy.terminal.buffers.tables.ink_count == 5001


@pytest.mark.parametrize("ink", [(-1, 0), (257, 0), (1 << 51, 0), (0, -1), (0, 300), (0, 99 << 25), (0,)])
def test_a_forged_ink_is_refused(ink):
    with pytest.raises(ValueError, match="snapshot"):
        terminal().restore(colourful().snapshot()[:-16] + array("q", ink).tobytes())
