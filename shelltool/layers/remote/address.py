"""HOST:NAME."""

import re

from shelltool.layers.detached.sockets import check_name
from shelltool.layers.group import LayerError


def split_address(address: str) -> tuple[str, str]:
    """The host as ssh takes it, and the group's name there."""
    host, _, name = address.rpartition(":")
    if not name:
        raise LayerError(f"{address!r}: a group on another machine is HOST:NAME")
    check_name(name)
    return checked_host(host), name


def checked_host(host: str) -> str:
    """A leading dash would make it an option, and ssh may put it in a ProxyCommand for a shell."""
    plain = re.sub(r"\[([\w:.%-]+)\]$", r"\1", host)  # ssh takes an IPv6 address without brackets
    if not re.fullmatch(r"[\w:][\w.@:%+/=-]*", plain) or "@-" in plain:
        raise LayerError(f"{host!r}: not a host; use HOST, USER@HOST or a name from ~/.ssh/config")
    return plain
