"""From Qt's key events to key presses."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ttysw.input.keys import KeyPress

_NUM_LOCK = 0x10  # Mod2, in the native modifiers of X11 and Wayland
FIRST_SPECIAL_KEY = 0x110000  # below this, Qt's number for a key is its character


def _by_code(rows: dict[int, str]) -> dict[int, str]:
    """Each row comes under XKB's code for its first key."""
    return {code: key for first, row in rows.items() for code, key in enumerate(row, first)}


US_KEYS = _by_code({10: "1234567890-=", 24: "QWERTYUIOP[]", 38: "ASDFGHJKL;'`", 51: "\\ZXCVBNM,./"})
US_SHIFTED = _by_code({10: "!@#$%^&*()_+", 24: "QWERTYUIOP{}", 38: 'ASDFGHJKL:"~', 51: "|ZXCVBNM<>?"})
# Qt does not name the layout, so ASCII signs in the places of US letters are told apart by these tables,
# which come from xkeyboard-config. Without Shift, Hebrew, Greek, Bulgarian and Syriac have these:
_NON_LATIN_SIGNS = {"Q": "/;,", "W": "'", "Z": "]", "X": "["}
# With Shift, Arabic and others have many, so we list those of Dvorak, AZERTY and the other Latin layouts.
_LATIN_SHIFTED_SIGNS = {
    **{"Q": '"%*:?@', "W": "';<^", "E": ".:>", "R": ">", "T": "!", "Y": "!", "O": ">", "P": ":^"},
    **{"A": "&_", "S": "*", "G": ";", "H": '"'},
    **{"Z": '"(+:_|', "X": "):", "C": "@", "V": ":<", "B": "|", "N": "?", "M": "?"},
}

_NAMES: dict[int, str] = {
    Qt.Key.Key_Return: "Return",
    Qt.Key.Key_Enter: "Return",
    Qt.Key.Key_Tab: "Tab",
    Qt.Key.Key_Backtab: "Tab",
    Qt.Key.Key_Backspace: "BackSpace",
    Qt.Key.Key_Escape: "Escape",
    Qt.Key.Key_Insert: "Insert",
    Qt.Key.Key_Delete: "Delete",
    Qt.Key.Key_Home: "Home",
    Qt.Key.Key_End: "End",
    Qt.Key.Key_PageUp: "PgUp",
    Qt.Key.Key_PageDown: "PgDn",
    Qt.Key.Key_Up: "Up",
    Qt.Key.Key_Down: "Down",
    Qt.Key.Key_Left: "Left",
    Qt.Key.Key_Right: "Right",
    Qt.Key.Key_Clear: "Begin",
    Qt.Key.Key_Pause: "Pause",
    Qt.Key.Key_Print: "Print",
    Qt.Key.Key_ScrollLock: "ScrollLock",
    **{Qt.Key.Key_F1 + n: f"F{n + 1}" for n in range(20)},
    **{Qt.Key.Key_F21 + n: f"R{n + 1}" for n in range(15)},  # to X, these are two names for one key
    # The left keypad of a Sun keyboard.
    Qt.Key.Key_Cancel: "L1",
    Qt.Key.Key_Stop: "L1",
    Qt.Key.Key_Redo: "L2",
    Qt.Key.Key_Undo: "L4",
    Qt.Key.Key_Copy: "L6",
    Qt.Key.Key_Open: "L7",
    Qt.Key.Key_Paste: "L8",
    Qt.Key.Key_Find: "L9",
    Qt.Key.Key_Cut: "L10",
    Qt.Key.Key_Help: "L16",
}
_KEYSYM_NAMES = {0x1005FF70: "L3", 0x1005FF71: "L5"}  # SunProps and SunFront, for which Qt has no name


def key_of(event: QKeyEvent) -> int:
    """Qt's number for the key. With Ctrl, a key that is not Latin counts as the US key in its place."""
    key, modifiers = event.key(), event.modifiers()
    shift = bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
    us_key = (US_SHIFTED if shift else US_KEYS).get(event.nativeScanCode())
    if us_key and modifiers & Qt.KeyboardModifier.ControlModifier and _gives_way(key, us_key, shift):
        return ord(us_key)
    return key


def _gives_way(key: int, us_key: str, shift: bool) -> bool:
    if key in (0, Qt.Key.Key_unknown) or 0x7F < key < FIRST_SPECIAL_KEY:
        return True
    if not us_key.isalpha():
        return False
    if key >= FIRST_SPECIAL_KEY:
        return Qt.Key.Key_Dead_Grave <= key <= Qt.Key.Key_Dead_Longsolidusoverlay
    if chr(key).isalpha():
        return False
    if shift:
        return chr(key) not in _LATIN_SHIFTED_SIGNS.get(us_key, "")
    return chr(key) in _NON_LATIN_SIGNS.get(us_key, "")


def key_press(event: QKeyEvent) -> KeyPress:
    key, modifiers = key_of(event), event.modifiers()
    name = _NAMES.get(key) or _KEYSYM_NAMES.get(event.nativeVirtualKey(), "")
    shift = bool(modifiers & Qt.KeyboardModifier.ShiftModifier) or key == Qt.Key.Key_Backtab
    ctrl = bool(modifiers & Qt.KeyboardModifier.ControlModifier)
    # AltGr is no Alt: it shows as another modifier or as none, and its result is in the text.
    meta = bool(modifiers & (Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier))
    text = "" if name else event.text()
    if not name and (ctrl or (meta and not text)) and 0x20 <= key < FIRST_SPECIAL_KEY:
        text = chr(key) if shift else chr(key).lower()
    keypad = bool(modifiers & Qt.KeyboardModifier.KeypadModifier)
    return KeyPress(name, text, shift, meta, ctrl, keypad, bool(event.nativeModifiers() & _NUM_LOCK))
