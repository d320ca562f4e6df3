"""Where a front end gets its group."""

from shelltool.layers.group import Group, Launch
from ttysw.loop import Loop


def open_group(loop: Loop, launch: Launch, name: str | None = None) -> Group:
    """A new group in this process, or the detached group of that name, started if there is none.

    A detached group may have layers already, restored and ready to show. Raises LayerError.
    """
    # Imported here so that a front end pays only for the kind that it uses.
    if name is None:
        from shelltool.layers.local import LocalGroup

        return LocalGroup(loop, launch)
    from shelltool.layers.detached.client import RemoteGroup

    return RemoteGroup.attach(loop, launch, name)
