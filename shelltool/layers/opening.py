"""Where a front end gets its group."""

from shelltool.layers.group import MAX_LAYERS, Group, Launch, LayerError, Wait
from ttysw.loop import Loop


def open_group(
    loop: Loop, launch: Launch, name: str | None = None, capacity: int = MAX_LAYERS, wait: Wait | None = None
) -> Group:
    """A new group in this process, or the detached group of that name, started if there is none.

    The capacity is for a new local group, and `wait` for a name of the form HOST:NAME.
    A detached group may have layers already, restored and ready to show. Raises LayerError.
    """
    # Imported here so that a front end pays only for the kind that it uses.
    if name is None:
        from shelltool.layers.local import LocalGroup

        return LocalGroup(loop, launch, capacity)
    if ":" in name:
        from shelltool.layers.remote.client import SshGroup

        if wait is None:
            raise LayerError(f"{name}: this program cannot reach other machines")
        group = SshGroup(loop, launch, name, wait)
        group.connect()
        return group
    from shelltool.layers.detached.client import RemoteGroup

    return RemoteGroup.attach(loop, launch, name)
