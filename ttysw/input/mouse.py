"""Mouse reports, in each of xterm's protocols and encodings."""

from collections.abc import Container
from enum import IntEnum
from typing import Literal, NamedTuple

from ttysw.vt import modes

_TRACKING = (modes.MOUSE_MOTION, modes.MOUSE_DRAG, modes.MOUSE_CLICKS, modes.MOUSE_X10)


class Button(IntEnum):
    LEFT = 0
    MIDDLE = 1
    RIGHT = 2
    NONE = 3
    WHEEL_UP = 64
    WHEEL_DOWN = 65
    WHEEL_LEFT = 66
    WHEEL_RIGHT = 67
    BACK = 128
    FORWARD = 129


class MouseAction(NamedTuple):
    kind: Literal["press", "release", "move"]
    button: Button
    row: int
    column: int
    pixel: tuple[int, int] = (0, 0)  # x and y, from the corner of the text
    meta: bool = False
    ctrl: bool = False


def tracking_mode(mode: Container[int]) -> int | None:
    """The protocol in which the program wants to hear of the mouse, if it does."""
    return next((protocol for protocol in _TRACKING if protocol in mode), None)


def encode_mouse(action: MouseAction, mode: Container[int]) -> bytes:
    """The report; empty if the program has not asked for this kind, or the encoding cannot hold it."""
    protocol = tracking_mode(mode)
    if not _is_wanted(action, protocol):
        return b""
    extra = 0 if protocol == modes.MOUSE_X10 else 8 * action.meta + 16 * action.ctrl
    extra += 32 * (action.kind == "move")
    x, y = action.column + 1, action.row + 1
    if modes.MOUSE_SGR_PIXELS in mode or modes.MOUSE_SGR in mode:
        if modes.MOUSE_SGR_PIXELS in mode:
            x, y = action.pixel[0] + 1, action.pixel[1] + 1
        return f"\x1b[<{action.button + extra};{x};{y}{'m' if action.kind == 'release' else 'M'}".encode()
    code = 32 + extra + (Button.NONE if action.kind == "release" else action.button)
    if modes.MOUSE_URXVT in mode:
        return f"\x1b[{code};{x};{y}M".encode()
    encoding, limit = ("utf-8", 0x7FF) if modes.MOUSE_UTF8 in mode else ("latin-1", 0xFF)
    if 32 + max(x, y) > limit:
        return b""
    return f"\x1b[M{code:c}{32 + x:c}{32 + y:c}".encode(encoding)


def _is_wanted(action: MouseAction, protocol: int | None) -> bool:
    if protocol == modes.MOUSE_X10:
        return action.kind == "press" and action.button < Button.NONE
    if action.kind == "move":
        dragging = action.button != Button.NONE
        return protocol == modes.MOUSE_MOTION or (protocol == modes.MOUSE_DRAG and dragging)
    return protocol is not None
