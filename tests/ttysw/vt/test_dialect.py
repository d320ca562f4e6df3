"""The five rules by which the Sun dialect allows for programs that assume xterm."""

import json
import struct
import subprocess
import sys

import pytest

from tests.ttysw.input.test_keys import press
from tests.ttysw.transcript import SUN, answer, feed, rows, terminal
from ttysw.input.keys import encode_key
from ttysw.vt import modes

FULL = "0123456789"
SIGNS = [
    *((f"\x1b[?{n}h", f"\x1b[?{n}l") for n in (1, 9, 47, 1000, 1002, 1003, 1004, 1047, 1049, 2004)),
    ("\x1b[>4;2m", "\x1b[>4m"),
    ("\x1b[>4;1m", "\x1b[!p"),
    ("\x1b[?1049h\x1b[?2004h", "\x1bc"),
]
APT = "\n\x1b7\x1b[0;3r\x1b8\x1b[1A" + "".join(f"step {n}\r\n\x1b7\x1b[4;0f[##..]\x1b8" for n in range(5))


def sun(sent=""):
    return terminal(sent, term=SUN, exact_sun=False)


def keys(emulator, names="Delete PgUp F1 BackSpace"):
    return b" ".join(encode_key(press(name), emulator.terminal) for name in names.split())


@pytest.mark.parametrize(("on", "off"), SIGNS)
def test_keys_and_wrap_are_xterms_while_a_mode_is_on(on, off):
    emulator = sun(on)
    assert keys(emulator) == b"\x1b[3~ \x1b[5~ \x1bOP \x7f"
    assert answer(emulator, FULL + "\x1b[6n") == "\x1b[1;10R"
    feed(emulator, off + "\x1b[H")
    assert keys(emulator) == b"\x7f \x1b[216z \x1b[224z \x7f"
    assert answer(emulator, FULL + "\x1b[6n") == "\x1b[2;1R"


@pytest.mark.parametrize("on", [on for on, _ in SIGNS])
def test_no_mode_changes_an_exact_sun(on):
    emulator = terminal(on + "\x1b[2;3r" + FULL + "\r\nx", term=SUN)
    assert keys(emulator) == b"\x7f \x1b[216z \x1b[224z \b"
    assert (rows(emulator), emulator.screen.margins) == (FULL + "||x", None)


def test_suns_own_forms_and_keys_outlast_the_modes():
    emulator = sun("\x1b[?1049h\x1b]lmine\x1b\\\x1b[3;5;7t")
    assert (emulator.screen.title, emulator.window.top) == ("mine", 5)
    assert keys(emulator, "L4 Pause") == b"\x1b[195z \x1b[208z"


def test_the_stock_smcup_is_no_sign_of_xterm_in_scrolling_mode():
    emulator = sun()
    emulator.terminal.set_option(modes.SCROLLING, True)
    feed(emulator, "\x1b[>4l")
    assert keys(emulator, "Home") == b"\x1b[214z"


@pytest.mark.parametrize("chunk", [1, 4096])
@pytest.mark.parametrize(
    ("sent", "screen"),
    [
        pytest.param("\x1b[?1ha\x1b[s\nb\x1b[uc", "ac| b", id="CSI s saves under a mode"),
        pytest.param("a\x1b[s\nb\x1b[uc", "a| bc", id="CSI s is Sun's without one"),
        pytest.param(APT, "step 3|step 4||[##..]", id="a region keeps apt's bar"),
        pytest.param("a\x1b[2;3r\x1b[r\n\n\n\nb", "|||b", id="CSI r ends a region"),
        pytest.param("a\x1b[2;3r\x1b[;r\n\n\n\nb", "|||b", id="so does CSI ; r"),
        pytest.param("a\x1b[rb", "ab", id="CSI r alone does not move a Sun's cursor"),
        pytest.param("\x1b[2r\n\n\na\r\nb", "|a|b", id="one parameter is Sun's step"),
        pytest.param(FULL + "\r\nx", FULL + "|x", id="CR LF after a full row"),
        pytest.param(FULL + "\x1b[m\rx", "x123456789", id="attributes may come between"),
        pytest.param("01234567世\r\nx", "01234567世|x", id="a wide character fills the row"),
        pytest.param("a\r\n\n\n" + FULL + "\rx", "a|||x123456789", id="the bottom row does not scroll"),
        pytest.param("a\r\n\n\n" + FULL + "\bx", "||" + FULL + "|x", id="unless something else follows"),
        pytest.param(FULL + "\nx", FULL + "||x", id="LF alone finds Sun's wrap"),
        pytest.param(FULL + " \rx", FULL + "|x", id="readline forces the wrap"),
        pytest.param(FULL + "a\b\rx", FULL + "|x", id="a later CR stays in its row"),
        pytest.param(FULL + "\x1b[2H\rx", FULL + "|x", id="so does one after addressing"),
    ],
)
def test_screen(sent, screen, chunk):
    """Each piece goes to a terminal that was restored from a snapshot of the last."""
    emulator, data = sun(), sent.encode()
    for at in range(0, len(data), chunk):
        feed(emulator, data[at : at + chunk])
        snapshot, emulator = emulator.snapshot(), terminal(term=SUN)
        emulator.restore(snapshot)
    assert rows(emulator) == screen


def test_a_full_row_and_a_line_end_are_copied_as_two_lines():
    assert sun(f"{FULL}\r\n{FULL}x").screen.text().split() == [FULL, FULL + "x"]


def test_a_snapshot_of_the_first_release_is_exact():
    data = terminal("\x1b[?2004hold", term=SUN).snapshot()
    end = 4 + struct.unpack_from("<I", data)[0]
    state = json.loads(data[4:end])
    del state["exact_sun"], state["just_wrapped"]
    text = json.dumps(state).encode()
    emulator = sun()
    emulator.restore(struct.pack("<I", len(text)) + text + data[end:])
    assert (rows(emulator), keys(emulator, "Home BackSpace")) == ("old", b"\x1b[214z \b")


@pytest.mark.parametrize(("options", "row"), [([], 2), (["--no-exact-sun"], 1)])
def test_the_replay_command_is_exact_unless_asked(options, row):
    command = [sys.executable, "-m", "ttysw", "--size", "4x10", "--json", *options, "-"]
    assert json.loads(subprocess.check_output(command, input=f"{FULL}\r\n".encode()))["cursor"] == [row, 0]
