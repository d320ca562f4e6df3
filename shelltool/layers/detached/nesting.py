"""Refusing to show a group inside itself, where its output would feed back and push out the history."""

import contextlib
import os
import termios
from collections.abc import Mapping
from typing import NamedTuple

from shelltool.layers.detached import discovery
from shelltool.layers.group import LayerError


class _Status(NamedTuple):
    parent: int
    process_group: int
    session: int
    terminal: int
    foreground_group: int


def check_attachable(name: str) -> None:
    """Raises LayerError if this terminal is shown, through any number of groups, in the group named."""
    servers = {server.pid: server.group for server in discovery.servers()}
    owner = _group_around(os.getpid(), servers)
    host = owner or os.environ.get("SHL_GROUP")
    if not host:
        return
    advice = "" if owner else "; unset SHL_GROUP to attach anyway"
    if host == name:
        raise LayerError(f"{name}: this is one of that group's layers{advice}")
    shown_in = [
        (client.group, _group_around(client.pid, servers) or client.env.get("SHL_GROUP"))
        for client in discovery.text_clients()
    ]
    chains, seen = [[host]], {host}
    for chain in chains:
        for inner, outer in shown_in:
            if inner == chain[-1] and outer and outer not in seen:
                if outer == name:
                    path = ", which is attached inside ".join([*chain, outer])
                    raise LayerError(f"{name}: it would show itself: this is a layer of {path}{advice}")
                seen.add(outer)
                chains.append([*chain, outer])


def _group_around(pid: int, servers: Mapping[int, str]) -> str | None:
    """The group that has a process's terminal as a layer, perhaps by way of script, sudo or a plain shl."""
    with contextlib.suppress(OSError, termios.error):
        while True:
            pid = _status(_status(pid).session).parent  # who made the terminal
            if pid in servers:
                return servers[pid]
            if not _relays_its_terminal(pid):
                break
    return None


def _relays_its_terminal(pid: int) -> bool:
    """As opposed to a terminal window that was only started from there."""
    status = _status(pid)
    if not status.terminal or status.process_group != status.foreground_group:
        return False
    path = f"/proc/{pid}/fd/0"
    if os.stat(path).st_rdev != status.terminal:
        return False
    fd = os.open(path, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        return not termios.tcgetattr(fd)[3] & termios.ICANON
    finally:
        os.close(fd)


def _status(pid: int) -> _Status:
    with open(f"/proc/{pid}/stat", "rb") as file:
        return _Status(*map(int, file.read().rpartition(b")")[2].split()[1:6]))
