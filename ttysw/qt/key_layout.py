"""What a key types without Shift, which Qt does not say. On X11, libxkbcommon reads it from the server."""

import ctypes
from ctypes import POINTER, c_int, c_uint32, c_void_p
from functools import cache

from PySide6.QtGui import QGuiApplication, QKeyEvent

_GROUP_SHIFT = 13  # where X11's modifier state has the number of the layout
_LEVELS = 8


class _Keymap:
    def __init__(self, connection: int) -> None:
        self._connection = c_void_p(connection)
        # Qt's X11 plugin has loaded this library already, and libxkbcommon with it.
        self._xkb = xkb = ctypes.CDLL("libxkbcommon-x11.so.0")
        xkb.xkb_context_new.restype = xkb.xkb_x11_keymap_new_from_device.restype = c_void_p
        self._context = c_void_p(xkb.xkb_context_new(1))  # 1: it needs no files
        self._keymap = c_void_p()

    def characters(self, code: int, group: int, keysym: int) -> tuple[str, str] | None:
        keysyms = self._keysyms(code, group)
        if keysym not in keysyms:  # the user may have loaded another layout
            self._load()
            keysyms = self._keysyms(code, group)
        plain, shifted = (self._xkb.xkb_keysym_to_utf32(c_uint32(each)) for each in keysyms[:2])
        if keysym not in keysyms or plain < 0x20:
            return None
        return chr(plain), chr(shifted) if shifted >= 0x20 else ""

    def _load(self) -> None:
        xkb = self._xkb
        xkb.xkb_keymap_unref(self._keymap)
        device = xkb.xkb_x11_get_core_keyboard_device_id(self._connection)
        if self._context and device >= 0:
            keymap = xkb.xkb_x11_keymap_new_from_device(self._context, self._connection, c_int(device), 0)
        else:
            keymap = None
        self._keymap = c_void_p(keymap)

    def _keysyms(self, code: int, group: int) -> list[int]:
        keysyms = [0] * _LEVELS
        found = POINTER(c_uint32)()
        look_up = self._xkb.xkb_keymap_key_get_syms_by_level
        for level in range(_LEVELS if self._keymap else 0):
            if look_up(self._keymap, code, group, level, ctypes.byref(found)) > 0:
                keysyms[level] = found[0]
        return keysyms


@cache
def _keymap() -> _Keymap | None:
    application = QGuiApplication.instance()
    if not isinstance(application, QGuiApplication) or application.platformName() != "xcb":
        return None
    try:
        connection = application.nativeInterface().connection()  # type: ignore[attr-defined]
        return _Keymap(connection) if connection else None
    except (OSError, AttributeError):
        return None


def layout_characters(event: QKeyEvent) -> tuple[str, str] | None:
    """The key's character without Shift and with it, if the window system can tell."""
    keymap = _keymap() if event.nativeScanCode() and event.nativeVirtualKey() else None
    group = event.nativeModifiers() >> _GROUP_SHIFT & 3
    return keymap.characters(event.nativeScanCode(), group, event.nativeVirtualKey()) if keymap else None
