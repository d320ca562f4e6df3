"""The commands with which a script drives a layer: send, capture and wait."""

import re
from collections.abc import Callable

from shelltool.layers.commands.call import Call
from shelltool.layers.group import Ended, GroupEvent, Layer, LayerError, LayerRemoved, Result
from shelltool.layers.messages import printable
from ttysw.events import Event, Exited, Output
from ttysw.loop import Timer
from ttysw.view.search import Pattern, PatternError

_ESCAPES = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"e": b"\x1b", b"\\": b"\\"}
_LONGEST_WAIT = 1e6  # seconds; the loop's timers cannot be arbitrarily far off
_MOST_OVERLAP = 200  # lines searched again, for a match that began before the new output


def send(call: Call) -> Result:
    bare = call.take_option("-n")
    layer = call.take_layer()
    if not call.text:
        raise call.misuse()
    if layer.channel.exit_status is not None:
        raise LayerError(f"{layer.name}: its program has ended")
    data = re.sub(
        rb"\\(?:x([0-9a-fA-F]{2})|([nrte\\]))",
        lambda match: bytes([int(match[1], 16)]) if match[1] else _ESCAPES[match[2]],
        _unquoted(call.text).encode(errors="surrogateescape"),
    )
    ends_in_control = bool(data) and data[-1] < 0x20
    layer.channel.send(data if bare or ends_in_control else data + b"\r")
    return Result()


def capture(call: Call) -> Result:
    everything = call.take_option("-a")
    screen = call.take_layer().channel.terminal
    everything |= call.take_option("-a")
    call.words(most=0)
    text = screen.reader.text(None if everything else screen.top_line)
    return Result(text="\n".join(line.rstrip(" ") for line in text.split("\n")).rstrip("\n"))


def wait(call: Call) -> Result | Callable[[], None]:
    layer = call.take_layer()
    timed = re.fullmatch(r"(.*\S)\s+([0-9]+\.?[0-9]*|\.[0-9]+)", call.text.strip(), re.DOTALL)
    source = _unquoted(timed[1] if timed else call.text.strip())
    if not source:
        raise call.misuse()
    try:
        pattern = Pattern(source)
    except PatternError as error:
        raise LayerError(f"{source}: not a regular expression: {error}") from error
    return _Wait(call, layer, pattern).begin(min(float(timed[2]), _LONGEST_WAIT) if timed else None)


def _unquoted(text: str) -> str:
    """Quotes around the whole text are dropped; any others belong to it."""
    match = re.fullmatch(r"'([^']*)'\s*|\"([^\"]*)\"\s*", text)
    return (match[1] or match[2] or "") if match else text


class _Wait:
    def __init__(self, call: Call, layer: Layer, pattern: Pattern) -> None:
        self._call = call
        self._layer = layer
        self._pattern = pattern
        self._searched: tuple[int, int] | None = None  # the screen's layout and top line at the last search
        self._undo: list[Callable[[], None]] = []

    def begin(self, seconds: float | None) -> Result | Callable[[], None]:
        if result := self._search():
            return result
        if self._layer.channel.exit_status is not None:
            return self._failure("ended without showing")
        self._undo = [
            self._layer.channel.subscribe(self._on_event),
            self._call.group.subscribe(self._on_group_event),
        ]
        if seconds is not None:
            late = self._failure(f"{seconds:g} seconds passed without")
            timer: Timer = self._call.group.loop.call_later(seconds, lambda: self._finish(late))
            self._undo.append(timer.cancel)
        return self._cancel

    def _on_event(self, event: Event) -> None:
        if isinstance(event, Output) and (result := self._search()):
            self._finish(result)
        elif isinstance(event, Exited):
            self._finish(self._failure("ended without showing"))

    def _on_group_event(self, event: GroupEvent) -> None:
        if isinstance(event, Ended) or (isinstance(event, LayerRemoved) and event.layer is self._layer):
            self._finish(self._failure("was deleted before it showed"))

    def _search(self) -> Result | None:
        screen = self._layer.channel.terminal
        start = screen.first_line
        if self._searched and self._searched[0] == screen.layout:
            start = max(start, self._searched[1] - _MOST_OVERLAP)
        self._searched = screen.layout, screen.top_line
        text = screen.reader.text(start)
        try:
            return Result() if self._pattern.occurs_in(text) else None
        except TimeoutError:
            return self._failure("it takes too long to search for")

    def _failure(self, what: str) -> Result:
        return Result(False, printable(f"{self._layer.name}: {what} {self._pattern.text}"))

    def _finish(self, result: Result) -> None:
        if self._undo:
            self._cancel()
            self._call.done(result)

    def _cancel(self) -> None:
        while self._undo:
            self._undo.pop()()
