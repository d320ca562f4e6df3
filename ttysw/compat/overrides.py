"""Which of a screen's methods a program has replaced. Only those are called in Python."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from operator import attrgetter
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
_PLAIN, _WITH_PAGING = ((names, attrgetter(*names)) for names in (EVENTS, _WATCHED))
_untouched: list[tuple[object, ...]] = []  # all the methods of each of our classes
_own: dict[int, object] = {}  # by id, since an override need not be hashable


def own_methods(cls: _Class) -> _Class:
    """Note that the terminal does what this class's methods do without their being called."""
    _own.update({id(method): method for name, method in vars(cls).items() if name in _WATCHED})
    _untouched.append((_WITH_PAGING if hasattr(cls, "_vt_page") else _PLAIN)[1](cls))
    return cls


def overridden(screen: object) -> frozenset[str]:
    cls, attributes = type(screen), vars(screen)
    watched, methods_of = _WITH_PAGING if hasattr(cls, "_vt_page") else _PLAIN
    methods = methods_of(cls)
    if methods in _untouched and watched.isdisjoint(attributes):
        return frozenset()
    names = frozenset(
        name
        for name, method in zip(watched, methods, strict=True)
        if name in attributes or id(method) not in _own
    )
    return EVENTS if names & _AROUND_EVENTS else names


def with_callers(names: frozenset[str]) -> frozenset[str]:
    return names and names | {caller for caller, called in _CALLS.items() if called & names}


def required_count(method: Callable[..., object]) -> int:
    """How many arguments an override insists on. The first release always gave them all."""
    with suppress(TypeError, ValueError):
        parameters = inspect.signature(method).parameters.values()
        return sum(each.default is each.empty and each.kind < each.VAR_POSITIONAL for each in parameters)
    return 0
