"""The state of layers and windows, to and from the fields of a message."""

from dataclasses import asdict
from typing import NamedTuple

from shelltool.layers.detached.protocol import Fields, ProtocolError
from shelltool.layers.group import Layer
from shelltool.layers.messages import printable
from ttysw.emulator import Emulator, WindowState
from ttysw.events import (
    MoveWindow,
    Notification,
    ResizeText,
    ResizeWindow,
    SetIcon,
    WindowAction,
    WindowCommand,
    WindowRequest,
)
from ttysw.palette import Scheme
from ttysw.pty.channel import Channel, TtyModes
from ttysw.system.processes import Process
from ttysw.vt.notifications import PROGRESS_STATES, checked_id, plain_body, plain_title

_FLAGS = ("blocked", "new_output", "bell", "waiting", "busy")
_TEXTS = ("name", "command", "directory")
_PAIR_REQUESTS: dict[str, tuple[type[MoveWindow | ResizeWindow | ResizeText], str, str]] = {
    "MoveWindow": (MoveWindow, "top", "left"),
    "ResizeWindow": (ResizeWindow, "height", "width"),
    "ResizeText": (ResizeText, "lines", "columns"),
}
_WHITE = 0xFFFFFF
_LEAST_CONTROL_CHARACTERS = 17


def pack_layer(layer: Layer) -> dict[str, object]:
    channel = layer.channel
    modes, process = channel.tty_modes(), channel.foreground()
    return {
        **{name: getattr(layer, name) for name in (*_FLAGS, *_TEXTS, "number", "exit_status", "failed")},
        "progress": layer.progress,
        "percent": layer.percent,
        "term": channel.emulator.term,
        "pid": channel.pid,
        "page_stopped": channel.page_stopped,
        "key_flags": True,  # this group follows kitty's keyboard protocol
        "modes": modes and modes._asdict(),
        "foreground": process and process._asdict(),
    }


def unpack_status(fields: Fields) -> dict[str, object]:
    """The fields of a Layer that may change, but for `current`."""
    progress = fields.text("progress") if fields.has("progress") else ""
    return {
        **{name: fields.flag(name) for name in _FLAGS},
        **{name: fields.text(name) for name in _TEXTS},
        "failed": fields.has("failed") and fields.flag("failed"),
        "exit_status": fields.maybe_number("exit_status"),
        "progress": progress if progress in PROGRESS_STATES else "",
        "percent": fields.number("percent", 0, 100) if fields.has("percent") else None,
    }


def unpack_unrestored(ready: Fields) -> str:
    return printable(ready.text("unrestored")[:300]) if ready.has("unrestored") else ""


def unpack_notification(fields: Fields) -> Notification:
    return Notification(
        plain_title(fields.text("title")),
        plain_body(fields.text("body")),
        checked_id(fields.text("id")),
        fields.number("urgency", 0, 2),
        fields.text("when"),
        *map(fields.flag, ("focus", "report_click", "report_close")),
    )


def unpack_modes(fields: Fields) -> TtyModes:
    characters = tuple(fields.numbers("cc", 255))
    if len(characters) < _LEAST_CONTROL_CHARACTERS:
        raise ProtocolError("cc is too short")
    flags = fields.flag("canonical"), fields.flag("echo"), fields.flag("signals")
    # The first release does not send this.
    return TtyModes(*flags, characters, fields.has("processes_output") and fields.flag("processes_output"))


def unpack_process(fields: Fields) -> Process:
    return Process(fields.number("pid"), fields.text("command"), fields.text("directory"))


class WindowInfo(NamedTuple):
    """What only the front end knows, and a program may ask about."""

    window: WindowState
    scheme: Scheme

    def apply(self, emulator: Emulator) -> None:
        vars(emulator.window).update(vars(self.window))
        emulator.terminal.palette.scheme = self.scheme

    def apply_to_channel(self, channel: Channel) -> None:
        screen, cell = channel.terminal, channel.terminal.image_cell
        self.apply(channel.emulator)
        if screen.image_cell != cell:
            channel.resize(screen.lines, screen.columns)  # for the pty's size in pixels


def pack_window_info(emulator: Emulator) -> dict[str, object]:
    scheme = emulator.terminal.palette.scheme
    return asdict(emulator.window) | {
        "colours": [scheme.foreground, scheme.background, scheme.cursor, *scheme.ansi]
    }


def unpack_window_info(fields: Fields) -> WindowInfo:
    window = WindowState(iconic=fields.flag("iconic"))
    for name in vars(window).keys() - {"iconic"}:
        if name.startswith("text_") and not fields.has(name):  # the first release does not send these
            continue
        least = -(2**31) if name in ("top", "left") else 1 if name.startswith("cell") else 0
        setattr(window, name, fields.number(name, least))
    return WindowInfo(window, unpack_scheme(fields, "colours"))


def unpack_scheme(fields: Fields, name: str) -> Scheme:
    foreground, background, cursor, *ansi = fields.numbers(name, _WHITE, 19)
    return Scheme(foreground, background, cursor, tuple(ansi))


def pack_request(request: WindowRequest) -> dict[str, object]:
    values = {"action": request.action.value} if isinstance(request, WindowCommand) else vars(request)
    return {"request": type(request).__name__, **values}


def unpack_request(fields: Fields) -> WindowRequest:
    name = fields.text("request")
    if name == "SetIcon":
        return SetIcon(fields.text("path"))
    if name in _PAIR_REQUESTS:
        kind, first, second = _PAIR_REQUESTS[name]
        return kind(fields.maybe_number(first, -(2**31)), fields.maybe_number(second, -(2**31)))
    try:
        return WindowCommand(WindowAction(fields.text("action")))
    except ValueError as error:
        raise ProtocolError("an unknown window request") from error
