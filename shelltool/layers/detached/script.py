"""Clients that ask a group one thing and go: `shl -c` and `shl --groups`. They load no emulator."""

import contextlib
import os
import re
import socket
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import NamedTuple

from shelltool.layers.detached import discovery, sockets
from shelltool.layers.detached.protocol import (
    CONTROL_CHARACTERS,
    MOST_FROM_GROUP,
    UPGRADED,
    Decoder,
    Fields,
    Kind,
    Message,
    ProtocolError,
    encode,
)
from shelltool.layers.group import Launch, LayerError, Result

_LISTING_PATIENCE = 2.0
_UNKNOWN_SPLIT_COMMAND = "(split|join|unsplit|zoom|focus|swap|resize): no such command"
_UNKNOWN_SAVING_COMMAND = "(keep|restore|upgrade): no such command"
_FOR_A_SAVED_GROUP = r"\s*(rest|q|k\w*\s+[ln])"  # restore, quit, and keep layout or nothing
ATTEMPTS = 3  # a group may end just as we connect to it


class GroupSummary(NamedTuple):
    name: str
    pid: int | None  # None if it does not answer
    layers: list[str]
    attached: int


class _Ended(LayerError):
    pass


class _Upgraded(_Ended):
    """The command had not been read, or was still waiting, so it is safe to give it again."""


def run_command(name: str, line: str, launch: Launch, notice: Callable[[str], object]) -> Result:
    while True:
        with contextlib.suppress(_Upgraded):
            return _run_once(name, line, launch, notice)


def _connect(name: str, line: str) -> socket.socket:
    """Only `create` starts a group that is not there, apart from the commands that act on a saved one."""
    word = "".join(line.split()[:1])
    try:
        return sockets.connect(name, start=bool(word) and "create".startswith(word))
    except sockets.NoSuchGroup:
        from shelltool.layers.saved.files import GroupFiles

        if not GroupFiles(name).restorable():
            raise
    if re.match(_FOR_A_SAVED_GROUP, line):
        return sockets.connect(name, start=True)
    raise sockets.NoSuchGroup(f"{name}: no such group is running; restore brings back the saved one")


def _run_once(name: str, line: str, launch: Launch, notice: Callable[[str], object]) -> Result:
    for _ in range(ATTEMPTS):
        with _connect(name, line) as peer, _reporting(name):
            messages = _messages(peer, name)
            try:
                ready = _greet(peer, messages)
            except (_Ended, ConnectionError):
                continue
            peer.settimeout(None)  # `wait` may take as long as it likes
            request = {"id": 1, "line": line, "launch": pack_launch(launch)}
            with contextlib.suppress(ConnectionError):  # what the group said last tells why
                peer.sendall(encode(Kind.EXECUTE, 0, request), socket.MSG_NOSIGNAL)
            while (message := next(messages)).kind is not Kind.RESULT:
                if message.kind is Kind.NOTICE:
                    notice(message.fields().text("text"))
            return unpack_result(message.fields(), "splits" in ready.features())
    raise LayerError(f"{name}: the group's process ended as it started")


def list_groups() -> list[GroupSummary]:
    with sockets.Directory() as directory:
        names = sorted({*directory.names(), *(server.group for server in discovery.servers())})
    summaries = []
    for name in names:
        try:
            peer = sockets.connect(name, start=False)
        except sockets.Unreachable:
            summaries.append(GroupSummary(name, None, [], 0))
            continue
        except LayerError:
            continue  # stale, and now cleared, or no group's
        try:
            with peer, _reporting(name):
                peer.settimeout(_LISTING_PATIENCE)
                ready = _greet(peer, _messages(peer, name))
                summary = GroupSummary(
                    name, ready.number("pid"), ready.texts("layers"), ready.number("attached")
                )
        except _Upgraded:
            return list_groups()
        except _Ended:
            continue
        except LayerError:
            summary = GroupSummary(name, None, [], 0)
        summaries.append(summary)
    return summaries


def pack_launch(launch: Launch) -> dict[str, object]:
    """The group's process has an environment and a directory of its own, so ours are spelled out."""
    try:
        directory = os.path.abspath(launch.directory or ".")
    except OSError:
        directory = ""  # it has been deleted, which the group will report
    characters, scheme = launch.control_characters, launch.scheme
    return vars(launch) | {
        "env": dict(os.environ if launch.env is None else launch.env),
        "directory": directory,
        "scheme": scheme and [scheme.foreground, scheme.background, scheme.cursor, *scheme.ansi],
        "policy": launch.policy and asdict(launch.policy),
        "control_characters": [characters.get(index, 0) for index in range(CONTROL_CHARACTERS)],
    }


def unpack_result(fields: Fields, has_splits: bool) -> Result:
    result = Result(fields.flag("ok"), fields.text("text"), fields.flag("resumed"))
    if not has_splits and not result.ok and (match := re.match(_UNKNOWN_SPLIT_COMMAND, result.text)):
        result.text = f"{match[1]}: this group was started by an older shelltool, which has no splits"
    if not result.ok and (match := re.match(_UNKNOWN_SAVING_COMMAND, result.text)):
        result.text = f"{match[1]}: this group was started by an older shelltool; quit it and start it again"
    return result


def _greet(peer: socket.socket, messages: Iterator[Message]) -> Fields:
    peer.sendall(encode(Kind.HELLO, 0, {"viewer": False}), socket.MSG_NOSIGNAL)
    return next(message for message in messages if message.kind is Kind.READY).fields()


def _messages(peer: socket.socket, name: str) -> Iterator[Message]:
    decoder = Decoder(MOST_FROM_GROUP)
    while data := peer.recv(1 << 18):
        decoder.feed(data)
        while message := decoder.take():
            if message.kind is Kind.ENDED:
                fields = message.fields()
                ended = _Upgraded if fields.text("reason") == UPGRADED else _Ended
                raise ended(f"{name}: {fields.text('why') or 'the group has ended'}")
            yield message
    raise _Ended(f"{name}: the group has ended")


@contextlib.contextmanager
def _reporting(name: str) -> Iterator[None]:
    try:
        yield
    except TimeoutError as error:
        raise LayerError(f"{name}: the group does not answer") from error
    except ConnectionError as error:
        raise _Ended(f"{name}: the group has ended") from error
    except (OSError, ProtocolError) as error:
        raise LayerError(f"{name}: cannot talk to the group: {error}") from error
