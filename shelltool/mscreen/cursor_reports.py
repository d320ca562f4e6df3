"""Telling a key from an answer: xterm's Shift-F3 is also its report that the cursor is in row 1, column 2."""

import re
import time

ANSWER_TIMEOUT = 1.0  # seconds, after which the terminal is taken not to answer

_QUERY = b"\x1b[6n"
_REPORT = re.compile(rb"\x1b\[\d+;\d+R")


class CursorReports:
    """Counts the reports that the terminal owes."""

    def __init__(self) -> None:
        self._count = 0
        self._deadline = 0.0

    def note_output(self, data: bytes) -> None:
        if queries := data.count(_QUERY):
            self._count = self._owed() + queries
            self._deadline = time.monotonic() + ANSWER_TIMEOUT

    def note_input(self, data: bytes) -> None:
        if self._count:
            self._count = max(0, self._owed() - len(_REPORT.findall(data)))

    def is_answer(self, data: bytes) -> bool:
        return bool(self._owed() and _REPORT.fullmatch(data))

    def _owed(self) -> int:
        return self._count if time.monotonic() < self._deadline else 0
