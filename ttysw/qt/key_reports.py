"""From Qt's key events to those of kitty's protocol, with a release for each press that was reported."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ttysw.input import kitty_keys as keys
from ttysw.input.kitty_keys import CODES, KeyEvent
from ttysw.loop import Loop, Timer
from ttysw.qt.key_events import FIRST_SPECIAL_KEY, US_KEYS, US_SHIFTED, key_press
from ttysw.qt.key_layout import layout_characters

_REPEAT_WAIT = 0.01  # seconds
_MODIFIERS = {
    Qt.KeyboardModifier.ShiftModifier: keys.SHIFT,
    Qt.KeyboardModifier.AltModifier: keys.ALT,
    Qt.KeyboardModifier.ControlModifier: keys.CTRL,
    Qt.KeyboardModifier.MetaModifier: keys.SUPER,  # Qt's Meta is the key with the logo
}
_NATIVE_LOCKS = {0x02: keys.CAPS_LOCK, 0x10: keys.NUM_LOCK}
_BITS = {
    side + name: bit
    for side in ("Left", "Right")
    for name, bit in (("Shift", keys.SHIFT), ("Alt", keys.ALT), ("Ctrl", keys.CTRL), ("Super", keys.SUPER))
}
# Qt does not tell left from right, but X11's and Wayland's keysyms do.
_KEYSYMS = {
    **{0xFFE2: "RightShift", 0xFFE4: "RightCtrl", 0xFFE9: "LeftAlt", 0xFFEA: "RightAlt"},
    **{0xFFE7: "LeftMeta", 0xFFE8: "RightMeta", 0xFFEB: "LeftSuper", 0xFFEC: "RightSuper"},
    **{0xFFED: "LeftHyper", 0xFFEE: "RightHyper", 0xFE03: "Level3", 0xFE11: "Level5"},
}
_ALT_KEYS = {64: "LeftAlt", 108: "RightAlt"}  # by XKB's code: with Shift, their keysyms are Meta's
_NAMES: dict[int, str] = {
    Qt.Key.Key_Shift: "LeftShift",
    Qt.Key.Key_Control: "LeftCtrl",
    Qt.Key.Key_Alt: "LeftAlt",
    Qt.Key.Key_Meta: "LeftSuper",
    Qt.Key.Key_AltGr: "Level3",
    Qt.Key.Key_CapsLock: "CapsLock",
    Qt.Key.Key_NumLock: "NumLock",
    Qt.Key.Key_Menu: "Menu",
    Qt.Key.Key_MediaPlay: "Play",
    Qt.Key.Key_MediaPause: "MediaPause",
    Qt.Key.Key_MediaTogglePlayPause: "PlayPause",
    Qt.Key.Key_MediaStop: "MediaStop",
    Qt.Key.Key_AudioForward: "FastForward",
    Qt.Key.Key_AudioRewind: "Rewind",
    Qt.Key.Key_MediaNext: "Next",
    Qt.Key.Key_MediaPrevious: "Previous",
    Qt.Key.Key_MediaRecord: "Record",
    Qt.Key.Key_VolumeDown: "VolumeDown",
    Qt.Key.Key_VolumeUp: "VolumeUp",
    Qt.Key.Key_VolumeMute: "Mute",
    **{Qt.Key.Key_F21 + n: f"F{n + 21}" for n in range(15)},
}


class KeyReports:
    """`report` sends an event, and returns whether the program's flags gave it anything to send."""

    def __init__(self, loop: Loop, report: Callable[[KeyEvent], bool]) -> None:
        self._loop = loop
        self._report = report
        self._down: dict[int, KeyEvent] = {}
        self._released: tuple[tuple[int, int], KeyEvent, Timer] | None = None  # with its key and time

    def press(self, event: QKeyEvent) -> bool:
        repeats = event.isAutoRepeat() and _identity(event) in self._down
        if self._released and self._released[0] == (_identity(event), event.timestamp()):
            self._released[2].cancel()
            self._released, repeats = None, True
        self._send_release()
        pressed = key_event(event)
        if pressed is None:
            return False
        self._down[_identity(event)] = pressed
        return self._report(pressed._replace(action=keys.REPEAT) if repeats else pressed)

    def release(self, event: QKeyEvent) -> bool:
        """Returns whether the key is the program's: a shortcut's was never reported as pressed."""
        pressed = None if event.isAutoRepeat() else self._down.pop(_identity(event), None)
        if pressed is None or not pressed.key:
            return False
        self._send_release()
        modifiers = _modifiers(event) & ~_BITS.get(pressed.key, 0)
        for other in self._down.values():
            modifiers |= _BITS.get(other.key, 0)
        released = pressed._replace(modifiers=modifiers, action=keys.RELEASE)
        if event.nativeScanCode() and event.timestamp():
            # X11 repeats a key as a release and a press with one time. On a busy machine Qt misses that.
            timer = self._loop.call_later(_REPEAT_WAIT, self._send_release)
            self._released = (_identity(event), event.timestamp()), released, timer
        else:
            self._report(released)
        return True

    def release_all(self) -> None:
        """When the focus goes, since the real releases will go with it."""
        self._send_release()
        while self._down:
            if (pressed := self._down.popitem()[1]).key:
                self._report(pressed._replace(modifiers=0, action=keys.RELEASE))

    def _send_release(self) -> None:
        if self._released:
            (_, released, timer), self._released = self._released, None
            timer.cancel()
            self._report(released)


def key_event(event: QKeyEvent) -> KeyEvent | None:
    press, modifiers, code = key_press(event), _modifiers(event), event.nativeScanCode()
    modifiers |= keys.SHIFT * press.shift
    types = not modifiers & ~(keys.SHIFT | keys.LOCKS) and not press.name
    text = event.text() if types and event.text() >= " " and event.text() != "\x7f" else ""
    name = _KEYSYMS.get(event.nativeVirtualKey()) or _NAMES.get(event.key()) or press.name
    if name.endswith("Meta"):
        name = _ALT_KEYS.get(code, name)
    if press.keypad and (on_keypad := f"KP{name or press.text}") in CODES:
        name = on_keypad
    if name:
        return KeyEvent(name, modifiers | _BITS.get(name, 0), text=text) if name in CODES else None
    if not 0x20 <= event.key() < FIRST_SPECIAL_KEY:
        return KeyEvent("", text=text) if text else None
    base = US_KEYS.get(code, "").lower()
    key, shifted = layout_characters(event) or _guess_characters(chr(event.key()), code, press.shift)
    return KeyEvent(key, modifiers, keys.PRESS, text, shifted, base)


def _guess_characters(character: str, code: int, shift: bool) -> tuple[str, str]:
    """Right for letters, and for the signs that are where a US keyboard has them."""
    if shift and US_SHIFTED.get(code) == character:
        return US_KEYS[code].lower(), character
    return character.lower()[0], character


def _modifiers(event: QKeyEvent) -> int:
    held = sum(bit for modifier, bit in _MODIFIERS.items() if event.modifiers() & modifier)
    return held | sum(bit for mask, bit in _NATIVE_LOCKS.items() if event.nativeModifiers() & mask)


def _identity(event: QKeyEvent) -> int:
    return event.nativeScanCode() or -event.key()
