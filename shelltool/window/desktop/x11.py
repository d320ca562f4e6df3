"""What Qt does not tell or do on X11, through libxcb: the server's resources and a window's true state."""

import ctypes
import struct
from collections.abc import Sequence
from ctypes import c_char_p, c_int, c_uint, c_void_p
from functools import cache

# Atoms and masks that the protocol fixes.
_RESOURCE_MANAGER, _STRING, _WM_HINTS, _WM_NAME, _WM_NORMAL_HINTS, _WM_SIZE_HINTS = 23, 31, 35, 39, 40, 41
_SUBSTRUCTURE_REDIRECT = 1 << 20
_ICON_POSITION_HINT = 1 << 4
_RESIZE_INCREMENT_HINT = 1 << 6
_STATIC_GRAVITY = 10
_ICONIC_STATE = 3
_REPLY_HEADER = 32


class _Screens(ctypes.Structure):
    # A screen begins with its root window.
    _fields_ = (("root", ctypes.POINTER(ctypes.c_uint32)), ("remaining", c_int), ("index", c_int))


@cache
def _library() -> ctypes.CDLL:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = xcb.xcb_get_setup.restype = xcb.xcb_wait_for_reply.restype = c_void_p
    xcb.xcb_setup_roots_iterator.restype = _Screens
    return xcb


