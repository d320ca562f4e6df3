"""What a key sends to the program: the dialect's terminfo entry, the modes, and .ttyswrc."""

from typing import NamedTuple

from ttysw.ttyswrc import Binding, Ttyswrc, system_map
from ttysw.vt import modes
from ttysw.vt.terminal import Terminal

ESC = b"\x1b"


class KeyPress(NamedTuple):
    """A key by `name` (Up, PgDn, F5, Return, L4 ...) or, if it has none, by the `text` that it types."""

    name: str = ""
    text: str = ""  # with Shift and AltGr applied, but not Ctrl
    shift: bool = False
    meta: bool = False  # Alt or Meta
    ctrl: bool = False
    keypad: bool = False
    num_lock: bool = False

    @property
    def modifiers(self) -> int:
        """As xterm numbers them in a sequence: 1 is none."""
        return 1 + self.shift + 2 * self.meta + 4 * self.ctrl


_ARROWS = {"Up": "A", "Down": "B", "Right": "C", "Left": "D"}
_CURSOR_KEYS = {**_ARROWS, "Begin": "E", "End": "F", "Home": "H"}
_PF_KEYS = {"F1": "P", "F2": "Q", "F3": "R", "F4": "S"}
_FUNCTION_NUMBERS = (15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34)
_NUMBERED_KEYS = {
    **{"Insert": 2, "Delete": 3, "PgUp": 5, "PgDn": 6},
    **{f"F{n}": number for n, number in enumerate(_FUNCTION_NUMBERS, 5)},
}
_KEYPAD = dict(zip("*+,-./0123456789=", "jklmnopqrstuvwxyX", strict=True))
_CHARACTER_KEYS = {"Return": "\r", "Tab": "\t", "Escape": "\x1b"}
_CONTROLS = {
    **{chr(code): chr(code & 0x1F) for code in range(0x40, 0x7F)},
    **dict(zip(" 2345678/?", "\0\0\x1b\x1c\x1d\x1e\x1f\x7f\x1f\x7f", strict=True)),
}

# Which PC keys stand for Sun's. docs/keys.md has the same table.
_SUN_NAMES = {
    "Pause": ("R1",),
    "Print": ("R2",),
    "ScrollLock": ("R3",),
    "Home": ("R7",),
    "Up": ("R8",),
    "PgUp": ("R9",),
    "Left": ("LEFT", "R10"),
    "Begin": ("R11",),
    "Right": ("RIGHT", "R12"),
    "End": ("R13",),
    "Down": ("R14",),
    "PgDn": ("R15",),
    "Insert": ("R16",),
}
_ONLY_ON_SUN = {"Pause", "Print", "ScrollLock", *(f"{side}{n}" for side in "LR" for n in range(1, 17))}
_KEYPAD_SUN_NAMES = {"-": "R4", "/": "R5", "*": "R6"}
_ALT_SHIFT_SUN_NAMES = {
    **{f"F{n}": f"L{n}" for n in range(1, 13)},
    **{"Insert": "L13", "Home": "L14", "PgUp": "L15", "Delete": "F13", "End": "F14", "PgDn": "F15"},
}


def sun_names(press: KeyPress) -> tuple[str, ...]:
    """The names by which .ttyswrc may know this key, the most specific first."""
    if not press.name:
        name = _KEYPAD_SUN_NAMES.get(press.text) if press.keypad and not press.num_lock else None
        return (name,) if name else ()
    if press.meta and press.shift and press.name in _ALT_SHIFT_SUN_NAMES:
        return (_ALT_SHIFT_SUN_NAMES[press.name],)
    return _SUN_NAMES.get(press.name, (press.name,))


def binding_for(press: KeyPress, ttyswrc: Ttyswrc) -> Binding | None:
    return next((ttyswrc.bindings[name] for name in sun_names(press) if name in ttyswrc.bindings), None)


def encode_key(
    press: KeyPress, screen: Terminal, *, eight_bit_meta: bool = False, line_editor: bool = False
) -> bytes:
    """What a key that the user has not mapped sends; empty if nothing."""
    only_on_sun = screen.sun and press.name in _ONLY_ON_SUN
    # readline expects the keys in our terminfo entry, but turns on no mode if bracketed paste is off.
    line_editor = line_editor and not screen.exact_sun
    if ((screen.modes.as_sun() and not line_editor) or only_on_sun) and (data := sun_key(press)) is not None:
        return data
    if press.keypad and not press.num_lock and modes.APPLICATION_KEYPAD in screen.modes:
        final = "M" if press.name == "Return" else _KEYPAD.get(press.text)
        if final:
            return f"\x1bO{final}".encode()
    if sequence := _function_key(press, modes.APPLICATION_CURSOR in screen.modes):
        return sequence.encode()
    return _character_key(press, screen, eight_bit_meta)


def sun_key(press: KeyPress) -> bytes | None:
    """What the key sends on a Sun, if that is not what it sends in an xterm."""
    # The keypad's operators have no name, and so type themselves unless the user maps them.
    if press.name and (binding := binding_for(press, system_map())):
        return binding.data
    if press.name == "Insert":
        return b"\x1b[247z"
    if press.name == "Delete":
        return ESC * press.meta + b"\x7f"
    return None


def _function_key(press: KeyPress, application_cursor: bool) -> str:
    name, modifiers = press.name, press.modifiers
    if final := _CURSOR_KEYS.get(name) or _PF_KEYS.get(name):
        if modifiers > 1:
            return f"\x1b[1;{modifiers}{final}"
        return f"\x1bO{final}" if application_cursor or name in _PF_KEYS else f"\x1b[{final}"
    if number := _NUMBERED_KEYS.get(name):
        return f"\x1b[{number};{modifiers}~" if modifiers > 1 else f"\x1b[{number}~"
    return ""


def _character_key(press: KeyPress, screen: Terminal, eight_bit_meta: bool) -> bytes:
    if press.name == "BackSpace":
        backspace = (screen.sun and screen.exact_sun) or modes.BACKARROW_SENDS_BS in screen.modes
        plain, with_ctrl = "\b\x7f" if backspace else "\x7f\b"
    else:
        plain = _CHARACTER_KEYS.get(press.name, "") if press.name else press.text
        with_ctrl = _CONTROLS.get(plain, plain)
    if len(plain) == 1 and _is_reported_in_full(press, screen.modes.modify_other_keys):
        return f"\x1b[27;{press.modifiers};{ord(plain)}~".encode()
    text = with_ctrl if press.ctrl else plain
    if press.name == "Tab" and press.shift:
        text = "\x1b[Z"
    elif press.name == "Return" and modes.NEWLINE in screen.modes:
        text = "\r\n"
    if press.meta and text:
        asked = modes.META_SETS_8TH_BIT in screen.modes and modes.META_SENDS_ESCAPE not in screen.modes
        top_bit = (eight_bit_meta or asked) and len(text) == 1 and text.isascii()
        text = chr(ord(text) | 0x80) if top_bit else "\x1b" + text
    return text.encode(errors="replace")


def _is_reported_in_full(press: KeyPress, level: int) -> bool:
    """xterm's modifyOtherKeys: level 1 covers combinations with no meaning of their own, level 2 all."""
    if level < 1 or press.modifiers == 1:
        return False
    if not press.ctrl and not press.meta:  # Shift alone
        return press.name == "Return" or (level > 1 and (press.text == " " or press.name == "BackSpace"))
    if level > 1:
        return True
    return press.ctrl and (press.name in ("Return", "Tab") or not (press.name or press.text in _CONTROLS))
