"""What each key sends, by its termcap or terminfo name."""

from functools import cache

from ttysw.input.keys import KeyPress, encode_key
from ttysw.vt.terminal import Terminal

# The names of each key alone, and with Shift. The last of those takes a digit for other modifiers: kUP5.
_KEYS = {
    "Up": ("ku kcuu1", "kR kri kUP"),
    "Down": ("kd kcud1", "kF kind kDN"),
    "Left": ("kl kcub1", "#4 kLFT"),
    "Right": ("kr kcuf1", "%i kRIT"),
    "Home": ("kh khome K1 ka1", "#2 kHOM"),
    "End": ("@7 kend K4 kc1", "*7 kEND"),
    "PgUp": ("kP kpp K3 ka3", "%e kPRV"),
    "PgDn": ("kN knp K5 kc3", "%c kNXT"),
    "Insert": ("kI kich1", "#3 kIC"),
    "Delete": ("kD kdch1", "*4 kDC"),
}

_TERMCAP_FUNCTION_KEYS = [
    *(f"k{char}" for char in "123456789;"),
    *(f"F{char}" for char in "123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqr"),
]


@cache
def _keys() -> dict[str, KeyPress | bytes]:
    """A key that we cannot be sent has the string that xterm gives it."""
    rows: list[tuple[str, KeyPress | bytes]] = [
        ("kb kbs", KeyPress("BackSpace")),
        ("kB kcbt", KeyPress("Tab", shift=True)),
        ("K2 kb2", KeyPress("Begin")),
        ("@8 kent", KeyPress("Return", keypad=True)),
        ("@0 kfnd", b"\x1b[1~"),
        ("*6 kslt", b"\x1b[4~"),
        ("%1 khlp", b"\x1b[28~"),
    ]
    for key, (plain, shifted) in _KEYS.items():
        rows += [(plain, KeyPress(key)), (shifted, KeyPress(key, shift=True))]
        for bits in range(2, 8):
            press = KeyPress(key, shift=bool(bits & 1), meta=bool(bits & 2), ctrl=bool(bits & 4))
            rows.append((f"{shifted.split()[-1]}{press.modifiers}", press))
    for n, name in enumerate(_TERMCAP_FUNCTION_KEYS, 1):
        rows.append((f"{name} kf{n}", KeyPress(f"F{n}") if n <= 20 else b"\x1b[%d~" % (n + 21)))
    return {name: key for names, key in rows for name in names.split()}


def key_capability(name: str, terminal: Terminal) -> bytes | None:
    key = _keys().get(name)
    return encode_key(key, terminal) if isinstance(key, KeyPress) else key