class Connection:
    """Pixels here are the server's own, whatever Qt's scale."""

    def __init__(self, address: int) -> None:
        self._xcb = _library()
        self._handle = c_void_p(address)
        self._atoms: dict[str, int] = {}
        setup = c_void_p(self._xcb.xcb_get_setup(self._handle))
        self._first_root: int = self._xcb.xcb_setup_roots_iterator(setup).root[0]

    @classmethod
    def open(cls, display: str) -> "Connection | None":
        """None if the server refuses or is not there; OSError if libxcb is not installed."""
        xcb = _library()
        address = xcb.xcb_connect(c_char_p(display.encode(errors="replace")), None)
        if xcb.xcb_connection_has_error(c_void_p(address)):
            xcb.xcb_disconnect(c_void_p(address))
            return None
        return cls(address)

    def close(self) -> None:
        self._xcb.xcb_disconnect(self._handle)

    def resources(self) -> bytes:
        return self._property(self._first_root, _RESOURCE_MANAGER).rstrip(b"\0")

    def has_window_manager(self, window: int) -> bool:
        reply = self._query("get_window_attributes", self._root(window))
        return bool(reply and struct.unpack_from("I", reply, 32)[0] & _SUBSTRUCTURE_REDIRECT)

    def is_managed(self, window: int) -> bool:
        return self._numbers(window, self._atom("WM_STATE"))[:1] not in ([], [0])

    def is_iconic(self, window: int) -> bool:
        return self._numbers(window, self._atom("WM_STATE"))[:1] == [_ICONIC_STATE]

    def position(self, window: int) -> tuple[int, int]:
        """Of the top left corner of the decorations."""
        x, y = self._origin(window)
        left, top = self._decorations(window)
        return x - left, y - top

    def size(self, window: int) -> tuple[int, int]:
        reply = self._query("get_geometry", window)
        return struct.unpack_from("HH", reply, 16) if reply else (0, 0)

    def outer_size(self, window: int) -> tuple[int, int]:
        return self.size(self._frame(window))

    def desktop_size(self, window: int) -> tuple[int, int]:
        return self.size(self._root(window))

    def move(self, window: int, x: int, y: int) -> None:
        if self._numbers(window, _WM_NORMAL_HINTS)[17:18] == [_STATIC_GRAVITY]:
            left, top = self._decorations(window)
            x, y = x + left, y + top
        self._request("configure_window", window, 0b0011, struct.pack("ii", x, y))

    def resize(self, window: int, width: int, height: int) -> None:
        # On a scaled screen Qt asks for steps of two pixels or more, to which the size would be rounded.
        hints = self._numbers(window, _WM_NORMAL_HINTS)
        if hints and hints[0] & _RESIZE_INCREMENT_HINT:
            hints[0] &= ~_RESIZE_INCREMENT_HINT
            self._set_numbers(window, _WM_NORMAL_HINTS, _WM_SIZE_HINTS, hints)
        self._request("configure_window", window, 0b1100, struct.pack("ii", width, height))

    def clear_title(self, window: int) -> None:
        self._request("change_property", 0, window, _WM_NAME, _STRING, 8, 0, b"")
        self._request(
            "change_property", 0, window, self._atom("_NET_WM_NAME"), self._atom("UTF8_STRING"), 8, 0, b""
        )

    def place_icon(self, window: int, x: int, y: int) -> None:
        hints = (self._numbers(window, _WM_HINTS) + [0] * 9)[:9]
        hints[0] |= _ICON_POSITION_HINT
        hints[5:7] = x, y
        self._set_numbers(window, _WM_HINTS, _WM_HINTS, hints)

    def _root(self, window: int) -> int:
        reply = self._query("get_geometry", window)
        return int(struct.unpack_from("I", reply, 8)[0]) if reply else self._first_root

    def _origin(self, window: int) -> tuple[int, int]:
        reply = self._query("translate_coordinates", window, self._root(window), 0, 0)
        return struct.unpack_from("hh", reply, 12) if reply else (0, 0)

    def _decorations(self, window: int) -> tuple[int, int]:
        """Their width at the left and at the top."""
        extents = self._numbers(window, self._atom("_NET_FRAME_EXTENTS"))
        if len(extents) == 4:
            return extents[0], extents[2]
        # Older window managers do not say, so find the frame that they put round the window.
        reply = self._query("get_geometry", self._frame(window))
        x, y = self._origin(window)
        outer_x, outer_y = struct.unpack_from("hh", reply, 12) if reply else (x, y)
        return x - outer_x, y - outer_y

    def _frame(self, window: int) -> int:
        while reply := self._query("query_tree", window):
            root, parent = struct.unpack_from("II", reply, 8)
            if parent in (root, 0):
                break
            window = parent
        return window

    def _atom(self, name: str) -> int:
        if name not in self._atoms:
            reply = self._query("intern_atom", 0, len(name), name.encode())
            self._atoms[name] = struct.unpack_from("I", reply, 8)[0] if reply else 0
        return self._atoms[name]

    def _property(self, window: int, atom: int) -> bytes:
        reply = self._query("get_property", 0, window, atom, 0, 0, 1 << 20)
        if not reply:
            return b""
        length = struct.unpack_from("I", reply, 16)[0] * reply[1] // 8
        return reply[_REPLY_HEADER : _REPLY_HEADER + length]

    def _numbers(self, window: int, atom: int) -> list[int]:
        data = self._property(window, atom)
        return list(struct.unpack_from(f"{len(data) // 4}i", data))

    def _set_numbers(self, window: int, atom: int, kind: int, numbers: list[int]) -> None:
        data = struct.pack(f"{len(numbers)}i", *numbers)
        self._request("change_property", 0, window, atom, kind, 32, len(numbers), data)

    def _request(self, request: str, *arguments: int | bytes) -> None:
        self._send(request, arguments)
        self._xcb.xcb_flush(self._handle)

    def _query(self, request: str, *arguments: int | bytes) -> bytes:
        """The reply as the protocol lays it out, or nothing after an error."""
        address = self._xcb.xcb_wait_for_reply(self._handle, c_uint(self._send(request, arguments)), None)
        if not address:
            return b""
        extra_words = ctypes.c_uint32.from_address(address + 4).value
        reply = ctypes.string_at(address, _REPLY_HEADER + 4 * extra_words)
        self._xcb.free(c_void_p(address))
        return reply

    def _send(self, request: str, arguments: Sequence[int | bytes]) -> int:
        return int(getattr(self._xcb, f"xcb_{request}")(self._handle, *arguments))
