"""Where a front end gets its group."""

from shelltool.layers.group import MAX_LAYERS, Group, Launch
from ttysw.loop import Loop


def open_group(loop: Loop, launch: Launch, name: str | None = None, capacity: int = MAX_LAYERS) -> Group:
    """A new group in this process, or the detached group of that name, started if there is none.

    The capacity is for a new local group.
    A detached group may have layers already, restored and ready to show. Raises LayerError.
    """
    # Imported here so that a front end pays only for the kind that it uses.
    if name is None:
        from shelltool.layers.local import LocalGroup

        return LocalGroup(loop, launch, capacity)
    from shelltool.layers.detached.client import RemoteGroup

    return RemoteGroup.attach(loop, launch, name)
