import re
import subprocess

import pytest

from ttysw import Emulator, ttyswrc
from ttysw.input.keys import KeyPress, binding_for, encode_key
from ttysw.pty import terminfo

XTERM, SUN = "xterm-256color", "sun-cmd"
MODIFIERS = {"Shift": "shift", "Alt": "meta", "Ctrl": "ctrl", "KP": "keypad", "Num": "num_lock"}


def press(keys):
    *held, key = keys.split("-") if not keys.endswith("--") else [*keys[:-2].split("-"), "-"]
    flags = {MODIFIERS[name]: True for name in held}
    return KeyPress(key, **flags) if len(key) > 1 else KeyPress(text=key, **flags)


def sent(keys, term=XTERM, setup=b"", exact_sun=True, **options):
    emulator = Emulator(term=term, exact_sun=exact_sun)
    emulator.feed(setup)
    return encode_key(press(keys), emulator.terminal, **options)


def capabilities(term, exact_sun):
    environment = terminfo.environment(term, {"PATH": "/usr/bin:/bin"}, exact_sun=exact_sun)
    listing = subprocess.check_output(["infocmp", "-1x", term], env=environment, text=True)
    return {
        name: ttyswrc.parse(f"mapi F1 {value}").bindings["F1"].data
        for name, value in re.findall(r"\t(k\w+|smkx)=(.*),\n", listing)
    }


def key_of(capability):
    """Which key terminfo means by a name."""
    chords = ["", "", "Shift-", "Alt-", "Alt-Shift-", "Ctrl-", "Ctrl-Shift-", "Ctrl-Alt-"]
    if match := re.fullmatch(r"kf(\d+)", capability):
        group, number = divmod(int(match[1]) - 1, 12)
        return chords[(1, 2, 5, 6, 3, 4)[group]] + f"F{number + 1}"
    shifted = "DC Delete END End HOM Home IC Insert LFT Left NXT PgDn PRV PgUp RIT Right UP Up DN Down"
    if match := re.fullmatch(r"k([A-Z]+)(\d?)", capability):
        return chords[int(match[2] or 2)] + re.search(rf"\b{match[1]} (\w+)", shifted)[1]
    others = (
        "kbs BackSpace kdch1 Delete kich1 Insert khome Home kend End kpp PgUp knp PgDn kcuu1 Up kcud1 Down "
        "kcub1 Left kcuf1 Right kcbt Shift-Tab kind Shift-Down kri Shift-Up kbeg Begin kp5 Begin "
        "kent KP-Return kres L2 kopt L3 kund L4 ka1 KP-7 ka2 KP-8 ka3 KP-9 kb1 KP-4 kb2 KP-5 kb3 KP-6 "
        "kc1 KP-1 kc2 KP-2 kc3 KP-3 kpZRO KP-0 kpADD KP-+ kpCMA KP-, kpDIV KP-/ kpDOT KP-. kpMUL KP-* "
        "kpSUB KP--"
    )
    return re.search(rf"\b{capability} (\S+)", others)[1]


@pytest.mark.parametrize(("term", "exact_sun"), [(SUN, True), (SUN, False), (XTERM, False)])
def test_every_key_sends_what_terminfo_says(term, exact_sun):
    expected = capabilities(term, exact_sun)
    setup = expected.pop("smkx", b"")
    for report in ("kmous", "kxIN", "kxOUT"):
        expected.pop(report, None)
    keys = {name: key_of(name) for name in expected} | ({"kb2": "Begin"} if term == SUN else {})
    assert len(expected) > 25
    assert {name: sent(key, term, setup, exact_sun) for name, key in keys.items()} == expected


@pytest.mark.parametrize(
    ("keys", "setup", "data"),
    [
        ("é", b"", "é".encode()),
        ("Ctrl-c", b"", b"\x03"),
        ("Ctrl- ", b"", b"\0"),
        ("Ctrl-/", b"", b"\x1f"),
        ("Ctrl-1", b"", b"1"),
        ("Alt-x", b"", b"\x1bx"),
        ("Ctrl-Alt-x", b"", b"\x1b\x18"),
        ("Alt-BackSpace", b"", b"\x1b\x7f"),
        ("Ctrl-BackSpace", b"", b"\b"),
        ("BackSpace", b"\x1b[?67h", b"\b"),
        ("Up", b"", b"\x1b[A"),
        ("Return", b"\x1b[20h", b"\r\n"),
        ("KP-Return", b"", b"\r"),
        ("KP-Num-7", b"\x1b=", b"7"),
        ("Pause", b"", b""),
        ("Alt-x", b"\x1b[?1034h", b"\x1bx"),
        ("Alt-x", b"\x1b[?1034h\x1b[?1036l", "ø".encode()),
        ("Ctrl-c", b"\x1b[>4;1m", b"\x03"),
        ("Ctrl-1", b"\x1b[>4;1m", b"\x1b[27;5;49~"),
        ("Ctrl-Tab", b"\x1b[>4;1m", b"\x1b[27;5;9~"),
        ("Ctrl-c", b"\x1b[>4;2m", b"\x1b[27;5;99~"),
        ("Alt-x", b"\x1b[>4;2m", b"\x1b[27;3;120~"),
        ("Shift-Return", b"\x1b[>4;2m", b"\x1b[27;2;13~"),
        ("Shift-A", b"\x1b[>4;2m", b"A"),
        ("Shift-Tab", b"\x1b[>4;2m", b"\x1b[Z"),
    ],
)
def test_xterm_keys(keys, setup, data):
    assert sent(keys, XTERM, setup) == data


@pytest.mark.parametrize(
    ("keys", "data"),
    [
        ("Ctrl-Shift-F1", b"\x1b[224z"),
        ("Alt-Shift-F2", b"\x1b[193z"),
        ("Ctrl-Right", b"\x1b[1;5C"),
        ("KP-/", b"/"),
    ],
)
def test_sun_keys(keys, data):
    assert sent(keys, SUN) == data


def test_meta_can_set_the_top_bit():
    assert sent("Alt-a", SUN, eight_bit_meta=True) == "á".encode()


def test_every_name_in_the_manual_has_a_pc_key():
    function_keys = [f"F{n}" for n in range(1, 13)]
    block = ["Insert", "Home", "PgUp", "Delete", "End", "PgDn"]
    right = "Pause Print ScrollLock KP-- KP-/ KP-* Home Up PgUp Left Begin Right End Down PgDn"
    keys = {
        "L": [f"Alt-Shift-{key}" for key in function_keys + block[:3]],
        "F": function_keys + [f"Alt-Shift-{key}" for key in block[3:]],
        "R": right.split(),
    }
    keys["T"] = keys["F"]
    names = {f"{group}{n}": key for group in keys for n, key in enumerate(keys[group], 1)}
    names |= {name: name.title() for name in ("LEFT", "RIGHT", "HOME", "End")} | {
        "PgUp": "PgUp",
        "PgDn": "PgDn",
    }
    for name, key in names.items():
        assert binding_for(press(key), ttyswrc.parse(f"mapi {name} hit")) == (b"hit", False), name


def test_the_keypad_still_types_with_num_lock_on():
    assert binding_for(press("KP-Num-/"), ttyswrc.parse("mapi R5 hit")) is None
