"""The commands by which a named group outlasts a reboot or an upgrade: keep, restore and upgrade."""

from collections.abc import Callable

from shelltool.layers.commands.call import Call, Persistence
from shelltool.layers.group import LayerError, Result

_CHOICES = ("history", "layout", "nothing")


def keep(call: Call) -> Result:
    words = call.words(most=1)
    choice = next((choice for choice in _CHOICES if words and choice.startswith(words[0])), None)
    if words and not choice:
        raise call.misuse()
    return _named(call, "saved").keep(choice)


def restore(call: Call) -> Result:
    call.words(most=0)
    return _named(call, "restored").restore(call.launch)


def upgrade(call: Call) -> Callable[[], None]:
    call.words(most=0)
    return _named(call, "upgraded").upgrade(call.launch, call.done)


def _named(call: Call, verb: str) -> Persistence:
    if call.persistence is None:
        raise LayerError(f"only a named group can be {verb}: start one with shl -g or shelltool -group")
    return call.persistence
