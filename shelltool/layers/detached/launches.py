"""A client's Launch, as it travels to the group with each request that may start a layer."""

import os
from dataclasses import asdict
from typing import TYPE_CHECKING, Literal

from shelltool.layers.detached.protocol import Fields, ProtocolError
from shelltool.layers.group import Launch
from ttysw.limits import MAX_HISTORY, MAX_SIZE

if TYPE_CHECKING:
    from ttysw.emulator import Policy

_CONTROL_CHARACTERS = 32
_LABEL_REPORTS: tuple[Literal["safe", "exact", "off"], ...] = ("safe", "exact", "off")


def pack_launch(launch: Launch) -> dict[str, object]:
    """The group's process has an environment and a directory of its own, so ours are spelled out."""
    try:
        directory = os.path.abspath(launch.directory or ".")
    except OSError:
        directory = ""  # it has been deleted, which the group will report
    characters = launch.control_characters
    return vars(launch) | {
        "env": dict(os.environ if launch.env is None else launch.env),
        "directory": directory,
        "policy": launch.policy and asdict(launch.policy),
        "control_characters": [characters.get(index, 0) for index in range(_CONTROL_CHARACTERS)],
    }


def unpack_launch(fields: Fields) -> Launch:
    env = fields.part("env")
    characters = fields.numbers("control_characters", 255, _CONTROL_CHARACTERS)
    lines, columns = unpack_size(fields)
    return Launch(
        term=fields.text("term"),
        columns=columns,
        lines=lines,
        history=fields.number("history", 0, MAX_HISTORY),
        policy=_unpack_policy(fields.part("policy")) if fields.has("policy") else None,
        options=tuple(fields.numbers("options", 31)),
        title=fields.text("title"),
        icon_label=fields.text("icon_label"),
        env={name: env.text(name) for name in env.names()},
        directory=fields.text("directory"),
        follow_directory=fields.flag("follow_directory"),
        login=fields.flag("login"),
        set_prompt=fields.flag("set_prompt"),
        control_characters={index: value for index, value in enumerate(characters) if value},
    )


def unpack_size(fields: Fields) -> tuple[int, int]:
    """Clamped as a screen would clamp it."""
    lines, columns = (max(1, min(fields.number(name), MAX_SIZE)) for name in ("lines", "columns"))
    return lines, columns


def _unpack_policy(fields: Fields) -> "Policy":
    from ttysw.emulator import Policy  # a script's client should not have to load the emulator

    for reports in _LABEL_REPORTS:
        if reports == fields.text("report_labels"):
            return Policy(
                report_labels=reports,
                allow_window_ops=fields.flag("allow_window_ops"),
                allow_checksums=fields.flag("allow_checksums"),
                allow_clipboard=fields.flag("allow_clipboard"),
            )
    raise ProtocolError("report_labels has an unknown value")
