"""Reading a client's Launch, which comes with each request that may start a layer."""

from typing import Literal

from shelltool.layers.detached.protocol import CONTROL_CHARACTERS, Fields, ProtocolError
from shelltool.layers.detached.states import unpack_scheme
from shelltool.layers.group import Launch
from ttysw.buffer.limits import MAX_HISTORY, MAX_SIZE
from ttysw.emulator import Policy

_LABEL_REPORTS: tuple[Literal["safe", "exact", "off"], ...] = ("safe", "exact", "off")


def unpack_launch(fields: Fields) -> Launch:
    env = fields.part("env")
    characters = fields.numbers("control_characters", 255, CONTROL_CHARACTERS)
    lines, columns = unpack_size(fields)
    width, height = fields.numbers("cell", 0xFFFF, 2) if fields.has("cell") else Launch.cell
    return Launch(
        term=fields.text("term"),
        # A client of the first release does not say, and can mirror only an exact layer.
        exact_sun=not fields.has("exact_sun") or fields.flag("exact_sun"),
        grapheme_clusters=not fields.has("grapheme_clusters") or fields.flag("grapheme_clusters"),
        columns=columns,
        lines=lines,
        cell=(max(1, width), max(1, height)),
        history=fields.number("history", 0, MAX_HISTORY),
        policy=_unpack_policy(fields.part("policy")) if fields.has("policy") else None,
        scheme=unpack_scheme(fields, "scheme") if fields.has("scheme") else None,
        options=tuple(fields.numbers("options", 31)),
        title=fields.text("title"),
        icon_label=fields.text("icon_label"),
        env={name: env.text(name) for name in env.names()},
        directory=fields.text("directory"),
        follow_directory=fields.flag("follow_directory"),
        installation=tuple(fields.texts("installation")[:2]) if fields.has("installation") else (),
        login=fields.flag("login"),
        shell_integration=fields.has("shell_integration") and fields.flag("shell_integration"),
        set_prompt=fields.flag("set_prompt"),
        control_characters={index: value for index, value in enumerate(characters) if value},
    )


def unpack_size(fields: Fields) -> tuple[int, int]:
    """Clamped as a screen would clamp it."""
    lines, columns = (max(1, min(fields.number(name), MAX_SIZE)) for name in ("lines", "columns"))
    return lines, columns


def _unpack_policy(fields: Fields) -> Policy:
    for reports in _LABEL_REPORTS:
        if reports == fields.text("report_labels"):
            return Policy(
                report_labels=reports,
                allow_window_ops=fields.flag("allow_window_ops"),
                allow_checksums=fields.flag("allow_checksums"),
                allow_clipboard=fields.flag("allow_clipboard"),
            )
    raise ProtocolError("report_labels has an unknown value")
