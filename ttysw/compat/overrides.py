"""Which of a screen's methods a program has replaced. Only those are called in Python."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Final, TypeVar

from pyte import Stream

_Class = TypeVar("_Class", bound=type)

EVENTS: Final = Stream.events
# The methods that each one may call, which are those that it calls in pyte.
_CALLS: Final = {
    "linefeed": {"index", "cursor_down", "carriage_return"},
    "index": {"cursor_down"},
    "reverse_index": {"cursor_up"},
    "backspace": {"cursor_back"},
    "cursor_up1": {"cursor_up", "carriage_return"},
    "cursor_down1": {"cursor_down", "carriage_return"},
    "insert_lines": {"carriage_return"},
    "delete_lines": {"carriage_return"},
    "erase_in_display": {"erase_in_line"},
    "set_margins": {"cursor_position"},
}
_AROUND_EVENTS = frozenset({"before_event", "after_event"})
_WATCHED = EVENTS | _AROUND_EVENTS
_own: dict[int, object] = {}  # by id, since an override need not be hashable


def own_methods(cls: _Class) -> _Class:
    """Note that the terminal does what this class's methods do without their being called."""
    _own.update({id(method): method for name, method in vars(cls).items() if name in _WATCHED})
    return cls


def overridden(screen: object) -> frozenset[str]:
    cls = type(screen)
    names = {name for name in _WATCHED if (found := getattr(cls, name, None)) and id(found) not in _own}
    names |= vars(screen).keys() & _WATCHED
    return EVENTS if names & _AROUND_EVENTS and hasattr(cls, "next_page") else frozenset(names)


def with_callers(names: frozenset[str]) -> frozenset[str]:
    return names | {caller for caller, called in _CALLS.items() if called & names}


def required_count(method: Callable[..., object]) -> int:
    """How many arguments an override insists on. The first release always gave them all."""
    with suppress(TypeError, ValueError):
        parameters = inspect.signature(method).parameters.values()
        return sum(each.default is each.empty and each.kind < each.VAR_POSITIONAL for each in parameters)
    return 0
