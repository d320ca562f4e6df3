"""Sorting the terminal's input into keys, pastes and answers to our own query, however reads cut it up."""

import re
import time
from collections.abc import Callable
from typing import NamedTuple

from shelltool.layers.text.terminal import colours
from ttysw.loop import Loop, Timer

PASTE_START, PASTE_END = b"\x1b[200~", b"\x1b[201~"

# All in seconds.
PASTE_SILENCE = 3.0  # after which a single key shows that the end of a paste was lost
_ESCAPE_TIME = 0.05  # for which an ESC waits, since it may be the Escape key
_SEQUENCE_TIME = 0.5  # for which a longer start of a sequence waits
_ANSWER_TIME = 10.0  # for which an answer is expected

_UNFINISHED_KEY = re.compile(rb"\x1b(?:\[<?[0-9:;]{0,40})?\Z")
# What the terminal says unasked: that its scheme has changed, or what became of one of our notifications.
_NEWS = re.compile(rb"\x1b\[\?997;[12]n|\x1b\]99;i=shl[ -~]{0,48}(?:\x07|\x1b\\)")
_UNFINISHED_NEWS = re.compile(rb"\x1b(?:\[\?(?:9(?:9(?:7;?[12]?)?)?)?|\]9(?:9(?:;[ -~]{0,53}\x1b?)?)?)\Z")
_LONGEST_UNFINISHED = 64


class Keys(NamedTuple):
    data: bytes


class Paste(NamedTuple):
    """A piece of a paste, without the brackets."""

    data: bytes
    first: bool
    last: bool


def is_single_key(data: bytes) -> bool:
    return re.fullmatch(rb"(?s).|\x1b(?:O.|\[(?!201~)[0-9:;]*[@-~])", data) is not None


class InputReader:
    def __init__(
        self,
        loop: Loop,
        on_input: Callable[[Keys | Paste], object],
        on_answer: Callable[[bytes], object] = lambda _: None,
        *,
        shares_answers: bool = False,
    ) -> None:
        self._shares_answers = shares_answers  # programs ask the terminal too, and the rest are theirs
        self._loop = loop
        self._on_input = on_input
        self._on_answer = on_answer
        self._held = b""
        self._released = b""  # an unfinished sequence that waited too long, and may yet start a paste
        self._timer: Timer | None = None
        self._pasting = False
        self._read_at = 0.0
        self._owed = 0
        self._expected_until = 0.0

    def expect_answers(self, count: int) -> None:
        self._owed, self._expected_until = self._owed + count, time.monotonic() + _ANSWER_TIME

    def feed(self, data: bytes) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        now = time.monotonic()
        silence, self._read_at = now - self._read_at, now
        if self._pasting and silence > PASTE_SILENCE and not self._held and is_single_key(data):
            data = PASTE_END + data
        released, self._released = self._released, b""
        if released and PASTE_START.startswith((released + data)[: len(PASTE_START)]):
            data = released + data
        data, self._held = self._held + data, b""
        while data:
            data = self._read_paste(data) if self._pasting else self._read_keys(data)

    def _read_paste(self, data: bytes) -> bytes:
        text, end, rest = data.partition(PASTE_END)
        if end:
            self._pasting = False
        elif (start := text.rfind(b"\x1b", -len(PASTE_END))) >= 0 and PASTE_END.startswith(text[start:]):
            text, self._held = text[:start], text[start:]
        self._on_input(Paste(text, False, bool(end)))
        return rest

    def _read_keys(self, data: bytes) -> bytes:
        keys, start, rest = data.partition(PASTE_START)
        if self._expected_until:
            keys = colours.ANSWER.sub(self._take_answer, keys)
        for news in _NEWS.findall(keys):
            self._on_answer(news)
        keys = _NEWS.sub(b"", keys)
        if not start:
            keys = self._hold_unfinished(keys)
        if keys:
            self._on_input(Keys(keys))
        if start:
            self._pasting = True
            self._on_input(Paste(b"", True, False))
        return rest

    def _take_answer(self, answer: re.Match[bytes]) -> bytes:
        if self._shares_answers and not self._owed:
            return answer[0]
        self._owed = max(0, self._owed - 1)
        self.expect_answers(0)
        self._on_answer(answer[0])
        return b""

    def _hold_unfinished(self, keys: bytes) -> bytes:
        start = max(0, len(keys) - _LONGEST_UNFINISHED)
        answer = colours.UNFINISHED_ANSWER.search(keys, start) if self._expected_until else None
        match = answer or _UNFINISHED_NEWS.search(keys, start) or _UNFINISHED_KEY.search(keys, start)
        if not match:
            return keys
        self._held = match[0]
        if answer and len(self._held) > len(b"\x1b]"):
            timeout = _ANSWER_TIME
        elif self._held != b"\x1b" or (self._owed and time.monotonic() < self._expected_until):
            timeout = _SEQUENCE_TIME
        else:
            timeout = _ESCAPE_TIME
        self._timer = self._loop.call_later(timeout, self._release)
        return keys[: match.start()]

    def _release(self) -> None:
        self._released, self._held, self._timer = self._held, b"", None
        self._on_input(Keys(self._released))
