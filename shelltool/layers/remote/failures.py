"""Why ssh did not reach shl, in one line that says what to do."""

from typing import NamedTuple

from shelltool.layers.messages import printable


class Failure(NamedTuple):
    text: str
    lasting: bool = False  # trying again soon would not help, and might get us banned


def explain(host: str, status: int, errors: str) -> Failure:
    """From what ssh printed, since its status is 255 for every error of its own."""
    lines = [line.strip() for line in errors.splitlines() if line.strip()]
    last = printable(lines[-1])[:200] if lines else f"status {status}"
    if "--relay: unknown option" in errors:
        return Failure(f"{host}: the shl there is too old for remote groups; upgrade it", True)
    if status == 127:
        return Failure(
            f"{host}: no shl there; install shelltool-core, with shl on the PATH or in ~/.local/bin",
            True,
        )
    if status != 255:
        return Failure(f"{host}: shl did not start there ({last}); try: ssh {host} shl --version")
    if "HOST IDENTIFICATION HAS CHANGED" in errors:
        return Failure(f"{host}: its host key has changed, which may be an attack; see: ssh {host}", True)
    if "Host key verification failed" in errors:
        return Failure(f"{host}: its host key is not known; check and accept it with: ssh {host}", True)
    if "Permission denied (" in errors or "Too many authentication failures" in errors:
        return Failure(
            f"{host}: your key or password was refused; check the user name, or run: ssh-copy-id {host}",
            True,
        )
    if "Could not resolve hostname" in errors:
        return Failure(f"{host}: unknown host; check the name, the network and ~/.ssh/config")
    return Failure(f"{host}: cannot connect ({last}); check that this works: ssh {host}")
