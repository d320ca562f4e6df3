"""Recordings in asciinema's format, asciicast v2."""

import codecs
import json
import os
import time
from collections import deque

from ttysw.emulator import Emulator

MOST_BYTES = 64 << 20  # beyond this, the oldest events are dropped
_EVENT_BYTES = 128  # what an event costs besides its data


class Recording:
    def __init__(self, columns: int, lines: int, term: str, title: str) -> None:
        self._header = {
            "version": 2,
            "width": columns,
            "height": lines,
            "timestamp": int(time.time()),
            "title": title,
            "env": {"TERM": term},
        }
        self._start = time.monotonic()
        self._events: deque[tuple[float, str, bytes]] = deque()
        self._size = 0

    def add(self, kind: str, data: bytes) -> None:
        """The kinds are "o" for output, "i" for input and "r" for a new size."""
        self._events.append((time.monotonic() - self._start, kind, data))
        self._size += len(data) + _EVENT_BYTES
        while self._size > MOST_BYTES:
            _, kind, data = self._events.popleft()
            self._size -= len(data) + _EVENT_BYTES
            if kind == "r":
                self._header["width"], self._header["height"] = map(int, data.split(b"x"))

    def output(self) -> bytes:
        return b"".join(data for _, kind, data in self._events if kind == "o")

    def save(self, path: str | os.PathLike[str]) -> None:
        # A read may end inside a character.
        decoders = {kind: codecs.getincrementaldecoder("utf-8")("replace") for kind in "oir"}
        with open(path, "w", encoding="utf-8") as file:
            print(json.dumps(self._header), file=file)
            for seconds, kind, data in self._events:
                if text := decoders[kind].decode(data):
                    print(json.dumps([round(seconds, 6), kind, text], ensure_ascii=False), file=file)


def replay(path: str | os.PathLike[str]) -> Emulator:
    """An emulator that shows the last screen of an asciicast v2 file."""
    number = 1
    with open(path, "rb") as file:
        try:
            header = json.loads(file.readline())
            if header["version"] != 2:
                raise ValueError(f"its version is {header['version']!r}")
            sun = str((header.get("env") or {}).get("TERM")).startswith("sun")
            term = "sun-cmd" if sun else "xterm-256color"
            emulator = Emulator(header["width"], header["height"], term=term, exact_sun=False)
            emulator.policy.allow_window_ops = False  # each change of size is an event of its own
            for line in file:
                number += 1
                _, kind, text = json.loads(line) if line.strip() else (0, "", "")
                if kind == "o":
                    emulator.feed(text.encode(errors="replace"))
                elif kind == "r":
                    columns, lines = map(int, text.split("x"))
                    emulator.terminal.resize(lines, columns)
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise ValueError(f"{os.fspath(path)}:{number}: this is not asciicast v2: {error}") from None
    return emulator
