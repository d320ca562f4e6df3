"""Picking mscreen's keys out of what is typed."""

import re
from collections.abc import Callable, Iterable

from shelltool.mscreen.mscreencap import Key
from ttysw.input.key_decoding import KEY_SEQUENCE, decode_sequence
from ttysw.input.kitty_keys import encode_event
from ttysw.loop import Loop, Timer
from ttysw.vt.terminal import Terminal

KEY_TIMEOUT = 0.2  # seconds between the bytes of one key


class KeyMatcher:
    """Holds back what may be the start of a key, until the rest comes or the time is up."""

    def __init__(
        self, loop: Loop, keys: Iterable[Key], on_text: Callable[[bytes], None], on_key: Callable[[Key], None]
    ) -> None:
        self._loop = loop
        self._keys = {key.input: key for key in keys}
        self._on_text = on_text
        self._on_key = on_key
        inputs = sorted(self._keys, key=len, reverse=True)
        self._pattern = re.compile(b"|".join(map(re.escape, inputs)))
        self._inputs = inputs
        self._plain_xterm = Terminal(1, 1, history=0)
        self._held = b""
        self._timer: Timer | None = None

    def feed(self, data: bytes) -> None:
        if self._timer:
            self._timer.cancel()
        done = 0
        for match in KEY_SEQUENCE.finditer(data):
            self._scan(self._held + data[done : match.start()], final=False)
            self._feed_sequence(match)
            done = match.end()
        self._scan(self._held + data[done:], final=False)
        if self._held:
            self._timer = self._loop.call_later(KEY_TIMEOUT, self.flush)

    def flush(self) -> None:
        """Stop waiting for the rest of a key."""
        self._scan(self._held, final=True)

    def _feed_sequence(self, match: re.Match[bytes]) -> None:
        """mscreencap has a key's usual bytes, which a program's keyboard protocol may have changed."""
        data, event = match[0], decode_sequence(match)
        if event and not self._may_match(data):
            if not event.is_typing:  # it may come between the keys of one of ours
                self._on_text(data)
                return
            usual = encode_event(event, self._plain_xterm)
            if usual not in (b"", b"\x1b") and self._may_match(usual):
                data = usual
        self._scan(self._held + data, final=False)

    def _may_match(self, data: bytes) -> bool:
        return any(sent.startswith((data, self._held + data)) for sent in self._inputs)

    def _scan(self, data: bytes, final: bool) -> None:
        done = 0
        while True:
            undecided = len(data) if final else self._unfinished_from(data, done)
            match = self._pattern.search(data, done)
            if not match or match.start() >= undecided:
                break
            if text := data[done : match.start()]:
                self._on_text(text)
            self._on_key(self._keys[match[0]])
            done = match.end()
        self._held = data[undecided:]
        if text := data[done:undecided]:
            self._on_text(text)

    def _unfinished_from(self, data: bytes, start: int) -> int:
        for position in range(max(start, len(data) - len(self._inputs[0]) + 1), len(data)):
            tail = data[position:]
            if any(len(sent) > len(tail) and sent.startswith(tail) for sent in self._inputs):
                return position
        return len(data)
