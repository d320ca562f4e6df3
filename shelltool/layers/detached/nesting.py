"""Refusing to show a group inside itself, where its output would feed back and push out the history."""

import contextlib
import os
import termios
from collections.abc import Mapping

from shelltool.layers.detached import discovery
from shelltool.layers.group import LayerError
from ttysw.system.processes import read_stat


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
        while (stat := read_stat(pid)) and (leader := read_stat(stat.session)):
            pid = leader.parent  # who made the terminal
            if pid in servers:
                return servers[pid]
            if not _relays_its_terminal(pid):
                break
    return None


def _relays_its_terminal(pid: int) -> bool:
    """As opposed to a terminal window that was only started from there."""
    status = read_stat(pid)
    if not status or not status.terminal or status.process_group != status.foreground_group:
        return False
    path = f"/proc/{pid}/fd/0"
    if os.stat(path).st_rdev != status.terminal:
        return False
    fd = os.open(path, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        return not termios.tcgetattr(fd)[3] & termios.ICANON
    finally:
        os.close(fd)
